// A thread that holds some of auto's lists.
import { LocalMember } from '../../engine/auto/member.js';
import { serveTask, type Task } from '../../engine/auto/task.js';
import { ListRunner, type Start as ListStart } from '../../engine/list-runner.js';
import type { ListSettings } from '../../engine/options.js';
import type { ListState } from '../../engine/state.js';
import { answerCalls } from '../answer-calls.js';

const members = new Map<number, LocalMember>();
const memberAt = (index: number): LocalMember => members.get(index) as LocalMember;

const calls = {
  /** Its answer shows that every earlier call is done. */
  catchUp: () => true,
  open(index: number, settings: ListSettings, start: ListStart | ListState): void {
    members.set(index, new LocalMember(new ListRunner(settings, start)));
  },
  append(first: number, count: number): void {
    for (const { runner } of members.values()) runner.append(first, count);
  },
  serve: (index: number, task: Task) => serveTask(memberAt(index).runner, task),
  totals: (index: number) => memberAt(index).totals(),
  read: (index: number, offset: number, count: number) => memberAt(index).read(offset, count),
  positionsOf: (index: number, items: Uint32Array) => memberAt(index).positionsOf(items),
  state: (index: number) => memberAt(index).state(),
};

export type ListCalls = typeof calls;

answerCalls(calls);
