/** A bucket's width is the largest power of two within this share of its first rank. */
const BUCKET_SPREAD = 1 / 64;
/** A random word picks one of 2^11 columns, which is enough buckets for any n, and has 21 bits left. */
export const SHARE_BITS = 21;
const COLUMNS = 2 ** (32 - SHARE_BITS);

/** Vose's method. Column i stands for itself with the share `keeps[i] / 2^21`, and otherwise for `aliases[i]`. */
function aliasTable(weights: Float64Array): { keeps: Int32Array; aliases: Int32Array } {
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
  const shares = weights.map((weight) => weight / mean);
  const aliases = new Int32Array(weights.length).map((_, i) => i);
  const light = [...shares.keys()].filter((i) => shares[i] < 1);
  const heavy = [...shares.keys()].filter((i) => shares[i] >= 1);
  while (light.length > 0 && heavy.length > 0) {
    const small = light.pop() as number;
    const large = heavy.pop() as number;
    aliases[small] = large;
    shares[large] -= 1 - shares[small];
    (shares[large] < 1 ? light : heavy).push(large);
  }
  return { keeps: Int32Array.from(shares, (share) => Math.round(Math.min(share, 1) * 2 ** SHARE_BITS)), aliases };
}

/**
 * What it takes to draw the ranks 0..n-1 with weights (rank + 1)^-exponent, in constant time and memory. An alias table
 * picks a bucket of nearly equal ranks, and rejection corrects for the rest. Nearly every draw takes only integers.
 */
export interface ZipfTable {
  keeps: Int32Array;
  aliases: Int32Array;
  /** Each bucket's first rank, and then the end of the last. */
  starts: Int32Array;
  /** The weight of each bucket's last rank over that of its first, in 31 bits: a test under this needs no power. */
  sures: Int32Array;
}

export function zipfTable(n: number, exponent: number): ZipfTable {
  const starts = new Int32Array(COLUMNS + 1);
  const sures = new Int32Array(COLUMNS);
  const weights = new Float64Array(COLUMNS);
  for (let bucket = 0, start = 0; start < n; bucket++) {
    const width = 2 ** (31 - Math.clz32(Math.max(1, start * BUCKET_SPREAD)));
    weights[bucket] = width * (start + 1) ** -exponent;
    sures[bucket] = ((start + 1) / (start + width)) ** exponent * (2 ** 31 - 1);
    start += width;
    starts[bucket + 1] = start;
  }
  return { ...aliasTable(weights), starts, sures };
}
