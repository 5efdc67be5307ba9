// A thread that scans parts of a table or of JSON.
import { type Part, scanPart } from '../readers/scan/ahead.js';
import { limitScanners, type Plan, Scanner, scannerModule } from '../readers/scan/scanner.js';
import { answerCalls } from './answer-calls.js';

let scanner: Scanner;

const calls = {
  open(module: WebAssembly.Module, bytes: number): void {
    scannerModule(module);
    limitScanners(bytes);
    scanner = new Scanner(true);
  },
  scan: (part: Part, plan: Plan, state: number) => scanPart(scanner, part, plan, state),
};

export type ScanCalls = typeof calls;

answerCalls(calls, (part?: Part) => (part ? [part.text.buffer, part.columns.buffer] : []));
