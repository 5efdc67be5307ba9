/** Random, so that no set of keys can be built to collide. No result depends on it. */
const SEED = (Math.random() * 2 ** 30) | 1;

/** Two code units a step. The second is scaled by the seed, so that no difference between keys cancels for sure. */
function hashOf(key: string): number {
  const { length } = key;
  let hash = length & 1 ? Math.imul(SEED, key.charCodeAt(0) + 2) : SEED;
  for (let i = length & 1; i < length; i += 2) {
    hash = Math.imul(hash ^ (key.charCodeAt(i) + Math.imul(key.charCodeAt(i + 1), SEED)), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** From this length V8 makes a slice a view, which keeps all of the string that it was cut from alive. */
const VIEWS_FROM = 13;

export function detached(key: string): string {
  return key.length < VIEWS_FROM ? key : [key[0], key.slice(1)].join('');
}

/** Allowances for the objects of an index, and for a string's header with its place in an array that has room to grow. */
const OWN_BYTES = 600;
const BYTES_A_KEY = 32;

/**
 * Gives keys ids, and gives a deleted key's id out again. It is a hash table with linear probing, not a Map: a Map
 * cannot be sized ahead, which made restoring a million keys twice as slow, and it ends at 2^24 entries.
 */
export class KeyIndex {
  /** By id. A deleted key leaves ''. */
  readonly keys: string[] = [];
  readonly #freeIds: number[] = [];
  /** Pairs of a hash and an id + 1. At most half of them are in use. */
  #table: Int32Array;
  #characters = 0;

  constructor(expected = 0) {
    this.#table = new Int32Array(4 << (32 - Math.clz32(expected | 3)));
  }

  get size(): number {
    return this.keys.length - this.#freeIds.length;
  }

  get characters(): number {
    return this.#characters;
  }

  /** About the memory that it takes. */
  get bytes(): number {
    return OWN_BYTES + this.#table.byteLength + BYTES_A_KEY * this.keys.length + 2 * this.#characters;
  }

  /** The id that the next new key will get. */
  get nextId(): number {
    return this.#freeIds.at(-1) ?? this.keys.length;
  }

  /** Where the key stands in the table, or else the free pair where it would. */
  #placeOf(key: string, hash: number): number {
    const table = this.#table;
    const mask = table.length - 2;
    let at = hash & mask;
    while (table[at + 1] !== 0 && (table[at] !== hash || this.keys[table[at + 1] - 1] !== key)) at = (at + 2) & mask;
    return at;
  }

  /** -1 for an unknown key. */
  idOf(key: string): number {
    return this.#table[this.#placeOf(key, hashOf(key)) + 1] - 1;
  }

  /** Gives the key `nextId`, unless it is known. Returns whether it was new. */
  add(key: string): boolean {
    if (4 * this.size >= this.#table.length) this.#grow();
    const hash = hashOf(key);
    const at = this.#placeOf(key, hash);
    if (this.#table[at + 1] !== 0) return false;
    const id = this.#freeIds.pop() ?? this.keys.length;
    this.keys[id] = key;
    this.#characters += key.length;
    this.#table[at] = hash;
    this.#table[at + 1] = id + 1;
    return true;
  }

  delete(id: number): void {
    const table = this.#table;
    const mask = table.length - 2;
    let gap = this.#placeOf(this.keys[id], hashOf(this.keys[id]));
    // A later pair moves back into the gap if its search would have passed there.
    for (let at = (gap + 2) & mask; table[at + 1] !== 0; at = (at + 2) & mask) {
      if (((at - (table[at] & mask)) & mask) < ((at - gap) & mask)) continue;
      table[gap] = table[at];
      table[gap + 1] = table[at + 1];
      gap = at;
    }
    table[gap + 1] = 0;
    this.#characters -= this.keys[id].length;
    this.keys[id] = '';
    this.#freeIds.push(id);
  }

  #grow(): void {
    const old = this.#table;
    const table = new Int32Array(2 * old.length);
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from] & mask;
      while (table[at + 1] !== 0) at = (at + 2) & mask;
      table[at] = old[from];
      table[at + 1] = old[from + 1];
    }
    this.#table = table;
  }
}
