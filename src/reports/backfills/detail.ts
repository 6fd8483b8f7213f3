import { DAY } from '../../base/duration.ts';
import type { Day } from '../../calendar/schedule.ts';
import { estimateDuration } from '../../operations/instances/estimate.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { blockersOf } from '../../scheduler/decision/upstream.ts';
import type { Instance, StateCounts } from '../../store/instance.ts';
import { total } from '../states.ts';
import type { BackfillReport } from './backfills.ts';

export interface BackfillDate {
  bizdate: Day;
  counts: StateCounts;
  /** The instance to look at first. */
  notable: Instance | undefined;
}

/** Undefined unless it is under way, and each node that it has still to run has a success to go by. */
export function timeLeft(snapshot: Snapshot, { backfill, state }: BackfillReport): number | undefined {
  if (state !== 'running' && state !== 'waiting') return undefined;
  const open = snapshot.store.instances.matching({ backfillId: backfill.id, states: ['waiting', 'running'] });
  const items = open.flatMap((slot) => {
    const node = snapshot.graph.find(slot.node);
    return node ? { slot, node } : [];
  });
  const work = estimateDuration(snapshot, items, backfill.parallel);
  return work === undefined ? undefined : work + timeUntilAllAreDue(snapshot, open);
}

/** Only an instance of the last day or so can wait for a slot that has yet to come, as a daily node does for its hours. */
function timeUntilAllAreDue(snapshot: Snapshot, open: readonly Instance[]): number {
  const awaited = open
    .filter(({ scheduledAt }) => scheduledAt > snapshot.now - 2 * DAY)
    .flatMap((instance) => blockersOf(snapshot, instance))
    .filter((slot) => !snapshot.instanceAt(slot)?.options.early);
  return awaited.reduce((longest, { scheduledAt }) => Math.max(longest, scheduledAt - snapshot.now), 0);
}

/** How many of its instances are done, with those that a later request took over and finished. */
export function countDone({ store }: Snapshot, { backfill, state, counts }: BackfillReport): number {
  const done = ({ success = 0, skipped = 0 }: StateCounts) => success + skipped;
  const gone = backfill.size - total(counts);
  if (gone <= 0 || state === 'cancelled') return done(counts);
  return Math.min(done(counts) + gone, done(store.instances.count({ operationId: backfill.operationId })));
}

export function backfillDate({ store }: Snapshot, backfillId: number, bizdate: Day): BackfillDate {
  const filter = { backfillId, days: [bizdate] };
  const counts = store.instances.count(filter);
  const state = (['failed', 'running', 'killed'] as const).find((each) => counts[each]);
  return { bizdate, counts, notable: state && store.instances.matching({ ...filter, states: [state] }, 1)[0] };
}
