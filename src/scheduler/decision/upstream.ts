// Which upstream slots hold an instance back.
import { addDays, bizdateOf, laterDay } from '../../calendar/day.ts';
import { distinctSlots, type Slot } from '../../graph/slot-graph.ts';
import type { SlotRange } from '../../graph/slot-range.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance } from '../../store/instance.ts';
import { scratchInputsOf, scratchWriters } from '../scratch/writers.ts';

/** `isRewrite`: it writes late data, and stops holding the instance back if it is withdrawn as well. */
export type Blocker = Slot & Pick<SlotRange, 'isRewrite'>;

/** Of a long range, this many from each end stand for all that are unfinished. */
const MOST_LISTED = 100;

/** What a slot waits for, or would once it has an instance. */
export function blockersOf(snapshot: Snapshot, slot: Slot): Blocker[] {
  return unmetUpstream(snapshot, snapshot.instanceAt(slot) ?? { ...slot, options: {} });
}

export function unmetUpstream(snapshot: Snapshot, instance: Slot & Pick<Instance, 'options'>): Blocker[] {
  const { ignoreUpstream, after = [] } = instance.options;
  const { slots = [], ranges = [] } = ignoreUpstream ? {} : snapshot.slots.neighboursOf(instance, 'upstream');
  // Whatever else is ignored, a scratch table is of no use without its writer.
  const writers = scratchInputsOf(snapshot, instance).flatMap((input) => scratchWriters(snapshot, instance, input));
  const isUnmet = (slot: Slot) => {
    const upstream = snapshot.instanceAt(slot);
    // One that does not exist and never will counts as met: the data may be older than tminus.
    return upstream ? upstream.state !== 'success' : snapshot.isComing(slot);
  };
  return distinctSlots([
    ...slots.filter(isUnmet),
    ...ranges.flatMap((range) => unmetIn(snapshot, range)),
    ...after.filter((slot) => isUnmet(slot) && stillGoesFirst(snapshot, slot, instance)),
    ...writers.filter(isUnmet),
  ]);
}

/** A deployment may have turned an edge round since the order was noted. Following both would deadlock. */
function stillGoesFirst({ graph, slots }: Snapshot, earlier: Slot, instance: Slot): boolean {
  if (!graph.find(earlier.node)) return false;
  return slots.compare(earlier, instance) < 0 || !graph.withDescendants([instance.node]).has(earlier.node);
}

function unmetIn(snapshot: Snapshot, range: SlotRange): Blocker[] {
  const unfinished = snapshot.store.instances.unfinishedIn(range, MOST_LISTED);
  snapshot.remember(unfinished);
  const toSlot = ({ node, bizdate, scheduledAt }: Slot) => ({ node, bizdate, scheduledAt });
  if (!range.isRewrite) return [...unfinished.map(toSlot), ...comingIn(snapshot, range)];
  return unfinished
    .filter((each) => isRewriting(each, snapshot.now))
    .map((each) => ({ ...toSlot(each), isRewrite: true }));
}

/** It is about to change the partition, or may have left it half written. */
function isRewriting({ phase, attempts, scheduledAt, options }: Instance, now: number): boolean {
  if (phase === 'waiting') return scheduledAt <= now || options.early === true;
  return phase !== 'success' && attempts > 0;
}

/** The slots that the schedule has yet to make an instance for. */
function comingIn(snapshot: Snapshot, range: SlotRange): Slot[] {
  const cursor = snapshot.store.schedules.cursor(range.node);
  if (cursor === undefined) return [];
  const reached = addDays(bizdateOf(cursor, snapshot.timezoneOf(range.node)), -1);
  const from = laterDay(range.from, reached);
  return snapshot.slots
    .slotsIn({ ...range, from }, { bizdate: from })
    .filter((slot) => slot.scheduledAt > cursor && snapshot.isComing(slot) && !snapshot.instanceAt(slot));
}
