// Sends the store's statements through a user's driver: sets the tables up, tries again where that is safe, and checks the rows.
import { describe } from '../../core/text.js';
import type { Statements } from './schema.js';

/** The part of the package pg that a store uses. A Pool fits, and so does a Client. */
export interface Queryable {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** A schema, table, column or function is missing. */
const NEEDS_SET_UP = ['3F000', '42P01', '42703', '42883'];
/** A failure to serialise, and a deadlock. After these the statement has surely had no effect. */
const ROLLED_BACK = ['40001', '40P01'];
const MOST_TRIES = 200;
/** A schema, table or column exists. Above READ COMMITTED, a set-up cannot see what the one that it waited for has made. */
const MADE_MEANWHILE = ['42P06', '42P07', '42701', '23505'];
const NOT_PERMITTED = '42501';
export const LOCK_TIMED_OUT = '55P03';
/** An upgrade that had to give way tries again after this pause, so that the other processes run most of the time. */
const UPGRADE_PAUSE_MS = 500;
const MOST_UPGRADE_TRIES = 60;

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

function setUpFailure(error: unknown): Error {
  const reasons: Record<string, string> = {
    [NOT_PERMITTED]: ', which needs a role that owns them and has CREATE',
    [LOCK_TIMED_OUT]: ', since another transaction, such as a backup, keeps using them. The next call tries again',
  };
  return explained(error, `The store's tables could not be made or upgraded${reasons[codeOf(error)] ?? ''}`);
}

export class Connection {
  #isChecked = false;
  /** Shared by the calls that wait for it, so that they do not all queue for the tables' lock. */
  #settingUp: Promise<Error | undefined> | undefined;

  constructor(
    private readonly pool: Queryable,
    private readonly statements: Statements,
  ) {}

  /** Resolves to the failure, if there is one. */
  #setUp(statement: string): Promise<Error | undefined> {
    const attempt = async (): Promise<undefined> => {
      for (let tries = 1; ; tries++) {
        try {
          await this.#send(statement);
          return;
        } catch (error) {
          if (tries === 1 && MADE_MEANWHILE.includes(codeOf(error))) continue;
          if (codeOf(error) !== LOCK_TIMED_OUT || tries === MOST_UPGRADE_TRIES) throw error;
          await new Promise((resolve) => setTimeout(resolve, UPGRADE_PAUSE_MS));
        }
      }
    };
    this.#settingUp ??= attempt()
      .catch(setUpFailure)
      .finally(() => {
        this.#settingUp = undefined;
      });
    return this.#settingUp;
  }

  async query<T>(text: string, values: unknown[]): Promise<T[]> {
    // Asking first, instead of waiting for an error, finds outdated functions, and spoils no transaction of the caller's.
    if (!this.#isChecked) {
      const failure = await this.#setUp(this.statements.check);
      // A server that cannot be reached says nothing about the tables.
      if (failure) throw (failure.cause as { severity?: string })?.severity === 'ERROR' ? failure : failure.cause;
      this.#isChecked = true;
    }
    const rows = await this.#send(text, values).catch(async (error) => {
      if (!NEEDS_SET_UP.includes(codeOf(error))) throw error;
      const failure = await this.#setUp(this.statements.setUp);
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
