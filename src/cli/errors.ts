// What an error means to the command line, on whichever thread it was thrown.
import { CommanderError } from 'commander';
import { ArgumentError } from '../core/errors.js';
import { withPolicyPlace } from '../files/policy-module.js';
import { adviceLines, TraceError } from '../readers/outcome.js';
import { ADDRESS_ADVICE } from '../wasm/boundary.js';
import { limitAdvice } from './address-limit.js';

export const BAD_DATA = 1;
const WRONG_CALL = 2;

/** An error as plain data. A thread's error loses its class on the way, and with it its exit code. */
export interface Failure {
  message: string;
  /** Lines to print below the message. */
  advice?: string[];
  exitCode: number;
}

export class ThreadError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(thrown: unknown): Failure {
  const error = withPolicyPlace(thrown);
  if (error instanceof ThreadError) return error.failure;
  if (error instanceof CommanderError) return { message: '', exitCode: error.exitCode === 0 ? 0 : WRONG_CALL };
  if (error instanceof TraceError) {
    const { reason, line, file, advice } = error;
    return { message: new TraceError(reason, line, file).message, advice: adviceLines(advice), exitCode: BAD_DATA };
  }
  // The command sets V8's flag itself.
  const message = (error instanceof Error ? error.message : String(error)).replace(ADDRESS_ADVICE, limitAdvice);
  return { message, exitCode: error instanceof ArgumentError ? WRONG_CALL : BAD_DATA };
}
