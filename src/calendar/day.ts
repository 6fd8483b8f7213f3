import { BoundedCache } from '../base/bounded-cache.ts';
import { DAY } from '../base/duration.ts';
import { UsageError } from '../base/errors.ts';
import type { Day } from './schedule.ts';
import { type WallClock, wallClockAt } from './wall-clock.ts';

const SEPARATED = /^(?<year>\d{4})([-/])(?<month>\d\d?)\2(?<date>\d\d?)$/;
const COMPACT = /^(?<year>\d{4})(?<month>\d\d)(?<date>\d\d)$/;

export function parseDay(text: string, now: number, timezone: string): Day {
  const written = text.trim().toLowerCase();
  if (written === 'today') return dayOf(now, timezone);
  if (written === 'yesterday') return bizdateOf(now, timezone);
  const day = spelledDay(written);
  if (day === undefined) {
    throw new UsageError(`\`${text}\` is not a date. Write it as 2015-05-17, 20150517, 2015/5/17, yesterday or today.`);
  }
  return day;
}

/** The day that digits spell, or undefined for other text. A day that the calendar lacks is an error. */
export function spelledDay(text: string): Day | undefined {
  const parts = (SEPARATED.exec(text) ?? COMPACT.exec(text))?.groups;
  if (!parts) return undefined;
  const day = `${parts.year}-${parts.month?.padStart(2, '0')}-${parts.date?.padStart(2, '0')}`;
  if (Number.isNaN(midnightOf(day)) || dayShownBy(midnightOf(day)) !== day) {
    throw new UsageError(
      `There is no date \`${text}\`. Check the month and the day, which follow the year in that order.`,
    );
  }
  return day;
}

export function addDays(day: Day, n: number): Day {
  return dayShownBy(midnightOf(day) + n * DAY);
}

export function earlierDay(one: Day, other: Day): Day {
  if (one < other) return one;
  return other;
}

export function laterDay(one: Day, other: Day): Day {
  return earlierDay(one, other) === one ? other : one;
}

/** Negative when `to` is the earlier day. */
export function daysBetween(from: Day, to: Day): number {
  return (midnightOf(to) - midnightOf(from)) / DAY;
}

/** Both ends included. Empty when `to` is the earlier day. */
export function dayRange(from: Day, to: Day): Day[] {
  return Array.from({ length: daysBetween(from, to) + 1 }, (_, n) => addDays(from, n));
}

export function dayOf(instant: number, timezone: string): Day {
  return dayShownBy(wallClockAt(instant, timezone));
}

export function bizdateOf(instant: number, timezone: string): Day {
  return dayShownBy(wallClockAt(instant, timezone) - DAY);
}

export function midnightOf(day: Day): WallClock {
  return Date.parse(day);
}

const days = new BoundedCache<number, Day>(20_000);

export function dayShownBy(wall: WallClock): Day {
  return days.get(Math.floor(wall / DAY), () => new Date(wall).toISOString().slice(0, 10));
}
