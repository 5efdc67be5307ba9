import { byId } from './dom.js';
import type { RaceNews } from './speed.worker.js';

const button = byId<HTMLButtonElement>('race');
const status = byId('race-status');

function show({ requests, isDone, wasm, plain }: RaceNews): void {
  for (const [id, { milliseconds }] of Object.entries({ wasm, plain })) {
    byId<HTMLMeterElement>(`${id}-bar`).value = Math.min(wasm.milliseconds, plain.milliseconds) / milliseconds;
    byId(`${id}-speed`).textContent = `${(requests / milliseconds / 1000).toFixed(1)} M requests/s`;
  }
  const costs = wasm.cost === plain.cost ? `Both paid ${wasm.cost.toLocaleString('en-US')}.` : 'Their costs differ!';
  status.textContent = isDone
    ? `WebAssembly was ${(plain.milliseconds / wasm.milliseconds).toFixed(1)} times as fast. ${costs}`
    : `${requests.toLocaleString('en-US')} requests served…`;
}

button.addEventListener('click', () => {
  const worker = new Worker(new URL('./speed.worker.ts', import.meta.url), { type: 'module' });
  const finish = (): void => {
    worker.terminate();
    button.disabled = false;
  };
  button.disabled = true;
  status.textContent = 'Starting…';
  worker.addEventListener('message', ({ data }: MessageEvent<RaceNews>) => {
    show(data);
    if (data.isDone) finish();
  });
  worker.addEventListener('error', ({ message }) => {
    status.textContent = message ?? 'The simulation could not start.';
    finish();
  });
});
