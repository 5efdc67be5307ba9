import { readFileSync } from 'node:fs';
import { Ranker } from 'mssc';
import { inPostgres, Rankings } from 'mssc/store';
import { describe, expect, it } from 'vitest';
import { usePostgres } from '../support/postgres.js';

const { pool, open, poolFor, connect } = usePostgres();
const keysOf = async (name, store = open()) => (await store.top(name, Infinity)).map((key) => key.slice(0, 2)).sort();
/** The SQL block of docs/store.md. */
const GRANTS = /```sql\n([^`]*)```/.exec(readFileSync('docs/store.md', 'utf8'))[1];

describe('a database that goes back in time', () => {
  /** Copies the tables and their counter of generations, and returns what puts the copy back. */
  async function copy() {
    await pool.query(
      'CREATE TABLE old_rankings AS TABLE mssc_rankings; CREATE TABLE old_records AS TABLE mssc_records',
    );
    const counter = "pg_get_serial_sequence('mssc_rankings', 'generation')";
    const [{ value }] = (await pool.query(`SELECT nextval(${counter}) AS value`)).rows;
    return () =>
      pool.query(`TRUNCATE mssc_rankings, mssc_records; SELECT setval(${counter}, ${value});
        INSERT INTO mssc_rankings OVERRIDING SYSTEM VALUE TABLE old_rankings; INSERT INTO mssc_records TABLE old_records`);
  }

  const cases = ['older', 'younger'].flatMap((age) =>
    [2, 3, 5].flatMap((writes) => ['reads', 'writes'].map((first) => [age, writes, first])),
  );
  it.each(cases)(
    'loses nothing of a ranking %s than the copy, after %i writes, if the stale store %s',
    async (age, writes, first) => {
      const [a, b] = [open(), open()];
      await a.record(age === 'older' ? 'q' : 'other', ['00']);
      const putBack = await copy();
      for (const key of ['a0', 'a1', 'a2']) await a.record('q', [key]);
      await putBack();
      const expected = age === 'older' ? ['00'] : [];
      for (let i = 0; i < writes; i++) await b.record('q', [expected[expected.push(`b${i}`) - 1]]);
      if (first === 'reads') expect(await keysOf('q', a)).toEqual(expected);
      // So long that the journal is folded.
      for (let i = 0; i < 4; i++) await a.record('q', [`c${i}`.padEnd(12_000)]);
      for (const store of [a, b, open()])
        expect(await keysOf('q', store)).toEqual([...expected, 'c0', 'c1', 'c2', 'c3']);
    },
  );

  it('forgets what a transaction rolled back', async () => {
    const client = await connect();
    const [a, b] = [open({}, client), open()];
    await a.record('q', ['00']);
    await client.query('BEGIN');
    await a.record('q', ['a0']);
    await client.query('ROLLBACK');
    await b.record('q', ['b0']);
    expect(await keysOf('q', a)).toEqual(['00', 'b0']);
  });

  it('goes on after a dump from before the stamps is put back', async () => {
    const rankings = open();
    await rankings.record('q', ['a0']);
    await pool.query('ALTER TABLE mssc_records DROP stamp');
    await rankings.record('q', ['a1']);
    expect(await keysOf('q')).toEqual(['a0', 'a1']);
  });
});

describe('one name', () => {
  it('holds up no other while its row is locked, and keeps its own order', async () => {
    const [rankings, locker] = [open(), await connect()];
    for (const name of ['free', 'locked']) await rankings.record(name, ['00']);
    await locker.query(`BEGIN; SELECT FROM mssc_rankings WHERE name = '"locked"' FOR UPDATE`);
    const held = [rankings.record('locked', ['a0'])];
    await rankings.record('free', ['a0']);
    held.push(rankings.delete('locked', 'a0'), rankings.drop('locked'), rankings.record('locked', ['a1']));
    await rankings.record('free', ['a1']);
    expect([await keysOf('free', rankings), await rankings.names()]).toEqual([
      ['00', 'a0', 'a1'],
      ['free', 'locked'],
    ]);
    const closed = rankings.close();
    await locker.query('COMMIT');
    await closed;
    expect(await keysOf('locked')).toEqual(['a1']);
    expect((await Promise.all(held)).slice(1, 3)).toEqual([true, true]);
  });

  it('is alone in being rejected when the wait for its lock runs out', async () => {
    const [rankings, locker] = [open({}, poolFor({ statement_timeout: 1500 })), await connect()];
    const names = ['a', 'locked', 'z'];
    for (const name of names) await rankings.record(name, ['00']);
    await locker.query(`BEGIN; SELECT FROM mssc_rankings WHERE name = '"locked"' FOR UPDATE`);
    const outcomes = await Promise.allSettled(names.map((name) => rankings.record(name, ['a0'])));
    await locker.query('COMMIT');
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(await Promise.all(names.map(async (name) => (await open().totals(name)).requests))).toEqual([2, 1, 2]);
  });

  it('holds up no other while its connection hangs', async () => {
    const delays = [];
    const query = (...args) => Promise.resolve(delays.shift()).then(() => pool.query(...args));
    const rankings = open({ maxOpen: 1 }, { query });
    await rankings.record('hung', ['00']);
    let wake = () => {};
    delays.push(
      new Promise((resolve) => {
        wake = resolve;
      }),
    );
    const hung = rankings.record('hung', ['a0']);
    for (const name of ['b', 'c']) await rankings.record(name, ['00']);
    wake();
    expect(await hung).toEqual({ access: 2, reorder: 1 });
  });
});

describe('schemas', () => {
  it('keeps the stores of several apart on one pool, whatever their names', async () => {
    const single = poolFor({ max: 1 });
    const schemas = [undefined, 'shop', 'Shop', 'a"; $$ $all$ \\ \'é, public'];
    const stores = schemas.map((schema) => new Rankings(inPostgres(single, { schema })));
    for (const round of 'ab') for (const [i, store] of stores.entries()) await store.record('q', [`${round}${i}`]);
    await stores[1].restore('more', new Ranker(['x']).snapshot());
    await stores[2].drop('q');
    expect(await Promise.all(stores.map((store) => keysOf('q', store)))).toEqual([
      ['a0', 'b0'],
      ['a1', 'b1'],
      [],
      ['a3', 'b3'],
    ]);
    expect(await Promise.all(stores.map((store) => store.names()))).toEqual([['q'], ['more', 'q'], [], ['q']]);
    const elsewhere = poolFor({ options: '-c search_path=shop' });
    expect(await keysOf('q', new Rankings(inPostgres(elsewhere, { schema: 'public' })))).toEqual(['a0', 'b0']);
  });

  it('upgrades old tables that stand later in the search_path, and does not hide them', async () => {
    await (await connect()).query(
      `CREATE SCHEMA ahead; ${readFileSync('test/fixtures/store-v2/postgres.sql', 'utf8')}`,
    );
    expect(await open({}, poolFor({ options: '-c search_path=ahead,public' })).size('access')).toBeGreaterThan(0);
  });

  it.each(['', 'x'.repeat(64), 'a\0', 5])('refuses the schema %j', (schema) => {
    expect(() => inPostgres(pool, { schema })).toThrow(/schema must/);
  });
});

describe('a role', () => {
  it('without CREATE is told what it lacks, and works with the documented grants', async () => {
    await pool.query('CREATE ROLE app LOGIN');
    const rankings = new Rankings(inPostgres(poolFor({ user: 'app' }), { schema: 'rankings' }));
    await expect(rankings.record('q', ['a0'])).rejects.toThrow(/could not be made or upgraded.*permission denied/);
    await new Rankings(inPostgres(pool, { schema: 'rankings' })).size('');
    await pool.query(GRANTS);
    for (let i = 0; i < 5; i++) await rankings.record('q', [`a${i}`.padEnd(12_000)]);
    expect([await rankings.size('q'), await rankings.names(), await rankings.drop('q')]).toEqual([5, ['q'], true]);
  });

  async function limitedTo(role, policies) {
    await open().record('q', ['00']);
    await pool.query(
      `CREATE ROLE ${role} LOGIN; GRANT USAGE ON SCHEMA public TO ${role}; GRANT ALL ON ALL TABLES IN SCHEMA public TO ${role}; ${policies}`,
    );
    return open({}, poolFor({ user: role }));
  }
  const only = (table, ...verbs) =>
    `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY; ${verbs.map((verb) => `CREATE POLICY "${verb}" ON ${table} FOR ${verb} ${verb === 'INSERT' ? 'WITH CHECK' : 'USING'} (true);`).join('')}`;

  it('that may only select gets an error for each kind of change', async () => {
    const rankings = await limitedTo('reader', only('mssc_rankings', 'SELECT') + only('mssc_records', 'SELECT'));
    const changes = [rankings.record('q', ['a0']), rankings.drop('q'), rankings.restore('q', new Ranker().snapshot())];
    for (const { reason } of await Promise.allSettled(changes)) expect(reason.message).toMatch(/Row-level security/);
    expect(await keysOf('q', rankings)).toEqual(['00']);
  });

  it.each(['UPDATE', 'DELETE'])('that may %s records, but not both, loses none in a fold', async (verb) => {
    const rankings = await limitedTo(`may_${verb.toLowerCase()}`, only('mssc_records', 'SELECT', 'INSERT', verb));
    for (let i = 0; i < 5; i++) await rankings.record('q', [`a${i}`.padEnd(12_000)]);
    expect(await open().size('q')).toBe(6);
  });
});

it('blames a driver that gives bytea as text, and not the ranking', async () => {
  await open().record('q', ['00']);
  const rankings = open({}, poolFor({ binary: true }));
  for (const { reason } of await Promise.allSettled([
    rankings.size('q'),
    rankings.record('new', ['a']),
    rankings.names(),
  ])) {
    expect([reason.message, reason.reason]).toEqual([expect.stringContaining('binary: true'), undefined]);
  }
  expect(await open().names()).toEqual(['q']);
});

it('loses no call under SERIALIZABLE', async () => {
  const strict = poolFor({ options: '-c default_transaction_isolation=serializable' });
  const write = async (store) => {
    for (let i = 0; i < 75; i++) await store.record('q', [`k${i % 5}`]);
  };
  await Promise.all([0, 1, 2, 3].map(() => write(open({}, strict))));
  expect((await open().totals('q')).requests).toBe(300);
});
