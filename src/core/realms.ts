// `instanceof` fails for what another realm made, such as a frame, a vm context or a test runner's sandbox.

function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
}

export function isTyped(value: unknown, type: 'Uint32Array' | 'Float64Array'): boolean {
  return ArrayBuffer.isView(value) && tagOf(value) === type;
}

/** The bytes of a buffer or of any view, without a copy. Undefined for anything else. */
export function viewOfBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return /^(Shared)?ArrayBuffer$/.test(String(tagOf(value))) ? new Uint8Array(value as ArrayBuffer) : undefined;
}
