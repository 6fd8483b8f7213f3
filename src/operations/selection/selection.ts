import { UsageError } from '../../base/errors.ts';
import { commandLine } from '../../base/phrases.ts';
import { addDays, bizdateOf, dayRange } from '../../calendar/day.ts';
import type { Day } from '../../calendar/schedule.ts';
import { previousSlot, slotsOn, slotsPerDay } from '../../calendar/slots.ts';
import { isoTime, parseTime } from '../../calendar/time.ts';
import { includesTime } from '../../graph/matching.ts';
import { distinctSlots, reachSlots, type Slot } from '../../graph/slot-graph.ts';
import { isEverything, namedNodes, selectNodes, type Target } from '../../graph/target.ts';
import type { Instance, State } from '../../store/instance.ts';
import type { InstanceFilter } from '../../store/instances.ts';
import type { NodeOutline } from '../../store/outline.ts';
import type { Snapshot } from '../snapshot.ts';
import { type DateSpan, type Dates, hasDates, parseDates } from './dates.ts';
import { assertFewEnoughDays, assertFewEnoughInstances, assertFewEnoughSlots } from './limits.ts';
import { assertStillDeployed, splitRemoved } from './removed.ts';

/** Nodes by dates: what most commands act on. */
export interface Selection extends Target, Dates {
  /** In place of dates, where nodes differ in theirs. Each part is widened and narrowed as the whole is. */
  parts?: readonly (Pick<Target, 'nodes'> & Dates)[];
}

/** Every slot of a selection, whether or not it has an instance. With no dates, those of the latest due bizdate. */
export function selectSlots(snapshot: Snapshot, selection: Selection, most?: number): Slot[] {
  if (selection.parts) return distinctSlots(partsOf(selection).flatMap((part) => selectSlots(snapshot, part, most)));
  assertStillDeployed(snapshot, selection);
  const span = spanOf(snapshot, selection);
  if (selection.at !== undefined) return slotsAt(snapshot, selection, selection.at);
  const nodes = selectNodes(snapshot.graph, selection);
  const days = daysOf(span, () => latestDueBizdate(snapshot, namedNodes(snapshot.graph, selection)));
  assertFewEnoughSlots(nodes, days, most);
  snapshot.preload(
    nodes.map(({ name }) => name),
    days,
  );
  const slots = days.flatMap((day) => nodes.flatMap((node) => snapshot.slots.on(node.name, day)));
  if (slots.length > 0) return selection.upstream ? withHoursRead(snapshot, slots) : slots;
  const hint = nodes[0]
    ? `The latest due bizdate is ${latestDueBizdate(snapshot, nodes)}, and \`tminus next ${nodes[0].name}\` shows the coming ones.`
    : 'Every node is excluded.';
  throw new UsageError(`No slot falls on those bizdates. ${hint}`);
}

/** The instances of a selection, oldest slot first. With no dates, those of all dates. */
export function selectInstances(snapshot: Snapshot, selection: Selection, states?: readonly State[]): Instance[] {
  if (selection.parts) {
    const ofParts = partsOf(selection).flatMap((part) => selectInstances(snapshot, part, states));
    return distinctSlots(ofParts).sort(oldestFirst(snapshot));
  }
  const filter = { ...filterOf(snapshot, selection), states };
  assertFewEnoughInstances(snapshot.store, filter);
  const found = snapshot.store.instances.matching(filter);
  snapshot.remember(found);
  if (selection.at === undefined) return found.sort(oldestFirst(snapshot));
  const ids = new Set(found.map((instance) => instance.id));
  const { live, removed } = splitRemoved(snapshot, selection);
  const time = parseTime(selection.at, snapshot.project.timezone);
  return (live ? slotsAt(snapshot, live, selection.at) : [])
    .flatMap((slot) => snapshot.instanceAt(slot) ?? [])
    .concat(found.filter(({ node, scheduledAt }) => removed.includes(node) && scheduledAt === time))
    .filter((instance) => ids.has(instance.id))
    .sort(oldestFirst(snapshot));
}

/** The selections that one command each can name. */
export function partsOf({ parts = [{}], ...shared }: Selection): Selection[] {
  return parts.map((part) => ({ ...shared, ...part }));
}

/** For `--at`, the filter takes in all the dates that the time could be on. */
export function filterOf(snapshot: Snapshot, selection: Selection): InstanceFilter {
  const { live, removed } = splitRemoved(snapshot, selection);
  const liveNames = () => (live ? selectNodes(snapshot.graph, live).map(({ name }) => name) : []);
  const nodes = isEverything(selection) && !selection.exclude?.length ? undefined : [...liveNames(), ...removed];

  const span = spanOf(snapshot, live ?? { ...selection, nodes: [], workflows: [] });
  if (selection.at === undefined) return { nodes, ...span };
  const day = bizdateOf(parseTime(selection.at, snapshot.project.timezone), snapshot.project.timezone);
  return { nodes, from: addDays(day, -2), to: addDays(day, 2) };
}

export function oldestFirst({ graph }: Snapshot) {
  return (a: Slot, b: Slot) => a.scheduledAt - b.scheduledAt || graph.position(a.node) - graph.position(b.node);
}

/** Guards a command that changes instances against taking everything by accident. */
export function assertNarrowed(selection: Selection, command: string, { needsDates = true } = {}): void {
  if (isEverything(selection)) throw new UsageError(`Name what to ${command}: node names, or -w WORKFLOW.`);
  if (needsDates && !partsOf(selection).every(hasDates)) {
    throw new UsageError(`Give the dates to ${command}: --date D, --from D --to D, or --at TIME.`);
  }
}

export function latestDueBizdate(
  snapshot: { now: number; project: { timezone: string } },
  nodes: readonly Pick<NodeOutline, 'schedule'>[],
): Day {
  const days = nodes.flatMap(({ schedule }) => {
    const time = previousSlot(schedule, snapshot.now + 1);
    return time === undefined ? [] : bizdateOf(time, schedule.timezone);
  });
  return days.sort().at(-1) ?? bizdateOf(snapshot.now, snapshot.project.timezone);
}

/** `yesterday` is read where the named nodes are, if they agree. */
function spanOf(snapshot: Snapshot, selection: Selection): DateSpan {
  if (!hasDates(selection)) return {};
  const zones = new Set(namedNodes(snapshot.graph, selection).map((node) => node.schedule.timezone));
  const [zone = snapshot.project.timezone] = zones.size === 1 ? zones : [];
  return parseDates(selection, snapshot.now, zone);
}

function daysOf({ days, from, to }: DateSpan, latestDue: () => Day): Day[] {
  if (days) return days;
  if (!from && to) throw new UsageError('--to needs --from. For one date, write --date.');
  const last = to ?? latestDue();
  const first = from ?? last;
  if (first > last)
    throw new UsageError(`--from ${first} is after the latest due bizdate, ${last}. Give --to as well.`);
  assertFewEnoughDays(first, last);
  return dayRange(first, last);
}

/** A day's hours are mostly loaded by runs of the bizdate before, so these belong to its upstream too. */
function withHoursRead({ graph, slots }: Snapshot, chosen: Slot[]): Slot[] {
  const names = new Set(chosen.map(({ node }) => node));
  const days = new Set(chosen.map(({ bizdate }) => bizdate));
  const isHourly = (name: string) => names.has(name) && slotsPerDay(graph.named(name).schedule.cron) > 1;
  if (![...names].some(isHourly)) return chosen;
  const hoursOf = (slot: Slot) => {
    const parents = graph.named(slot.node).depends.filter(({ node }) => node !== slot.node && isHourly(node));
    const wanted = parents.filter(({ partitions }) => (isHourly(slot.node) ? !days.has(slot.bizdate) : partitions));
    const since = isHourly(slot.node) ? slot.bizdate : addDays(slot.bizdate, -1);
    const isWanted = (parent: Slot) => !days.has(parent.bizdate) && wanted.some(({ node }) => node === parent.node);
    return wanted.length > 0 ? slots.upstreamOf(slot, since).filter(isWanted) : [];
  };
  const all = reachSlots(chosen, hoursOf);
  return all.length > chosen.length ? all.sort(slots.compare) : chosen;
}

/** The named nodes' slots at a time, widened along the edges of that bizdate. */
function slotsAt(snapshot: Snapshot, selection: Selection, at: string): Slot[] {
  const named = namedNodes(snapshot.graph, selection);
  const wanted = named.map((node) => slotOf(snapshot, node, parseTime(at, node.schedule.timezone)));
  const seeds = wanted.filter((slot) =>
    includesTime(snapshot.slots.timesOn(slot.node, slot.bizdate), slot.scheduledAt),
  );
  if (seeds.length === 0 && wanted[0]) throw noSlotAt(snapshot, wanted[0]);

  const widen = (neighboursOf: (slot: Slot) => Slot[]) => (slot: Slot) =>
    neighboursOf(slot).filter((other) => other.bizdate === slot.bizdate && other.node !== slot.node);
  const below = selection.downstream
    ? reachSlots(
        seeds,
        widen((slot) => snapshot.slots.downstreamOf(slot)),
      )
    : [];
  const above = selection.upstream
    ? reachSlots(
        seeds,
        widen((slot) => snapshot.slots.upstreamOf(slot, slot.bizdate)),
      )
    : [];
  const selected = new Set(selectNodes(snapshot.graph, selection).map((node) => node.name));
  return distinctSlots([...seeds, ...below, ...above])
    .filter((slot) => selected.has(slot.node))
    .sort(snapshot.slots.compare);
}

/** An instance from before a change of time zone may have the bizdate next to that which its time has now. */
function slotOf(snapshot: Snapshot, { name, schedule }: NodeOutline, scheduledAt: number): Slot {
  const usual = bizdateOf(scheduledAt, schedule.timezone);
  const on = (bizdate: Day) => ({ node: name, bizdate, scheduledAt });
  return [0, -1, 1].map((days) => on(addDays(usual, days))).find((slot) => snapshot.instanceAt(slot)) ?? on(usual);
}

function noSlotAt(snapshot: Snapshot, { node, bizdate, scheduledAt }: Slot): UsageError {
  const { schedule } = snapshot.graph.named(node);
  if (includesTime(slotsOn(schedule, bizdate), scheduledAt)) {
    const listing = commandLine(['tminus', 'ls', node, '--date', bizdate]);
    return new UsageError(
      `An instance of ${node}'s earlier schedule stands in for that slot. \`${listing}\` shows them.`,
    );
  }
  const before = previousSlot(schedule, scheduledAt);
  const hint = before === undefined ? '' : ` The one before is ${isoTime(before, schedule.timezone)}.`;
  return new UsageError(`${node} has no slot at ${isoTime(scheduledAt, schedule.timezone)}.${hint}`);
}
