import { formatDuration, NEVER } from '../../base/duration.ts';
import { commandLine } from '../../base/phrases.ts';
import { oneLine } from '../../base/terminal-text.ts';
import { slotTime } from '../../calendar/time.ts';
import type { Slot } from '../../graph/slot-graph.ts';
import { rerunPolicyObjection } from '../../operations/instances/rerun-policy.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance } from '../../store/instance.ts';
import { describeWait, type Wait } from '../decision/wait.ts';
import type { Prospect } from './forecast.ts';
import { finishedAt } from './owed.ts';

/** The slot that puts a deadline in danger: an ancestor, or the node itself. */
export interface Blame {
  slot: Slot;
  /** One line, to follow the slot's name. */
  reason: string;
  /** What mends it, or else says more. */
  command: string;
}

type Explain = (instance: Instance) => Wait | undefined;

/** The head of the critical path if something is amiss with it, and otherwise the path's longest step. */
export function blameAhead(snapshot: Snapshot, prospect: Prospect, explain: Explain): Blame {
  let [head, longest] = [prospect, prospect];
  while (head.behind) {
    head = head.behind;
    if ((head.typical ?? 0) >= (longest.typical ?? 0)) longest = head;
  }
  if (head.endsAt === NEVER) return blameObstacle(snapshot, head.slot);
  const delayed = delayedByParent(snapshot, head);
  if (delayed) return blameBehind(snapshot, delayed, delayed.startedAt ?? snapshot.now, prospect.slot);
  const trouble = troubleOf(snapshot, head, prospect.slot, explain);
  if (trouble) return blame(snapshot, head.slot, trouble);
  return blame(snapshot, longest.slot, `usually takes ${formatDuration(longest.typical ?? 0)}`);
}

/** Of one that got somewhere late: the step that held it up longest, back through the parents that ended last. */
export function blameBehind(snapshot: Snapshot, instance: Instance, end: number, target: Slot = instance): Blame {
  let worst = { step: instance, from: end, to: end };
  for (let step: Instance | undefined = instance, to = end; step; ) {
    const due = Math.max(step.scheduledAt, instance.scheduledAt);
    const gate = lastParent(snapshot, step, due, to);
    const from = gate?.endedAt ?? instance.scheduledAt;
    if (to - from >= worst.to - worst.from) worst = { step, from, to };
    [step, to] = [gate?.parent, from];
  }
  const { step, from, to } = worst;
  // Of a step that has succeeded, `why` has nothing to say.
  const subject = step.state === 'success' ? target : step;
  return blame(snapshot, step, describeStep(snapshot, step, from, to), ['why', ...snapshot.address(subject)]);
}

function describeStep({ store }: Snapshot, step: Instance, from: number, to: number): string {
  const forInput = store.inputWaits.timeWithin(step.id, from, to);
  const runs = store.attempts.ofInstance(step.id).filter(({ startedAt }) => startedAt <= to);
  const waited = (runs[0]?.startedAt ?? to) - from;
  if (forInput > (to - from) / 2) return `waited ${formatDuration(forInput)} for its input`;
  if (waited > (to - from) / 2) return `waited ${formatDuration(waited)} to start${inputShare(forInput)}`;
  const tries = runs.length > 1 ? ` over ${runs.length} attempts` : '';
  return `took ${formatDuration(to - from - waited)}${tries}`;
}

function inputShare(ms: number): string {
  return ms > 0 ? ` (${formatDuration(ms)} for its input)` : '';
}

/** Its instance, if that runs and lost more time to a parent than to overrunning. */
function delayedByParent(snapshot: Snapshot, { slot, typical = 0 }: Prospect): Instance | undefined {
  const instance = snapshot.instanceAt(slot);
  if (instance?.state !== 'running' || instance.startedAt === null) return undefined;
  const overrun = Math.max(0, snapshot.now - instance.startedAt - typical);
  return lastParent(snapshot, instance, slot.scheduledAt + overrun, instance.startedAt) && instance;
}

function lastParent(snapshot: Snapshot, child: Instance, after: number, until: number) {
  return snapshot.slots
    .recentUpstreamOf(child)
    .flatMap((slot) => snapshot.instanceAt(slot) ?? [])
    .map((parent) => ({ parent, endedAt: finishedAt(snapshot, parent, until) ?? after }))
    .filter(({ endedAt }) => endedAt > after && endedAt <= until)
    .sort((a, b) => a.endedAt - b.endedAt)
    .at(-1);
}

function troubleOf(snapshot: Snapshot, { slot, typical }: Prospect, target: Slot, explain: Explain) {
  const { now } = snapshot;
  const instance = snapshot.instanceAt(slot);
  if (instance?.state === 'running') {
    const startedAt = instance.startedAt ?? now;
    const usual = typical === undefined ? '' : `, and usually takes ${formatDuration(typical)}`;
    if (typical === undefined || now - startedAt > typical)
      return `has run for ${formatDuration(now - startedAt)}${usual}`;
    const delay = startedAt - slot.scheduledAt;
    const attempt = instance.attempts > 1 ? `attempt ${instance.attempts} ` : '';
    if (delay <= typical / 10) return undefined;
    const share = inputShare(snapshot.store.inputWaits.timeWithin(instance.id, slot.scheduledAt, startedAt));
    return `started ${attempt}${formatDuration(delay)} after its slot${share}${usual}`;
  }
  if (slot.scheduledAt > now && !instance?.options.early) {
    const time = slotTime(slot.scheduledAt, snapshot.zoneOfSlot(slot));
    return slot.scheduledAt > target.scheduledAt ? `is not due until ${time}` : undefined;
  }
  const wait = instance && explain(instance);
  if (wait) return `is waiting ${describeWait(snapshot, instance, wait)}`;
  return `has not started, ${formatDuration(now - slot.scheduledAt)} after its slot`;
}

function blameObstacle(snapshot: Snapshot, slot: Slot): Blame {
  const instance = snapshot.instanceAt(slot);
  const node = snapshot.graph.named(slot.node);
  const address = snapshot.address(slot);
  if (!instance) return blame(snapshot, slot, 'is in a paused workflow', ['resume', node.workflow]);
  const { state, reason, lane } = instance;
  if (state === 'frozen') return blame(snapshot, slot, 'is frozen', ['unfreeze', ...address]);
  if (state === 'waiting') return blame(snapshot, slot, 'is in a paused backfill', ['backfills', 'resume', `${lane}`]);
  const verb = state === 'failed' ? state : `was ${state}`;
  const mend = rerunPolicyObjection({ slot, node, instance }) ? 'why' : 'rerun';
  return blame(snapshot, slot, reason ? `${verb}: ${reason}` : verb, [mend, ...address]);
}

function blame(snapshot: Snapshot, slot: Slot, reason: string, words = ['why', ...snapshot.address(slot)]): Blame {
  const { node, bizdate, scheduledAt } = slot;
  const command = commandLine(['tminus', ...words]);
  return { slot: { node, bizdate, scheduledAt }, reason: oneLine(reason, 400), command };
}
