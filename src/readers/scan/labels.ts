/** The items of a trace, by id. */
export interface Labels {
  readonly size: number;
  /** What identifies the item in the file. */
  key(id: number): string;
  /** What to show: the name that an SPMF file gives, or else the key. */
  name(id: number): string;
}

/** Labels as plain data, which another thread can take without a string being made for each. */
export interface PackedLabels {
  text: Uint8Array;
  /** By string id: where it starts in `text`. */
  starts: Uint32Array;
  size: number;
  /** For the last items. Each earlier one is its own string id. */
  stringOf: Uint32Array;
  /** The keys of the first items, where the caller gave them. */
  given: string[];
  /** Empty if the file names no item. */
  names: string[];
}

export function unpackLabels({ text, starts, size, stringOf, given, names }: PackedLabels): Labels {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const key = (id: number): string => {
    const stringId = stringOf[id - size + stringOf.length] ?? id;
    return given[id] ?? decoder.decode(text.subarray(starts[stringId], starts[stringId + 1]));
  };
  return { size, key, name: (id) => names[id] ?? key(id) };
}

/** Labels that are just the ids. */
export function idLabels(size: number): Labels {
  return { size, key: String, name: String };
}
