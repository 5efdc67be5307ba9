import type { Cost, Engine } from 'mssc';

/** One moment of a step of DLM. */
export interface Frame {
  story: string;
  order: number[];
  /** By item. */
  budgets: number[];
  request: number[];
  moved?: number;
  /** What the step has cost so far. */
  cost: Cost;
}

export function nameOf(item: number): string {
  return String.fromCharCode(65 + item);
}

export function short(amount: number): string {
  return String(Number(amount.toFixed(2)));
}

export function restingFrame(engine: Engine, story: string): Frame {
  const budgets = Array.from({ length: engine.size }, (_, item) => engine.budget(item));
  return { story, order: [...engine.order()], budgets, request: [], cost: { access: 0, reorder: 0 } };
}

/** Serves a request on the kernel, and replays what it reports as the lines of the algorithm. */
export function framesOfStep(engine: Engine, request: number[]): Frame[] {
  let frame = { ...restingFrame(engine, ''), request };
  const frames: Frame[] = [];
  const show = (change: Partial<Frame>): void => {
    frame = { ...frame, moved: undefined, ...change };
    frames.push(frame);
  };
  const { access, fetched } = engine.step(request);
  const showFetch = (item: number, swaps: number, story: string): void => {
    const order = [item, ...frame.order.filter((other) => other !== item)];
    show({
      story,
      order,
      moved: item,
      budgets: frame.budgets.with(item, 0),
      cost: { access, reorder: frame.cost.reorder + swaps },
    });
  };

  const [{ item: x }, ...due] = fetched;
  const names = (items: number[]): string => items.map(nameOf).join(', ');
  show({
    story: `Access: the first of {${names(request)}} is ${nameOf(x)}, at position ℓ = ${access}.`,
    cost: { access, reorder: 0 },
  });
  showFetch(x, access - 1, `Fetch: ${nameOf(x)} goes to the front, and its budget is cleared. Swaps: ${access - 1}.`);
  const others = request.filter((item) => item !== x);
  const increment = access / request.length;
  if (others.length > 0) {
    const budgets = frame.budgets.map((budget, item) => (others.includes(item) ? budget + increment : budget));
    show({
      story: `Budgets: the request has s = ${request.length} items, so ℓ/s = ${access}/${request.length} = ${short(increment)} more for ${names(others)}.`,
      budgets,
    });
  }
  for (const [earlier, { item, from }] of due.entries()) {
    // It crosses each earlier one of these back again, and the model charges neither crossing.
    const swaps = from - 1 - 2 * earlier;
    const why =
      earlier === 0
        ? ''
        : ` It passes ${from - 1} items, but ${names(due.slice(0, earlier).map((one) => one.item))} had only just passed it. Such a swap undoes an earlier one, so neither is paid for.`;
    showFetch(
      item,
      swaps,
      `While loop: ${nameOf(item)}'s budget of ${short(frame.budgets[item])} has reached its position, ${from}, so it is fetched. Net swaps: ${swaps}.${why}`,
    );
  }
  show({ story: 'Done: every budget is below its position, so the while loop ends.' });
  return frames;
}
