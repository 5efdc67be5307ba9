import { checkVisit } from '../core/checks.js';
import { describe } from '../core/text.js';

export function checkKey(key: unknown, place = 'A key'): string {
  if (typeof key !== 'string') throw new TypeError(`${place} must be a string, but is ${describe(key)}`);
  return key;
}

/** A bare string is iterable too, and would be taken for a list of its characters. */
export function listOf<T>(items: Iterable<T>): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items === 'object' && items?.[Symbol.iterator] && !(items instanceof String)) return [...items];
  throw new TypeError(`Expected a list, such as ['tea'], but got ${describe(items)}`);
}

export function checkKeys(keys: Iterable<string>, noun = 'key'): readonly string[] {
  const list = listOf(keys);
  for (let i = 0; i < list.length; i++) if (typeof list[i] !== 'string') checkKey(list[i], `The ${noun} at index ${i}`);
  return list;
}

export function checkVisitKeys(
  shown: Iterable<string>,
  clicked: Iterable<string>,
): [readonly string[], readonly string[]] {
  const keys = checkKeys(shown, 'shown key');
  const clicks = checkKeys(clicked, 'clicked key');
  checkVisit(keys, clicks);
  return [keys, clicks];
}
