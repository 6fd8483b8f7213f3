import { parentsFirstSlots, type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance } from '../../store/instance.ts';
import { isInScope, type Scope } from './scope.ts';
import { blockersOf } from './upstream.ts';

/** Whether any of the instances will still run with no operator's help. With a scope, nothing outside it starts. */
export function canProgress(snapshot: Snapshot, instances: readonly Instance[], scope?: Scope): boolean {
  if (instances.some((instance) => instance.state === 'running')) return true;
  const paused = snapshot.store.schedules.paused();

  const mayRun = (slot: Slot): boolean => {
    const instance = snapshot.instanceAt(slot);
    if (!instance) return !scope && !paused.has(snapshot.graph.find(slot.node)?.workflow ?? '');
    if (instance.state !== 'waiting') return instance.state === 'running';
    if (!isInScope(scope, instance)) return false;
    return instance.lane === 0 || snapshot.store.backfills.byId(instance.lane)?.switch !== 'paused';
  };
  const awaited = (slot: Slot): Slot[] => {
    const instance = snapshot.instanceAt(slot);
    if (!mayRun(slot) || instance?.state === 'running') return [];
    return blockersOf(snapshot, slot);
  };

  const waiting = instances.filter((instance) => instance.state === 'waiting');
  if (waiting.some((instance) => mayRun(instance) && awaited(instance).length === 0)) return true;

  const willRun = new Set<string>();
  for (const slot of parentsFirstSlots(waiting, awaited)) {
    if (mayRun(slot) && awaited(slot).every((blocker) => willRun.has(slotKey(blocker)))) willRun.add(slotKey(slot));
  }
  return waiting.some((instance) => willRun.has(slotKey(instance)));
}
