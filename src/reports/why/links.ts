import { isoTime } from '../../calendar/time.ts';
import { type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { State } from '../../store/instance.ts';
import type { SchedulerRecord } from '../../store/presence.ts';
import { describeCaution } from '../instances/cautions.ts';
import { type InstanceReport, reportInstances } from '../instances/instances.ts';
import { isEmpty } from './doubtful-parents.ts';

export interface Link {
  slot: Slot;
  state: State | undefined;
  /** `dwd_log 2015-05-17 failed: …` */
  sentence: string;
}

export function linksOf(snapshot: Snapshot, path: Slot[], scheduler: SchedulerRecord | undefined): Link[] {
  const instances = path.flatMap((slot) => snapshot.instanceAt(slot) ?? []);
  const reports = new Map(
    reportInstances(snapshot, instances, scheduler).map((report) => [slotKey(report.instance), report]),
  );
  return path.map((slot) => {
    const report = reports.get(slotKey(slot));
    const state = report?.instance.state;
    const predicate = report ? predicateOf(report) : absence(snapshot, slot);
    const doubt = slot === path.at(-1) && isEmpty(report?.instance) ? uncountedParents(snapshot, slot) : '';
    return { slot, state, sentence: `${snapshot.label(slot)} ${predicate}${doubt}` };
  });
}

/** Not every engine counts rows, so the search for the first empty write may have stopped short. */
function uncountedParents(snapshot: Snapshot, slot: Slot): string {
  const isUncounted = (parent: Slot) =>
    snapshot.nodeOf(parent)?.type === 'sql' && snapshot.instanceAt(parent)?.rows === null;
  const parents = snapshot.slots.recentUpstreamOf(slot).filter(isUncounted);
  return parents.length > 0 ? `. No count is known for ${snapshot.labels(parents)}, which may be empty too` : '';
}

function predicateOf({ instance, reason, stale }: InstanceReport): string {
  const { state } = instance;
  const caution = describeCaution(instance);
  if (state === 'success' && reason && !stale) return `was ${reason}`;
  if (caution && !stale) return `succeeded, but ${caution}`;
  if (state === 'waiting') return `is waiting ${reason}`;
  if (state === 'frozen') return `is ${reason}`;
  const phrase = {
    running: 'is running',
    success: stale ? 'is stale' : 'succeeded, and is up to date',
    failed: 'failed',
    killed: 'was killed',
    skipped: 'was skipped',
  }[state];
  return reason ? `${phrase}: ${reason}` : phrase;
}

function absence(snapshot: Snapshot, slot: Slot): string {
  if (!snapshot.isComing(slot)) return 'has no instance, and the schedule will not make one';
  const due = `is due at ${isoTime(slot.scheduledAt, snapshot.timezoneOf(slot.node))}`;
  return snapshot.isPaused(slot) ? `${due}, but its workflow is paused` : due;
}
