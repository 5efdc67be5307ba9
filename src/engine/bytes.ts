// Little-endian fields at any byte offset. Strings are UTF-16 code units, so a lone surrogate survives.

const UNITS_PER_CALL = 512;
/** An array for each length, so that a million short keys leave no garbage. */
const unitsByLength: number[][] = [];

export function stringsBytes(strings: readonly string[]): number {
  return strings.reduce((bytes, text) => bytes + 4 + 2 * text.length, 0);
}

export class ByteWriter {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly #view: DataView;
  #at = 0;

  constructor(length: number) {
    this.bytes = new Uint8Array(length);
    this.#view = new DataView(this.bytes.buffer);
  }

  u32(value: number): void {
    this.#view.setUint32(this.#at, value, true);
    this.#at += 4;
  }

  u64(value: bigint): void {
    this.#view.setBigUint64(this.#at, value, true);
    this.#at += 8;
  }

  u128(value: bigint): void {
    this.u64(BigInt.asUintN(64, value));
    this.u64(value >> 64n);
  }

  array(array: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), this.#at);
    this.#at += array.byteLength;
  }

  strings(strings: readonly string[]): void {
    for (const text of strings) {
      this.u32(text.length);
      for (let i = 0; i < text.length; i++) this.#view.setUint16(this.#at + 2 * i, text.charCodeAt(i), true);
      this.#at += 2 * text.length;
    }
  }
}

export class ByteReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  /** Returns where the next `length` bytes start, once it is sure that they exist. */
  #take(length: number): number {
    if (length > this.remaining) throw new RangeError('a field runs past its end');
    this.#at += length;
    return this.#at - length;
  }

  u32(): number {
    return this.#view.getUint32(this.#take(4), true);
  }

  u64(): bigint {
    return this.#view.getBigUint64(this.#take(8), true);
  }

  u128(): bigint {
    return this.u64() + (this.u64() << 64n);
  }

  copy(length: number): ArrayBuffer {
    return this.#bytes.slice(this.#take(length), this.#at).buffer;
  }

  strings(count: number): string[] {
    const strings: string[] = [];
    while (strings.length < count) {
      let text = '';
      for (let at = this.#take(2 * this.u32()); at < this.#at; ) {
        const length = Math.min((this.#at - at) / 2, UNITS_PER_CALL);
        unitsByLength[length] ??= Array(length).fill(0);
        const units = unitsByLength[length];
        for (let i = 0; i < length; i++, at += 2) units[i] = this.#view.getUint16(at, true);
        text += String.fromCharCode(...units);
      }
      strings.push(text);
    }
    return strings;
  }
}
