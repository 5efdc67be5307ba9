let tables: Int32Array | undefined;

/** Table k gives the remainder of a byte that k more bytes follow. */
function makeTables(): Int32Array {
  return new Int32Array(4 * 256).map((_, index) => {
    let value = index & 255;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** The CRC-32 of gzip and PNG over the first `length` bytes, four at a time. */
export function crc32(bytes: Uint8Array, length = bytes.length): number {
  tables ??= makeTables();
  const table = tables;
  let crc = -1;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    crc ^= wordAt(bytes, at);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** Whether the last four of the first `length` bytes are the checksum of those before. */
export function endsInChecksum(bytes: Uint8Array, length = bytes.length): boolean {
  return wordAt(bytes, length - 4) >>> 0 === crc32(bytes, length - 4);
}
