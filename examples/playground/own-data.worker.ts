import { type CompareOptions, compare } from 'mssc/compare';
import { type Advice, type ReadOptions, readTrace, TraceError } from 'mssc/readers';
import { comparisonReport } from 'mssc/report';

export interface CompareJob {
  files: File[];
  objective: CompareOptions['objective'];
  options: ReadOptions;
}

export interface CompareNews {
  message: string;
  isError?: boolean;
  report?: string;
  advice?: Advice[];
}

const tell = (news: CompareNews): void => postMessage(news);

addEventListener('message', async ({ data: { files, objective, options } }: MessageEvent<CompareJob>) => {
  try {
    const { labels, info, ...trace } = await readTrace(files, options);
    const comparison = compare(
      { n: labels.size, trace },
      {
        objective,
        nameOf: (item) => labels.name(item),
        onProgress: (done, of) => tell({ message: `Running policy ${done + 1} of ${of}…` }),
      },
    );
    const message = [`Read as ${info.format}, in ${info.encoding}.`, ...info.notes, ...info.warnings].join('\n');
    const title = files.length > 1 ? `${files.length} files` : files[0].name;
    tell({ message, advice: info.advice, report: comparisonReport(comparison, `Policies compared on ${title}`) });
  } catch (error) {
    // The message's further lines are the advice, which becomes buttons.
    const [message] = (error as Error).message.split('\n');
    tell({ message, isError: true, advice: error instanceof TraceError ? error.advice : [] });
  }
});
