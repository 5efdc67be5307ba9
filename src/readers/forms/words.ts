import { describe } from '../../core/text.js';
import type { Batch } from '../../core/types.js';
import { countSkipped, TraceError } from '../outcome.js';
import { LineBuffer } from '../scan/line-buffer.js';
import { clean } from '../scan/vocabulary.js';
import type { FormReader, Reading } from './form.js';

const SPMF_MARKS = ['-1', '-2'];

function readComment({ vocabulary }: Reading, text: string, line: number): void {
  if (!/^@ITEM\s*=/i.test(text)) return;
  const [, key, name] = /^[^=]*=\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? [];
  if (!key) throw new TraceError(`expected @ITEM=id=name, but found ${describe(text)}`, line);
  vocabulary.setName(key, clean(name));
  // A name can be spelt like another item's id, and then the id is what --ignore means.
  if (!/^-?\d+$/.test(name.trim()) && vocabulary.isIgnored(name) && !vocabulary.has(key)) vocabulary.ignore(key);
}

/** Whitespace-separated baskets, a line each; with `isSpmf` also comments, names and marks. */
export function wordsReader(reading: Reading, isSpmf: boolean): FormReader {
  const { scanner, vocabulary, info } = reading;
  if (isSpmf) for (const mark of SPMF_MARKS) vocabulary.ignore(mark);
  const batches: Batch[] = [];
  const buffer: LineBuffer = new LineBuffer(
    scanner,
    (start, end) => {
      const [ids, offsets, comments] = buffer.outputs;
      scanner.exports.scanWords(vocabulary.table, start, end, ids, offsets, isSpmf ? comments : 0);
    },
    ({ rows, emptyRows, comments }) => {
      const [idsAt, offsetsAt, commentsAt] = buffer.outputs.map((address) => address >>> 2);
      const offsets = scanner.words.slice(offsetsAt, offsetsAt + rows + 1);
      batches.push({ items: scanner.words.slice(idsAt, idsAt + offsets[rows]), offsets });
      for (let at = commentsAt; at < commentsAt + 3 * comments; at += 3) {
        const { words } = scanner;
        readComment(reading, scanner.text(words[at], words[at + 1]), words[at + 2]);
      }
      countSkipped(info, 'empty', emptyRows);
      countSkipped(info, 'comment', comments);
    },
  );
  return {
    get line(): number {
      return buffer.line;
    },
    push(block: Uint8Array): Batch[] {
      buffer.push(block);
      return batches.splice(0);
    },
    *end(): Generator<Batch> {
      buffer.end();
      yield* batches;
    },
  };
}
