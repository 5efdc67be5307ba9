// The tables and functions in PostgreSQL. Every call is one statement, so it needs no session, and a pooler can carry it.
// They are functions because each statement in one sees what was committed while the one before waited for a row's lock.
// An older release may go on calling them, so a changed function needs a new name.

/** Where `mssc_records` has a ranking's head. */
export const HEAD = -1;
/** A name may be too long for an index, so only so many of its bytes are in one. */
const INDEXED_BYTES = 256;

const TABLES = `
  CREATE TABLE IF NOT EXISTS mssc_rankings (
    key bytea PRIMARY KEY,
    name bytea NOT NULL,
    generation bigint GENERATED ALWAYS AS IDENTITY,
    first bigint NOT NULL DEFAULT 0,
    next bigint NOT NULL DEFAULT 0
  ) WITH (fillfactor = 70);
  CREATE INDEX IF NOT EXISTS mssc_rankings_by_name ON mssc_rankings (substr(name, 1, ${INDEXED_BYTES}));
  CREATE TABLE IF NOT EXISTS mssc_records (
    generation bigint,
    sequence bigint,
    record bytea NOT NULL,
    PRIMARY KEY (generation, sequence)
  );`;

const WAIT_FOR_DISK = `
  IF sync AND current_setting('synchronous_commit') = 'off' THEN PERFORM set_config('synchronous_commit', 'on', true); END IF;`;

/**
 * `numbers` has five for each ranking: the generation and the next entry that the caller knows, and the lengths of its
 * name, head and entry in `bytes`. The lock on the ranking's row gives writers their turns, in the order of their coming.
 */
const VISIT = `
  CREATE OR REPLACE FUNCTION mssc_visit(numbers bigint[], bytes bytea, sync boolean)
  RETURNS TABLE (visit int, written bigint, generation bigint, first bigint, next bigint, sequence bigint, record bytea)
  LANGUAGE plpgsql SET enable_seqscan = off AS $$
  #variable_conflict use_column
  DECLARE
    at int := 1; known bigint; seen bigint; its_name bytea; head bytea; entry bytea; folded bigint;
  BEGIN
    ${WAIT_FOR_DISK}
    FOR i IN 0 .. cardinality(numbers) / 5 - 1 LOOP
      known := numbers[5 * i + 1];
      seen := numbers[5 * i + 2];
      its_name := substr(bytes, at, numbers[5 * i + 3]::int);
      head := substr(bytes, at + length(its_name), numbers[5 * i + 4]::int);
      entry := substr(bytes, at + length(its_name) + length(head), numbers[5 * i + 5]::int);
      at := at + length(its_name) + length(head) + length(entry);
      written := NULL;
      IF entry <> '' THEN
        UPDATE mssc_rankings SET next = next + 1 WHERE key = sha256(its_name) AND generation = known AND next >= seen
          RETURNING next - 1, first INTO written, folded;
        IF FOUND THEN
          INSERT INTO mssc_records VALUES (known, written, entry);
          IF head <> '' AND seen > folded THEN
            DELETE FROM mssc_records WHERE generation = known AND sequence >= folded AND sequence < seen;
            UPDATE mssc_records SET record = head WHERE generation = known AND sequence = ${HEAD};
            UPDATE mssc_rankings SET first = seen WHERE key = sha256(its_name);
          END IF;
          -- Nothing is new, and no row says so.
          CONTINUE WHEN written = seen;
        END IF;
      ELSIF head <> '' THEN
        INSERT INTO mssc_rankings (key, name) VALUES (sha256(its_name), its_name) ON CONFLICT DO NOTHING
          RETURNING generation, ${HEAD} INTO known, written;
        IF FOUND THEN INSERT INTO mssc_records VALUES (known, ${HEAD}, head); END IF;
      END IF;
      RETURN QUERY
        SELECT i, written, coalesce(r.generation, 0), r.first, r.next, s.sequence, s.record
        FROM (SELECT) always
        LEFT JOIN mssc_rankings r ON r.key = sha256(its_name)
        LEFT JOIN mssc_records s ON s.generation = r.generation AND s.sequence IS DISTINCT FROM written
          AND s.sequence >= CASE WHEN r.generation = known AND r.first <= seen THEN seen ELSE ${HEAD} END;
    END LOOP;
  END $$;`;

const REPLACE = `
  CREATE OR REPLACE FUNCTION mssc_replace(its_name bytea, head bytea, sync boolean) RETURNS int
  LANGUAGE plpgsql SET enable_seqscan = off AS $$
  DECLARE
    old bigint; new bigint; dropped int := 0;
  BEGIN
    ${WAIT_FOR_DISK}
    -- It goes round again if another process has made the ranking anew in between.
    LOOP
      DELETE FROM mssc_rankings WHERE key = sha256(its_name) RETURNING generation INTO old;
      IF FOUND THEN dropped := 1; ELSIF EXISTS (SELECT FROM mssc_rankings WHERE key = sha256(its_name)) THEN CONTINUE; END IF;
      DELETE FROM mssc_records WHERE generation = old;
      IF head IS NULL THEN RETURN dropped; END IF;
      INSERT INTO mssc_rankings (key, name) VALUES (sha256(its_name), its_name) ON CONFLICT DO NOTHING
        RETURNING generation INTO new;
      EXIT WHEN FOUND;
    END LOOP;
    INSERT INTO mssc_records VALUES (new, ${HEAD}, head);
    RETURN dropped;
  END $$;`;

/** IF NOT EXISTS alone fails when two processes start at once, so they take turns. The lock's number is "mssc". */
export const SET_UP = `DO $all$ BEGIN PERFORM pg_advisory_xact_lock(1836282723); ${TABLES} ${VISIT} ${REPLACE} END $all$`;

export const NAMES = `
  SELECT name FROM mssc_rankings
  WHERE substr(name, 1, ${INDEXED_BYTES}) >= substr($1::bytea, 1, ${INDEXED_BYTES}) AND name > $1::bytea
  ORDER BY substr(name, 1, ${INDEXED_BYTES}), name LIMIT $2`;
