// Run as a program: reads a file the usual JavaScript way, numbers its labels, and prints what it counted.
import { createReadStream } from 'node:fs';
import Papa from 'papaparse';

const [form, path] = process.argv.slice(2);
const ids = new Map<string, number>();
let requests = 0;

function number(labels: string[]): void {
  for (const label of labels) if (ids.get(label) === undefined) ids.set(label, ids.size);
  requests++;
}

const text = createReadStream(path, { encoding: 'utf8', highWaterMark: 2 ** 16 });
if (form === 'words') {
  let rest = '';
  for await (const chunk of text) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) number(line.split(' '));
  }
} else {
  // With "parse" the labels are not even numbered: that is the parser alone.
  const onRow = form === 'parse' ? () => requests++ : number;
  await new Promise((complete) =>
    Papa.parse<string[]>(text, { delimiter: ',', chunk: ({ data }) => data.forEach(onRow), complete }),
  );
}
console.log(JSON.stringify({ items: ids.size, requests }));
