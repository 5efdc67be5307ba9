import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { Engine } from 'mssc';
import { ADVERSARIES, adversary, attack } from 'mssc/adversaries';
import { expect, it, onTestFinished } from 'vitest';
import { assertBound } from '../support/bound.js';
import { check, inputs, toRequests } from '../support/kernel.js';

/** r² + c·r at r = c = 3, which `tight` needs. */
const TIGHT_N = 18;
const OBJECTIVES = ['total', 'access'];

/** Does well for `calm` requests, and then buries whatever is asked for. */
const traitor = (calm) =>
  class {
    #served = 0;
    serve(request, list) {
      if (++this.#served <= calm) list.move(request[0], 1);
      else for (const item of request) list.move(item, list.size);
    }
  };

class Shuffler {
  serve(_, list) {
    for (let i = 0; i < 3; i++) list.move(list.itemAt(1 + list.random(list.size)), 1 + list.random(list.size));
  }
}

const sizeFor = (name, n) => (name === 'tight' ? TIGHT_N : n);

/** An attack on one candidate alone, after a start that leaves every list as it was and spaces the checkpoints out. */
function replay(name, policy, n) {
  return [
    ...Array(20_000).fill([0]),
    ...toRequests(attack(name, { policy, n: sizeFor(name, n), requests: 2500 }).trace),
  ];
}

it.each(OBJECTIVES)('keeps its bound for %s on every prefix, whatever the candidates do', (objective) => {
  const hostile = fc.oneof(fc.nat(300).map(traitor), fc.constantFrom(Shuffler, 'fixed', 'mtf-last', 'lma', 'heat'));
  check(
    fc.tuple(inputs({ maxN: 40, maxSize: 3, maxRequests: 700 }), fc.array(hostile, { minLength: 1, maxLength: 3 })),
    ([{ n, requests }, candidates]) => void assertBound(Engine, n, { objective, candidates }, requests),
    40,
  );
  assertBound(Engine, 300, { objective, candidates: [traitor(10_000)] }, Array(13_000).fill([299]));
});

it.each(ADVERSARIES)('keeps it when %s plays against auto itself', (name) => {
  for (const objective of OBJECTIVES) {
    for (const candidates of [undefined, ['fixed', 'mtf-all', 'mtf-count', traitor(500)]]) {
      let next = null;
      const request = (auto) => {
        next ??= adversary(name, auto);
        return next();
      };
      assertBound(Engine, sizeFor(name, 120), { objective, candidates }, Array(2000).fill(request));
    }
  }
});

it.each([
  ['rear', 'frequency-first'],
  ['tight', 'mtf-first'],
  ['pinned', 'mtf-all'],
  ['out-of-reach', 'mtf-relative'],
  ['outvoted', 'mtf-count'],
])('keeps it when %s is replayed from %s after a long calm start', (name, policy) => {
  for (const objective of OBJECTIVES) {
    assertBound(Engine, sizeFor(name, 400), { objective, candidates: [policy] }, replay(name, policy, 400));
  }
});

it('breaks it once the guard is removed', async () => {
  mkdirSync('build', { recursive: true });
  const folder = mkdtempSync(resolve('build/unguarded-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync('dist', `${folder}/dist`, { recursive: true });
  const path = `${folder}/dist/engine/auto/referee.js`;
  writeFileSync(path, readFileSync(path, 'utf8').replace('function isGuardDue(ledger, field) {', '$& return false;'));
  const unguarded = (await import(`${folder}/dist/index.js`)).Engine;
  for (const objective of OBJECTIVES) {
    const play = (Class) =>
      assertBound(Class, 400, { objective, candidates: ['frequency-first'] }, replay('rear', 'frequency-first', 400));
    expect(play(Engine).auto.switches[0].reason).toBe('guard');
    expect(() => play(unguarded)).toThrow(/the bound is/);
  }
});
