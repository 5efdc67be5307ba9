import type { Advice } from 'mssc/readers';
import { byId, element } from './dom.js';
import type { CompareJob, CompareNews } from './own-data.worker.js';
import { fillIn, labels, typedOptions } from './reading-form.js';

const drop = byId('drop');
const status = byId('data-status');
const form = byId<HTMLFormElement>('options');
const objective = byId<HTMLSelectElement>('objective');
let files: File[] = [];
let worker: Worker | undefined;

function adviceButton(advice: Advice): HTMLElement {
  const button = element('button', '', `Try ${advice.flags}`);
  button.addEventListener('click', () => {
    fillIn(advice.options);
    compareFiles();
  });
  return element('li', '', button, ` The first request is then ${advice.firstRequest.slice(0, 5).join(', ')}`);
}

function show({ message, isError = false, report, advice = [] }: CompareNews): void {
  byId('advice').replaceChildren(...advice.map(adviceButton));
  status.textContent = message;
  status.classList.toggle('error', isError);
  byId('result').hidden = !report;
  if (isError && advice.length === 0) byId<HTMLDetailsElement>('reading').open = true;
  if (!report) return;
  // Chromium may leave a frame blank that was hidden a moment ago, so each report gets a new one.
  const frame = byId<HTMLIFrameElement>('report');
  frame.replaceWith(Object.assign(frame.cloneNode(), { srcdoc: report }));
  const download = byId<HTMLAnchorElement>('download');
  URL.revokeObjectURL(download.href);
  download.href = URL.createObjectURL(new Blob([report], { type: 'text/html' }));
}

function compareFiles(): void {
  if (files.length === 0) return;
  worker?.terminate();
  try {
    startWorker({ files, options: typedOptions(), objective: objective.value as CompareJob['objective'] });
  } catch (error) {
    show({ message: (error as Error).message, isError: true });
  }
}

function startWorker(job: CompareJob): void {
  worker = new Worker(new URL('./own-data.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }) => show(data));
  worker.addEventListener('error', () => show({ message: 'The comparison could not start.', isError: true }));
  worker.postMessage(job);
  show({ message: `Reading ${files[0].name}…` });
}

function takeFiles(chosen: Iterable<File> = []): void {
  const sorted = [...chosen].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  if (sorted.length === 0) return;
  // What was typed for the last file would not fit this one.
  if (files.length > 0) fillIn({});
  files = sorted;
  compareFiles();
}

form.prepend(...labels);
byId<HTMLInputElement>('file').addEventListener('change', ({ target }) =>
  takeFiles((target as HTMLInputElement).files ?? []),
);
objective.addEventListener('change', compareFiles);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  compareFiles();
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  drop.addEventListener(type, (event) => {
    event.preventDefault();
    drop.classList.toggle('over', type === 'dragover');
    if (type === 'drop') takeFiles(event.dataTransfer?.files);
  });
}
