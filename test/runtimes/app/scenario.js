/** What every runtime is asked to do. It gives ['jam', 'tea', 'milk']. */
export function scenario({ Ranker }) {
  const ranker = new Ranker(['tea', 'milk']);
  ranker.record(['jam']);
  return Ranker.restore(ranker.snapshot()).top(3);
}
