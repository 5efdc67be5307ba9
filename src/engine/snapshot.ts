// The snapshot format. docs/snapshots.md gives it byte by byte. Every later release must open what this writes.
import { checkOrder, MAX_ITEMS } from '../core/checks.js';
import { describe } from '../core/text.js';
import type { Totals } from '../core/types.js';
import { KERNEL_POLICIES, type ListKind, valueDenominator } from '../kernel/policies.js';
import { ByteReader, ByteWriter, stringsBytes } from './bytes.js';
import { crc32 } from './crc32.js';
import { MAX_PARAMETER } from './options.js';

export interface ListState {
  kind: ListKind;
  parameter: number;
  r?: number;
  totals: Totals<bigint>;
  randomState: Uint32Array;
  /** A policy class's own state as JSON, or ''. */
  policyState: string;
  order: Uint32Array;
  /** In list order. */
  values: BigInt64Array;
  /** By id. */
  keys?: string[];
  /** By id: what to show for each key, or ''. */
  names?: string[];
}

const MAGIC = [0x89, 0x4d, 0x53, 0x53, 0x43, 0x0d, 0x0a, 0x1a];
const VERSION = 1;
/** The magic number, the version, the length and their checksum. All versions start so. */
const PREFIX_BYTES = 24;
const FIXED_FIELD_BYTES = 88;
const HAS_KEYS = 1;
const HAS_NAMES = 2;

/** Bytes that are not a whole snapshot of a version that this release reads. */
export class SnapshotError extends Error {
  override readonly name = 'SnapshotError';

  constructor(
    readonly reason: 'foreign' | 'truncated' | 'damaged' | 'newer',
    message: string,
  ) {
    super(message);
  }
}

export function encodeSnapshot(state: ListState): Uint8Array {
  const { kind, parameter, totals, order, keys = [], names = [] } = state;
  const texts = [kind, state.policyState];
  const textBytes = stringsBytes(texts) + stringsBytes(keys) + stringsBytes(names);
  const out = new ByteWriter(PREFIX_BYTES + FIXED_FIELD_BYTES + 12 * order.length + textBytes + 4);
  out.array(Uint8Array.from(MAGIC));
  out.u32(VERSION);
  out.u64(BigInt(out.bytes.length));
  out.u32(crc32(out.bytes.subarray(0, PREFIX_BYTES - 4)));
  out.u32((state.keys ? HAS_KEYS : 0) | (state.names ? HAS_NAMES : 0));
  out.u32(order.length);
  out.u32(parameter);
  out.u32(state.r ?? 0);
  out.u64(valueDenominator(kind, parameter));
  for (const total of [totals.requests, totals.access, totals.reorder]) out.u128(total);
  out.array(state.randomState);
  out.array(order);
  out.array(state.values);
  for (const strings of [texts, keys, names]) out.strings(strings);
  out.u32(crc32(out.bytes.subarray(0, -4)));
  return out.bytes;
}

export function damaged(why: string): SnapshotError {
  return new SnapshotError('damaged', `The snapshot is damaged: ${why}`);
}

/** Checks all that can be checked without allocating, and returns a reader of the fields. */
function openEnvelope(bytes: Uint8Array): ByteReader {
  const truncated = (needed: string): SnapshotError =>
    new SnapshotError('truncated', `The snapshot is cut off: it has ${bytes.length} bytes of ${needed}`);
  if (MAGIC.some((byte, i) => i < bytes.length && bytes[i] !== byte)) {
    throw new SnapshotError('foreign', 'These bytes are not an mssc snapshot: they do not start with its magic number');
  }
  if (bytes.length < PREFIX_BYTES) throw truncated(`at least ${PREFIX_BYTES}`);
  const prefix = new ByteReader(bytes.subarray(MAGIC.length));
  const version = prefix.u32();
  const length = prefix.u64();
  const isWhole = prefix.u32() === crc32(bytes.subarray(0, PREFIX_BYTES - 4));
  if (isWhole && version > VERSION) {
    throw new SnapshotError('newer', `The snapshot has version ${version}, but this release reads ${VERSION}: upgrade`);
  }
  if (!isWhole || version === 0) throw damaged('its header does not match its checksum');
  if (bytes.length < length) throw truncated(`${length}`);
  if (bytes.length > length) throw damaged(`it has ${bytes.length} bytes instead of ${length}`);
  if (new ByteReader(bytes.subarray(-4)).u32() !== crc32(bytes.subarray(0, -4))) {
    throw damaged('its contents do not match their checksum');
  }
  return new ByteReader(bytes.subarray(PREFIX_BYTES, -4));
}

function readState(fields: ByteReader): ListState {
  const flags = fields.u32();
  const n = fields.u32();
  const parameter = fields.u32();
  const r = fields.u32() || undefined;
  const denominator = fields.u64();
  const [requests, access, reorder] = [fields.u128(), fields.u128(), fields.u128()];
  const randomState = new Uint32Array(fields.copy(16));
  if (n > MAX_ITEMS) throw new RangeError(`it lists ${n} items`);
  const order = new Uint32Array(fields.copy(4 * n));
  const values = new BigInt64Array(fields.copy(8 * n));
  const [name, policyState] = fields.strings(2);
  const keys = flags & HAS_KEYS ? fields.strings(n) : undefined;
  const names = flags & HAS_NAMES ? fields.strings(n) : undefined;
  if (fields.remaining > 0 || flags > (HAS_KEYS | HAS_NAMES)) throw new RangeError('it has unknown fields');

  const kind = name as ListKind;
  if (kind !== 'custom' && !KERNEL_POLICIES.includes(kind)) {
    throw new SnapshotError('newer', `The snapshot's policy ${describe(name)} is unknown here: upgrade mssc`);
  }
  if (parameter > MAX_PARAMETER || denominator !== valueDenominator(kind, parameter)) {
    throw new RangeError("its policy's settings are impossible");
  }
  if (randomState.every((word) => word === 0)) throw new RangeError('its random generator has no state');
  checkOrder(order, n);
  if (kind !== 'custom') checkValues(values, kind.startsWith('frequency'));
  const totals = { requests, access, reorder, total: access + reorder };
  return { kind, parameter, r, totals, randomState, policyState, order, values, keys, names };
}

/** The kernel relies on values that leave room for an increment, and on counts that fall towards the rear. */
function checkValues(values: BigInt64Array, mustFall: boolean): void {
  // The high words tell the range, and spare a million bigints.
  const words = new Uint32Array(values.buffer);
  for (let i = 0; i < values.length; i++) {
    if (words[2 * i + 1] >= 3 << 29 || (mustFall && i > 0 && values[i] > values[i - 1])) {
      throw new RangeError(`the budget at position ${i + 1} is impossible`);
    }
  }
}

export function decodeSnapshot(bytes: Uint8Array): ListState {
  if (!ArrayBuffer.isView(bytes)) throw new TypeError(`A snapshot must be a Uint8Array, but is ${describe(bytes)}`);
  try {
    return readState(openEnvelope(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)));
  } catch (error) {
    throw error instanceof RangeError ? damaged(error.message) : error;
  }
}
