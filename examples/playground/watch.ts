import { type Cost, Engine } from 'mssc';
import { ADVERSARIES, type AdversaryName, adversary } from 'mssc/adversaries';
import { findPolicy, POLICIES } from 'mssc/policies';
import { generate, type WorkloadKind } from 'mssc/workloads';
import { byId, element } from './dom.js';
import { type Frame, framesOfStep, nameOf, restingFrame, short } from './frames.js';

/** r² + c·r at r = c = 3, which the adversary `tight` needs. */
const N = 18;
const R = 3;
const FRAME_MILLISECONDS = 700;
const BY_HAND = 'your picks';
const WORKLOADS: WorkloadKind[] = ['zipf', 'uniform', 'drift'];
const NO_COST = { access: 0, reorder: 0 };

const source = byId<HTMLSelectElement>('source');
const rivalChoice = byId<HTMLSelectElement>('rival');
const memory = byId<HTMLInputElement>('memory');
const picked = new Set<number>();
let dlm: Engine;
let rival: Engine;
let nextRequest: (() => number[]) | undefined;
let frame: Frame;
let comingFrames: Frame[] = [];
/** DLM's totals before the step on show. */
let paidBefore: Cost = NO_COST;
let rivalCost: Cost = NO_COST;
let player: number | undefined;

function* requestsOf(kind: WorkloadKind): Generator<number[]> {
  for (const { items, offsets } of generate(kind, { n: N, size: [2, 4], requests: 1e12, segments: 2, period: 20 })) {
    for (let t = 1; t < offsets.length; t++) yield [...items.subarray(offsets[t - 1], offsets[t])];
  }
}

function openSource(): (() => number[]) | undefined {
  if (source.value === BY_HAND) return undefined;
  if (!WORKLOADS.includes(source.value as WorkloadKind)) return adversary(source.value as AdversaryName, dlm);
  const requests = requestsOf(source.value as WorkloadKind);
  return () => requests.next().value;
}

function costLines(step: Cost, total: Cost): string {
  return `access ${total.access} (+${step.access})\nreorder ${total.reorder} (+${step.reorder})`;
}

/** DLM's rows are made once and reordered, so that they keep the keyboard's focus. */
const rows = Array.from({ length: N }, (_, item) => {
  const rank = element('span', 'rank');
  const amount = element('span', 'amount');
  const position = element('i', 'position');
  const budget = element('i', 'budget');
  const button = element(
    'button',
    'row',
    rank,
    element('span', 'name', nameOf(item)),
    element('span', 'track', position, budget),
    amount,
  );
  button.addEventListener('click', () => pick(item));
  return { entry: element('li', '', button), button, rank, amount, position, budget };
});

function draw(): void {
  const focused = document.activeElement as HTMLElement | null;
  const requested = picked.size > 0 ? [...picked] : frame.request;
  // A budget stays below 1.5 times its position, and seldom gets far past n.
  const width = (amount: number): string => `${Math.min(100, (100 * amount) / (1.25 * N))}%`;
  for (const [index, item] of frame.order.entries()) {
    const { button, rank, amount, position, budget } = rows[item];
    rank.textContent = String(index + 1);
    amount.textContent = short(frame.budgets[item]);
    position.style.width = width(index + 1);
    budget.style.width = width(frame.budgets[item]);
    button.classList.toggle('requested', requested.includes(item));
    button.classList.toggle('moved', frame.moved === item);
    button.ariaPressed = String(picked.has(item));
    button.ariaLabel = `${nameOf(item)}, position ${index + 1}, budget ${amount.textContent}`;
  }
  const list = byId('dlm-list');
  if (frame.order.some((item, index) => list.children[index] !== rows[item].entry)) {
    list.append(...frame.order.map((item) => rows[item].entry));
    focused?.focus({ preventScroll: true });
  }
  const rivalRows = Array.from(rival.order(), (item, index) =>
    element(
      'li',
      requested.includes(item) ? 'row requested' : 'row',
      element('span', 'rank', String(index + 1)),
      element('span', 'name', nameOf(item)),
    ),
  );
  byId('rival-list').replaceChildren(...rivalRows);
  byId('story').textContent = frame.story;
  const paid = { access: paidBefore.access + frame.cost.access, reorder: paidBefore.reorder + frame.cost.reorder };
  byId('dlm-costs').textContent = costLines(frame.cost, paid);
  byId('rival-name').textContent = rivalChoice.value + (rival.auto ? `, showing ${rival.auto.shown}` : '');
  byId('rival-costs').textContent = costLines(rivalCost, rival.totals);
}

function pick(item: number): void {
  setPlaying(false);
  while (comingFrames.length > 0) step();
  if (!picked.delete(item)) picked.add(item);
  frame = { ...frame, request: [], story: `Picked {${[...picked].map(nameOf).join(', ')}}. Press Step to serve it.` };
  draw();
}

function step(): void {
  if (comingFrames.length === 0) {
    const request = picked.size > 0 ? [...picked] : nextRequest?.();
    if (request) {
      picked.clear();
      paidBefore = dlm.totals;
      comingFrames = framesOfStep(dlm, request);
    } else {
      setPlaying(false);
      frame = {
        ...frame,
        request: [],
        story: 'Pick some items first, or take requests from a workload or an adversary.',
      };
    }
    rivalCost = NO_COST;
  }
  // The second policy moves all at once, with DLM's last frame.
  if (comingFrames.length === 1) rivalCost = rival.serve(comingFrames[0].request);
  frame = comingFrames.shift() ?? frame;
  draw();
}

function setPlaying(isPlaying: boolean): void {
  clearInterval(player);
  player = isPlaying ? window.setInterval(step, FRAME_MILLISECONDS) : undefined;
  byId('play').textContent = isPlaying ? 'Pause' : 'Play';
}

function reset(): void {
  setPlaying(false);
  dlm = new Engine(N);
  const hasMemory = rivalChoice.value.endsWith('heat');
  byId('memory-field').hidden = !hasMemory;
  const chosenMemory = (hasMemory && memory.validity.valid && memory.valueAsNumber) || undefined;
  rival = new Engine(N, { policy: findPolicy(rivalChoice.value).policy, r: R, memory: chosenMemory });
  byId('rival-summary').textContent = `${rivalChoice.value}: ${findPolicy(rivalChoice.value).summary}.`;
  nextRequest = openSource();
  picked.clear();
  comingFrames = [];
  paidBefore = rivalCost = NO_COST;
  frame = restingFrame(dlm, nextRequest ? 'Press Step or Play.' : 'Pick some items from the list on the left.');
  draw();
}

function group(label: string, names: readonly string[]): HTMLOptGroupElement {
  return Object.assign(element('optgroup', '', ...names.map((name) => new Option(name))), { label });
}

source.append(new Option(BY_HAND), group('workloads', WORKLOADS), group('adversaries of DLM', ADVERSARIES));
source.value = WORKLOADS[0];
rivalChoice.append(
  ...POLICIES.filter(({ name, maxItems }) => name !== 'dlm' && maxItems >= N).map(({ name }) => new Option(name)),
);
for (const select of [source, rivalChoice, memory]) select.addEventListener('change', reset);
byId('reset').addEventListener('click', reset);
byId('step').addEventListener('click', () => {
  setPlaying(false);
  step();
});
byId('play').addEventListener('click', () => {
  setPlaying(player === undefined);
  if (player !== undefined) step();
});
byId('dlm-list').addEventListener('keydown', (event) => {
  const entry = (event.target as HTMLElement).closest('li');
  if (!['ArrowUp', 'ArrowDown', 'Enter'].includes(event.key)) return;
  event.preventDefault();
  if (event.key === 'Enter') byId('step').click();
  else
    (event.key === 'ArrowUp' ? entry?.previousElementSibling : entry?.nextElementSibling)
      ?.querySelector('button')
      ?.focus();
});
reset();
