import { BRACKETED } from '../forms/collector.js';
import type { FormReader, Reading } from '../forms/form.js';
import { jsonReader } from '../forms/json.js';
import { type TableLayout, tableReader } from '../forms/table.js';
import { wordsReader } from '../forms/words.js';
import { allColumns, columnsOf, type Format, mapColumns } from '../options.js';
import { TraceError } from '../outcome.js';
import { refuseRareDelimiter, sampleDelimited } from './delimiter.js';
import { indexOfName, isColumnName } from './header.js';
import { type Head, isRectangular, lineOf, type Sample, sampleOf } from './sample.js';
import { detectTable } from './table.js';
import { checkWords } from './words.js';

/** One outer array of records, or records that follow each other. */
function jsonFormat({ text, lines }: Head): Format {
  const isOneRecordALine = lines.length > 1 && /^\[.*]$/s.test(lines[0]) && /^[[{]/.test(lines[1]);
  return /^\s*\[\s*[[\]{]/.test(text) && !isOneRecordALine ? 'json' : 'jsonl';
}

/** The forms that their first lines give away. */
function markedFormat(head: Head, name: string): Format | undefined {
  const { text, lines } = head;
  if (
    /^\s*(\{\s*["}]|\[\s*([[\]{"]|(-?[\d.]+|null)\s*(,|]\s*([\r\n]|$))))/.test(text) ||
    /\.(nd)?jsonl?(\.gz)?$/i.test(name)
  ) {
    return jsonFormat(head);
  }
  if (/^\s*<(\?xml|!doctype|html)/i.test(text))
    throw new TraceError('this is XML or HTML, which mssc does not read: export the data as CSV');
  if (/^@relation\b/im.test(text))
    throw new TraceError('this is a Weka ARFF file, which mssc does not read: export the data as CSV');
  const data = lines.filter((line) => !/^[#%@]/.test(line));
  const annotated = data.slice(0, 1).find((line) => /^(\d[\d ]*:[\d.]+:[\d .]+|<\d+> .* -2)$/.test(line));
  if (annotated) {
    throw new TraceError(
      'these SPMF lines carry utilities or time stamps, which are not items: remove them first',
      lineOf(head, annotated),
    );
  }
  if (lines.some((line) => /^@(ITEM\s*=|CONVERTED_FROM)/i.test(line))) return 'spmf';
  if (data.some((line) => / -1 +-2$/.test(line))) return 'spmf';
  if (!data.every((line) => /^[-\d\s]+$/.test(line))) return undefined;
  const hasComments = data.length < lines.length && data.length > 0;
  if (hasComments || data.some((line) => /(^|\s)-[12]$/.test(line))) return 'spmf';
  // Tabs alone may be a table's. With spaces beside them, they are just whitespace.
  return text.includes('\t') &&
    data.some((line) => /\d +\d/.test(line)) &&
    !isRectangular(data.map((line) => line.split('\t').length))
    ? 'baskets'
    : undefined;
}

function detectText(reading: Reading, head: Head): Format | Sample {
  const { options, scanner } = reading;
  const { name = '', format, header } = options;
  const names = allColumns(columnsOf(options));
  if (options.delimiter) return sampleOf(scanner, head, options.delimiter);
  const isTable = format !== undefined || header !== undefined || names.length > 0 || options.split !== undefined;
  const marked = format ? undefined : markedFormat(head, name);
  if (marked && (!isTable || marked.startsWith('json'))) return marked;

  if (!format && head.lines.length > 0 && head.lines.every((line) => BRACKETED.test(line))) {
    throw new TraceError(
      'each line is a list in brackets, but not JSON: pass --format lines --split ,',
      lineOf(head, head.lines[0]),
    );
  }

  const isNamedCsv = /\.[ct]sv(\.gz)?$/i.test(name);
  const delimited = sampleDelimited(scanner, head, names);
  if (delimited) {
    if (!isTable && !isNamedCsv) refuseRareDelimiter(delimited);
    return delimited;
  }
  const [first = ''] = head.lines;
  const isOneColumn =
    head.lines.some((line) => line.startsWith('"')) ||
    (/^\S+$/.test(first) &&
      isColumnName(first) &&
      !head.lines.includes(first, 1) &&
      !head.lines.some((line) => /\d \d/.test(line)));
  // Columns without any other delimiter are separated by spaces, unless the first line is the one column's name.
  const hasColumns =
    format === 'onehot' || names.some((column) => indexOfName([first.replaceAll('"', '')], column) < 0);
  if (isTable) return sampleOf(scanner, head, hasColumns ? ' ' : ',');
  if (isOneColumn) return sampleOf(scanner, head, ',');
  checkWords(reading, head);
  return 'baskets';
}

function openTable(reading: Reading, layout: TableLayout): FormReader {
  reading.info.format = layout.format;
  if (layout.format !== 'lines') reading.info.delimiter = layout.delimiter;
  if (layout.header) reading.info.header = layout.header;
  return tableReader(reading, layout);
}

/** The reader for the form that the options name, or that the head makes plain. */
export function openForm(reading: Reading, head: Head): FormReader {
  // With nothing to read, no column can be found, and that would hide the real fault.
  if (head.isWhole && head.lines.length === 0) return wordsReader(reading, false);
  const { format } = reading.options;
  const isTabular = !format || format === 'rows' || format === 'long' || format === 'onehot';
  const found = isTabular ? detectText(reading, head) : format === 'json' ? jsonFormat(head) : format;
  if (typeof found !== 'string') return openTable(reading, detectTable(reading, found));
  if (found === 'lines') {
    const lastHeadLine = reading.options.header ? lineOf(head, head.lines[0] ?? '') : 0;
    return openTable(reading, {
      format: found,
      delimiter: '\n',
      lastHeadLine,
      columns: mapColumns(columnsOf({}), Number),
    });
  }
  reading.info.format = found;
  return found.startsWith('json') ? jsonReader(reading, found === 'jsonl') : wordsReader(reading, found === 'spmf');
}
