// One round of calls: their rankings are opened in one read, and all their changes stored in one write.
import { describe } from '../core/text.js';
import { SnapshotError } from '../engine/snapshot.js';
import type { Backend, Write } from './backend.js';
import type { OpenRankings } from './open-rankings.js';
import { Ranking, type Setting } from './ranking.js';
import type { Change } from './records.js';

/** What all the rounds of one store share. */
export interface Store {
  backend: Backend;
  open: OpenRankings;
  setting: Setting;
  sync: boolean;
}

export type Outcome = { value: unknown } | { error: unknown; isFailedWrite?: boolean };

export interface Call {
  name: string;
  /** A read has none. */
  change?: Change;
  run(ranking: Ranking): unknown;
  /** A call that has none after its round must go into the next. */
  outcome?: Outcome;
  /** Whether that is because another writer holds its ranking. */
  isLocked?: boolean;
}

/** A ranking's part in a round. */
interface Part {
  calls: Call[];
  ranking: Ranking;
  write?: Write;
  /** Whether the calls are still to be run, once the database has answered. */
  runsAfter?: boolean;
}

function run(calls: Call[], ranking: Ranking): void {
  for (const call of calls) {
    try {
      call.outcome = { value: call.run(ranking) };
    } catch (error) {
      call.outcome = { error };
    }
  }
}

export function byName<T extends Call>(calls: T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const call of calls) if (!groups.get(call.name)?.push(call)) groups.set(call.name, [call]);
  return groups;
}

function cannotOpen(name: string, error: unknown): Error {
  const message = `The ranking ${describe(name)} cannot be opened. ${error instanceof Error ? error.message : error}`;
  return error instanceof SnapshotError
    ? new SnapshotError(error.reason, message)
    : new Error(message, { cause: error });
}

async function read(names: string[], { backend, setting }: Store): Promise<(Ranking | Error)[]> {
  try {
    return (await backend.read(names)).map((stored, i) => {
      try {
        return new Ranking(names[i], setting, stored);
      } catch (error) {
        return cannotOpen(names[i], error);
      }
    });
  } catch (error) {
    return names.map((name) => cannotOpen(name, error));
  }
}

/** Memory may now differ from the database. Changes get the failure, if there was one, and the rest is tried again. */
function abandon({ calls, ranking }: Part, failure?: Outcome): void {
  ranking.ranker.dispose();
  for (const call of calls) call.outcome = call.change ? failure : undefined;
}

async function write(parts: Required<Part>[], { backend, open, sync }: Store): Promise<void> {
  const writes = parts.map((part) => part.write);
  const allNews = await backend.write(writes, sync).catch((error) => {
    for (const part of parts) abandon(part, { error, isFailedWrite: true });
    return [];
  });
  for (const [i, news] of allNews.entries()) {
    const { calls, ranking, runsAfter } = parts[i];
    if (typeof news === 'string') {
      for (const call of calls) call.isLocked = news === 'locked';
      // Where nothing has been applied yet, the ranking is still good.
      if (news === 'locked' && runsAfter) open.put(ranking);
      else abandon(parts[i]);
      continue;
    }
    try {
      ranking.confirm(writes[i], news);
      if (runsAfter) run(calls, ranking);
      if (ranking.isInDoubt) ranking.ranker.dispose();
      else open.put(ranking);
    } catch (error) {
      abandon(parts[i], { error: cannotOpen(ranking.name, error) });
    }
  }
}

/** The calls, less those whose new keys would make the ranking too large to store. These get their errors. */
function withinLimit(calls: Call[], ranking: Ranking): Call[] {
  let room = ranking.room;
  if (room === Infinity) return calls;
  return calls.filter((call) => {
    const growth = call.change ? ranking.growthBy(call.change, room) : 0;
    if (growth > 0 && growth > room) call.outcome = { error: ranking.tooLarge() };
    else room -= growth;
    return !call.outcome;
  });
}

/** Gives the calls their outcomes. */
export async function serveRound(all: Call[], store: Store): Promise<void> {
  const { backend, open } = store;
  const groups = [...byName(all)].map(([name, calls]) => ({ name, calls, kept: open.take(name) }));
  const closed = groups.filter(({ kept }) => !kept).map(({ name }) => name);
  const opened = (closed.length > 0 ? await read(closed, store) : []).values();
  const toWrite: Required<Part>[] = [];
  for (const { calls: asked, kept } of groups) {
    const ranking = kept ?? (opened.next().value as Ranking | Error);
    if (!(ranking instanceof Ranking)) {
      for (const call of asked) call.outcome = { error: ranking };
      continue;
    }
    const calls = withinLimit(asked, ranking);
    const changes = calls.flatMap(({ change }) => (change ? [change] : []));
    const isUpToDate = !kept || backend.isCurrent(ranking.generation);
    const runsAfter = ranking.writesFirst && (changes.length > 0 || !isUpToDate);
    if (!runsAfter) run(calls, ranking);
    try {
      const write = ranking.prepare(changes);
      if (write.head || write.entry || !isUpToDate) toWrite.push({ calls, ranking, write, runsAfter });
      else open.put(ranking);
    } catch (error) {
      abandon({ calls, ranking }, { error });
    }
  }
  if (toWrite.length > 0) await write(toWrite, store);
  open.trim();
}
