import { addDays, laterDay } from '../calendar/day.ts';
import type { Graph } from './graph.ts';
import { distinctSlots, parentsFirstSlots, type Slot, type SlotGraph, slotKey } from './slot-graph.ts';
import { SlotMap } from './slot-map.ts';

/** The order is stored with each instance, so a reader of all history does not list years of slots. */
const MOST_DAYS_BACK = 400;

/**
 * For each chosen slot, the chosen slots that it follows by way of slots that were left out. With `direct`, its
 * chosen parents too. Keyed by `slotKey`; a slot that follows none is absent.
 */
export function orderThroughGaps(graph: Graph, slots: SlotGraph, chosen: readonly Slot[], direct: boolean) {
  const chosenSlots = SlotMap.of(chosen);
  const isChosen = (slot: Slot) => chosenSlots.get(slot) !== undefined;

  // A gap matters only if something chosen can lie behind it.
  const below = graph.withDescendants(chosen.map((slot) => slot.node));
  const [firstDay = ''] = [...new Set(chosen.map((slot) => slot.bizdate))].sort();
  const mayLeadBack = (parent: Slot) => parent.bizdate >= firstDay && below.has(parent.node);

  const nearestChosen = new Map<string, Slot[]>();
  const unseenParentsOf = slots.walker('upstream');
  if (!direct && chosen.every((slot) => unseenParentsOf(slot).filter(mayLeadBack).every(isChosen)))
    return nearestChosen;
  const parentsOf = (slot: Slot) => {
    const since = addDays(slot.bizdate, -MOST_DAYS_BACK);
    return slots.upstreamOf(slot, laterDay(since, firstDay)).filter(mayLeadBack);
  };
  for (const slot of parentsFirstSlots(chosen, parentsOf)) {
    const found = parentsOf(slot).flatMap((parent) => {
      if (!isChosen(parent)) return nearestChosen.get(slotKey(parent)) ?? [];
      return direct || !isChosen(slot) ? [parent] : [];
    });
    if (found.length > 0) nearestChosen.set(slotKey(slot), distinctSlots(found));
  }
  return nearestChosen;
}
