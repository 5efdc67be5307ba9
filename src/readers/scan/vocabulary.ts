import { withRoom } from '../../core/batch.js';
import { ArgumentError } from '../../core/errors.js';
import type { Batch } from '../../core/types.js';
import { clean, foldCase } from '../values/labels.js';
import type { Labels, PackedLabels } from './labels.js';
import type { Scanner } from './scanner.js';

const IGNORED = -1;

/**
 * Turns spellings, the byte strings that the scanner numbered, into items, numbered in the order asked for.
 * Many spellings can be one item. A label becomes a JavaScript string only if it needs cleaning, or is shown.
 */
export class Vocabulary implements Labels {
  size = 0;
  readonly table: number;
  readonly #scanner: Scanner;
  /** By spelling: its item + 1, IGNORED, or 0 while it is unknown. */
  #itemOf = new Int32Array(1024);
  #spellingOf = new Uint32Array(1024);
  /** The spellings below this are their own items' ids, as all are in a plain file. They need no look-up. */
  #ownIds = 0;
  /** Those below this were taken over whole, and stand in neither array. */
  #adopted = 0;
  /** The keys of the first items, exactly as the caller gave them. */
  readonly #given: string[] = [];
  /** By the spelling that identifies the item. */
  readonly #names: string[] = [];

  /** `tidy` makes a clean label what it stands for, or '' if that is nothing. */
  constructor(
    scanner: Scanner,
    private readonly ignoresCase: boolean,
    private readonly tidy?: (label: string) => string,
  ) {
    this.#scanner = scanner;
    this.table = scanner.createTable();
  }

  spell(text: string): number {
    return this.#scanner.internText(this.table, text);
  }

  /** The spelling that all forms of a label share. `label` is clean and not empty. */
  #identity(label: string): number {
    return this.spell(this.#sharedForm(label));
  }

  #sharedForm(label: string): string {
    const tidied = this.tidy?.(label) || label;
    return this.ignoresCase ? foldCase(tidied) : tidied;
  }

  #remember(spelling: number, code: number): number {
    this.#itemOf = withRoom(this.#itemOf, spelling + 1);
    this.#itemOf[spelling] = code;
    this.#ownIds = Math.min(this.#ownIds, spelling);
    if (spelling === this.#ownIds && code === spelling + 1) this.#ownIds++;
    return code;
  }

  #known(spelling: number): number {
    return (spelling < this.#itemOf.length && this.#itemOf[spelling]) || (spelling < this.#adopted ? spelling + 1 : 0);
  }

  get spellings(): number {
    return this.#scanner.exports.countOf(this.table);
  }

  /** For spellings from `first` on that were numbered in the order of their requests: makes them items as they are, if that is right. */
  adopt(first: number): void {
    if (first !== this.#ownIds || first !== this.size || this.tidy || this.ignoresCase) return;
    this.size = this.#ownIds = this.#adopted = this.#scanner.exports.plainUpTo(this.table, first);
  }

  #spelling(id: number): number {
    return id < this.#adopted ? id : this.#spellingOf[id];
  }

  /** The first two labels that differ only in case. Ask only when reading is over. */
  findCaseTwins(): [string, string] | undefined {
    if (this.ignoresCase || !this.#scanner.exports.mayHaveCaseTwins(this.table)) return undefined;
    let firstFoldedTo = new Int32Array(0);
    for (let id = 0; id < this.size; id++) {
      if (this.#given[id] !== undefined && clean(this.#given[id]) === '') continue;
      const plain = this.#scanner.foldPlain(this.table, this.#spelling(id), false);
      const folded = plain >= 0 ? plain : this.spell(foldCase(this.#scanner.spelt(this.table, this.#spelling(id))));
      firstFoldedTo = withRoom(firstFoldedTo, folded + 1);
      if (firstFoldedTo[folded] > 0) return [this.key(firstFoldedTo[folded] - 1), this.key(id)];
      firstFoldedTo[folded] = id + 1;
    }
    return undefined;
  }

  ignore(text: string): void {
    if (clean(text)) this.#remember(this.#identity(clean(text)), IGNORED);
  }

  isIgnored(text: string): boolean {
    return clean(text) !== '' && this.#known(this.#identity(clean(text))) === IGNORED;
  }

  has(text: string): boolean {
    return this.#scanner.has(this.table, this.#sharedForm(clean(text))) && this.#known(this.#identity(clean(text))) > 0;
  }

  /** Gives `key` the next id, before any reading. Returns false if an earlier key means the same. */
  give(key: string): boolean {
    const id = this.size;
    this.#given.push(key);
    // A saved ranking can have a key that no file can spell.
    if (clean(key) === '') this.size++;
    else this.itemOf(this.spell(clean(key)));
    return this.size > id;
  }

  setName(key: string, name: string): void {
    this.#names[this.#identity(clean(key))] = name;
  }

  key(id: number): string {
    if (!(id >= 0 && id < this.size)) throw new ArgumentError(`There is no item ${id}: the ids are below ${this.size}`);
    return this.#given[id] ?? this.#scanner.spelt(this.table, this.#spelling(id));
  }

  name(id: number): string {
    const key = this.key(id);
    return (this.#names.length > 0 && clean(key) && this.#names[this.#identity(clean(key))]) || key;
  }

  pack(): PackedLabels {
    const names = this.#names.length > 0 ? Array.from({ length: this.size }, (_, id) => this.name(id)) : [];
    const spellingOf = this.#spellingOf.slice(this.#adopted, this.size);
    return { ...this.#scanner.copyOf(this.table), size: this.size, spellingOf, given: this.#given, names };
  }

  /** The item that a spelling stands for, or a negative number if it is ignored. */
  itemOf(spelling: number): number {
    return (this.#known(spelling) || this.#remember(spelling, this.#learn(spelling))) - 1;
  }

  #learn(spelling: number): number {
    if (!this.tidy && this.#scanner.foldPlain(this.table, spelling, !this.ignoresCase) === spelling)
      return this.#newItem(spelling);
    const text = clean(this.#scanner.spelt(this.table, spelling));
    const label = this.tidy?.(text) ?? text;
    if (label === '') return IGNORED;
    const identity = this.#identity(text);
    return (
      this.#known(identity) || this.#remember(identity, this.#newItem(this.ignoresCase ? this.spell(label) : identity))
    );
  }

  #newItem(shown: number): number {
    this.#spellingOf = withRoom(this.#spellingOf, this.size + 1);
    this.#spellingOf[this.size] = shown;
    return ++this.size;
  }

  /** Turns a batch of spellings into one of items, in place. Ignored labels go, and requests left empty. */
  resolve({ items, offsets }: Batch): Batch {
    if (this.#ownIds === this.spellings) return { items, offsets };
    let hasIgnored = false;
    const nextUnknown = (from: number): number => mapKnown(items, from, this.#itemOf, this.#ownIds);
    for (let at = nextUnknown(0); at < items.length; at = nextUnknown(at + 1)) {
      const item = this.itemOf(items[at]);
      if (item < 0) hasIgnored = true;
      items[at] = item;
    }
    return hasIgnored ? withoutIgnored(items, offsets) : { items, offsets };
  }
}

/** Maps spellings to items up to the first that is unknown or ignored. Without a call in it, the loop stays tight. */
function mapKnown(items: Uint32Array, from: number, itemOf: Int32Array, ownIds: number): number {
  const count = items.length | 0;
  const known = itemOf.length | 0;
  for (let at = from; at < count; at++) {
    const spelling = items[at] | 0;
    if (spelling < ownIds) continue;
    const code = spelling < known ? itemOf[spelling] : 0;
    if (code <= 0) return at;
    items[at] = code - 1;
  }
  return count;
}

function withoutIgnored(items: Uint32Array, offsets: Uint32Array): Batch {
  let kept = 0;
  let requests = 0;
  for (let t = 1, at = 0; t < offsets.length; t++) {
    for (; at < offsets[t]; at++) if ((items[at] | 0) >= 0) items[kept++] = items[at];
    if (kept > offsets[requests]) offsets[++requests] = kept;
  }
  return { items: items.subarray(0, kept), offsets: offsets.subarray(0, requests + 1) };
}
