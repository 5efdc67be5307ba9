import {
  checkArray,
  checkBatch,
  checkId,
  checkInteger,
  checkOptions,
  checkRequest,
  MAX_ITEMS,
} from '../core/checks.js';
import { ArgumentError } from '../core/errors.js';
import { DEFAULT_SEED, seedState } from '../core/random.js';
import { describe } from '../core/text.js';
import type { Batch, Cost, Fraction, Step } from '../core/types.js';
import { valueDenominator } from '../kernel/policies.js';
import { type CostArrays, scanBatch } from '../kernel/serving.js';
import { type EngineOptions, engineSettings } from './options.js';
import type { PolicyClass } from './policy.js';
import { Runner } from './runner.js';
import { ServedList } from './served-list.js';
import { decodeSnapshot, encodeSnapshot } from './snapshot.js';

function checkCostArrays(costs: CostArrays, requests: number): void {
  checkOptions(costs, ['access', 'reorder']);
  for (const [name, array] of Object.entries(costs)) {
    if (array === undefined) continue;
    if (!(array instanceof Float64Array || array instanceof Uint32Array)) {
      throw new TypeError(`costs.${name} must be a Float64Array or a Uint32Array, but is ${describe(array)}`);
    }
    checkInteger(`The length of costs.${name}`, array.length, requests);
  }
}

/** A list of the integer ids 0..n-1 that reorders itself as it serves requests. */
export class Engine extends ServedList {
  constructor(n: number, options: EngineOptions = {}) {
    const settings = engineSettings(n, options);
    const { order, seed = DEFAULT_SEED, r } = options;
    const runner = new Runner(settings, n, seedState(seed, 'policy'), r);
    if (order) runner.list.append(new Uint32Array(order));
    else runner.list.appendRange(0, n);
    super(runner);
  }

  /** Goes on from a snapshot. One that was made with a policy class needs that class again. */
  static restore(snapshot: Uint8Array, options: { policy?: PolicyClass } = {}): Engine {
    checkOptions(options, ['policy']);
    const state = decodeSnapshot(snapshot);
    if (state.keys) throw new TypeError('This snapshot has string keys: open it with Ranker.restore');
    return new Engine(0).adopt(Runner.restore(state, options.policy));
  }

  /** Serves one request: a set of items, any one of which will do. An empty one is skipped. */
  serve(request: ArrayLike<number>): Cost {
    const runner = this.runner;
    checkRequest(request, runner.list.size);
    return runner.serve(request);
  }

  /** As `serve`, and also tells which items moved, and from where. */
  step(request: ArrayLike<number>): Step {
    checkRequest(request, this.size);
    return this.runner.step(request);
  }

  /** Serves many requests and returns their summed cost. If any of them is wrong, none is served. */
  serveBatch(batch: { items: ArrayLike<number>; offsets: ArrayLike<number> }, costs: CostArrays = {}): Cost {
    const { list, settings } = this.runner;
    checkArray("A batch's items", batch?.items);
    checkArray("A batch's offsets", batch.offsets);
    checkCostArrays(costs, batch.offsets.length - 1);
    let typed = batch as Batch;
    if (!(batch.items instanceof Uint32Array && batch.offsets instanceof Uint32Array)) {
      // Checked before the conversion, which would turn a fraction or NaN into an id.
      checkBatch(batch.items, batch.offsets, list.size);
      typed = { items: new Uint32Array(batch.items), offsets: new Uint32Array(batch.offsets) };
    }
    const longest = scanBatch(list.arena, typed, list.size);
    if (longest > MAX_ITEMS) checkBatch(batch.items, batch.offsets, list.size);
    const mostMoved = settings.custom ? list.size : Math.min(longest, list.size);
    if (costs.reorder instanceof Uint32Array && mostMoved * list.size >= 2 ** 31) {
      throw new ArgumentError('costs.reorder must be a Float64Array here: a step of this batch may not fit in 32 bits');
    }
    return this.runner.serveBatch(typed, longest, costs);
  }

  /** Adds `count` new items at the rear, at no cost, and returns the first of their ids. */
  add(count = 1): number {
    const first = this.size;
    checkInteger('The number of items to add', count, 0, MAX_ITEMS - first);
    this.runner.makeRoom(first + count);
    this.runner.list.appendRange(first, count);
    return first;
  }

  /** Counts from 1. */
  position(item: number): number {
    return this.runner.list.position(checkId(item, this.size));
  }

  itemAt(position: number): number {
    return this.runner.list.itemAt(checkInteger('position', position, 1, this.size));
  }

  /** The item's budget; under a counting policy, its count; under a policy class, its value. */
  budget(item: number): number {
    const { list, settings } = this.runner;
    if (settings.custom) return list.arena.floats[list.valueIndex(checkId(item, list.size))];
    const { numerator, denominator } = this.exactBudget(item);
    return Number(numerator / denominator) + Number(numerator % denominator) / Number(denominator);
  }

  /** The budget as the kernel holds it. The fraction is not reduced. */
  exactBudget(item: number): Fraction {
    const { list, settings } = this.runner;
    if (settings.custom) throw new TypeError("A policy class's values are floating point: read them with budget()");
    const numerator = list.arena.longs[list.valueIndex(checkId(item, list.size))];
    return { numerator, denominator: valueDenominator(settings.kind, settings.parameter) };
  }

  /** A copy of the `k` items behind the first `offset`, or as many as there are. */
  top(k: number, offset = 0): Uint32Array {
    return this.runner.list.read(offset, this.runner.pageLength(k, offset));
  }

  /** A copy of the whole list, front first. */
  order(): Uint32Array {
    return this.top(this.size);
  }

  /** The whole state, as bytes that `Engine.restore` opens. */
  snapshot(): Uint8Array {
    return encodeSnapshot(this.runner.state());
  }
}
