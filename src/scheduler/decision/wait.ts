import { someOf } from '../../base/phrases.ts';
import { clockTime, isoTime } from '../../calendar/time.ts';
import type { Slot } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance } from '../../store/instance.ts';
import { describeInputWait, type WaitForInput, waitForInput } from '../inputs/wait.ts';
import { type Blocker, unmetUpstream } from './upstream.ts';

/** Why an instance does not start. */
export type Wait =
  | { for: 'upstream'; slots: Blocker[] }
  | { for: 'time' | 'retry'; until: number }
  | WaitForInput
  | { for: 'resume' | 'date'; backfillId: number }
  | { for: 'stop' | 'slot'; holders: Instance[] }
  | { for: 'metastore'; holders: Instance[]; isInLine: boolean }
  | { for: 'table'; table: string; holders: Instance[]; isInLine: boolean }
  | { for: 'scratch'; table: string; holders: Instance[] }
  | { for: 'refill'; table: string; writer: Slot }
  | { for: 'engine'; engine: string; holders: Instance[] };

/** What holds an instance back whatever else is running. */
export function ownWait(snapshot: Snapshot, instance: Instance): Wait | undefined {
  const slots = unmetUpstream(snapshot, instance);
  if (slots.length > 0) return { for: 'upstream', slots };
  if (instance.scheduledAt > snapshot.now && !instance.options.early)
    return { for: 'time', until: instance.scheduledAt };
  if (instance.retryAt !== null && instance.retryAt > snapshot.now) return { for: 'retry', until: instance.retryAt };
  return waitForInput(snapshot, instance);
}

/** One line, to follow the word "waiting". */
export function describeWait(snapshot: Snapshot, instance: Instance, wait: Wait): string {
  const timezone = snapshot.timezoneOf(instance.node);
  switch (wait.for) {
    case 'upstream': {
      const worstFirst = wait.slots.toSorted(
        (a, b) => Number(isUnderWay(snapshot, a)) - Number(isUnderWay(snapshot, b)),
      );
      return `for ${someOf(worstFirst, 2, (slot) => describeUpstream(snapshot, instance, slot))}`;
    }
    case 'time':
      return `for its time, ${isoTime(wait.until, timezone)}`;
    case 'retry':
      return `to retry at ${clockTime(wait.until, timezone, true)}, after: ${instance.reason}`;
    case 'input':
      return describeInputWait(snapshot, instance, wait);
    case 'resume':
      return `for backfill ${wait.backfillId} to be resumed`;
    case 'date':
      return `for its date's turn in backfill ${wait.backfillId}`;
    case 'stop':
      return `for ${snapshot.labels(wait.holders)} to stop`;
    case 'slot':
      return `for a free slot (${wait.holders.length} of ${snapshot.project.slots} in use)`;
    case 'engine':
      return `for a free slot on the engine ${wait.engine} (${wait.holders.length} in use)`;
    case 'metastore':
      return `for the embedded metastore, ${describeRivals(snapshot, wait)}`;
    case 'table':
      return `for the table ${wait.table}, ${describeRivals(snapshot, wait)}`;
    case 'scratch':
      return `for the scratch table ${wait.table}, which is held for ${snapshot.labels(wait.holders)}`;
    case 'refill':
      return `for ${snapshot.label(wait.writer)} to rebuild ${wait.table}, which holds another date`;
  }
}

function describeRivals(snapshot: Snapshot, { holders, isInLine }: { holders: Instance[]; isInLine: boolean }): string {
  return isInLine ? `behind ${snapshot.labels(holders)}` : `in use by ${snapshot.labels(holders)}`;
}

function describeUpstream(snapshot: Snapshot, child: Instance, slot: Slot): string {
  const label = snapshot.label(slot);
  const name = label === `${slot.node} ${child.bizdate}` ? slot.node : label;
  const state = snapshot.instanceAt(slot)?.state;
  if (state === undefined) return `${name} (due at ${clockTime(slot.scheduledAt, snapshot.timezoneOf(slot.node))})`;
  return isUnderWay(snapshot, slot) ? name : `${name} (${state})`;
}

function isUnderWay(snapshot: Snapshot, slot: Slot): boolean {
  return ['waiting', 'running'].includes(snapshot.instanceAt(slot)?.state ?? 'waiting');
}
