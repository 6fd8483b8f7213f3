import type { Day } from '../../calendar/schedule.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Attempt } from '../../store/attempts.ts';
import type { PastInputWait } from '../../store/input-waits.ts';
import type { Instance } from '../../store/instance.ts';
import { blockedIds } from './board.ts';

/** With no end, it is still going on. */
export interface Period {
  from: number;
  to: number | undefined;
}

/** How an instance spent its time. A wait runs from when it could first have started. */
export interface Bar {
  instance: Instance;
  runs: (Period & { state: Attempt['state'] })[];
  waits: Period[];
  /** When it was last asked for, or became free to start. Periods before this belong to earlier runs. */
  since: number;
  /** The upstream instance whose end set it free, if that was the last thing that it needed. */
  gate: Instance | undefined;
}

/** The instances of a date, parents first, with what a time axis and the totals need. */
export function reportTimeline(snapshot: Snapshot, date: Day) {
  const instances = snapshot.store.instances
    .matching({ days: [date] })
    .filter(({ node }) => snapshot.graph.find(node))
    .sort(snapshot.slots.compare);
  const runs = instances.flatMap((instance): Period[] => {
    if (instance.attempts > 1) return runsOf(snapshot.store.attempts.ofInstance(instance.id));
    return instance.startedAt === null ? [] : [{ from: instance.startedAt, to: instance.endedAt ?? undefined }];
  });
  const started = instances.filter(({ attempts }) => attempts > 0);
  const first = least(started, ({ startedAt }) => startedAt ?? 0) ?? instances[0];
  const last = least(started.toReversed(), ({ endedAt }) => -(endedAt ?? snapshot.now));
  const path = criticalPath(snapshot, last);
  const leadIns = [...(first ? [barOf(snapshot, first)] : []), ...path].flatMap(({ waits }) => waits[0]?.from ?? []);
  const timeouts = instances.flatMap((instance) => timeoutsOf(snapshot, instance));
  return { instances, runs, path, leadIns, timeouts, blocked: blockedIds(snapshot, date) };
}

export function barOf(snapshot: Snapshot, instance: Instance): Bar {
  const { store, slots, now } = snapshot;
  const attempts = store.attempts.ofInstance(instance.id);
  const requests = store.operations.onInstance(instance.id).map(({ at }) => at);
  const upstream = slots.recentUpstreamOf(instance).map((slot) => snapshot.instanceAt(slot));
  const ends = upstream.flatMap((parent) => (parent ? endsOf(snapshot, parent).map((at) => ({ parent, at })) : []));
  const bar: Bar = { instance, runs: runsOf(attempts), waits: [], since: 0, gate: undefined };

  const waitUntil = (start: number | undefined, previous: { endedAt: number | null } | undefined, isRetry: boolean) => {
    const isPast = (at: number) => at <= (start ?? now);
    const own = Math.max(...[instance.scheduledAt, previous?.endedAt ?? 0, ...requests].filter(isPast));
    const freed = least(
      ends.filter(({ at }) => at >= own && isPast(at)),
      ({ at }) => -at,
    );
    const from = freed?.at ?? (own || (start ?? now));
    bar.waits.push({ from, to: start });
    if (!isRetry) [bar.since, bar.gate] = [from, freed?.parent];
  };
  // A wait for input that times out ends a turn with no attempt.
  const timeouts = timeoutsOf(snapshot, instance).map(({ to }) => ({ startedAt: to, endedAt: to, cause: 'timeout' }));
  const turns = [...timeouts, ...attempts].sort((a, b) => a.startedAt - b.startedAt);
  for (const [index, { startedAt, cause }] of turns.entries())
    waitUntil(startedAt, turns[index - 1], cause === 'retry');

  const isDue = instance.options.early || instance.scheduledAt <= now;
  const isFree = instance.options.ignoreUpstream || upstream.every((parent) => parent?.state === 'success');
  if (instance.state === 'waiting' && isDue && isFree) waitUntil(undefined, turns.at(-1), instance.retriesUsed > 0);
  return bar;
}

export function lengthOf(periods: readonly Period[], now: number): number {
  return periods.reduce((sum, { from, to = now }) => sum + to - from, 0);
}

/** The time spent since each was last asked for, retries included. */
export function timeSpent(bars: readonly Bar[], now: number): { running: number; waiting: number } {
  const sum = (kind: 'runs' | 'waits') =>
    lengthOf(
      bars.flatMap((bar): Period[] => bar[kind].filter(({ from }) => from >= bar.since)),
      now,
    );
  return { running: sum('runs'), waiting: sum('waits') };
}

/** Back from the instance that ended last, through whatever held each one up on its date. */
function criticalPath(snapshot: Snapshot, last: Instance | undefined): Bar[] {
  const path: Bar[] = [];
  for (let next = last; next; ) {
    const bar = barOf(snapshot, next);
    path.unshift(bar);
    next = stepBack(snapshot, bar);
  }
  return path;
}

/** When something else held it up last, such as another date or a pause, the path goes on by its latest parent. */
function stepBack(snapshot: Snapshot, { instance, gate, since }: Bar): Instance | undefined {
  if (gate?.bizdate === instance.bizdate) return gate;
  const isOfSameRun = ({ backfillId }: Instance) =>
    gate !== undefined || (backfillId !== null && backfillId === instance.backfillId);
  const parents = snapshot.slots
    .upstreamOf(instance, instance.bizdate)
    .flatMap((slot) => (slot.bizdate === instance.bizdate && snapshot.instanceAt(slot)) || [])
    .filter((parent) => parent.endedAt !== null && parent.endedAt <= since && isOfSameRun(parent));
  return least(parents, ({ endedAt }) => -(endedAt ?? 0));
}

function timeoutsOf({ store, graph }: Snapshot, { id, node }: Instance): PastInputWait[] {
  return graph.find(node)?.waitsForInput ? store.inputWaits.past(id).filter(({ timedOut }) => timedOut) : [];
}

function runsOf(attempts: readonly Attempt[]): Bar['runs'] {
  return attempts.map(({ startedAt, endedAt, state }) => ({ from: startedAt, to: endedAt ?? undefined, state }));
}

/** One that was marked successful has an end but no attempt for it. */
function endsOf({ store }: Snapshot, { id, attempts, endedAt }: Instance): number[] {
  const earlier = attempts > 1 ? store.attempts.ofInstance(id).map((attempt) => attempt.endedAt) : [];
  return [...earlier, endedAt].filter((at) => at !== null);
}

/** Of equals, the first. */
function least<Each>(all: readonly Each[], measure: (each: Each) => number): Each | undefined {
  return all.length > 0 ? all.reduce((best, each) => (measure(each) < measure(best) ? each : best)) : undefined;
}
