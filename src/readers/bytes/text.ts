import type { Host } from '../host.js';
import type { ReadOptions } from '../options.js';
import { type ReadInfo, TraceError } from '../outcome.js';
import { StandIns } from '../scan/stand-ins.js';
import type { Workbook } from '../workbook/index.js';
import { mayBeWorkbook, refuseKnownBinary } from './binary.js';
import { type Blocks, type ByteSource, blocksOf, peek } from './blocks.js';
import { toUtf8 } from './encoding.js';
import { gunzip } from './gzip.js';

/** The source as UTF-8, unpacked and decoded. A workbook's sheet comes as CSV. */
export async function textOf(
  source: ByteSource,
  options: ReadOptions,
  info: ReadInfo,
  host: Host = {},
  standIns = new StandIns(),
): Promise<{ blocks: Blocks; workbook?: Workbook }> {
  let raw = await peek(blocksOf(source));
  info.gzip = raw.head[0] === 0x1f && raw.head[1] === 0x8b;
  if (info.gzip) raw = await peek(blocksOf((host.gunzip ?? gunzip)(raw.blocks)));
  if (mayBeWorkbook(raw.head)) {
    const workbook = await (await import('../workbook/index.js')).openWorkbook(
      raw.blocks,
      host.gunzip ?? gunzip,
      standIns,
    );
    const sheets = workbook.laterSheets.length + 1;
    if (sheets > 1 && options.sheet === undefined)
      info.notes.push(`Only the first of ${sheets} sheets was read. --sheet picks another.`);
    return { blocks: workbook.open(options.sheet), workbook };
  }
  refuseKnownBinary(raw.head);
  if (options.sheet !== undefined) throw new TraceError('this is no .xlsx workbook, so --sheet cannot be used');
  return { blocks: toUtf8(raw.blocks, raw.head, options.encoding, info, host) };
}
