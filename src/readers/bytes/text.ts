import type { Host } from '../host.js';
import type { ReadOptions } from '../options.js';
import { type ReadInfo, TraceError } from '../outcome.js';
import { refuseKnownBinary } from './binary.js';
import { type Blocks, type ByteSource, blocksOf, peek } from './blocks.js';
import { toUtf8 } from './encoding.js';
import { gunzip } from './gzip.js';
import { isWorkbook, workbookAsCsv } from './workbook.js';

/** The source as UTF-8, unpacked and decoded. A workbook's sheet comes as CSV. */
export async function textOf(
  source: ByteSource,
  options: ReadOptions,
  info: ReadInfo,
  host: Host = {},
): Promise<{ blocks: Blocks; isSheet: boolean }> {
  let raw = await peek(blocksOf(source));
  info.gzip = raw.head[0] === 0x1f && raw.head[1] === 0x8b;
  if (info.gzip) raw = await peek(blocksOf((host.gunzip ?? gunzip)(raw.blocks)));
  if (isWorkbook(raw.head)) return { blocks: blocksOf(workbookAsCsv(raw.blocks, options.sheet, info)), isSheet: true };
  refuseKnownBinary(raw.head);
  if (options.sheet !== undefined) throw new TraceError('this is no .xlsx workbook, so --sheet cannot be used');
  return { blocks: toUtf8(raw.blocks, raw.head, options.encoding, info, host), isSheet: false };
}
