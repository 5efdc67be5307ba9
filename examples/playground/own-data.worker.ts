import { compare } from 'mssc/compare';
import { type ReadOptions, readTrace } from 'mssc/readers';
import { comparisonReport } from 'mssc/report';

export interface CompareJob {
  file: File;
  options: ReadOptions;
}

export interface CompareNews {
  message: string;
  isError?: boolean;
  report?: string;
}

const tell = (news: CompareNews): void => postMessage(news);

addEventListener('message', async ({ data: { file, options } }: MessageEvent<CompareJob>) => {
  try {
    const { labels, info, ...trace } = await readTrace(file, { ...options, name: file.name });
    const comparison = compare(
      { n: labels.size, trace },
      {
        nameOf: (item) => labels.name(item),
        onProgress: (done, of) => tell({ message: `Running policy ${done + 1} of ${of}…` }),
      },
    );
    const message = [`Read as ${info.format}, in ${info.encoding}.`, ...info.warnings].join('\n');
    tell({ message, report: comparisonReport(comparison, `Policies compared on ${file.name}`) });
  } catch (error) {
    tell({ message: (error as Error).message, isError: true });
  }
});
