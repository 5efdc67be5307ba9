/** The longest list whose n! orders are ever tabulated. */
export const MAX_TABULATED = 8;

export function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

/** All the orders of 0..n-1, numbered lexicographically. */
export class Permutations {
  readonly count: number;
  /** Order p is `items[p * n .. (p + 1) * n]`. */
  readonly #items: Uint8Array;

  constructor(readonly n: number) {
    this.count = factorial(n);
    this.#items = new Uint8Array(this.count * n);
    for (let p = 0; p < this.count; p++) {
      const unused = [...Array(n).keys()];
      for (let i = 0; i < n; i++) {
        this.#items[p * n + i] = unused.splice(Math.floor(p / factorial(n - 1 - i)) % (n - i), 1)[0];
      }
    }
  }

  order(p: number): Uint8Array {
    return this.#items.subarray(p * this.n, (p + 1) * this.n);
  }

  indexOf(order: ArrayLike<number>): number {
    let p = 0;
    for (let i = 0; i < this.n; i++) {
      p *= this.n - i;
      for (let j = i + 1; j < this.n; j++) if (order[j] < order[i]) p++;
    }
    return p;
  }

  /** What order p pays for a set, given as a bit mask that has at least `need` items. */
  access(p: number, mask: number, need = 1): number {
    const start = p * this.n;
    let at = start;
    for (let missing = need; missing > 0; at++) missing -= (mask >> this.#items[at]) & 1;
    return at - start;
  }
}

export function maskOf(items: Iterable<number>): number {
  let mask = 0;
  for (const item of items) mask |= 1 << item;
  return mask;
}
