import type { Helpers, Part } from '../readers/scan/ahead.js';
import type { Plan } from '../readers/scan/scanner.js';
import { scannerBytes } from './addresses.js';
import { Helper } from './helper.js';
import type { ScanCalls } from './scan-worker.js';

/** Enough that a helper never runs dry while the reading thread is busy with a part of its own. */
const PARTS_EACH = 4;
/** The reading thread must still number and serve every row, so more would have nothing to do. */
export const MOST_HELPERS = 3;

/** Threads that scan parts of a table or of JSON. Until they have started, the reading thread does without them. */
export class ScanHelpers implements Helpers {
  readonly most: number;
  readonly partBytes = 2 ** 20;
  readonly #helpers: Helper<ScanCalls>[];
  readonly #started = new Set<Helper<ScanCalls>>();

  constructor(count: number, module: WebAssembly.Module, entry = new URL('./scan-worker.js', import.meta.url)) {
    this.#helpers = Array.from({ length: count }, () => new Helper(entry, 'scans the input'));
    for (const helper of this.#helpers) helper.call('open', [module, scannerBytes()]);
    this.most = count * PARTS_EACH;
  }

  #freeOf(helper: Helper<ScanCalls>): number {
    const { backlog } = helper;
    if (backlog === 0 && !helper.hasFailed) this.#started.add(helper);
    return this.#started.has(helper) ? PARTS_EACH - backlog : 0;
  }

  get free(): number {
    return this.#helpers.reduce((sum, helper) => sum + this.#freeOf(helper), 0);
  }

  scan(part: Part, plan: Plan, state: number): () => Promise<Part> {
    const idlest = this.#helpers.reduce((best, helper) => (this.#freeOf(helper) > this.#freeOf(best) ? helper : best));
    return idlest.call('scan', [part, plan, state], [part.text.buffer, part.columns.buffer]).settled;
  }

  close(): void {
    for (const helper of this.#helpers) helper.close();
  }
}
