import { isDeepStrictEqual } from 'node:util';
import { NEVER } from '../../base/duration.ts';
import { bizdateOf } from '../../calendar/day.ts';
import { slotsOn } from '../../calendar/slots.ts';
import { rangeOf } from '../../graph/slot-range.ts';
import type { Instance } from '../../store/instance.ts';
import type { NodeOutline, Outline } from '../../store/outline.ts';
import type { Store } from '../../store/store.ts';
import { createDueInstances } from '../schedule/due-slots.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Workspace } from '../workspace.ts';
import { outdatedByNewInputs } from './new-inputs.ts';
import { keepWaits } from './reinference.ts';
import { redeployStreams } from './streams.ts';

/** Makes a version live, with these workflows paused. Attempts that are running keep the code they have. */
export function goLive(workspace: Workspace, versionId: number, pausing: readonly string[], operationId: number): void {
  const { store } = workspace;
  const outline = store.versions.outline(versionId);
  const before = workspace.isDeployed ? workspace.snapshot() : undefined;
  if (before) settleSlotsSoFar(before, outline, pausing);
  for (const workflow of pausing) store.schedules.setPaused(workflow, true);
  if (before?.versionId === versionId) return;

  const now = before?.now ?? workspace.now();
  const kept = new Set(outline.nodes.map(({ name }) => name));
  redeployStreams(store, versionId, now);
  store.versions.deploy(versionId, operationId);
  for (const node of outline.nodes) adoptNode(workspace, node, before?.graph.find(node.name), now);
  for (const { name } of before?.project.nodes ?? []) if (!kept.has(name)) retireNode(workspace, name, now);
  for (const instance of before ? outdatedByNewInputs(before, workspace.snapshot()) : [])
    store.freshness.outdate(rangeOf(instance), instance.outdatedBy);
  if (before) keepWaits(before, workspace.snapshot());
  store.scratch.keepOnly(outline.nodes.flatMap(({ scratch }) => scratch?.takes.map(({ table }) => table) ?? []));
  store.queue.unparkAll();
}

/** What leaves the queue when these nodes are removed. */
export function queuedInstances(store: Store, nodes: readonly string[]): Instance[] {
  return store.instances.matching({ nodes, states: ['waiting', 'frozen'] }).filter(({ phase }) => phase === 'waiting');
}

/** The scheduler may be down. Slots up to now belong to the schedule as it was, so settle them before it changes. */
function settleSlotsSoFar(before: Snapshot, after: Outline, pausing: readonly string[]): void {
  const changing = after.nodes.flatMap((node) => {
    const old = before.graph.find(node.name);
    return old &&
      (pausing.includes(node.workflow) ||
        !old.deadline !== !node.deadline ||
        old.workflow !== node.workflow ||
        !hasSameSchedule(old, node))
      ? old
      : [];
  });
  createDueInstances(before, changing, before.now);
}

function adoptNode(workspace: Workspace, node: NodeOutline, old: NodeOutline | undefined, now: number): void {
  const { store } = workspace;
  if (old?.fingerprint !== node.fingerprint) store.freshness.compareCode(node.name, node.fingerprint);
  if (old?.workflow !== node.workflow || old.type !== node.type || old.priority !== node.priority) {
    store.transitions.redefine(node);
  }
  if (node.schedule.cron === null) store.schedules.dropCursor(node.name);
  else if (!old?.schedule.cron) store.schedules.setCursor(node.name, now);
  else if (!hasSameSchedule(old, node)) reschedule(workspace, old, node, now);

  const hasSameTerm = old && hasSameSchedule(old, node) && isDeepStrictEqual(old.deadline, node.deadline);
  if ((node.deadline || old?.deadline) && !hasSameTerm)
    store.deadlines.beginTerm(node.name, now, { rule: node.deadline, schedule: node.schedule });
}

/** Moving today's run from later to a time that has passed must not lose it: it is then due at once. */
function reschedule(workspace: Workspace, old: NodeOutline, node: NodeOutline, now: number): void {
  const { store } = workspace;
  const bizdate = bizdateOf(now, node.schedule.timezone);
  const wasStillToCome = slotsOn(old.schedule, bizdate).some((time) => time > now);
  const hasRun = store.instances.timesOn(node.name, bizdate).length > 0;
  const lastToday = slotsOn(node.schedule, bizdate).at(-1) ?? NEVER;
  if (!wasStillToCome || hasRun || lastToday > now) return store.schedules.setCursor(node.name, now);

  store.schedules.setCursor(node.name, lastToday - 1);
  // No scheduler missed this slot, so `catchup` has no say in it.
  createDueInstances(workspace.snapshot(), [{ ...node, schedule: { ...node.schedule, catchup: 'all' } }], now);
}

function retireNode({ store }: Workspace, name: string, now: number): void {
  store.schedules.dropCursor(name);
  if (store.deadlines.terms(name).length > 0) store.deadlines.beginTerm(name, now, {});
  for (const instance of queuedInstances(store, [name])) {
    if (instance.priorPhase) store.transitions.withdraw(instance.id);
    else store.transitions.settle(instance.id, 'skipped', 'its node was removed');
  }
}

function hasSameSchedule(a: NodeOutline, b: NodeOutline): boolean {
  return JSON.stringify(a.schedule) === JSON.stringify(b.schedule);
}
