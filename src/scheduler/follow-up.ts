import { requestOf } from '../alerts/failure.ts';
import { announceRecovery } from '../alerts/recovery.ts';
import { announceSummary, isRepeatSummary } from '../alerts/summary.ts';
import { HOUR, MINUTE } from '../base/duration.ts';
import { parentsFirstSlots, type Slot, slotKey } from '../graph/slot-graph.ts';
import type { Snapshot } from '../operations/snapshot.ts';
import type { Workspace } from '../operations/workspace.ts';
import type { Instance } from '../store/instance.ts';
import { canProgress } from './decision/outlook.ts';
import type { Scope } from './decision/scope.ts';
import { blockersOf } from './decision/upstream.ts';
import { lacksInput } from './inputs/wait.ts';

/** `idle`: it will go on, but only when some input or a far time comes. */
type Activity = 'working' | 'idle' | 'over';

/** How long a mishap waits for others. A repeat waits longer, or slow dates would each send their own. */
const FIRST_PATIENCE_MS = { working: 15 * MINUTE, idle: 0, over: 0 };
const REPEAT_PATIENCE_MS = { working: 6 * HOUR, idle: HOUR, over: 0 };
const SOON_MS = MINUTE;

/** Raises the alerts that no single change decides: a request's summary, and recoveries. */
export function followUpAlerts(workspace: Workspace, scope: Scope | undefined): void {
  const { troubles } = workspace.store;
  for (const { operationId, since, hasFailure } of troubles.operationsToSummarize()) {
    const snapshot = workspace.snapshot();
    const patience = isRepeatSummary(snapshot, operationId, hasFailure === 1) ? REPEAT_PATIENCE_MS : FIRST_PATIENCE_MS;
    const waited = Math.max(snapshot.now - since, 0);
    if (waited >= patience[activityOf(snapshot, operationId, scope)]) announceSummary(snapshot, operationId);
  }
  for (const { alertId, slots } of troubles.takeRecovered()) announceRecovery(workspace.snapshot(), alertId, slots);
}

function activityOf(snapshot: Snapshot, operationId: number, scope: Scope | undefined): Activity {
  const { instances, attempts } = snapshot.store;
  // The usual answer, without reading a queue of any length.
  const running = attempts.live().flatMap(({ instanceId }) => instances.byId(instanceId) ?? []);
  if (running.some((instance) => requestOf(snapshot, instance) === operationId)) return 'working';
  const waiting = instances.matching({ operationId, states: ['waiting'] });
  if (!canProgress(snapshot, waiting, scope)) return 'over';
  return canProgress(snapshot, withoutIdle(snapshot, waiting), scope) ? 'working' : 'idle';
}

/** Leaves out those that wait for input or for a far time, themselves or through an ancestor. */
function withoutIdle(snapshot: Snapshot, waiting: Instance[]): Instance[] {
  const awaited = (slot: Slot) => blockersOf(snapshot, slot);
  const idle = new Set<string>();
  for (const slot of parentsFirstSlots(waiting, awaited)) {
    if (isIdle(snapshot, slot) || awaited(slot).some((each) => idle.has(slotKey(each)))) idle.add(slotKey(slot));
  }
  return waiting.filter((instance) => !idle.has(slotKey(instance)));
}

function isIdle(snapshot: Snapshot, slot: Slot): boolean {
  const instance = snapshot.instanceAt(slot);
  const startsAt = Math.max(instance?.options.early ? 0 : slot.scheduledAt, instance?.retryAt ?? 0);
  return startsAt > snapshot.now + SOON_MS || lacksInput(snapshot, instance);
}
