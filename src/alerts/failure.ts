import { commandLine } from '../base/phrases.ts';
import { reachSlots, type Slot } from '../graph/slot-graph.ts';
import type { Snapshot } from '../operations/snapshot.ts';
import type { Instance } from '../store/instance.ts';
import type { Mishap } from '../store/troubles.ts';
import { type NewAlert, raiseAlert } from './raise.ts';

/**
 * Call it once the store has the instance's verdict. It says nothing unless that is `failed`, so nothing of a kill or
 * of an attempt that will be retried.
 */
export function announceFailure(
  snapshot: Snapshot,
  instanceId: number,
  kind: 'failed' | 'check_failed' = 'failed',
): void {
  const instance = snapshot.store.instances.byId(instanceId);
  if (instance?.phase === 'failed') announce(snapshot, instance, { kind, cause: instance.reason ?? 'failed' });
}

/** For an instance that succeeded although checks of `severity: warn` failed. */
export function announceWarning(snapshot: Snapshot, instanceId: number, cause: string): void {
  const instance = snapshot.store.instances.byId(instanceId);
  if (instance?.phase === 'success') announce(snapshot, instance, { kind: 'warned', cause });
}

/** The operation that asked for an instance. Undefined if the schedule did. */
export function requestOf({ store }: Snapshot, instance: Instance): number | undefined {
  const { refill } = instance.options;
  const { cause, lane, operationId } = (refill && store.instances.byId(refill.readerId)) ?? instance;
  if (cause === 'schedule') return undefined;
  return store.backfills.byId(lane)?.operationId ?? operationId ?? undefined;
}

export function alertAbout(snapshot: Snapshot, instance: Instance, mishap: Omit<Mishap, 'instanceId'>): NewAlert {
  const { id, node, workflow, attempts, operationId } = instance;
  const { kind, cause } = mishap;
  const command = (action: string) => commandLine(['tminus', action, ...snapshot.address(instance)]);
  const common = { key: `${kind} ${id} ${attempts} ${operationId}`, node, workflow, slot: instance, cause };
  if (kind === 'warned') return { ...common, event: 'check_failed', severity: 'warn', command: command('logs') };
  return {
    ...common,
    event: kind,
    alsoIs: 'failed',
    command: command(snapshot.graph.find(node)?.rerun === 'never' ? 'mark-success' : 'rerun'),
    holds: countHeldBy(snapshot, [instance]),
    awaits: [instance],
  };
}

export function countHeldBy(snapshot: Snapshot, failed: readonly Slot[]): number {
  const childrenOf = snapshot.slots.walker('downstream');
  const waitingBelow = (slot: Slot) =>
    childrenOf(slot).filter((child) => snapshot.store.instances.at(child)?.state === 'waiting');
  return reachSlots(failed, waitingBelow).length - failed.length;
}

/** What an operator asked for is told in a summary. */
function announce(snapshot: Snapshot, instance: Instance, mishap: Omit<Mishap, 'instanceId'>): void {
  const operationId = requestOf(snapshot, instance);
  if (operationId === undefined) raiseAlert(snapshot, alertAbout(snapshot, instance, mishap));
  else snapshot.store.troubles.saveForSummary(operationId, { ...mishap, instanceId: instance.id }, snapshot.now);
}
