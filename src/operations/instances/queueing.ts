// What backfill, rerun and repair have in common.
import { formatDuration } from '../../base/duration.ts';
import { plural } from '../../base/phrases.ts';
import { distinctSlots, type Slot } from '../../graph/slot-graph.ts';
import { SlotMap } from '../../graph/slot-map.ts';
import type { Snapshot } from '../snapshot.ts';
import { estimateDuration } from './estimate.ts';
import type { Item } from './plan.ts';
import { undeployedNote } from './undeployed.ts';

export function queueingNotes(snapshot: Snapshot, items: readonly Item[], parallel: number): string[] {
  const overwritten = items.filter(({ node, instance }) => node.type !== 'virtual' && instance?.phase === 'success');
  const frozen = items.filter(({ instance }) => instance?.state === 'frozen').map((item) => item.slot);
  const estimate = estimateDuration(snapshot, items, parallel);
  return [
    undeployedNote(snapshot, items),
    overwritten.length > 0 && `Overwrites the results of ${plural(overwritten.length, 'successful instance')}.`,
    frozen.length > 0 && `Frozen, and held until unfrozen: ${snapshot.labels(frozen)}.`,
    estimate === undefined
      ? 'No time estimate: some nodes have not succeeded yet.'
      : `Takes about ${formatDuration(estimate)}, going by earlier runs.`,
  ].filter((note) => note !== false);
}

/** What the items will do about upstream that is not among them. */
export function upstreamNotes(snapshot: Snapshot, items: readonly Item[]): string[] {
  const chosen = SlotMap.of(items.map((item) => item.slot));
  const parentsOf = snapshot.slots.walker('upstream');
  const outside = distinctSlots(items.flatMap((item) => parentsOf(item.slot).filter((parent) => !chosen.get(parent))));
  const isAssumed = (slot: Slot) => !snapshot.instanceAt(slot) && !snapshot.isComing(slot);
  const assumed = outside.filter(isAssumed);
  const awaited = outside.filter((slot) => !isAssumed(slot) && snapshot.instanceAt(slot)?.state !== 'success');
  return [
    assumed.length > 0 &&
      `Assumes that the data is there for upstream that tminus never ran: ${snapshot.labels(assumed)}.`,
    awaited.length > 0 && `Waits for upstream that has not succeeded: ${snapshot.labels(awaited)}.`,
  ].filter((note) => note !== false);
}
