/**
 * The swaps between two orders of the same ids, which are below `idLimit`. Items that stand together in both cross the
 * others as one, so a long list that has seen little is quick.
 */
export function countInversions(a: Uint32Array, b: Uint32Array, idLimit: number): number {
  const size = a.length;
  const rankOf = new Uint32Array(idLimit);
  for (let i = 0; i < size; i++) rankOf[b[i]] = i;
  // A Fenwick tree, by rank in b, of the items of a that have come so far.
  const seen = new Uint32Array(size + 1);
  let inversions = 0;
  for (let counted = 0; counted < size; ) {
    const start = rankOf[a[counted]];
    let length = 1;
    while (counted + length < size && rankOf[a[counted + length]] === start + length) length++;
    let behind = counted;
    for (let at = start; at > 0; at &= at - 1) behind -= seen[at];
    for (let at = start + 1; at <= size; at += at & -at) seen[at] += length;
    inversions += behind * length;
    counted += length;
  }
  return inversions;
}
