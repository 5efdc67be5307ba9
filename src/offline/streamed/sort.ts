/**
 * The indexes of `keys`, from the highest key down, with ties in their order. It is a counting sort, since most keys are
 * small: the few above its buckets are sorted by comparison.
 */
export function byFallingKey(keys: Uint32Array): Uint32Array {
  const top = keys.length;
  const starts = new Uint32Array(top + 2);
  for (let i = 0; i < keys.length; i++) starts[top - Math.min(keys[i], top) + 1]++;
  const large = starts[1];
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const indexes = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) indexes[starts[top - Math.min(keys[i], top)]++] = i;
  indexes.subarray(0, large).sort((a, b) => keys[b] - keys[a] || a - b);
  return indexes;
}

/** `values[indexes[i] * stride]` for each i. */
export function gather(values: Uint32Array, indexes: Uint32Array, stride = 1): Uint32Array {
  const gathered = new Uint32Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) gathered[i] = values[indexes[i] * stride];
  return gathered;
}
