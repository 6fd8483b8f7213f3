import type { Day } from '../../calendar/schedule.ts';
import { type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Stale } from '../../operations/staleness.ts';
import { blockersOf, unmetUpstream } from '../../scheduler/decision/upstream.ts';
import type { Wait } from '../../scheduler/decision/wait.ts';
import type { Instance } from '../../store/instance.ts';
import { isEmpty } from './doubtful-parents.ts';

export interface Inquiry {
  snapshot: Snapshot;
  stale: Map<number, Stale>;
  /** The last bizdate that was asked about. */
  lastDay: Day;
  explain(instance: Instance): Wait | undefined;
  doubtful(slot: Slot): Slot[];
  isServed: boolean;
}

/** A slot, and how the search came to it from `origin`. */
export interface Trail {
  slot: Slot;
  origin: Slot;
  from?: Trail;
}

/** Breadth first, to the slots behind which no other is at fault. */
export function traceRoots(inquiry: Inquiry, starts: readonly Slot[]): Trail[] {
  const trails = new Map<string, Trail>(starts.map((slot) => [slotKey(slot), { slot, origin: slot }]));
  const roots: Trail[] = [];
  for (const trail of trails.values()) {
    const behind = causesOf(inquiry, trail);
    if (behind.length === 0) roots.push(trail);
    for (const slot of behind) {
      if (!trails.has(slotKey(slot))) trails.set(slotKey(slot), { slot, origin: trail.origin, from: trail });
    }
  }
  return roots;
}

export function pathOf(trail: Trail): Slot[] {
  const path: Slot[] = [];
  for (let step: Trail | undefined = trail; step; step = step.from) path.push(step.slot);
  return path.reverse();
}

function causesOf({ snapshot, stale, explain, doubtful }: Inquiry, trail: Trail): Slot[] {
  const { slot } = trail;
  const instance = snapshot.instanceAt(slot);
  if (!instance) return snapshot.isComing(slot) && !snapshot.isPaused(slot) ? blockersOf(snapshot, slot) : [];
  const cause = instance.state === 'success' ? stale.get(instance.id)?.cause : undefined;
  if (cause && 'upstream' in cause && (cause.kind === 'stale' || isBroken(cause.upstream))) return [cause.upstream];
  if (!cause && instance.state === 'success')
    return pathOf(trail).some((below) => isEmpty(snapshot.instanceAt(below))) ? doubtful(slot) : [];
  // Rerunning this one alone would only make it wait for them.
  if (isBroken(instance))
    return unmetUpstream(snapshot, instance).filter((parent) => isBroken(snapshot.instanceAt(parent)));
  const wait = instance.state === 'waiting' ? explain(instance) : undefined;
  return wait?.for === 'upstream' ? wait.slots : [];
}

function isBroken(instance: Instance | undefined): boolean {
  return ['failed', 'killed', 'skipped'].includes(instance?.state ?? '');
}
