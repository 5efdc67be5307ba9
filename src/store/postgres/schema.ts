// The tables and functions in PostgreSQL. Every call is one statement, so it needs no session, and a pooler can carry it.
// They are functions because each statement in one sees what was committed while the one before waited for a row's lock.
// They are replaced in place, and an older release may go on calling them. So their arguments and results must keep their
// meaning, and the callers here must also work with the functions of an older release, which a role may be unable to replace.
//
// A row of mssc_rankings has a name, its SHA-256 as the key, a generation that changes at a drop or a restore, and the
// journal's first and next sequence numbers. A row of mssc_records has a record, and a random stamp by which a writer
// checks that its copy is still the database's.

/** Where `mssc_records` has a ranking's head. */
export const HEAD = -1;
/** A name may be too long for an index, so only so many of its bytes are in one. */
const INDEXED_BYTES = 256;
/** Raise it with every change to the functions. */
const FUNCTIONS_VERSION = 2;
/** A statement that others may be waiting behind gives up on a lock so soon. */
const SHORT_WAIT = "PERFORM set_config('lock_timeout', '50ms', true);";
/** The driver gets a record as text of twice its length, and throws out of the process if that is too long for a string. */
const MOST_READABLE_BYTES = 268_435_443;
const MOST_REPLACE_TRIES = 100;
const RANDOM_STAMP = '(random() * 2 ^ 52)::bigint';

/**
 * The tables as the first release made them, and then the column that they lacked. Its default stamps the rows of that
 * release's processes too. The rows that are there get one constant, which needs no rewrite of the table.
 */
const TABLES = `
  IF to_regclass('mssc_rankings') IS NULL THEN
    CREATE TABLE mssc_rankings (
      key bytea PRIMARY KEY,
      name bytea NOT NULL,
      generation bigint GENERATED ALWAYS AS IDENTITY,
      first bigint NOT NULL DEFAULT 0,
      next bigint NOT NULL DEFAULT 0
    ) WITH (fillfactor = 70);
    CREATE INDEX mssc_rankings_by_name ON mssc_rankings (substr(name, 1, ${INDEXED_BYTES}));
  END IF;
  IF to_regclass('mssc_records') IS NULL THEN
    CREATE TABLE mssc_records (
      generation bigint,
      sequence bigint,
      record bytea NOT NULL,
      PRIMARY KEY (generation, sequence)
    );
  END IF;
  IF NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = to_regclass('mssc_records') AND attname = 'stamp') THEN
    -- While it waits for its lock, as behind a backup, every writer waits behind it.
    ${SHORT_WAIT}
    EXECUTE 'ALTER TABLE mssc_records ADD stamp bigint NOT NULL DEFAULT ' || ${RANDOM_STAMP};
    ALTER TABLE mssc_records ALTER stamp SET DEFAULT ${RANDOM_STAMP};
  END IF;`;

/** Makes the names that follow mean those of the schema `home`, if there is one. */
const ENTER_SCHEMA = `
  IF home IS NOT NULL THEN PERFORM set_config('search_path', quote_ident(home) || ', pg_temp', true); END IF;`;

/** A setting lasts until the transaction ends, which may be the application's own. An error undoes it anyway. */
const SAVED_SETTINGS =
  "outer_path text := current_setting('search_path'); outer_wait text := current_setting('lock_timeout');";
const RESTORE_SETTINGS = `
  PERFORM set_config('search_path', outer_path, true), set_config('lock_timeout', outer_wait, true);`;

/** This one has to last until the commit. */
const WAIT_FOR_DISK = `
  IF sync AND current_setting('synchronous_commit') = 'off' THEN PERFORM set_config('synchronous_commit', 'on', true); END IF;`;

/**
 * Whether the caller's copy of the ranking `r` is an earlier state of it, or is about to be replaced by its head anyway.
 * A fold hands the stamp of the last entry that it deletes on to the head.
 */
const IS_KNOWN = `
  r.generation = known AND r.next >= seen AND (r.first > seen OR EXISTS (
    SELECT FROM mssc_records last
    WHERE last.generation = known AND last.sequence IN (${HEAD}, seen - 1) AND last.stamp = seen_stamp))`;

/**
 * Writes to rankings, and returns what the caller lacks of them. `numbers` has six for each: the generation, the next
 * entry and the stamp that the caller knows, and the lengths of its name, head and entry in `bytes`. `new_stamp` is 0 in a read. The lock on the
 * ranking's row gives writers their turns, in the order of their coming. A write to several rankings leaves out those that are
 * locked, which then are known but not written.
 */
const EXCHANGE = `
  CREATE OR REPLACE FUNCTION mssc_exchange(home text, numbers bigint[], bytes bytea, new_stamp bigint, sync boolean)
  RETURNS TABLE (
    part int, written bigint, is_known boolean, generation bigint, first bigint, next bigint,
    sequence bigint, stamp bigint, record bytea
  ) LANGUAGE plpgsql SET enable_seqscan = off AS $$
  #variable_conflict use_column
  -- mssc functions, version ${FUNCTIONS_VERSION}
  DECLARE
    ${SAVED_SETTINGS}
    is_batch boolean := cardinality(numbers) > 6 AND new_stamp > 0;
    at int := 1; known bigint; seen bigint; seen_stamp bigint; its_name bytea; head bytea; entry bytea; folded bigint;
  BEGIN
    ${ENTER_SCHEMA}
    ${WAIT_FOR_DISK}
    IF is_batch THEN ${SHORT_WAIT} END IF;
    FOR i IN 0 .. cardinality(numbers) / 6 - 1 LOOP
      known := numbers[6 * i + 1];
      seen := numbers[6 * i + 2];
      seen_stamp := numbers[6 * i + 3];
      its_name := substr(bytes, at, numbers[6 * i + 4]::int);
      head := substr(bytes, at + length(its_name), numbers[6 * i + 5]::int);
      entry := substr(bytes, at + length(its_name) + length(head), numbers[6 * i + 6]::int);
      at := at + length(its_name) + length(head) + length(entry);
      written := NULL;
      IF entry <> '' THEN
        IF is_batch THEN PERFORM FROM mssc_rankings WHERE key = sha256(its_name) FOR NO KEY UPDATE SKIP LOCKED; END IF;
        IF FOUND OR NOT is_batch THEN
          UPDATE mssc_rankings r SET next = next + 1 WHERE key = sha256(its_name) AND ${IS_KNOWN}
            RETURNING next - 1, first INTO written, folded;
        END IF;
        IF FOUND THEN
          INSERT INTO mssc_records VALUES (known, written, entry, new_stamp);
          IF head <> '' AND seen > folded THEN
            UPDATE mssc_records SET record = head, stamp = seen_stamp WHERE generation = known AND sequence = ${HEAD};
            -- A role that may not change the head must not delete the entries.
            IF FOUND THEN
              DELETE FROM mssc_records WHERE generation = known AND sequence >= folded AND sequence < seen;
              UPDATE mssc_rankings SET first = seen WHERE key = sha256(its_name);
            END IF;
          END IF;
          -- Nothing is new, and no row says so.
          CONTINUE WHEN written = seen;
        END IF;
      ELSIF head <> '' THEN
        INSERT INTO mssc_rankings (key, name) VALUES (sha256(its_name), its_name) ON CONFLICT DO NOTHING
          RETURNING generation, ${HEAD} INTO known, written;
        IF FOUND THEN INSERT INTO mssc_records VALUES (known, ${HEAD}, head, new_stamp); END IF;
      END IF;
      RETURN QUERY
        SELECT i, written, coalesce(${IS_KNOWN}, false), coalesce(r.generation, 0), r.first, r.next,
          s.sequence, s.stamp, CASE WHEN length(s.record) > ${MOST_READABLE_BYTES} THEN '' ELSE s.record END
        FROM (SELECT) always
        LEFT JOIN mssc_rankings r ON r.key = sha256(its_name)
        LEFT JOIN mssc_records s ON s.generation = r.generation AND s.sequence IS DISTINCT FROM written
          AND s.sequence >= CASE WHEN r.generation = known AND r.first <= seen THEN seen ELSE ${HEAD} END
          AND s.sequence NOT BETWEEN 0 AND r.first - 1;
    END LOOP;
    ${RESTORE_SETTINGS}
  END $$;`;

/** Deletes a ranking, and makes it anew if there is a head. Returns 1 if it was there. */
const RESET = `
  CREATE OR REPLACE FUNCTION mssc_reset(home text, its_name bytea, head bytea, new_stamp bigint, sync boolean)
  RETURNS int LANGUAGE plpgsql SET enable_seqscan = off AS $$
  DECLARE
    ${SAVED_SETTINGS}
    old bigint; new bigint; dropped int := 0;
  BEGIN
    ${ENTER_SCHEMA}
    ${WAIT_FOR_DISK}
    -- It goes round again if another process has made the ranking anew in between.
    FOR try IN 1 .. ${MOST_REPLACE_TRIES} LOOP
      DELETE FROM mssc_rankings WHERE key = sha256(its_name) RETURNING generation INTO old;
      IF FOUND THEN dropped := 1; ELSIF EXISTS (SELECT FROM mssc_rankings WHERE key = sha256(its_name)) THEN CONTINUE; END IF;
      DELETE FROM mssc_records WHERE generation = old;
      IF head IS NOT NULL THEN
        INSERT INTO mssc_rankings (key, name) VALUES (sha256(its_name), its_name) ON CONFLICT DO NOTHING
          RETURNING generation INTO new;
        CONTINUE WHEN NOT FOUND;
        INSERT INTO mssc_records VALUES (new, ${HEAD}, head, new_stamp);
      END IF;
      ${RESTORE_SETTINGS}
      RETURN dropped;
    END LOOP;
    RAISE 'The ranking was still there after ${MOST_REPLACE_TRIES} tries to delete it. Row-level security, a rule or a trigger may be keeping this role from changing the tables';
  END $$;`;

const IS_UP_TO_DATE = `EXISTS (
  SELECT FROM pg_proc WHERE oid = to_regprocedure('mssc_exchange(text, bigint[], bytea, bigint, boolean)')
    AND substring(prosrc FROM 'mssc functions, version ([0-9]+)')::int >= ${FUNCTIONS_VERSION})`;

/**
 * Makes what is missing. Processes that start at once take turns, under a lock whose number is "mssc".
 * As a `check`, it does nothing where the functions are up to date, or where this connection may not change them.
 */
function setUp(schema: string | undefined, check: boolean): string {
  // In hexadecimal, no name can end the quotes around it.
  const hex = Array.from(new TextEncoder().encode(schema), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return `DO $all$ DECLARE
    home text := nullif(convert_from(decode('${hex}', 'hex'), 'UTF8'), ''); ${SAVED_SETTINGS}
  BEGIN
    ${ENTER_SCHEMA}
    IF ${check ? `NOT ${IS_UP_TO_DATE}` : 'true'} THEN
      PERFORM pg_advisory_xact_lock(1836282723);
      IF home IS NOT NULL AND NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = home) THEN
        EXECUTE 'CREATE SCHEMA ' || quote_ident(home);
      END IF;
      ${TABLES} ${EXCHANGE} ${RESET}
    END IF;
    ${RESTORE_SETTINGS}
    ${check ? 'EXCEPTION WHEN insufficient_privilege OR read_only_sql_transaction OR invalid_schema_name THEN NULL;' : ''}
  END $all$`;
}

export type Statements = Record<'check' | 'setUp' | 'exchange' | 'reset' | 'names', string>;

/** A select of bytes also returns a `probe`, which shows even for a new ranking whether the driver gives bytea as bytes. */
export function statementsFor(schema: string | undefined): Statements {
  const prefix = schema === undefined ? '' : `"${schema.replaceAll('"', '""')}".`;
  const probe = "decode('ff', 'hex') AS probe";
  const indexed = (bytes: string): string => `substr(${bytes}, 1, ${INDEXED_BYTES})`;
  return {
    check: setUp(schema, true),
    setUp: setUp(schema, false),
    exchange: `SELECT *, ${probe} FROM ${prefix}mssc_exchange($1, $2, $3, $4, $5)`,
    reset: `SELECT ${prefix}mssc_reset($1, $2, $3, $4, $5) AS dropped`,
    names: `
      SELECT name, ${probe} FROM ${prefix}mssc_rankings WHERE ${indexed('name')} >= ${indexed('$1::bytea')} AND name > $1::bytea
      ORDER BY ${indexed('name')}, name LIMIT $2`,
  };
}
