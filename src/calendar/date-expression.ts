import { DAY, SECOND } from '../base/duration.ts';
import { UsageError } from '../base/errors.ts';
import { type DateFormat, type Field, fieldsOf, formatDate, parseDateFormat } from './date-format.ts';
import { addMonths, type WallClock, wallClockAt } from './wall-clock.ts';

/** A format for the time of a slot, after these shifts in this order. Lengths are in milliseconds. */
export interface DateExpression {
  format: DateFormat;
  /** Fractions of a day move in elapsed time and whole days on the calendar, so that both hold when the clocks change. */
  elapsed: number;
  onCalendar: number;
  months: number;
  afterMonths: number;
}

const TERM = String.raw`\d+(?:\.\d+)?(?:\s*[*/]\s*\d+)*`;
const LAST_OFFSET = new RegExp(String.raw`([+-])\s*(${TERM})$`);
const ADD_MONTHS = /^add_months\s*\((?<inner>[^,]*),(?<months>[^,]*)\)$/i;
const TIME_FIELDS: Field[] = ['hour', 'hour12', 'minute', 'second'];

/** Keeps every result inside years of four digits. */
const MAX_YEARS = 900;

/** The inside of `${…}`: a format for the bizdate, with offsets in its finest unit. Undefined if it is no such thing. */
export function parseBizdateExpression(text: string): DateExpression | undefined {
  const { rest, offsets } = splitOffsets(text);
  const format = parseDateFormat(rest);
  if (!format) return undefined;
  const fields = fieldsOf(format);
  if (fields.some((field) => TIME_FIELDS.includes(field))) {
    throw new UsageError(`the bizdate has no time of day. Write \`$[${text}]\` for the time of the slot.`);
  }
  const amount = wholeSum(offsets);
  const days = fields.includes('day') ? amount : 0;
  const months = (amount - days) * (fields.includes('month') ? 1 : 12);
  assertNear([days], months);
  return { format, elapsed: 0, onCalendar: (days - 1) * DAY, months, afterMonths: 0 };
}

/** The inside of `$[…]`: a format for the slot's time, with offsets in days. Undefined if it is no such thing. */
export function parseSlotExpression(text: string): DateExpression | undefined {
  const outer = splitOffsets(text);
  const call = ADD_MONTHS.exec(outer.rest)?.groups;
  const inner = call ? splitOffsets(call.inner ?? '') : outer;
  const count = splitOffsets((call?.months ?? '').trim().replace(/^\d/, '+$&'));
  const format = parseDateFormat(inner.rest);
  if (!format || count.rest !== '' || (call && count.offsets.length === 0)) return undefined;
  const months = wholeSum(count.offsets);
  const afterMonths = call ? outer.offsets : [];
  assertNear([...inner.offsets, ...afterMonths], months);

  const elapsed = inMilliseconds(inner.offsets.filter((days) => !Number.isInteger(days)));
  const onCalendar = inMilliseconds(inner.offsets.filter(Number.isInteger));
  return { format, elapsed, onCalendar, months, afterMonths: inMilliseconds(afterMonths) };
}

export function dateAt(expression: DateExpression, scheduledAt: number, timezone: string): string {
  return formatDate(expression.format, shiftedTime(expression, scheduledAt, timezone));
}

export function shiftedTime(expression: DateExpression, scheduledAt: number, timezone: string): WallClock {
  const { elapsed, onCalendar, months, afterMonths } = expression;
  return addMonths(wallClockAt(scheduledAt + elapsed, timezone) + onCalendar, months) + afterMonths;
}

/** Whether two slots of one bizdate can get different text from it. */
export function showsTimeOfDay({ format, elapsed, afterMonths }: DateExpression): boolean {
  return elapsed !== 0 || afterMonths % DAY !== 0 || fieldsOf(format).some((field) => TIME_FIELDS.includes(field));
}

function splitOffsets(text: string): { rest: string; offsets: number[] } {
  const offsets: number[] = [];
  let rest = text.trim();
  for (let last = LAST_OFFSET.exec(rest); last; last = LAST_OFFSET.exec(rest)) {
    const [written, sign, term = ''] = last;
    rest = rest.slice(0, last.index).trimEnd();
    if (/^0\d/.test(term) && /^(yy|mm|dd|hh)/i.test(rest)) {
      throw new UsageError(`\`${written}\` may be text or an offset. Put text after the bracket, or drop the zero.`);
    }
    offsets.push((sign === '-' ? -1 : 1) * product(term));
  }
  if (/[+-]$/.test(rest))
    throw new UsageError('a number is missing after the sign. Add it, or put text after the bracket.');
  return { rest, offsets };
}

function product(term: string): number {
  const [first, ...steps] = term.split(/(?=[*/])/);
  return steps.reduce((value, step) => {
    const operand = Number(step.slice(1));
    return step.startsWith('*') ? value * operand : value / operand;
  }, Number(first));
}

function wholeSum(offsets: number[]): number {
  if (!offsets.every(Number.isInteger)) {
    throw new UsageError('the offset must be a whole number. For part of a day, write it as in `$[yyyymmdd-1/24]`.');
  }
  return sum(offsets);
}

function assertNear(days: number[], months: number): void {
  const years = sum(days.map(Math.abs)) / 365 + Math.abs(months) / 12;
  if (!(years <= MAX_YEARS)) throw new UsageError(`the offset is out of range. Keep it within ${MAX_YEARS} years.`);
}

function inMilliseconds(days: number[]): number {
  return Math.round((sum(days) * DAY) / SECOND) * SECOND;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
