// Which slots of a writer a reader's slot depends on, by the partitions that they write.
//
// A slot covers a period: a daily one its bizdate, and an hourly one the time up to its hour. A reader waits for each
// writer that fills a partition which it reads, if that writer's period ends by the end of its own. A writer of a later
// period counts only for a partition that belongs to the reader's period. If it is the first to write that partition,
// the reader waits for it. If not, it writes late data, and makes the reader stale.
import { BoundedCache } from '../../base/bounded-cache.ts';
import { DAY, HOUR } from '../../base/duration.ts';
import { lastPassing } from '../../base/sorted.ts';
import { patternOf } from '../../calendar/cron-pattern.ts';
import { addDays, bizdateOf, daysBetween, midnightOf } from '../../calendar/day.ts';
import type { Day, Schedule } from '../../calendar/schedule.ts';
import { previousSlot, slotsAfter, slotsOn, slotsPerDay } from '../../calendar/slots.ts';
import { type WallClock, wallClockAt } from '../../calendar/wall-clock.ts';
import { evaluate, type Setting } from '../../sql/partitions/evaluate.ts';
import { contains } from '../../sql/partitions/formula.ts';
import type { PartitionValues } from '../../sql/partitions/written.ts';
import { FIRST_DAY, LAST_DAY, overlap, type SlotSpan, wholeDays } from '../slot-range.ts';
import type { Link, PartitionRule } from './link.ts';
import { includes, type Partition, partitionsAt, periodOfPartition, type Row, rowOf, settingAt } from './output.ts';
import { findSlots, HORIZON_DAYS } from './search.ts';

export interface Moment {
  bizdate: Day;
  scheduledAt: number;
}

export interface Pairs {
  /** The reader waits for these writers; or these readers wait for the writer. */
  awaited: SlotSpan[];
  /** The same for a writer of late data. */
  rewritten: SlotSpan[];
  /** The reader's filter also takes partitions of later periods, which it does not wait for. */
  readsLater: boolean;
}

/** What a writer of a later period is to a reader. `over`: nothing, and neither is any writer after it. */
type Standing = 'awaited' | 'rewrites' | 'later' | 'nothing' | 'over';

/** Of the slots past a reader's period, no more than this are judged one by one. */
const MOST_LATE_SLOTS = 800;
/** The end of late data that goes on for more days than this is found by halving. */
const FEW_LATE_DAYS = 4;
const SLACK_DAYS = 400;

export class Pairing {
  readonly #rule: PartitionRule;
  readonly #reader: Schedule;
  readonly #writer: Schedule;
  readonly #known = new BoundedCache<string, Pairs>(20_000);

  constructor(rule: PartitionRule, reader: Schedule, writer: Schedule) {
    this.#rule = rule;
    this.#reader = reader;
    this.#writer = writer;
  }

  /** Every writer whose partition the filter takes, whatever its period. */
  matches(reader: Moment): SlotSpan[] {
    const setting = settingAt(this.#reader, timeOf(reader, this.#reader));
    const [back, ahead] = this.#reach();
    return findSlots(this.#writer, reader.bizdate, [-back, ahead], (from, to) =>
      this.#judge(setting, settingAt(this.#writer, from, to)),
    );
  }

  writersOf(reader: Moment): Pairs {
    return this.#known.get(`< ${reader.bizdate} ${reader.scheduledAt}`, () => {
      const isDue = (writer: Moment) => this.#isDue(writer, reader);
      const boundary = firstSlot(this.#writer, reader.bizdate, (writer) => !isDue(writer));
      return this.#sort(this.matches(reader), this.#writer, boundary, 1, (writer) => this.#standing(writer, reader));
    });
  }

  readersOf(writer: Moment): Pairs {
    return this.#known.get(`> ${writer.bizdate} ${writer.scheduledAt}`, () => {
      const setting = settingAt(this.#writer, timeOf(writer, this.#writer));
      const [back, ahead] = this.#reach();
      const matches = findSlots(this.#reader, writer.bizdate, [-ahead, back], (from, to) =>
        this.#judge(settingAt(this.#reader, from, to), setting),
      );
      const boundary = firstSlot(this.#reader, writer.bizdate, (reader) => this.#isDue(writer, reader));
      return this.#sort(matches, this.#reader, boundary, -1, (reader) => this.#standing(writer, reader));
    });
  }

  /** Whether the reader's filter may take a partition. */
  reads({ filter }: Link, reader: Moment, row: Row): boolean {
    const result = evaluate(filter, { ...settingAt(this.#reader, timeOf(reader, this.#reader)), row });
    return result !== false && result !== null;
  }

  isEarlier(writer: Moment, reader: Moment): boolean {
    return periodEnd(writer, this.#writer) < periodEnd(reader, this.#reader);
  }

  /** Whether a partition belongs to the reader's period or an earlier one. */
  isWithinPeriod(partition: Partition, values: PartitionValues, writer: Moment, reader: Moment): boolean {
    return this.#endOfData(partition, values, writer) <= this.#readerEnd(reader);
  }

  #reach(): [back: number, ahead: number] {
    const [from = null, to = 0] = this.#rule.days ?? [];
    if (!this.#rule.days) return [HORIZON_DAYS, HORIZON_DAYS];
    const back = Math.min(from === null ? HORIZON_DAYS : SLACK_DAYS - from, HORIZON_DAYS);
    return [back, this.#rule.hasRewrites ? HORIZON_DAYS : Math.max(to, 0) + SLACK_DAYS];
  }

  #judge(reader: Setting, writer: Setting): boolean | undefined {
    let verdict: boolean | undefined = false;
    for (const { filter, partitions } of this.#rule.links) {
      for (const values of partitions) {
        const result = evaluate(filter, { ...reader, row: rowOf(values, writer) });
        if (result === true) return true;
        if (result !== false && result !== null) verdict = undefined;
      }
    }
    return verdict;
  }

  #readerEnd(reader: Moment): WallClock {
    return periodEnd(reader, this.#reader) + (this.#rule.coversSlotDay ? DAY : 0);
  }

  #isDue(writer: Moment, reader: Moment): boolean {
    if (this.#rule.runs === 'earlier') return this.isEarlier(writer, reader);
    return periodEnd(writer, this.#writer) <= this.#readerEnd(reader);
  }

  /** Matches on one side of the boundary are awaited. Those on the other are judged one by one, going away from it. */
  #sort(
    matches: SlotSpan[],
    schedule: Schedule,
    boundary: Boundary,
    step: 1 | -1,
    judge: (slot: Moment) => Standing,
  ): Pairs {
    const [near, far] = step > 0 ? [boundary.before, boundary.onward] : [boundary.onward, boundary.before];
    const pairs: Pairs = {
      awaited: matches.flatMap((span) => overlap(span, near) ?? []),
      rewritten: [],
      readsLater: false,
    };
    const { runs } = this.#rule;
    const others = runs === 'earlier' || runs === 'so far' ? [] : matches.flatMap((span) => overlap(span, far) ?? []);
    const open = step > 0 ? others : others.reverse();
    let count = 0;
    for (let match = open.shift(); match; match = open.shift()) {
      let lateSince: Day | undefined;
      for (const slot of slotsIn(schedule, [match], step)) {
        const standing = judge(slot);
        pairs.readsLater ||= standing === 'later';
        if (standing === 'over' || standing === 'later' || ++count > MOST_LATE_SLOTS) return pairs;
        if (standing === 'awaited') pairs.awaited.push(spanOf(slot, schedule));
        lateSince = standing === 'rewrites' ? (lateSince ?? slot.bizdate) : undefined;
        if (lateSince === undefined) continue;
        const isLong = Math.abs(daysBetween(lateSince, slot.bizdate)) >= FEW_LATE_DAYS;
        const [late, rest] = isLong
          ? splitAtLast(match, slot, schedule, step, (each) => judge(each) === 'rewrites')
          : [spanOf(slot, schedule)];
        if (runs === undefined) pairs.rewritten.push(late);
        if (rest) open.unshift(rest);
        if (isLong) break;
      }
    }
    return pairs;
  }

  #standing(writer: Moment, reader: Moment): Standing {
    const time = timeOf(writer, this.#writer);
    const previous = settingAt(this.#writer, previousSlot(this.#writer, time) ?? time - DAY);
    const isSameBizdate = writer.bizdate <= reader.bizdate && slotsPerDay(this.#reader.cron) <= 1;
    const found = new Set<Standing>();
    for (const link of this.#rule.links) {
      const ofTable = this.#rule.links.filter(({ table }) => table === link.table);
      const written = ofTable.flatMap(({ partitions }) => partitions.map((values) => rowOf(values, previous)));
      for (const values of link.partitions) {
        const isOld = ({ row }: Partition) => written.some((other) => includes(other, row));
        const isOfPeriod = (partition: Partition) => this.isWithinPeriod(partition, values, writer, reader);
        const isOver = (partition: Partition) => isOld(partition) && !isOfPeriod(partition);
        for (const partition of partitionsAt(values, settingAt(this.#writer, time), isOver)) {
          const [isNew, isWithin] = [!isOld(partition), isOfPeriod(partition)];
          const isRead = this.reads(link, reader, partition.row);
          if (!isRead) found.add(isWithin ? 'nothing' : 'over');
          else if (!isWithin) found.add(isNew ? 'later' : 'over');
          else found.add(isNew || isSameBizdate ? 'awaited' : 'rewrites');
          if (!isNew && isWithin && isRead) break;
        }
      }
    }
    return (['awaited', 'rewrites', 'nothing', 'later'] as const).find((standing) => found.has(standing)) ?? 'over';
  }

  /** A run holds no data from after its own period, even in a partition for the whole month. */
  #endOfData(partition: Partition, values: PartitionValues, writer: Moment): WallClock {
    const runEnd = periodEnd(writer, this.#writer);
    const isWeekNumber = Object.values(values).some((value) =>
      contains(value, ([name]) => /^(?:weekofyear|quarter)$/.test(name)),
    );
    const period = isWeekNumber ? undefined : periodOfPartition(partition);
    if (!period) return runEnd;
    // A weekly run that writes last Monday's date means that whole week.
    const time = timeOf(writer, this.#writer);
    const [nextTime = time] = slotsAfter(this.#writer, time).take(1);
    const [own, next] = [time, nextTime].map((each) => [
      ...partitionsAt(values, settingAt(this.#writer, each)).take(2),
    ]);
    const nextStart = own?.length === 1 && next?.[0] ? periodOfPartition(next[0])?.start : undefined;
    return nextStart !== undefined && nextStart > period.end && nextStart <= runEnd
      ? nextStart
      : Math.min(period.end, runEnd);
  }
}

/** When the period that a slot covers ends, by the clock of its own zone. */
function periodEnd(slot: Moment, schedule: Schedule): WallClock {
  const times = schedule.cron === null ? [] : patternOf(schedule.cron).times;
  if (times.length <= 1) return midnightOf(slot.bizdate) + DAY;
  const grain = Math.min(HOUR, (times[1] ?? 0) - (times[0] ?? 0));
  return Math.floor(wallClockAt(timeOf(slot, schedule), schedule.timezone) / grain) * grain;
}

/** An instance from before a change of time zone keeps its bizdate, which its time may no longer give. */
export function timeOf({ bizdate, scheduledAt }: Moment, { timezone }: Schedule): number {
  const usual = bizdateOf(scheduledAt, timezone);
  return usual === bizdate ? scheduledAt : scheduledAt + daysBetween(usual, bizdate) * DAY;
}

interface Boundary {
  before: SlotSpan;
  onward: SlotSpan;
}

/** Divides all slots at the first that passes a test, which all later ones pass too. It lies near a bizdate. */
function firstSlot(schedule: Schedule, near: Day, passes: (slot: Moment) => boolean): Boundary {
  const isDaily = slotsPerDay(schedule.cron) <= 1;
  for (let bizdate = addDays(near, -2); ; bizdate = addDays(bizdate, 1)) {
    const own = slotsOn(schedule, bizdate);
    const times = own.length > 0 ? own : slotsOn({ ...schedule, cron: null }, bizdate);
    const index = times.findIndex((scheduledAt) => passes({ bizdate, scheduledAt }));
    const since = times[index];
    if (since === undefined) continue;
    const [before, onward] = [wholeDays(FIRST_DAY, bizdate), wholeDays(bizdate, LAST_DAY)];
    if (isDaily || index === 0) return { before: wholeDays(FIRST_DAY, addDays(bizdate, -1)), onward };
    return { before: { ...before, until: since - 1 }, onward: { ...onward, since } };
  }
}

/** Divides a span, from one of its slots on, after the last day whose slots pass. At the horizon it never ends. */
function splitAtLast(
  span: SlotSpan,
  start: Moment,
  schedule: Schedule,
  step: 1 | -1,
  passes: (slot: Moment) => boolean,
): [passing: SlotSpan, rest?: SlotSpan] {
  const [near, far] = step > 0 ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const dayAt = (days: number) => addDays(start.bizdate, days * step);
  const upTo = (day: Day) => ({ ...span, [near]: start.bizdate, [far]: day });
  const isEndless = span[far] === FIRST_DAY || span[far] === LAST_DAY;
  const most = isEndless ? HORIZON_DAYS : Math.abs(daysBetween(start.bizdate, span[far]));
  const passesUpTo = (days: number) =>
    slotsIn(schedule, [upTo(dayAt(days))], step > 0 ? -1 : 1)
      .take(1)
      .every(passes);
  if (passesUpTo(most)) return [upTo(span[far])];
  const days = lastPassing(most, passesUpTo);
  return [upTo(dayAt(days)), { ...span, [near]: dayAt(days + 1) }];
}

function spanOf({ bizdate, scheduledAt }: Moment, schedule: Schedule): SlotSpan {
  const day = wholeDays(bizdate, bizdate);
  return slotsPerDay(schedule.cron) <= 1 ? day : { ...day, since: scheduledAt, until: scheduledAt };
}

/** The cron's slots in these spans, from the end that `step` starts at. That end must not be open. */
export function* slotsIn(schedule: Schedule, spans: readonly SlotSpan[], step: 1 | -1): Generator<Moment> {
  for (const { from, to, since, until } of spans) {
    let bizdate = step > 0 ? from : to;
    for (let days = 0; bizdate >= from && bizdate <= to && days <= HORIZON_DAYS; days++) {
      const times = slotsOn(schedule, bizdate).filter((time) => time >= since && time <= until);
      for (const scheduledAt of step > 0 ? times : times.reverse()) yield { bizdate, scheduledAt };
      bizdate = addDays(bizdate, step);
    }
  }
}
