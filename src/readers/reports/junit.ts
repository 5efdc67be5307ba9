// The test cases of a JUnit XML report.
import { xmlReader } from '../bytes/xml.js';
import { ForeignXml, TraceError } from '../outcome.js';
import type { FormReader } from '../scan/text-buffer.js';

export const TEST_COLUMNS = [
  'build',
  'report',
  'suite',
  'file',
  'class',
  'name',
  'test',
  'id',
  'status',
  'timestamp',
  'seconds',
] as const;

export type TestCase = Record<(typeof TEST_COLUMNS)[number], string> & { line: number };

export interface Report {
  tests: TestCase[];
  /** The cases without a name. One that has no suite or file to go by either is not among the tests. */
  nameless: number;
  /** The cases that failed, and passed when their suite ran them again. */
  retried: number;
}

interface Suite {
  name: string;
  file: string;
  timestamp: string;
  /** By id: the cases that have failed in it so far. */
  failures: Map<string, TestCase[]>;
}

const MOST_TESTS = 2_000_000;

function caseOf(attributes: Record<string, string>, suites: Suite[], report: string, line: number): TestCase {
  const { classname = '', name = '', file = suites.at(-1)?.file ?? '', time = '' } = attributes;
  const names = suites.map((suite) => suite.name);
  // Node's runner calls every class "test", so only the suites tell two tests of one name apart.
  const owners = classname === 'test' && names[0] !== 'pytest' ? names : [classname];
  return {
    build: /^(.+)[/\\]/s.exec(report)?.[1] ?? '.',
    report,
    suite: names.filter(Boolean).join(' > '),
    file,
    class: classname,
    name,
    test: [...owners.filter((owner) => owner !== '' && owner !== name), name].join('.').trim(),
    id: [...new Set([file, ...names, classname, name].map((part) => part.trim()))].filter(Boolean).join(' > '),
    status: 'passed',
    timestamp: suites.at(-1)?.timestamp ?? '',
    seconds: time,
    line,
  };
}

/** `path` is the file's name. The report is handed over whole, since a later case can clear an earlier failure. */
export async function junitReader(path: string, onReport: (report: Report) => void): Promise<FormReader> {
  const report: Report = { tests: [], nameless: 0, retried: 0 };
  const open: string[] = [];
  const suites: Suite[] = [];
  let test: TestCase | undefined;

  const endCase = (ended: TestCase, { failures }: Suite): void => {
    if (ended.status === 'failed') {
      const earlier = failures.get(ended.id) ?? [];
      earlier.push(ended);
      failures.set(ended.id, earlier);
    }
    if (ended.status !== 'passed' || !failures.has(ended.id)) return;
    for (const earlier of failures.get(ended.id) ?? []) earlier.status = 'passed';
    failures.delete(ended.id);
    report.retried++;
  };

  const xml = await xmlReader({
    open(name, attributes) {
      if (open.length === 0 && !/^testsuites?$/.test(name)) throw new ForeignXml(name, xml.line);
      if (name === 'testsuite' || open.length === 0) {
        const outer = suites.at(-1);
        const { file = attributes.filepath ?? outer?.file ?? '', timestamp = outer?.timestamp ?? '' } = attributes;
        suites.push({ name: attributes.name ?? '', file, timestamp, failures: new Map() });
      } else if (name === 'testcase') {
        test = caseOf(attributes, open[0] === 'testsuite' ? suites : suites.slice(1), path, xml.line);
        test.timestamp ||= suites[0].timestamp;
        if (test.test === '') report.nameless++;
        // Jest writes such a case for a file that could not be loaded.
        test.test ||= test.id;
        if (test.test !== '' && report.tests.push(test) > MOST_TESTS)
          throw new TraceError(`a report has more than the limit of ${MOST_TESTS / 1e6} million tests`, xml.line);
      } else if (test?.status === 'passed' && open.at(-1) === 'testcase') {
        // A test that is marked as to do may fail.
        if (name === 'skipped') test.status = 'skipped';
        if (name === 'failure' || name === 'error') test.status = 'failed';
      }
      open.push(name);
    },
    close(name) {
      open.pop();
      if (name === 'testsuite') suites.pop();
      if (name === 'testcase' && test) endCase(test, suites.at(-1) as Suite);
    },
  });
  const decoder = new TextDecoder();
  return {
    get line(): number {
      return xml.line;
    },
    push: (block) => xml.write(decoder.decode(block)),
    flush(): void {},
    end(): void {
      xml.close();
      onReport(report);
    },
  };
}
