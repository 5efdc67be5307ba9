import { describe } from '../../core/text.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import { faultError } from '../scan/faults.js';
import type { Syntax } from '../scan/text-buffer.js';
import { clean } from '../values/labels.js';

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
export function wordsSyntax(reading: Reading, isSpmf: boolean): Syntax {
  const { scanner, vocabulary, pending, info } = reading;
  if (isSpmf) for (const mark of SPMF_MARKS) vocabulary.ignore(mark);
  let idsAt = 0;
  let offsetsAt = 0;
  let commentsAt = 0;
  let firstNew = 0;
  return {
    byLines: true,
    scan(start, end) {
      // A word, a line or a comment takes two bytes at least, and a comment's record is three words.
      const most = ((end - start) >>> 1) + 2;
      idsAt = scanner.resize(scanner.output, 4 * 5 * most) >>> 2;
      [offsetsAt, commentsAt] = [idsAt + most, idsAt + 2 * most];
      firstNew = vocabulary.table.count;
      scanner.exports.scanWords(
        vocabulary.table.address,
        start,
        end,
        4 * idsAt,
        4 * offsetsAt,
        isSpmf ? 4 * commentsAt : 0,
      );
      return scanner.progress;
    },
    consume({ stop, lines, rows, emptyRows, otherRows: comments }, line) {
      if (stop < 0) throw faultError(stop, line + lines);
      const offsets = scanner.words.subarray(offsetsAt, offsetsAt + rows + 1);
      pending.addCopy({ items: scanner.words.subarray(idsAt, idsAt + offsets[rows]), offsets });
      vocabulary.adopt(firstNew);
      for (let at = commentsAt; at < commentsAt + 3 * comments; at += 3) {
        const { words } = scanner;
        readComment(reading, scanner.text(words[at], words[at + 1]), line + words[at + 2]);
      }
      countSkipped(info, 'empty', emptyRows);
      countSkipped(info, 'comment', comments);
    },
  };
}
