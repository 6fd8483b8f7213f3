import { addDays } from '../calendar/day.ts';
import type { Day } from '../calendar/schedule.ts';
import type { Graph } from '../graph/graph.ts';
import { type Dependency, daysOf } from '../graph/node.ts';
import { reachSlots, type Side, type Slot, slotKey } from '../graph/slot-graph.ts';
import { LAST_DAY, rangeOf } from '../graph/slot-range.ts';
import type { Instance } from '../store/instance.ts';
import type { InstanceFilter } from '../store/instances.ts';
import type { Snapshot } from './snapshot.ts';

type NodeDate = Pick<Slot, 'node' | 'bizdate'>;

export interface Stale {
  instance: Instance;
  /** What changed: its own code, or an upstream instance that ran again or is stale itself. */
  cause: { kind: 'code' } | { kind: 'ran again' | 'stale'; upstream: Instance };
}

/** Called when an attempt starts, since the data changes from then on, and when it ends, for readers that began since. */
export function outdateReaders(snapshot: Snapshot, instance: Instance): void {
  // Otherwise the readers of one scratch table would make each other stale without end.
  if (instance.options.refill?.isRepeat) return;
  const { slots, ranges } = snapshot.slots.neighboursOf(instance, 'downstream');
  const { withData = [], virtual = [] } = Object.groupBy(ranges, (range) =>
    holdsData(snapshot, range) ? 'withData' : 'virtual',
  );
  const others = [...slots, ...virtual.flatMap((range) => snapshot.slots.slotsIn(range, instance))];
  for (const range of [...withData, ...nearestWithData(snapshot, others, 'downstream').map(rangeOf)])
    snapshot.store.freshness.outdate(range, instance.id);
}

/**
 * The out-of-date data in and above a filter, by instance id. It spreads from the first-hand causes, so its cost
 * follows what is stale, not the history. An instance that is queued again counts until it starts.
 */
export function findStale(snapshot: Snapshot, filter: InstanceFilter = {}): Map<number, Stale> {
  const { graph, store } = snapshot;
  const nodes = filter.nodes && graph.withAncestors(filter.nodes);
  const from = filter.days?.at(0) ?? filter.from;
  if (!store.freshness.hasOutOfDate()) return new Map();
  const asked = filter.days?.at(-1) ?? filter.to ?? LAST_DAY;
  const to = graph.nodes.some(({ name, depends }) => (nodes?.has(name) ?? true) && depends.some(reachesAhead))
    ? LAST_DAY
    : asked;
  const earliest = earliestInputs(graph, nodes, from);
  const isInSpan = ({ node, bizdate }: NodeDate) => bizdate >= (earliest.get(node) ?? '') && bizdate <= to;
  const matters = (slot: NodeDate) => isInSpan(slot) && holdsData(snapshot, slot) && (nodes?.has(slot.node) ?? true);
  const [first = ''] = earliest.size < (nodes?.size ?? graph.nodes.length) ? [] : [...earliest.values()].sort();

  return spreadStale(snapshot, store.freshness.outOfDate(first, to), matters);
}

/** Takes in these slots, and maybe more. */
export function filterAround(slots: readonly Slot[]): InstanceFilter {
  return {
    nodes: [...new Set(slots.map(({ node }) => node))],
    days: [...new Set(slots.map(({ bizdate }) => bizdate))].sort(),
  };
}

/** From instances that are out of date at first hand to all that is built on them. */
export function spreadStale(
  snapshot: Snapshot,
  causes: readonly Instance[],
  matters = (slot: NodeDate) => holdsData(snapshot, slot),
): Map<number, Stale> {
  const stale = new Map<number, Stale>();
  for (const instance of causes.filter(matters)) {
    const upstream = instance.outdatedBy === null ? undefined : snapshot.store.instances.byId(instance.outdatedBy);
    stale.set(instance.id, {
      instance,
      cause: upstream && !instance.codeChanged ? { kind: 'ran again', upstream } : { kind: 'code' },
    });
  }
  const firstHand = Map.groupBy(
    [...stale.values()].map(({ instance }) => instance),
    ({ bizdate }) => bizdate,
  );
  // Staleness spreads mostly within a date, so each date's share is read in one query, and followed in one go.
  for (const [bizdate, ofDate] of firstHand) {
    const below = [...snapshot.graph.withDescendants(ofDate.map(({ node }) => node))];
    snapshot.preload(
      below.filter((node) => matters({ node, bizdate })),
      [bizdate],
    );
  }
  const readersOf = readerFinder(snapshot);
  for (const queue of firstHand.values()) {
    for (const upstream of queue) {
      for (const slot of readersOf(upstream)) {
        const instance = matters(slot) ? snapshot.instanceAt(slot) : undefined;
        if (!instance?.fingerprint || stale.has(instance.id)) continue;
        stale.set(instance.id, { instance, cause: { kind: 'stale', upstream } });
        queue.push(instance);
      }
    }
  }
  return stale;
}

/** Of these instances, those that would be stale even if made again, and the stale data left out that makes them so. */
export function staleDespite(snapshot: Snapshot, filter: InstanceFilter, chosen: readonly Instance[]) {
  const chosenKeys = new Set(chosen.map(slotKey));
  const readersOf = readerFinder(snapshot);
  const chosenReadersOf = (slot: Slot) => readersOf(slot).filter((reader) => chosenKeys.has(slotKey(reader)));
  const causes = [...findStale(snapshot, filter).values()]
    .map(({ instance }) => instance)
    .filter((instance) => instance.phase === 'success' && !chosenKeys.has(slotKey(instance)))
    .map((cause) => ({ cause, readers: chosenReadersOf(cause) }))
    .filter(({ readers }) => readers.length > 0);
  const affected = reachSlots(
    causes.flatMap(({ readers }) => readers),
    chosenReadersOf,
  );
  return { causes: causes.map(({ cause }) => cause), affected };
}

export function describeStale(snapshot: Snapshot, { cause }: Stale): string {
  if (cause.kind === 'code') return 'its code or parameters have changed';
  const { upstream } = cause;
  if (cause.kind === 'stale') return `${snapshot.label(upstream)} is stale`;
  const ending = upstream.phase === 'failed' || upstream.phase === 'killed' ? ` (${upstream.phase})` : '';
  return `${snapshot.label(upstream)} has run since${ending}`;
}

/** For a search that needs each reader only once. */
function readerFinder(snapshot: Snapshot): (source: Slot) => Slot[] {
  const childrenOf = snapshot.slots.walker('downstream');
  return (source) => nearestWithData(snapshot, childrenOf(source), 'downstream');
}

/** With `since`, only those from that bizdate on. */
export function sourcesOf(snapshot: Snapshot, reader: Slot, since?: Day): Slot[] {
  return nearestWithData(snapshot, snapshot.slots.upstreamOf(reader, since), 'upstream');
}

/** A virtual node has no data of its own, so what follows it reads what precedes it. */
function nearestWithData(snapshot: Snapshot, neighbours: Slot[], side: Side): Slot[] {
  const { slots, store } = snapshot;
  const next = (slot: Slot) => (side === 'upstream' ? slots.upstreamOf(slot) : slots.downstreamOf(slot));
  if (neighbours.every((slot) => holdsData(snapshot, slot))) return neighbours;
  const [from, to] =
    side === 'upstream' ? [store.instances.firstBizdate() ?? '~', '~'] : ['', store.instances.lastBizdate() ?? ''];
  const isEnd = (slot: Slot) => holdsData(snapshot, slot) || slot.bizdate < from || slot.bizdate > to;
  return reachSlots(neighbours, (slot) =>
    isEnd(slot) ? [] : next(slot).filter(({ node }) => node !== slot.node),
  ).filter((slot) => holdsData(snapshot, slot));
}

function reachesAhead({ partitions, hours }: Dependency): boolean {
  return hours !== undefined || (partitions !== undefined && (partitions.hasRewrites || partitions.days[1] > 0));
}

function holdsData({ graph }: Snapshot, slot: Pick<Slot, 'node'>): boolean {
  return (graph.find(slot.node)?.type ?? 'virtual') !== 'virtual';
}

/** For each node, the first bizdate that matters to whoever asks from `from` on. Absent: any date may. */
function earliestInputs(graph: Graph, names: ReadonlySet<string> | undefined, from: Day | undefined): Map<string, Day> {
  if (from === undefined) return new Map();
  const nodes = graph.nodes.filter(({ name }) => names?.has(name) ?? true);
  // An edge against the graph's order may close a loop over dates, which has no bound. Nor has one by partition.
  const looping = nodes.flatMap(({ name, depends, dependsOnPast }) => [
    ...(dependsOnPast ? [name] : []),
    ...depends
      .filter(({ node, partitions }) => partitions || graph.position(node) >= graph.position(name))
      .map(({ node }) => node),
  ]);
  const unbounded = graph.withAncestors(looping);
  const lookback = new Map<string, number>();
  for (const { name } of nodes.reverse().filter((node) => !unbounded.has(node.name))) {
    const paths = graph
      .childrenOf(name)
      .map((edge) => (lookback.get(edge.node) ?? 0) - (daysOf(edge)?.[0] ?? 0) + (edge.hours ? 1 : 0));
    lookback.set(name, Math.max(0, ...paths));
  }
  return new Map([...lookback].map(([name, days]) => [name, days === 0 ? from : addDays(from, -days)]));
}
