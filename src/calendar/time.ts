import { DateTime, FixedOffsetZone } from 'luxon';
import { DAY, MINUTE } from '../base/duration.ts';
import { UsageError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { spelledDay } from './day.ts';
import { instantsAt, offsetAt, wallClockAt } from './wall-clock.ts';

const TIME = /^(?<date>[\d/-]+)(?:(?:T| +)(?<clock>\d[\d:.]*) *(?<offset>Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/i;

/** Accepts a zone only in its own capitals, since Spark gets the same name and is strict about them. */
export function assertTimezone(name: string): void {
  if (name === 'UTC') return;
  const resolved = resolveZone(name);
  const miscased = /(^|\/)[a-z]/.test(name) || (resolved !== name && resolved?.toLowerCase() === name.toLowerCase());
  if (resolved !== undefined && !miscased) return;
  const zones = ['UTC', ...Intl.supportedValuesOf('timeZone')];
  const city = name.replace(/^.*\//, '').replaceAll(' ', '_').toLowerCase();
  const nearest = resolved ?? zones.find((zone) => zone.toLowerCase().endsWith(`/${city}`));
  const remedy = nearest ? ` Did you mean \`${nearest}\`?` : didYouMean(name, zones);
  throw new UsageError(`Unknown time zone \`${name}\`.${remedy || ' Use an IANA name, such as Asia/Shanghai or UTC.'}`);
}

export function hostTimezone(): string {
  return resolveZone(new Intl.DateTimeFormat('en-US').resolvedOptions().timeZone ?? 'UTC') ?? 'UTC';
}

/** A time with no offset is in `timezone`. Where the clocks there repeat it, it is the first of the two. */
export function parseTime(text: string, timezone: string): number {
  const { date = '', clock = '00:00', offset } = TIME.exec(text.trim())?.groups ?? {};
  const iso = `${spelledDay(date)}T${clock.replace(/^\d:/, '0$&')}${offset ?? 'Z'}`;
  const parsed = DateTime.fromISO(iso, { zone: 'utc', locale: 'en-US' });
  if (!parsed.isValid) {
    throw new UsageError(`\`${text}\` is not a time. Write it as "2015-05-18 00:30" or 2015-05-18T00:30:00+08:00.`);
  }
  const instant = offset ? parsed.toMillis() : instantsAt(parsed.toMillis(), timezone)[0];
  if (instant === undefined) {
    throw new UsageError(
      `\`${text}\` does not exist in ${timezone}: the clocks skip it. Give a time after the change.`,
    );
  }
  return instant;
}

/** Such as `2015-05-18T00:30:00+08:00`. */
export function isoTime(instant: number, timezone: string, precision: 'seconds' | 'milliseconds' = 'seconds'): string {
  const minutes = Math.round(offsetAt(instant, timezone) / MINUTE);
  const local = new Date(instant + minutes * MINUTE).toISOString().slice(0, precision === 'seconds' ? 19 : 23);
  return local + FixedOffsetZone.instance(minutes).formatOffset(instant, 'short');
}

/** Such as `08:41`. */
export function clockTime(instant: number, timezone: string, seconds = false): string {
  const wall = wallClockAt(instant, timezone);
  const second = Math.floor((wall - Math.floor(wall / DAY) * DAY) / 1000);
  const time = `${twoDigits(Math.floor(second / 3600))}:${twoDigits(Math.floor(second / 60) % 60)}`;
  return seconds ? `${time}:${twoDigits(second % 60)}` : time;
}

function twoDigits(count: number): string {
  return count < 10 ? `0${count}` : `${count}`;
}

function resolveZone(name: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** A slot's time of day, with seconds only if its cron has them. */
export function slotTime(scheduledAt: number, timezone: string): string {
  return clockTime(scheduledAt, timezone, scheduledAt % MINUTE !== 0);
}
