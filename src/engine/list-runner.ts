import type { Batch, Cost, CostArrays, Step } from '../core/types.js';
import { KernelList } from '../kernel/list.js';
import { maxItemsOf } from '../kernel/policies.js';
import { lookAhead, serveFew, serveMany, serveOne } from '../kernel/serving.js';
import { Detail } from '../wasm/kernel-layout.generated.js';
import { CustomPolicy } from './custom-policy.js';
import type { ListSettings } from './options.js';
import { Runner, serveEach } from './runner.js';
import type { ListState, Renumbering } from './state.js';

/** How a list begins, if not from a saved state. */
export interface Start {
  n: number;
  order?: Uint32Array;
  randomState: Uint32Array;
  r?: number;
}

/** A short restored list has room for a few more items, or the first new key would move it. */
const SPARE_ITEMS = 16;
const SPARE_BELOW = 1024;

const NO_CLASSES: readonly CustomPolicy[] = [];

/** One list under one policy. */
export class ListRunner extends Runner {
  readonly classes = NO_CLASSES;
  readonly custom: CustomPolicy | undefined;
  readonly #r: number | undefined;
  /** Whether short requests can take DLM's quick way. */
  readonly #isDlm: boolean;

  constructor(
    readonly settings: ListSettings,
    start: Start | ListState,
  ) {
    const saved = 'totals' in start ? start : undefined;
    super(saved?.totals);
    const n = 'n' in start ? start.n : start.order.length;
    this.#r = start.r;
    this.#isDlm = settings.kind === 'dlm' && !settings.need;
    const { custom, parameters } = settings;
    this.custom = custom && new CustomPolicy(custom, { n, r: start.r, parameters }, saved?.policyState);
    if (this.custom) this.classes = [this.custom];

    const capacity = saved && n < SPARE_BELOW ? n + SPARE_ITEMS : n;
    const list = new KernelList(settings.kind, settings.parameter, capacity, settings.need);
    this.replaceLists([list]);
    list.randomState = start.randomState;
    if (saved) list.fill([saved, ...saved.parts], Number(saved.totals.requests));
    else if (start.order) list.appendAll(start.order);
    else list.appendRange(0, n);
  }

  get maxItems(): number {
    return maxItemsOf(this.settings.kind);
  }

  lists(): KernelList[] {
    return [this.list];
  }

  replaceLists([list]: KernelList[]): void {
    list.belongTo(this);
    this.list = list;
  }

  state(renumbering?: Renumbering): ListState {
    const stateOf = (list: KernelList, policyState: string): ListState => {
      const contents = list.contents();
      renumbering?.apply(contents.order);
      const { kind, parameter, randomState } = list;
      const parts = list.target ? [{ ...stateOf(list.target, ''), randomState }] : [];
      return { kind, parameter, r: this.#r, ...contents, totals: this.tally.exact, randomState, policyState, parts };
    };
    return { ...stateOf(this.list, this.custom?.save(renumbering?.oldIds) ?? ''), need: this.settings.need };
  }

  serve(request: ArrayLike<number>): Cost {
    if (this.#isDlm && request.length > 0 && request.length <= 4) return serveFew(this.list, request, this.tally);
    if (!this.custom) return serveOne(this.list, request, Detail.Sums, this.tally);
    return this.#serveByClass(this.custom, request, 0, request.length);
  }

  #serveByClass(custom: CustomPolicy, items: ArrayLike<number>, start: number, end: number): Cost {
    this.isInPolicy = true;
    try {
      const cost = custom.serve(this.list, items, start, end);
      this.tally.add(Math.sign(cost.access), cost.access, cost.reorder);
      return cost;
    } finally {
      this.isInPolicy = false;
    }
  }

  step(request: ArrayLike<number>): Step {
    const { list, tally, custom } = this;
    if (custom) return { ...this.serve(request), fetched: custom.fetched };
    return { ...serveOne(list, request, Detail.Moves, tally), fetched: list.journal() };
  }

  serveBatch(batch: Batch, longest: number, costs: CostArrays): Cost {
    const { list, custom } = this;
    list.reserve(longest);
    if (!custom) return serveMany(list, batch, longest, this.tally, costs);
    const { items, offsets } = batch;
    return serveEach(batch, costs, (t) => {
      lookAhead(list, batch, t);
      return this.#serveByClass(custom, items, offsets[t], offsets[t + 1]);
    });
  }
}
