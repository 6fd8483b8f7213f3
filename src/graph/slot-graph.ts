import { countUpTo } from '../base/sorted.ts';
import { addDays, bizdateOf, dayRange, earlierDay, laterDay } from '../calendar/day.ts';
import type { Day } from '../calendar/schedule.ts';
import { previousSlot, slotsAfter, slotsOn } from '../calendar/slots.ts';
import { walkParentsFirst } from './cycles.ts';
import type { Graph } from './graph.ts';
import { childSlots, parentSlots, reconcileSlots } from './matching.ts';
import type { GraphNode } from './node.ts';
import { SlotMap } from './slot-map.ts';
import { covers, FIRST_DAY, LAST_DAY, type SlotRange } from './slot-range.ts';
import { rangesOf } from './windows.ts';

/** One firing of a node's cron: the place of an instance, whether or not there is one. */
export interface Slot {
  node: string;
  bizdate: Day;
  scheduledAt: number;
}

export function slotKey(slot: Slot): string {
  return `${slot.node} ${slot.bizdate} ${slot.scheduledAt}`;
}

/** What the graph needs to know of the instances that exist. */
export interface History {
  timesOn(node: string, bizdate: Day): readonly number[];
  /** Outside these bizdates a node has no instance. */
  extent(node: string): readonly [first: Day, last: Day] | undefined;
}

/** The neighbours of a slot on one side. Those of other cycles stay ranges, since there may be years of them. */
export interface Neighbours {
  slots: Slot[];
  ranges: SlotRange[];
}

export type Side = 'upstream' | 'downstream';

export const NO_HISTORY: History = { timesOn: () => [], extent: () => undefined };

const RECENT_DAYS = 62;

/** The graph unrolled over time: which slot waits for which. */
export class SlotGraph {
  readonly #graph: Graph;
  readonly #history: History;
  readonly #times = new Map<Day, Map<string, readonly number[]>>();

  constructor(graph: Graph, history: History) {
    this.#graph = graph;
    this.#history = history;
  }

  timesOn(node: string, bizdate: Day): readonly number[] {
    let times = this.#times.get(bizdate)?.get(node);
    if (!times) {
      const schedule = this.#graph.find(node)?.schedule;
      const existing = this.#history.timesOn(node, bizdate);
      times = schedule ? reconcileSlots(slotsOn(schedule, bizdate), existing, schedule.timezone) : existing;
      this.#times.set(bizdate, (this.#times.get(bizdate) ?? new Map()).set(node, times));
    }
    return times;
  }

  on(node: string, bizdate: Day): Slot[] {
    return toSlots(node, bizdate, this.timesOn(node, bizdate));
  }

  neighboursOf(slot: Slot, side: Side): Neighbours {
    const node = this.#graph.find(slot.node);
    const neighbours: Neighbours = { slots: [], ranges: [] };
    if (!node) return neighbours;
    const isUp = side === 'upstream';
    for (const edge of isUp ? node.depends : this.#graph.childrenOf(node.name)) {
      const ranges = rangesOf(edge, slot, node.schedule, this.#graph.find(edge.node)?.schedule, side);
      if (ranges) neighbours.ranges.push(...ranges);
      else {
        const [own, others] = [this.timesOn(slot.node, slot.bizdate), this.timesOn(edge.node, slot.bizdate)];
        for (const scheduledAt of (isUp ? parentSlots : childSlots)(own, slot.scheduledAt, others))
          neighbours.slots.push({ node: edge.node, bizdate: slot.bizdate, scheduledAt });
      }
    }
    if (node.dependsOnPast) neighbours.slots.push(...this.#adjacent(node, slot, isUp ? -1 : 1));
    return neighbours;
  }

  /** With `since`, only those from that bizdate on. */
  upstreamOf(slot: Slot, since: Day = FIRST_DAY): Slot[] {
    const { slots, ranges } = this.neighboursOf(slot, 'upstream');
    const inRanges = ranges.flatMap((range) => this.slotsIn({ ...range, from: laterDay(range.from, since) }, slot));
    return [...slots.filter(({ bizdate }) => bizdate >= since), ...inRanges];
  }

  /** For a report on one instance, which must not read years of history. */
  recentUpstreamOf(slot: Slot): Slot[] {
    return this.upstreamOf(slot, addDays(slot.bizdate, -RECENT_DAYS));
  }

  downstreamOf(slot: Slot): Slot[] {
    const { slots, ranges } = this.neighboursOf(slot, 'downstream');
    return [...slots, ...ranges.flatMap((range) => this.slotsIn(range, slot))];
  }

  /**
   * For a search that needs each slot only once. It leaves out the days of an endless range that it has given before,
   * so that ten years of `dt <= '${ds}'` cost ten years, and not their square.
   */
  walker(side: Side): (slot: Slot) => Slot[] {
    const given = new Map<string, Day>();
    return (slot) => {
      const { slots, ranges } = this.neighboursOf(slot, side);
      for (const range of ranges) {
        const [open, closed] = side === 'upstream' ? (['from', 'to'] as const) : (['to', 'from'] as const);
        const isEndless = range[open] === FIRST_DAY || range[open] === LAST_DAY;
        const done = isEndless ? given.get(range.node) : undefined;
        const rest = done === undefined ? range : { ...range, [open]: done };
        if (isEndless && rest.from <= rest.to) given.set(range.node, range[closed]);
        for (const each of this.slotsIn(rest, slot)) slots.push(each);
      }
      return slots;
    };
  }

  /** An endless range stops where the history does, but takes in the days up to `near`. */
  slotsIn(range: SlotRange, near: Pick<Slot, 'bizdate'>): Slot[] {
    const isEndless = range.from === FIRST_DAY || range.to === LAST_DAY;
    const [first = near.bizdate, last = near.bizdate] = (isEndless && this.#history.extent(range.node)) || [];
    const from = range.from === FIRST_DAY ? earlierDay(first, near.bizdate) : range.from;
    const to = range.to === LAST_DAY ? laterDay(last, near.bizdate) : range.to;
    // A writer of late data matters only once it has an instance.
    const mustExist = range.isRewrite && from >= near.bizdate;
    return dayRange(from, to).flatMap((day) => {
      const times = mustExist ? this.#history.timesOn(range.node, day) : this.timesOn(range.node, day);
      return toSlots(
        range.node,
        day,
        times.filter((time) => covers(range, day, time)),
      );
    });
  }

  /** By bizdate, and then parents first. Few slots wait for a later one; `parentsFirstSlots` is exact. */
  compare = (a: Slot, b: Slot): number => {
    if (a.bizdate !== b.bizdate) return a.bizdate < b.bizdate ? -1 : 1;
    return this.#graph.position(a.node) - this.#graph.position(b.node) || a.scheduledAt - b.scheduledAt;
  };

  /** The node's own slot before or after this one. */
  #adjacent(node: GraphNode, slot: Slot, step: 1 | -1): Slot[] {
    const times = this.timesOn(node.name, slot.bizdate);
    const sameDay = times[countUpTo(times, slot.scheduledAt) - 1 + step];
    if (sameDay !== undefined) return [{ node: node.name, bizdate: slot.bizdate, scheduledAt: sameDay }];

    // Day by day, since an instance from an earlier cron may lie on a day where this one does not fire.
    const limit = adjacentCronDay(node, slot, step);
    for (let day = addDays(slot.bizdate, step); limit !== undefined; day = addDays(day, step)) {
      const time = this.timesOn(node.name, day).at(step === 1 ? 0 : -1);
      if (time !== undefined) return [{ node: node.name, bizdate: day, scheduledAt: time }];
      if (step === 1 ? day >= limit : day <= limit) break;
    }
    return [];
  }
}

function adjacentCronDay({ schedule }: GraphNode, slot: Slot, step: 1 | -1): Day | undefined {
  const edge = slotsOn(schedule, slot.bizdate).at(step === 1 ? -1 : 0) ?? slot.scheduledAt;
  const time = step === 1 ? slotsAfter(schedule, edge).next().value : previousSlot(schedule, edge);
  return time === undefined ? undefined : bizdateOf(time, schedule.timezone);
}

function toSlots(node: string, bizdate: Day, times: readonly number[]): Slot[] {
  return times.map((scheduledAt) => ({ node, bizdate, scheduledAt }));
}

/** The starts and every slot that can be reached from them, each once. */
export function reachSlots<Each extends Slot>(starts: Iterable<Each>, next: (slot: Each) => Iterable<Each>): Each[] {
  const places = new SlotMap<number>();
  const reached: Each[] = [];
  const put = (slot: Each, place = reached.length) => {
    places.set(slot, place);
    reached[place] = slot;
  };
  for (const slot of starts) put(slot, places.get(slot));
  for (const slot of reached)
    for (const neighbour of next(slot)) if (places.get(neighbour) === undefined) put(neighbour);
  return reached;
}

export function distinctSlots<Each extends Slot>(slots: Iterable<Each>): Each[] {
  return reachSlots(slots, () => []);
}

/** The starts and all that they wait for, each once and after its own parents. */
export function parentsFirstSlots(starts: Iterable<Slot>, parentsOf: (slot: Slot) => Iterable<Slot>): Slot[] {
  return walkParentsFirst(starts, slotKey, parentsOf).order;
}
