// The stretch of time that a partition's value names: `202603` is March, and `2026-03-10 05` an hour.
import { DAY, HOUR, MINUTE, SECOND } from '../../base/duration.ts';
import { addMonths, type WallClock } from '../../calendar/wall-clock.ts';
import { convert, rankOf, textOf, typeOf, type Value, wallClockOf } from './values.ts';

/** `['@next', value]` is the value after it, as `>` takes it: the next day for a day, and the next month for a month. */
export const NEXT = '@next';
export const PREVIOUS = '@previous';
/** `['@spelled like', value, day]` is that day in the value's format. */
export const SPELLED_LIKE = '@spelled like';

export interface Period {
  start: WallClock;
  /** The first moment after it. */
  end: WallClock;
}

/** Of a day, an hour, a minute and a second. */
const LENGTHS = [DAY, HOUR, MINUTE, SECOND];
const TIME = /(?<!\d)((?:19|2\d)\d\d)((?:\D?\d\d){0,5})(?!\d)/;

/** Of one value, or of several such as a year, a month and a day. Undefined if they spell no time. */
export function periodOf(values: readonly NonNullable<Value>[]): Period | undefined {
  const texts = values.map((value) => (textOf(value) ?? '').replace(/^\d$/, '0$&'));
  const fields = fieldsOf(texts.filter((text) => /\d/.test(text)).join('-'));
  const start = fields && wallClockOf(...fields);
  return fields && typeof start === 'number' ? { start, end: moved(start, fields.length, 1) } : undefined;
}

/** The next or the previous value in the same format. A small number moves by one. */
export function stepped(value: NonNullable<Value>, step: number): Value | undefined {
  const text = textOf(value) ?? '';
  const fields = fieldsOf(text);
  const start = fields && wallClockOf(...fields);
  if (fields && typeof start === 'number') return inFormatOf(value, moved(start, fields.length, step));
  if (typeof value === 'number') return value + step;
  return /^\d\d$/.test(text) ? String(Math.max(Number(text) + step, 0)).padStart(2, '0') : undefined;
}

/** A day, written as `like` is. With hours it is that day's last. */
export function respelled(like: NonNullable<Value>, day: NonNullable<Value>): Value | undefined {
  const midnight = convert(day, 'date');
  return midnight ? inFormatOf(like, Number(rankOf(midnight)) + DAY - SECOND) : undefined;
}

function fieldsOf(text: string): [year: number, ...others: number[]] | undefined {
  const [, year, rest = ''] = TIME.exec(text) ?? [];
  return year ? [Number(year), ...(rest.match(/\d\d/g) ?? []).map(Number)] : undefined;
}

function moved(start: WallClock, fieldCount: number, step: number): WallClock {
  if (fieldCount <= 2) return addMonths(start, step * (fieldCount === 1 ? 12 : 1));
  return start + step * (LENGTHS[fieldCount - 3] ?? 0);
}

function inFormatOf(like: NonNullable<Value>, wall: WallClock): Value | undefined {
  const text = textOf(like) ?? '';
  if (!TIME.test(text)) return undefined;
  const digits = [...new Date(wall).toISOString().replace(/\D/g, '')];
  return convert(
    text.replace(TIME, (time) => time.replace(/\d/g, () => digits.shift() ?? '0')),
    typeOf(like),
  );
}
