// Lets other threads scan parts of a file before their turn. A part is cut where a row seems to end, and scanned on the
// guess that one does. Its result counts only if the part before it proves that right, so no guess can change a reading.
import { withRoom } from '../../core/batch.js';
import { Stop } from '../../wasm/scanner-layout.generated.js';
import type { Plan, Progress, Scanner } from './scanner.js';
import { type FormReader, type Syntax, TextBuffer } from './text-buffer.js';

export interface PlannedSyntax extends Syntax {
  plan: Plan;
  /** What the next scan starts from, and what it would behind a cut. */
  state: number;
  stateAtCut: number;
  /** Where the block's last row seems to start, or 0. */
  cut(block: Uint8Array): number;
}

/** Both buffers go to the other thread and come back, to be used again. */
export interface Part {
  text: Uint8Array<ArrayBuffer>;
  length: number;
  columns: Uint8Array<ArrayBuffer>;
  /** Once it is scanned. */
  sizes?: number[];
  progress?: Progress;
}

export interface Helpers {
  /** How many parts they can take now, and at most. */
  readonly free: number;
  readonly most: number;
  /** The least text that is worth a message. */
  readonly partBytes: number;
  /** Starts `scanPart` on another thread, and returns what waits for it. */
  scan(part: Part, plan: Plan, state: number): () => Part | Promise<Part>;
}

/** A helper's whole job. */
export function scanPart(scanner: Scanner, part: Part, plan: Plan, state: number): Part {
  const start = scanner.write(scanner.input, part.text.subarray(0, part.length));
  const progress = scanner.scan(plan, start, start + part.length, state);
  let { columns } = part;
  let filled = 0;
  const sizes = Object.values(scanner.columns).map((vector) => {
    const start = scanner.startOf(vector);
    const size = scanner.sizeOf(vector);
    columns = withRoom(columns, filled + size);
    columns.set(scanner.bytes.subarray(start, start + size), filled);
    filled += size;
    return size;
  });
  return { ...part, columns, sizes, progress };
}

interface Waiting {
  part: Part;
  isCut: boolean;
  /** Where a helper has it. */
  plan?: Plan;
  scanned?: () => Part | Promise<Part>;
}

/**
 * Parts wait in a queue. Helpers take the newest, and this thread scans the oldest if none has, so it seldom waits, and
 * each thread does as much as it has time for.
 */
class ScanAhead implements FormReader {
  readonly #buffer: TextBuffer;
  readonly #queue: Waiting[] = [];
  readonly #spare: Part[] = [];
  #next = this.#emptyPart();

  constructor(
    private readonly scanner: Scanner,
    private readonly syntax: PlannedSyntax,
    private readonly helpers: Helpers,
  ) {
    this.#buffer = new TextBuffer(scanner, syntax);
  }

  get line(): number {
    return this.#buffer.line;
  }

  async push(block: Uint8Array): Promise<void> {
    const { syntax, helpers } = this;
    if (this.#next.length + block.length < helpers.partBytes) return this.#add(block);
    const cut = syntax.cut(block);
    this.#enqueue(cut > 0 ? block.subarray(0, cut) : block, cut > 0);
    if (cut > 0) this.#add(block.subarray(cut));
    // The older half is left to this thread.
    for (let at = this.#queue.length - 1; at >= helpers.most && helpers.free > 0; at--) {
      const waiting = this.#queue[at];
      if (waiting.scanned || !waiting.isCut || !this.#queue[at - 1].isCut) continue;
      waiting.plan = syntax.plan;
      waiting.scanned = helpers.scan(waiting.part, syntax.plan, syntax.stateAtCut);
    }
    if (this.#queue.length > 2 * helpers.most) await this.#readOldest();
  }

  async flush(): Promise<void> {
    this.#enqueue(new Uint8Array(), false);
    while (this.#queue.length > 0) await this.#readOldest();
    this.#buffer.flush();
  }

  async end(): Promise<void> {
    await this.flush();
    this.#buffer.end();
  }

  #emptyPart(): Part {
    return { text: new Uint8Array(), columns: new Uint8Array(), ...this.#spare.pop(), length: 0, progress: undefined };
  }

  #add(bytes: Uint8Array): void {
    const part = this.#next;
    part.text = withRoom(part.text, part.length + bytes.length);
    part.text.set(bytes, part.length);
    part.length += bytes.length;
  }

  #enqueue(lastBytes: Uint8Array, isCut: boolean): void {
    this.#add(lastBytes);
    this.#queue.push({ part: this.#next, isCut });
    this.#next = this.#emptyPart();
  }

  async #readOldest(): Promise<void> {
    const { syntax } = this;
    const waiting = this.#queue.shift() as Waiting;
    const part = waiting.scanned ? await waiting.scanned() : waiting.part;
    const { progress, columns, sizes = [] } = part;
    const text = part.text.subarray(0, part.length);
    const wasRight = this.#buffer.isEmpty && syntax.state === syntax.stateAtCut && syntax.plan === waiting.plan;
    // A pause or a fault needs the text at hand, so such a part is scanned again.
    if (wasRight && (progress?.stop === Stop.AtEnd || progress?.stop === Stop.Open)) {
      let start = 0;
      for (const [i, vector] of Object.values(this.scanner.columns).entries()) {
        this.scanner.write(vector, columns.subarray(start, start + sizes[i]));
        start += sizes[i];
      }
      this.#buffer.pushScanned(text, progress);
    } else this.#buffer.push(text);
    this.#spare.push(part);
  }
}

export function plannedReader(scanner: Scanner, syntax: PlannedSyntax, helpers?: Helpers): FormReader {
  return helpers ? new ScanAhead(scanner, syntax, helpers) : new TextBuffer(scanner, syntax);
}
