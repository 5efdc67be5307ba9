// Sends the store's statements through a user's driver: sets the tables up, tries again where that is safe, and checks the rows.
import { describe } from '../../core/text.js';

/** The part of the package pg that a store uses. A Pool fits, and so does a Client outside a transaction. */
export interface Queryable {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** A schema, table, column or function is missing. */
const NEEDS_SET_UP = ['3F000', '42P01', '42703', '42883'];
/** A failure to serialise, and a deadlock. After these the statement has surely had no effect. */
const ROLLED_BACK = ['40001', '40P01'];
const MOST_TRIES = 200;

/** PostgreSQL's code for an error. */
export function codeOf(error: unknown): string {
  return String((error as { code?: string })?.code);
}

function explained(error: unknown, explanation: string): Error {
  const { message, code } = error as Error & { code?: string };
  return Object.assign(new Error(`${explanation}: ${message}`, { cause: error }), { code });
}

function checkBytes(probe: unknown): void {
  if (probe === undefined || ArrayBuffer.isView(probe)) return;
  const cause = "Use a pool without pg's option binary: true, and without a type parser of its own for bytea";
  throw new TypeError(`The stored data is not at fault, but the driver gave bytea as ${describe(probe)}. ${cause}`);
}

export class Connection {
  constructor(
    private readonly pool: Queryable,
    private readonly setUp: string,
  ) {}

  async query<T>(text: string, values: unknown[]): Promise<T[]> {
    const rows = await this.#send(text, values).catch(async (error) => {
      if (!NEEDS_SET_UP.includes(codeOf(error))) throw error;
      const failure = await this.#send(this.setUp).then(
        () => undefined,
        (cause) =>
          explained(
            cause,
            "The store's tables could not be made or upgraded, which needs a role that owns them and has CREATE",
          ),
      );
      // Even after a failure, another process may have done it meanwhile.
      return this.#send(text, values).catch((again) => Promise.reject(failure ?? again));
    });
    checkBytes((rows[0] as { probe?: unknown } | undefined)?.probe);
    return rows as T[];
  }

  async #send(text: string, values?: unknown[]): Promise<unknown[]> {
    for (let tries = 1; ; tries++) {
      try {
        return (await this.pool.query(text, values)).rows;
      } catch (error) {
        if (!ROLLED_BACK.includes(codeOf(error))) throw error;
        if (tries === MOST_TRIES)
          throw explained(
            error,
            `${tries} tries conflicted with other writers, as they can under an isolation level above READ COMMITTED`,
          );
      }
    }
  }
}
