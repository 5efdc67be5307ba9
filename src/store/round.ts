// One round of calls: their rankings are opened in one read, and all their changes stored in one write.
import type { Backend, Write } from './backend.js';
import { cannotOpen, type OpenRankings } from './open-rankings.js';
import type { Ranking } from './ranking.js';
import type { Change } from './records.js';

export type Outcome = { value: unknown } | { error: unknown };

export interface Call {
  name: string;
  /** A read has none. */
  change?: Change;
  run(ranking: Ranking): unknown;
  /** A call that has none after its round must go into the next. */
  outcome?: Outcome;
}

/** A ranking's part in a round. */
interface Visit {
  calls: Call[];
  ranking: Ranking;
  write: Write;
  /** Whether the calls are still to be run, once the database has answered. */
  runsAfter: boolean;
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

/** Gives the calls their outcomes. */
export async function serveRound(all: Call[], open: OpenRankings, backend: Backend, sync: boolean): Promise<void> {
  const callsByName = new Map<string, Call[]>();
  for (const call of all) if (!callsByName.get(call.name)?.push(call)) callsByName.set(call.name, [call]);
  // Memory may then differ from the database. Changes get the failure, if there was one, and the rest is tried again.
  const abandon = (calls: Call[], failure?: Outcome): void => {
    open.forget(calls[0].name);
    for (const call of calls) call.outcome = call.change ? failure : undefined;
  };

  const cold = new Set([...callsByName.keys()].filter((name) => !open.use(name)));
  const unopened = cold.size > 0 ? await open.open([...cold]) : undefined;
  const visits: Visit[] = [];
  for (const [name, calls] of callsByName) {
    const ranking = open.use(name);
    if (!ranking) {
      for (const call of calls) call.outcome = { error: unopened?.get(name) };
      continue;
    }
    const changes = calls.flatMap(({ change }) => (change ? [change] : []));
    const isUpToDate = cold.has(name) || backend.isCurrent(ranking.generation);
    const runsAfter = ranking.writesFirst && (changes.length > 0 || !isUpToDate);
    if (!runsAfter) run(calls, ranking);
    try {
      const write = ranking.prepare(changes);
      if (write.head || write.entry || !isUpToDate) visits.push({ calls, ranking, write, runsAfter });
    } catch (error) {
      abandon(calls, { error });
    }
  }
  if (visits.length === 0) return;

  const allNews = await backend
    .write(
      visits.map(({ write }) => write),
      sync,
    )
    .catch((error) => {
      for (const { calls } of visits) abandon(calls, { error });
      return [];
    });
  for (const [i, news] of allNews.entries()) {
    const { calls, ranking, write, runsAfter } = visits[i];
    try {
      if (news) ranking.confirm(write, news);
      else abandon(calls);
      if (news && runsAfter) run(calls, ranking);
      if (ranking.isInDoubt) open.forget(ranking.name);
    } catch (error) {
      abandon(calls, { error: cannotOpen(ranking.name, error) });
    }
  }
}
