// Spark's values and its casts between them, as far as filters on dates need them.
import { DAY } from '../../base/duration.ts';
import type { WallClock } from '../../calendar/wall-clock.ts';

/** A plain number is an integer. */
export type Value = null | boolean | string | number | Typed | Interval;

/** A date is its midnight, and a timestamp what the session's clock shows. */
export interface Typed {
  type: 'double' | 'date' | 'timestamp';
  value: number;
}

export interface Interval {
  type: 'interval';
  months: number;
  ms: number;
  /** It has a unit below a day, so it turns a date into a timestamp. */
  hasTime: boolean;
}

export type Type = 'boolean' | 'string' | 'int' | Typed['type'] | 'interval';

/** What Spark's cast to a date or a timestamp takes. */
const TIME_TEXT = /^\+?(\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const CLOCK_TEXT = /^(?:(\d\d?)(?::(\d\d?)(?::(\d\d?)(\.\d*)?)?)?)?$/;

export function typeOf(value: NonNullable<Value>): Type {
  if (typeof value === 'object') return value.type;
  return typeof value === 'number' ? 'int' : typeof value === 'string' ? 'string' : 'boolean';
}

export function date(wall: WallClock): Typed {
  return { type: 'date', value: Math.floor(wall / DAY) * DAY };
}

export function timestamp(wall: WallClock): Typed {
  return { type: 'timestamp', value: wall };
}

/** Null where Spark gives null or fails, and undefined where this cannot tell. */
export function convert(value: NonNullable<Value>, to: Type): Value | undefined {
  if (typeOf(value) === to) return value;
  if (to === 'string') return textOf(value);
  if (typeof value === 'string') return fromText(value.trim(), to);
  if (typeof value === 'number') return to === 'double' ? { type: to, value } : undefined;
  if (typeof value === 'boolean' || value.type === 'interval') return undefined;
  if (value.type === 'double') return to === 'int' ? Math.trunc(value.value) : undefined;
  return to === 'date' ? date(value.value) : to === 'timestamp' ? timestamp(value.value) : undefined;
}

/** The type in which Spark compares two values. */
export function commonType(left: Type, right: Type): Type | undefined {
  if (left === right || right === 'string') return left;
  if (left === 'string') return right;
  const both = (a: Type, b: Type) => (left === a && right === b) || (left === b && right === a);
  return both('int', 'double') ? 'double' : both('date', 'timestamp') ? 'timestamp' : undefined;
}

/** What a value is ordered by, among those of its type. */
export function rankOf(value: NonNullable<Value>): string | number {
  if (typeof value !== 'object') return typeof value === 'boolean' ? Number(value) : value;
  return value.type === 'interval' ? value.months * 30 * DAY + value.ms : value.value;
}

export function textOf(value: NonNullable<Value>): string | undefined {
  if (typeof value !== 'object') return String(value);
  if (value.type === 'interval') return undefined;
  if (value.type === 'double')
    return Math.abs(value.value) < 1e7 ? String(value.value).replace(/^-?\d+$/, '$&.0') : undefined;
  const iso = Math.abs(value.value) < 2.6e14 ? new Date(value.value).toISOString() : '+';
  if (!/^\d/.test(iso)) return undefined;
  return value.type === 'date'
    ? iso.slice(0, 10)
    : iso
        .slice(0, 23)
        .replace('T', ' ')
        .replace(/\.?0*$/, (end) => (end[0] === '.' ? '' : end));
}

/** Null for a time that the calendar lacks. */
export function wallClockOf(year: number, month = 1, day = 1, hour = 0, minute = 0, second = 0): WallClock | null {
  const time = new Date(0);
  time.setUTCFullYear(year, month - 1, day);
  const isReal =
    time.getUTCMonth() === month - 1 && time.getUTCDate() === day && hour < 24 && minute < 60 && second < 60;
  return isReal ? time.getTime() + ((hour * 60 + minute) * 60 + second) * 1000 : null;
}

function fromText(text: string, to: Type): Value | undefined {
  if (to === 'int') return /^[+-]?\d{1,15}(?:\.\d*)?$/.test(text) ? Math.trunc(Number(text)) : null;
  if (to === 'double') return /^[+-]?(?:\d+\.?\d*|\.\d+)$/.test(text) ? { type: to, value: Number(text) } : null;
  if (to !== 'date' && to !== 'timestamp') return undefined;
  const [, year, month = 1, day = 1, rest = ''] = TIME_TEXT.exec(text) ?? [];
  if (!year) return null;
  const clock = CLOCK_TEXT.exec(to === 'date' ? '' : rest);
  // A zone or an offset may follow the time.
  if (!clock) return undefined;
  const [, hour = 0, minute = 0, second = 0, fraction = 0] = clock;
  const wall = wallClockOf(+year, +month, +day, +hour, +minute, +second + (+fraction || 0));
  return wall === null ? null : { type: to, value: wall };
}
