let tables: Int32Array | undefined;

/** Table k gives the remainder of a byte that k more bytes follow. */
function makeTables(): Int32Array {
  return new Int32Array(4 * 256).map((_, index) => {
    let value = index & 255;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
}

/** The CRC-32 of gzip and PNG, four bytes at a time. */
export function crc32(bytes: Uint8Array): number {
  tables ??= makeTables();
  const table = tables;
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let crc = -1;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
