import { workerData } from 'node:worker_threads';
import { scanPart } from '../readers/scan/ahead.js';
import { Scanner, scannerModule } from '../readers/scan/scanner.js';
import type { Job, Start } from './scan-helpers.js';

/** It holds one part and its columns. */
const MOST_BYTES = 2 ** 30;

const { port, module }: Start = workerData;
scannerModule(module);
const scanner = new Scanner(MOST_BYTES);
port.on('message', ({ part, plan, state }: Job) => {
  const scanned = scanPart(scanner, part, plan, state);
  port.postMessage(scanned, [scanned.text.buffer, scanned.columns.buffer]);
});
port.postMessage('ready');
