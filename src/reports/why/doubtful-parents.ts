import { type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance } from '../../store/instance.ts';

/** Gives the parents that may explain an empty write: empty ones, and those on the way up to a failed warn check. */
export function doubtfulParents(snapshot: Snapshot): (slot: Slot) => Slot[] {
  const known = new Map<string, boolean>();
  const leadsToWarning = (slot: Slot): boolean => {
    const instance = snapshot.instanceAt(slot);
    if (instance?.state !== 'success') return false;
    // Within one date, or `depends_on_past` would lead to every warning that the node ever had.
    const isAbove = (parent: Slot) => parent.bizdate === slot.bizdate && leadsToWarning(parent);
    const leads =
      known.get(slotKey(slot)) ??
      (instance.warning !== null || snapshot.slots.upstreamOf(slot, slot.bizdate).some(isAbove));
    known.set(slotKey(slot), leads);
    return leads;
  };
  return (slot) => {
    const isOwnEmpty = isEmpty(snapshot.instanceAt(slot));
    return snapshot.slots
      .recentUpstreamOf(slot)
      .filter((parent) =>
        isOwnEmpty
          ? isEmpty(snapshot.instanceAt(parent)) || leadsToWarning(parent)
          : parent.bizdate === slot.bizdate && leadsToWarning(parent),
      );
  };
}

export function isEmpty(instance: Instance | undefined): boolean {
  return instance?.state === 'success' && instance.rows === 0;
}
