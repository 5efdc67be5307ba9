import assert from 'node:assert/strict';

/**
 * Serves requests under auto, and holds every prefix to A ≤ 2·D + M + the most that a shown candidate paid between two
 * turns of the guard. A request is a list of ids, or a function that makes one from auto's engine.
 */
export function assertBound(Engine, n, options, requests) {
  const auto = new Engine(n, { policy: 'auto', ...options });
  const dlm = new Engine(n);
  const charge = options.objective === 'access' ? 0 : 1;
  let [A, D, M, paid, mostPaid, t] = [0, 0, 0, 0, 0, 0];
  for (const source of requests) {
    const request = typeof source === 'function' ? source(auto) : source;
    if (request.length === 0) continue;
    const before = auto.auto;
    const [cost, alone] = [auto.serve(request), dlm.serve(request)];
    const switched = auto.auto.switches.slice(before.switches.length).reduce((sum, { reorder }) => sum + reorder, 0);
    if (before.shown !== 'dlm') paid += cost.access + 2 * charge * (cost.reorder - switched);
    mostPaid = Math.max(mostPaid, paid);
    if (++t % 64 === 0) paid = 0;
    A += cost.access + charge * cost.reorder;
    D += alone.access + charge * alone.reorder;
    M = Math.max(M, alone.access);
    assert.ok(A <= 2 * D + M + mostPaid, `after request ${t}, A = ${A} and the bound is ${2 * D + M + mostPaid}`);
  }
  return auto;
}
