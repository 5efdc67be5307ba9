/** Cuts at the powers of two and halfway between them. */
function bandOf(position: number): number {
  if (position <= 2) return position - 1;
  const level = 31 - Math.clz32(position - 1);
  return 2 * level + (((position - 1) >> (level - 1)) & 1);
}

function bandEnd(band: number): number {
  return band < 2 ? band + 1 : (3 + (band & 1)) * 2 ** ((band >> 1) - 1);
}

/** Counts the requests by how far down a list of n items they were served. */
export class TopShares {
  readonly #inBand: Float64Array;

  constructor(private readonly n: number) {
    this.#inBand = new Float64Array(bandOf(n) + 1);
  }

  add(positions: Uint32Array): void {
    const inBand = this.#inBand;
    for (let i = 0; i < positions.length; i++) inBand[bandOf(positions[i])]++;
  }

  /** For k = 1, 2, 3, 4, 6, 8, 12, … and n: the share of requests served within the top k. */
  get withinTop(): { k: number; share: number }[] {
    const all = this.#inBand.reduce((sum, requests) => sum + requests);
    let within = 0;
    return Array.from(this.#inBand, (requests, band) => {
      within += requests;
      return { k: Math.min(bandEnd(band), this.n), share: within / all };
    });
  }
}
