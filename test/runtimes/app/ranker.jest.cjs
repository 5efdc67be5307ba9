const { Engine, Ranker, SnapshotError } = require('mssc');
const { greedy } = require('mssc/offline');
const { Rankings } = require('mssc/store');
const { generate, joinBatches } = require('mssc/workloads');
const { ref } = require('vue');

test('serves, saves and compares', () => {
  const ranker = ref(new Ranker(['tea', 'milk'], { policy: 'auto' })).value;
  ranker.record(['jam']);
  expect(Ranker.restore(ranker.snapshot())).toEqual(ranker);
  expect(new Ranker(['a', 'b'])).not.toEqual(new Ranker(['b', 'a']));
  expect(new Ranker(['a'])).not.toEqual(new Ranker(['a'], { policy: 'mae' }));
  expect(() => Ranker.restore(new ArrayBuffer(9))).toThrow(SnapshotError);
  const trace = joinBatches(generate('zipf', { n: 9, requests: 50 }));
  expect(new Engine(9).serveBatch(trace).access).toBeGreaterThanOrEqual(greedy({ n: 9, trace }).lowerBound);
  expect(typeof Rankings).toBe('function');
});
