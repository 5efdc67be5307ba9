// Requests of one item each, as in list update and cache traces. DLM and most of the mtf family then are Move-To-Front.
// It is a function of its own, since inside DLM's loop it slowed longer requests.
import { StampList } from '../lists/stamp-list';
import { lookAhead, strideFor } from '../look-ahead';
import { ACCESS, Detail, REORDER, SUMS, Workspace } from '../window';

/** Serves the window's `count` items. It does not read the offsets. */
export function serveSingles(list: StampList, count: u32, detail: Detail): u32 {
  const stride = 4 * strideFor(list);
  const items = Workspace.items;
  let accessSum: i64 = 0;
  for (let t: u32 = 0; t < count; ) {
    const stop = stride > 0 ? min(t + stride, count) : count;
    if (stride > 0) lookAhead(list, items + (t << 2), items + (stop << 2));
    for (; t < stop; t++) {
      list.makeRoom(1);
      const record = list.record(load<u32>(items + (t << 2)));
      record.value = 0;
      const access = list.fetchInline(record, record.place);
      accessSum += access;
      if (detail === Detail.Sums) continue;
      store<f64>(t << 3, <f64>(<i32>access), ACCESS);
      store<f64>(t << 3, <f64>(<i32>access - 1), REORDER);
    }
  }
  store<f64>(SUMS, <f64>accessSum);
  store<f64>(SUMS, <f64>(accessSum - count), 8);
  return count;
}
