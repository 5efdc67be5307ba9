import fc from 'fast-check';
import { Ranker } from 'mssc';
import { expect } from 'vitest';

const withClicks = ([verb, name, shown, unclicked]) => [verb, name, shown, shown.slice(unclicked)];

/** A call on Rankings, as its verb and its arguments. */
export function anyCall(name, key) {
  const keys = fc.array(key, { maxLength: 3 });
  return fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom('record', 'recordKnown', 'step', 'sort'), name, keys) },
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom('visit', 'visitKnown'), name, keys, fc.nat(3)).map(withClicks) },
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom('add', 'delete', 'has', 'position', 'budget'), name, key) },
    { weight: 1, arbitrary: fc.tuple(fc.constantFrom('top', 'top', 'drop'), name, fc.constant(9)) },
  );
}

/** A Ranker for each name, and what a call must give by those. */
export function modelOfStore(options) {
  const model = new Map();
  const expected = ([verb, name, ...rest]) => {
    if (!model.has(name) || verb === 'drop') model.set(name, new Ranker([], options));
    return verb === 'drop' ? expect.any(Boolean) : model.get(name)[verb](...rest);
  };
  return { model, expected };
}
