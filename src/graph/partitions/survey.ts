// What a rule comes to on sample dates, for the order of nodes, for warnings and for display.
import { HOUR } from '../../base/duration.ts';
import { addDays, dayRange, daysBetween } from '../../calendar/day.ts';
import type { Schedule } from '../../calendar/schedule.ts';
import { slotsOn, slotsPerDay } from '../../calendar/slots.ts';
import { parentSlots } from '../matching.ts';
import { FIRST_DAY, LAST_DAY, type SlotSpan } from '../slot-range.ts';
import type { PartitionDependency, PartitionRule } from './link.ts';
import { type Moment, Pairing, slotsIn } from './pairing.ts';
import { HORIZON_DAYS } from './search.ts';

export interface Survey {
  /** Undefined if no slot waits for another, or is made stale by one. */
  dependency: PartitionDependency | undefined;
  /** `all`: the filter takes the distant past and the distant future alike. `none`: it takes nothing that is written. */
  takes: 'all' | 'some' | 'none';
  /** It takes partitions of later periods: without end, or only some. */
  later?: 'open' | 'bounded';
}

const FAR_DAYS = HORIZON_DAYS - 400;
const LONGEST_IN_HOURS = 72;

export function survey(rule: PartitionRule, reader: Schedule, writer: Schedule): Survey {
  const pairing = new Pairing(rule, reader, writer);
  const readers = sampleSlots(reader, yearAfterConstants(rule));
  const [first] = readers;
  const matches = first ? pairing.matches(first) : [];
  const reaches = (edge: (span: SlotSpan) => boolean) => matches.some(edge);
  const isFar = ({ to }: SlotSpan) => to >= addDays(first?.bizdate ?? LAST_DAY, FAR_DAYS);
  // A writer that rewrites all its history matches for ever too, whatever the filter.
  const isOpen = first !== undefined && reaches(isFar) && !pairing.writersOf(first).rewritten.some(isFar);
  if (isOpen && reaches(({ from }) => from <= addDays(first?.bizdate ?? FIRST_DAY, -FAR_DAYS)))
    return { dependency: undefined, takes: 'all' };

  const samples = readers.map((slot) => ({ reader: slot, ...pairing.writersOf(slot) }));
  const ends = samples.flatMap((sample) => endsOf(sample.reader, sample.awaited, writer) ?? []);
  const hasRewrites = samples.some(({ rewritten }) => rewritten.length > 0);
  const later = samples.some(({ readsLater }) => readsLater) || isOpen ? (isOpen ? 'open' : 'bounded') : undefined;
  const days = ends.map(({ days }) => days);
  const takes =
    ends.length > 0 || matches.length > 0 || readers.some((slot) => pairing.matches(slot).length > 0) ? 'some' : 'none';
  // A cron may fire on none of the sample dates and still be read on another.
  if (takes === 'none' || (ends.length === 0 && !hasRewrites && (later || rule.runs === 'earlier')))
    return { dependency: undefined, takes, later };

  const starts = days.map(([from]) => from);
  const [earliest, latest] = [Math.min(0, ...starts), days.length > 0 ? Math.max(...days.map(([, to]) => to)) : 0];
  // A start that moves further back from year to year is a fixed date.
  const from =
    starts.length === 0 || Math.max(...starts) - Math.min(...starts) > 2 * 366 || !Number.isFinite(earliest)
      ? null
      : Math.min(...starts);
  const hours = [
    Math.min(...ends.map((each) => each.hours[0])),
    Math.max(...ends.map((each) => each.hours[1])),
  ] as const;
  const isPaired = samples.every(({ reader: slot, awaited }) => {
    const paired = parentSlots(slotsOn(reader, slot.bizdate), slot.scheduledAt, slotsOn(writer, slot.bizdate));
    const found = slotsIn(writer, awaited.toReversed(), -1)
      .take(paired.length + 1)
      .toArray();
    return found.length === paired.length && found.every(({ scheduledAt }) => paired.includes(scheduledAt));
  });
  const dependency: PartitionDependency = {
    ...rule,
    days: [from, latest],
    ...(slotsPerDay(writer.cron) > 1 && from !== null && hours[0] >= -LONGEST_IN_HOURS && { hours }),
    ...(hasRewrites && { hasRewrites: true }),
    ...(isPaired && { isPaired: true }),
    ...(ends.every((each) => pairing.isEarlier(each.last, each.reader)) && { isEarlier: true }),
  };
  return { dependency, takes, later };
}

/** The first and the last slot that a reader waits for, as offsets from its own. */
function endsOf(reader: Moment, awaited: readonly SlotSpan[], writer: Schedule) {
  const spans = awaited.toSorted((a, b) => (a.to === b.to ? a.since - b.since : a.to < b.to ? -1 : 1));
  const [last] = slotsIn(writer, spans.toReversed(), -1).take(1);
  if (!last) return undefined;
  const [first] = spans[0]?.from === FIRST_DAY ? [] : slotsIn(writer, spans, 1).take(1);
  const inDays = (slot: Moment | undefined) =>
    slot ? daysBetween(reader.bizdate, slot.bizdate) : Number.NEGATIVE_INFINITY;
  const inHours = (slot: Moment | undefined) =>
    Math.floor((slot?.scheduledAt ?? 0) / HOUR) - Math.floor(reader.scheduledAt / HOUR);
  return {
    reader,
    last,
    days: [inDays(first), inDays(last)] as const,
    hours: [inHours(first), inHours(last)] as const,
  };
}

/** Every weekday, both ends of a month and of a leap year, and a date some years on. They never depend on the clock. */
export function sampleSlots(schedule: Schedule, year = 2028): Moment[] {
  const days = [`${year}-01-01`, ...dayRange(`${year}-07-26`, `${year}-08-01`), `${year}-12-31`, `${year + 4}-03-10`];
  const firing = days.flatMap((day) =>
    slotsIn(schedule, [{ from: day, to: LAST_DAY, since: 0, until: Number.MAX_SAFE_INTEGER }], 1)
      .take(1)
      .toArray(),
  );
  return [...new Set(firing.map(({ bizdate }) => bizdate))].flatMap((bizdate, index, all) => {
    const times = slotsOn(schedule, bizdate);
    const chosen = index === 0 || index === all.length - 1 ? [times[0], times[1], times.at(-1)] : [times[0]];
    return [...new Set(chosen)].flatMap((scheduledAt) => (scheduledAt === undefined ? [] : { bizdate, scheduledAt }));
  });
}

/** A leap year after any fixed date in the filter, such as the start in `dt BETWEEN '2025-06-01' AND '${ds}'`. */
function yearAfterConstants({ links }: PartitionRule): number | undefined {
  const years = JSON.stringify(links.map(({ filter }) => filter)).match(
    /(?<![\d/])(?:19[7-9]\d|20[0-8]\d)(?=\D|\d{2,10}\b)/g,
  );
  return years ? Math.floor(Math.max(...years.map(Number)) / 4) * 4 + 4 : undefined;
}
