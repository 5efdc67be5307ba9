import { BatchBuilder } from '../../core/batch.js';
import { printable } from '../../core/text.js';
import { countSkipped, TraceError } from '../outcome.js';
import type { Reading } from '../reading.js';
import type { FormReader } from '../scan/text-buffer.js';

function nameOf({ classname = '', name = '' }: Record<string, string>, suites: string[]): string {
  // Node's runner calls every class "test", so only the suites tell two tests of one name apart.
  const owners = classname === 'test' && suites[0] !== 'pytest' ? suites : [classname];
  return [...owners.filter((owner) => owner !== '' && owner !== name), name].join('.').trim();
}

/** A JUnit report is one request, of the tests that failed. The others join the list too, so that its order is whole. */
export async function junitReader({ vocabulary, gathering, info }: Reading): Promise<FormReader> {
  const { SaxesParser } = await import('../../vendor/saxes.js');
  const parser = new SaxesParser();
  const decoder = new TextDecoder();
  const failed = new BatchBuilder();
  const open: string[] = [];
  const suites: string[] = [];
  let test = -1;
  let isSkipped = false;

  parser.on('error', ({ message }) => {
    // Tests' own output often holds a terminal's escapes, which XML forbids.
    if (/disallowed character|malformed character entity/.test(message)) return;
    throw new TraceError(`this is not valid XML: ${printable(message.replace(/^\d+:\d+: /, ''))}`, parser.line);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length === 0 && !/^testsuites?$/.test(name))
      throw new TraceError('this XML is no JUnit report', parser.line);
    if (name === 'testsuite') suites.push(attributes.name ?? '');
    if (name === 'testcase') {
      const label = nameOf(attributes, suites);
      if (label === '') throw new TraceError('this test has no name', parser.line);
      [test, isSkipped] = [vocabulary.spell(label), false];
      vocabulary.itemOf(test);
    }
    if (open.at(-1) === 'testcase') {
      // A test that is marked as to do may fail.
      isSkipped ||= name === 'skipped';
      if (!isSkipped && (name === 'failure' || name === 'error')) failed.push(test);
    }
    open.push(name);
  });
  parser.on('closetag', () => {
    if (open.pop() === 'testsuite') suites.pop();
  });

  return {
    get line(): number {
      return parser.line;
    },
    push(block: Uint8Array): void {
      parser.write(decoder.decode(block));
    },
    flush(): void {},
    end(): void {
      parser.close();
      failed.endRequest();
      if (failed.requests === 0) countSkipped(info, 'no failed test');
      gathering.ready.push(failed.take());
    },
  };
}
