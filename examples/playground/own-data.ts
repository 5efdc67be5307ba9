import type { Advice, Format, ReadOptions } from 'mssc/readers';
import { byId, element } from './dom.js';
import type { CompareJob, CompareNews } from './own-data.worker.js';

const drop = byId('drop');
const status = byId('data-status');
const form = byId<HTMLFormElement>('options');
const objective = byId<HTMLSelectElement>('objective');
let files: File[] = [];
let options: ReadOptions = {};
let worker: Worker | undefined;

function chosenOptions(): ReadOptions {
  const text = (name: string): string | undefined => String(new FormData(form).get(name)).trim() || undefined;
  const list = (name: string): string[] | undefined => text(name)?.split(',');
  return {
    format: text('format') as Format | undefined,
    header: text('header') === undefined ? undefined : text('header') === 'yes',
    request: list('request'),
    item: text('item'),
    skipColumns: list('skip'),
    ignore: list('ignore'),
    split: text('split'),
    delimiter: text('delimiter'),
  };
}

function adviceButton(advice: Advice): HTMLElement {
  const button = element('button', '', `Try ${advice.flags}`);
  button.addEventListener('click', () => compareFiles(files, advice.options));
  return element('li', '', button, ` The first request is then ${advice.firstRequest.slice(0, 5).join(', ')}`);
}

function show({ message, isError = false, report, advice = [] }: CompareNews): void {
  byId('advice').replaceChildren(...advice.map(adviceButton));
  status.textContent = message;
  status.classList.toggle('error', isError);
  byId('result').hidden = !report;
  if (isError && advice.length === 0) byId<HTMLDetailsElement>('reading').open = true;
  if (!report) return;
  byId<HTMLIFrameElement>('report').srcdoc = report;
  const download = byId<HTMLAnchorElement>('download');
  URL.revokeObjectURL(download.href);
  download.href = URL.createObjectURL(new Blob([report], { type: 'text/html' }));
}

function compareFiles(chosen: Iterable<File> = [], chosenReading = chosenOptions()): void {
  const sorted = [...chosen].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  if (sorted.length === 0) return;
  [files, options] = [sorted, chosenReading];
  worker?.terminate();
  worker = new Worker(new URL('./own-data.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }) => show(data));
  worker.addEventListener('error', () => show({ message: 'The comparison could not start.', isError: true }));
  worker.postMessage({ files, options, objective: objective.value as CompareJob['objective'] } satisfies CompareJob);
  show({ message: `Reading ${files[0].name}…` });
}

byId<HTMLInputElement>('file').addEventListener('change', ({ target }) =>
  compareFiles((target as HTMLInputElement).files ?? []),
);
objective.addEventListener('change', () => compareFiles(files, options));
form.addEventListener('submit', (event) => {
  event.preventDefault();
  compareFiles(files);
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  drop.addEventListener(type, (event) => {
    event.preventDefault();
    drop.classList.toggle('over', type === 'dragover');
    if (type === 'drop') compareFiles(event.dataTransfer?.files);
  });
}
