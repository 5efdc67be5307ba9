// The names on the paths that the options give, and how a record's keys are held against them.
import { Table } from '../table';
import { Text } from '../text';
import { Vector } from '../vector';
import { writeUnescaped } from './labels';

/** The host gives the id of a key's lower case, by Unicode's rules, in the same table. */
declare function foldKey(table: Table, id: i32): i32;

/** @shared */
export enum Role {
  /** A name on the item's path. `next` is the level below. */
  Item = 0,
  /** The end of that path. */
  Label = 1,
  /** A name on a field's path. `next` is the name after it, if there is one. */
  Field = 2,
  /** A field whose path ends at this level of the item's. */
  Self = 3,
}

const EXACT: u32 = 1;

/**
 * One name of a path. A level is a list of steps: the item's, and then those of the fields whose paths leave the item's
 * there. Links count bytes from the step, so that a plan can stand anywhere, and 0 is no link. @shared
 */
@unmanaged
export class Step {
  role: Role;
  field: u32;
  toNext: u32;
  toSibling: u32;
  /** The name as an array's index, or a negative number. */
  index: i32;
  toName: u32;
  nameLength: u32;
  toFolded: u32;
  foldedLength: u32;
  /** While an object is read: 0, EXACT, or a hash of the key that was taken for the name. */
  taken: u32;
  value: u32;

  @inline
  linked(offset: u32): Step {
    return changetype<Step>(offset === 0 ? <usize>0 : changetype<usize>(this) + offset);
  }

  @inline
  isNamed(key: usize, length: u32): bool {
    return (
      length === this.nameLength && (length === 0 || Text.areSame(key, changetype<usize>(this) + this.toName, length))
    );
  }

  /** Whether this key's value now counts. The name as it is beats another case, and of equal keys the last one counts. */
  @inline
  takes(key: usize, length: u32, folded: usize, foldedLength: u32): bool {
    if (this.isNamed(key, length)) {
      this.taken = EXACT;
      return true;
    }
    return foldedLength === this.foldedLength && this.takesOtherCase(key, length, folded);
  }

  private takesOtherCase(key: usize, length: u32, folded: usize): bool {
    const name = changetype<usize>(this) + this.toFolded;
    for (let i: u32 = 0; i < this.foldedLength; i++)
      if (Text.toLower(load<u8>(folded + i)) !== load<u8>(name + i)) return false;
    let hash: u32 = 0;
    for (let i: u32 = 0; i < length; i++) hash = rotl<u32>((hash + load<u8>(key + i)) * 0x9e3779b1, 15);
    if (this.taken === 0) this.taken = hash | 2;
    return this.taken === (hash | 2);
  }
}

const oddKey = changetype<Vector>(memory.data(offsetof<Vector>(), 4));
let oddKeys: Table | null = null;

/** For a key with an escape or a character past ASCII. */
export function takesOddKey(step: Step, start: usize, end: usize): bool {
  const key = oddKey.reset(end - start);
  const keyEnd = writeUnescaped(key, start, end);
  if (keyEnd === 0) return false;
  const length = <u32>(keyEnd - key);
  if (changetype<usize>(oddKeys) === 0) oddKeys = Table.create(<u32>key);
  const table = changetype<Table>(oddKeys);
  const id = foldKey(table, table.intern(table.keyOf(key, length), key, length));
  return id >= 0 && step.takes(key, length, table.startOf(id), <u32>(table.startOf(id + 1) - table.startOf(id)));
}
