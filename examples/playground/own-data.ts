import type { Format, ReadOptions } from 'mssc/readers';
import { byId } from './dom.js';
import type { CompareJob, CompareNews } from './own-data.worker.js';

const drop = byId('drop');
const status = byId('data-status');
const form = byId<HTMLFormElement>('options');
let file: File | undefined;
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

function show({ message, isError = false, report }: CompareNews): void {
  status.textContent = message;
  status.classList.toggle('error', isError);
  byId('result').hidden = !report;
  if (isError) byId<HTMLDetailsElement>('reading').open = true;
  if (!report) return;
  byId<HTMLIFrameElement>('report').srcdoc = report;
  const download = byId<HTMLAnchorElement>('download');
  URL.revokeObjectURL(download.href);
  download.href = URL.createObjectURL(new Blob([report], { type: 'text/html' }));
}

function compareFile(chosen = file): void {
  if (!chosen) return;
  file = chosen;
  worker?.terminate();
  worker = new Worker(new URL('./own-data.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }) => show(data));
  worker.addEventListener('error', () => show({ message: 'The comparison could not start.', isError: true }));
  worker.postMessage({ file, options: chosenOptions() } satisfies CompareJob);
  show({ message: `Reading ${file.name}…` });
}

byId<HTMLInputElement>('file').addEventListener('change', ({ target }) =>
  compareFile((target as HTMLInputElement).files?.[0]),
);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  compareFile();
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  drop.addEventListener(type, (event) => {
    event.preventDefault();
    drop.classList.toggle('over', type === 'dragover');
    if (type === 'drop') compareFile(event.dataTransfer?.files[0]);
  });
}
