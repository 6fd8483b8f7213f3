import { countUpTo } from '../../base/sorted.ts';
import { addDays } from '../../calendar/day.ts';
import type { Day } from '../../calendar/schedule.ts';
import { slotsOn } from '../../calendar/slots.ts';
import { reconcileSlots } from '../../graph/matching.ts';
import type { GraphNode } from '../../graph/node.ts';
import { reachSlots } from '../../graph/slot-graph.ts';
import { latestDueBizdate } from '../../operations/selection/selection.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Instance, State } from '../../store/instance.ts';
import { total } from '../states.ts';

/** A node's slot on a date, whether or not it has an instance. A node with no slot that day has a row too. */
export interface BoardRow {
  node: string;
  bizdate: Day;
  scheduledAt: number | undefined;
  instance: Instance | undefined;
  /** The node has other slots on this date. */
  isOneOfMany: boolean;
}

const MOST_URGENT_FIRST: readonly State[] = ['failed', 'running', 'killed', 'frozen', 'waiting', 'success', 'skipped'];
const MOST_ROWS = 5_000;
const DAYS_AROUND = 7;
const MOST_CANDIDATES = 500;

/** Every node on one date, parents first. It takes one query, and works out each distinct schedule once. */
export function dateRows({ graph, store }: Snapshot, bizdate: Day): BoardRow[] {
  const instances = Map.groupBy(store.instances.matching({ days: [bizdate] }), ({ node }) => node);
  const timesOfCron = new Map<string, readonly number[]>();
  return graph.nodes.flatMap((node) => {
    const { schedule } = node;
    const key = `${schedule.cron} ${schedule.timezone} ${schedule.start} ${schedule.end}`;
    const cronTimes = timesOfCron.get(key) ?? slotsOn(schedule, bizdate);
    timesOfCron.set(key, cronTimes);
    return slotRows(node, bizdate, cronTimes, instances.get(node.name));
  });
}

/** One node's rows on a date, from the times of its cron and the instances that it has, in any order. */
export function slotRows(
  { name: node, schedule }: Pick<GraphNode, 'name' | 'schedule'>,
  bizdate: Day,
  cronTimes: readonly number[],
  instances: readonly Instance[] = [],
): BoardRow[] {
  const ascending = instances.toSorted((a, b) => a.scheduledAt - b.scheduledAt);
  const existing = ascending.map(({ scheduledAt }) => scheduledAt);
  const times = reconcileSlots(cronTimes, existing, schedule.timezone);
  if (times.length === 0) return [{ node, bizdate, scheduledAt: undefined, instance: undefined, isOneOfMany: false }];
  return times.map((scheduledAt) => {
    const nearest = ascending[countUpTo(existing, scheduledAt) - 1];
    const instance = nearest?.scheduledAt === scheduledAt ? nearest : undefined;
    return { node, bizdate, scheduledAt, instance, isOneOfMany: times.length > 1 };
  });
}

/** What an operation touched. Of a very large one, the dates around `near`. */
export function operationRows({ graph, slots, store }: Snapshot, operationId: number, near: Day): BoardRow[] {
  const isLarge = total(store.instances.count({ operationId })) > MOST_ROWS;
  const span = isLarge ? { from: addDays(near, -DAYS_AROUND), to: addDays(near, DAYS_AROUND) } : {};
  return store.instances
    .matching({ operationId, ...span })
    .filter(({ node }) => graph.find(node))
    .sort(slots.compare)
    .map((instance) => {
      const { node, bizdate, scheduledAt } = instance;
      return { node, bizdate, scheduledAt, instance, isOneOfMany: slots.timesOn(node, bizdate).length > 1 };
    });
}

/** The failed or running instance to look at first: on the latest date that has one, and a failure before the rest. */
export function needsAttention({ graph, slots, store }: Snapshot, operationId?: number): Instance | undefined {
  const found = store.instances
    .matching({ states: ['failed', 'running'], operationId }, MOST_CANDIDATES)
    .filter(({ node }) => graph.find(node));
  return mostUrgent(found.filter(({ bizdate }) => bizdate === found[0]?.bizdate).sort(slots.compare));
}

/** The instances up to a date that wait, at any remove, for a recent one that has failed, was killed or is frozen. */
export function blockedIds(snapshot: Snapshot, to: Day): Set<number> {
  const { slots, store } = snapshot;
  if (!store.instances.matching({ states: ['waiting'], to }, 1).length) return new Set();
  const obstacles = store.instances.matching({ states: ['failed', 'killed', 'frozen'], to }, MOST_CANDIDATES);
  const childrenOf = slots.walker('downstream');
  const waitingFor = (upstream: Instance) =>
    childrenOf(upstream)
      .flatMap((slot) => (slot.bizdate <= to && snapshot.instanceAt(slot)) || [])
      .filter(({ state }) => state === 'waiting')
      .filter(({ options, backfillId }) => !options.ignoreUpstream || backfillId === upstream.backfillId);
  return new Set(reachSlots(obstacles.flatMap(waitingFor), waitingFor).map(({ id }) => id));
}

/** Goes round the recent failures, newest first. */
export function nextFailure({ graph, store }: Snapshot, after: Instance | undefined): Instance | undefined {
  const failed = store.instances
    .matching({ states: ['failed'] }, MOST_CANDIDATES)
    .filter(({ node }) => graph.find(node));
  return failed[failed.findIndex(({ id }) => id === after?.id) + 1] ?? failed[0];
}

/** The latest date with instances, or else the one that a backfill would take. */
export function latestDate(snapshot: Snapshot): Day {
  return snapshot.store.instances.lastBizdate() ?? latestDueBizdate(snapshot, snapshot.graph.nodes);
}

/** Of equals, the first. */
export function mostUrgent(instances: readonly Instance[]): Instance | undefined {
  const rank = ({ state }: Instance) => MOST_URGENT_FIRST.indexOf(state);
  return instances.length > 0
    ? instances.reduce((worst, each) => (rank(each) < rank(worst) ? each : worst))
    : undefined;
}
