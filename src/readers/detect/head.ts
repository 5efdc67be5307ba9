import { type Blocks, peek } from '../bytes/blocks.js';
import { MAX_LINE_BYTES } from '../scan/text-buffer.js';
import type { Workbook } from '../workbook/index.js';
import { type Head, headOf } from './sample.js';

/** Detection wants a header and a few rows, however long they are. */
const HEAD_LINES = 8;
const MOST_OTHER_SHEETS = 4;

/** The start of a text, and all of it again. */
export async function withHead(
  text: Blocks,
  isSheet: boolean,
  leastBytes = 0,
): Promise<{ head: Head; blocks: Blocks }> {
  let lines = 0;
  let bytes = 0;
  const { head, isWhole, blocks } = await peek(text, (block) => {
    for (let at = 0; at < block.length && lines < HEAD_LINES; at++) if (block[at] === 10 || block[at] === 13) lines++;
    bytes += block.length;
    return (lines >= HEAD_LINES && bytes >= leastBytes) || bytes > MAX_LINE_BYTES;
  });
  return { head: headOf(head, isWhole, isSheet), blocks };
}

/** For a head's `otherSheets`. One that cannot be read is no help, and no fault of the sheet that was asked for. */
export function otherSheetsOf(workbook: Workbook): () => Promise<Map<string, Head>> {
  const load = async (): Promise<Map<string, Head>> => {
    const heads = new Map<string, Head>();
    for (const name of workbook.laterSheets.slice(0, MOST_OTHER_SHEETS)) {
      const source = workbook.open(name);
      await withHead(source, true).then(
        ({ head }) => heads.set(name, head),
        () => {},
      );
      await source.return();
    }
    return heads;
  };
  let heads: Promise<Map<string, Head>> | undefined;
  return () => {
    heads ??= load();
    return heads;
  };
}
