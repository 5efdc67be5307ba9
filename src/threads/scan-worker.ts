import { workerData } from 'node:worker_threads';
import { scanPart } from '../readers/scan/ahead.js';
import { limitScanners, Scanner, scannerModule } from '../readers/scan/scanner.js';
import type { Job, Start } from './scan-helpers.js';

const { port, module, scannerBytes }: Start = workerData;
scannerModule(module);
limitScanners(scannerBytes);
const scanner = new Scanner(true);
port.on('message', ({ part, plan, state }: Job) => {
  const scanned = scanPart(scanner, part, plan, state);
  port.postMessage(scanned, [scanned.text.buffer, scanned.columns.buffer]);
});
port.postMessage('ready');
