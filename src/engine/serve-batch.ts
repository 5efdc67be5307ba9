// Only Engine serves batches. This is no method of the runners, so that a page with a Ranker need not carry it.
import { requestAt, requestCount } from '../core/batch.js';
import type { Batch, Cost, CostArrays } from '../core/types.js';
import { serveMany } from '../kernel/serving.js';
import { AutoRunner } from './auto/auto-runner.js';
import { type Begin, serveLists } from './auto/serve-lists.js';
import { serveTask } from './auto/task.js';
import type { Runner } from './runner.js';

function serveEach(runner: Runner, batch: Batch, costs: CostArrays): Cost {
  const sum = { access: 0, reorder: 0 };
  for (let t = 0; t < requestCount(batch); t++) {
    const { access, reorder } = runner.serve(requestAt(batch, t));
    sum.access += access;
    sum.reorder += reorder;
    if (costs.access) costs.access[t] = access;
    if (costs.reorder) costs.reorder[t] = reorder;
  }
  return sum;
}

/** The batch has been checked, and no request of it has more than `longest` ids. */
export function serveBatch(runner: Runner, batch: Batch, longest: number, costs: CostArrays): Cost {
  // A policy class may throw, and every list must then stand at the request before.
  if (runner.classes.length > 0) return serveEach(runner, batch, costs);
  for (const list of runner.lists()) list.reserve(longest);
  if (!(runner instanceof AutoRunner)) return serveMany(runner.list, batch, runner.tally, costs);
  const begin: Begin = (member, task) => {
    const served = serveTask(runner.members[member], task);
    return () => served;
  };
  const sum = serveLists(runner.autoLists, begin, batch, longest, costs);
  runner.followReferee();
  return sum;
}
