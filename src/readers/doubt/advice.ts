// Advice is tried before it is given: each remedy is read with, and mended further, until nothing is in doubt.
import { printable } from '../../core/text.js';
import { type Guess, guessLayout } from '../detect/index.js';
import { type Head, shortened } from '../detect/sample.js';
import { flagsOf } from '../flags.js';
import { checkReadOptions, type ReadOptions } from '../options.js';
import { type Advice, TraceError } from '../outcome.js';
import { Scanner } from '../scan/scanner.js';
import type { Finding } from './doubt.js';
import { type Evidence, gatherEvidence } from './evidence.js';
import { doubtOfTheWhole, doubtsOfTheDetails } from './index.js';

const MOST_TRIALS = 40;
const MOST_STEPS = 5;
const MOST_ADVICE = 3;
/** A scanner frees nothing, so trials get a new one once it has handed out this much. */
const SCANNER_BYTES = 2 ** 25;
const MOST_SCANNER_BYTES = 2 ** 30;

/** A remedy adds to the options that are lists, and replaces the others. */
function mended(options: ReadOptions, remedy: ReadOptions): ReadOptions {
  const lists = (['ignore', 'skipColumns', 'skipLines'] as const).filter((name) => remedy[name]);
  const joined = lists.map((name) => [name, [options[name] ?? [], remedy[name]].flat()]);
  const entries = Object.entries({ ...options, ...remedy, ...Object.fromEntries(joined) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Tries readings on the starts of files, apart from the real one. */
export class Trials {
  #scanner: Scanner | undefined;

  get scanner(): Scanner {
    if (!this.#scanner || this.#scanner.allocate(0) > SCANNER_BYTES) this.#scanner = new Scanner(MOST_SCANNER_BYTES);
    return this.#scanner;
  }

  async evidence(head: Head, guess: Guess, options: ReadOptions): Promise<Evidence> {
    const evidence = await gatherEvidence(this.scanner, shortened(head), guess, options);
    Object.assign(evidence.reading.info, { delimiter: guess.table?.delimiter, header: guess.table?.header });
    return evidence;
  }

  /** The requests that these options give if they leave no doubt, and otherwise the remedies to try next. */
  async #try(sample: Head, options: ReadOptions): Promise<{ requests?: string[][]; remedies?: ReadOptions[] }> {
    try {
      checkReadOptions(options);
      const evidence = await this.evidence(sample, guessLayout(this.scanner, sample, options), options);
      const isGrave = ({ isMild }: Finding): boolean => !isMild;
      const doubt = doubtOfTheWhole(evidence) ?? evidence.error ?? doubtsOfTheDetails(evidence).find(isGrave);
      return doubt ? { remedies: doubt.remedies } : { requests: evidence.requests };
    } catch (error) {
      return { remedies: error instanceof TraceError ? error.remedies : [] };
    }
  }

  /** The readings that the remedies lead to, the likeliest first. Two that give the same requests count as one. */
  async advice(head: Head, given: ReadOptions, remedies: readonly ReadOptions[]): Promise<Advice[]> {
    const sample = shortened(head);
    const found = new Map<string, Advice>();
    const tried = new Set([flagsOf(given)]);
    const follow = async (from: ReadOptions, next: readonly ReadOptions[], steps: number): Promise<void> => {
      for (const remedy of next) {
        const { name, initial, ...options } = mended(from, remedy);
        const flags = flagsOf(options);
        // What a terminal would obey cannot be shown, and so cannot be pasted.
        if (found.size === MOST_ADVICE || tried.size > MOST_TRIALS || tried.has(flags) || printable(flags) !== flags)
          continue;
        tried.add(flags);
        const { requests, remedies: further = [] } = await this.#try(sample, { ...options, name });
        const result = JSON.stringify(requests);
        if (requests?.length && !found.has(result))
          found.set(result, { options, flags, firstRequest: [...new Set(requests[0])] });
        if (steps < MOST_STEPS) await follow({ ...options, name }, further, steps + 1);
      }
    };
    await follow(given, remedies, 1);
    return [...found.values()];
  }

  /** Advice on warnings. Where there are several, the first one's remedies are tried with those of the rest. */
  adviceOn(head: Head, given: ReadOptions, findings: readonly Finding[], isOfTheWhole: boolean): Promise<Advice[]> {
    const [first = [], ...rest] = findings.flatMap(({ remedies }) => (remedies?.length ? [remedies] : []));
    const more = isOfTheWhole ? [] : rest.map(([remedy]) => remedy);
    return this.advice(
      head,
      given,
      first.map((remedy) => more.reduce(mended, remedy)),
    );
  }
}
