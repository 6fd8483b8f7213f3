import { IANAZone } from 'luxon';
import { BoundedCache } from '../base/bounded-cache.ts';
import { DAY, MINUTE } from '../base/duration.ts';

/** What a zone's clocks show, as the epoch milliseconds at which clocks in UTC show the same. */
export type WallClock = number;

export function wallClockAt(instant: number, timezone: string): WallClock {
  return instant + offsetAt(instant, timezone);
}

/** When the zone's clocks show this, ascending: never if they skip it, and twice if they repeat it. */
export function instantsAt(wall: WallClock, timezone: string): number[] {
  const [before, after] = offsetsAround(wall, timezone);
  if (before === after) return [wall - before];
  return [wall - before, wall - after].filter((instant) => wallClockAt(instant, timezone) === wall);
}

/** The offsets in force a day before and a day after. They differ near a change of the clocks. */
export function offsetsAround(wall: WallClock, timezone: string): [before: number, after: number] {
  return [offsetAt(wall - DAY, timezone), offsetAt(wall + DAY, timezone)];
}

/** The 31st of a month becomes the last day of a shorter one. */
export function addMonths(wall: WallClock, months: number): WallClock {
  if (months === 0) return wall;
  const date = new Date(wall);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}

interface OffsetsOfDay {
  before: number;
  after: number;
  changesAt: number;
}

const zones = new BoundedCache<string, BoundedCache<number, OffsetsOfDay>>(64);

/** Milliseconds ahead of UTC. Luxon asks Intl each time, which is slow, so the answers are kept by UTC day. */
export function offsetAt(instant: number, timezone: string): number {
  if (timezone === 'UTC') return 0;
  const day = Math.floor(instant / DAY);
  const days = zones.get(timezone, () => new BoundedCache(20_000));
  const { before, after, changesAt } = days.get(day, () => offsetsOfDay(day * DAY, timezone));
  return instant < changesAt ? before : after;
}

function offsetsOfDay(start: number, timezone: string): OffsetsOfDay {
  const zone = IANAZone.create(timezone);
  const offset = (instant: number) => Math.round(zone.offset(instant) * MINUTE);
  let [low, high] = [start, start + DAY];
  const [before, after] = [offset(low), offset(high)];
  while (before !== after && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offset(middle) === before) low = middle;
    else high = middle;
  }
  return { before, after, changesAt: high };
}
