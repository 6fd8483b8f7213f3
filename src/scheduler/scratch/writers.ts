import { reachSlots, type Slot } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { ScratchInput } from '../../project/analysis/scratch.ts';

/** The slots that make a scratch table for this reader, the rebuilder first. None if that has no slot on its date. */
export function scratchWriters({ slots }: Snapshot, reader: Slot, { writers, via }: ScratchInput): Slot[] {
  const isOnTheWay = (child: Slot) => (parent: Slot) =>
    parent.bizdate === child.bizdate && parent.node !== child.node && via.includes(parent.node);
  const above = reachSlots([reader], (slot) => slots.upstreamOf(slot, slot.bizdate).filter(isOnTheWay(slot))).sort(
    slots.compare,
  );
  const found = writers.flatMap((writer) => above.findLast(({ node }) => node === writer) ?? []);
  return found[0]?.node === writers[0] ? found : [];
}

export function scratchInputsOf({ graph }: Snapshot, slot: Slot): readonly ScratchInput[] {
  return graph.find(slot.node)?.scratch?.needs ?? [];
}
