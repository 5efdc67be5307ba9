// An order as text: a key on each line, front first. A tab and a name may follow it. Odd keys are JSON strings.
import { printable } from '../core/text.js';
import { textOf } from '../readers/bytes/text.js';
import type { Labels } from '../readers/index.js';
import { emptyInfo, TraceError } from '../readers/outcome.js';
import { readChunks } from './input.js';

const LINES_PER_CHUNK = 8192;

function quoted(text: string): string {
  return /^[\s"]|\s$|^$|\p{Surrogate}/u.test(text) || printable(text) !== text ? printable(JSON.stringify(text)) : text;
}

export function* listLines(order: Uint32Array, labels: Labels): Generator<string> {
  for (let start = 0; start < order.length; start += LINES_PER_CHUNK) {
    const lines = Array.from(order.subarray(start, start + LINES_PER_CHUNK), (id) => {
      const key = labels.key(id);
      const name = labels.name(id);
      return name === key ? `${quoted(key)}\n` : `${quoted(key)}\t${quoted(name)}\n`;
    });
    yield lines.join('');
  }
}

function unquoted(cell: string): string {
  try {
    return cell.startsWith('"') ? JSON.parse(cell) : cell;
  } catch {
    return cell;
  }
}

export async function readList(path: string): Promise<string[]> {
  let text = '';
  try {
    const decoder = new TextDecoder();
    for await (const block of (await textOf(readChunks(path), {}, emptyInfo())).blocks) text += decoder.decode(block);
  } catch (error) {
    throw error instanceof TraceError ? new TraceError(error.reason, undefined, path) : error;
  }
  const seen = new Set<string>();
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    if (line.trim() === '') continue;
    const key = unquoted(line.trim().split('\t')[0].trim());
    if (seen.has(key)) throw new TraceError(`${printable(JSON.stringify(key))} is listed twice`, i + 1, path);
    seen.add(key);
  }
  if (seen.size === 0) throw new TraceError('the list is empty', undefined, path);
  return [...seen];
}
