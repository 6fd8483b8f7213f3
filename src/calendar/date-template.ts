// Text that stands for any slot, such as `log_${yyyymmdd}`. Each date in it has one spelling, however a user wrote it:
// `${bizdate}` and `$[yyyymmdd-1]` are both `${yyyymmdd}`. Versions store templates, so that spelling never changes.
import { BoundedCache } from '../base/bounded-cache.ts';
import { DAY, SECOND } from '../base/duration.ts';
import {
  type DateExpression,
  dateAt,
  parseBizdateExpression,
  parseSlotExpression,
  shiftedTime,
  showsTimeOfDay,
} from './date-expression.ts';
import { type DateFormat, fieldsOf, formatDate, risesBetween, tokenOf } from './date-format.ts';

/** Plain text and dates. Undefined stands for a `${name}` that is no date, such as a secret. */
type Part = string | DateExpression | undefined;

const REFERENCE = /\$\{([^{}]*)\}/;
const parsed = new BoundedCache<string, Part[]>(10_000);

export function templateOf(date: DateExpression): string {
  const runs: (DateFormat | string)[] = [];
  for (const [index, part] of date.format.entries()) {
    const [last, next] = [runs.at(-1), date.format[index + 1]];
    const isSeparator = 'literal' in part && /^[-_/:. ]$/.test(part.literal) && next && 'field' in next;
    if (Array.isArray(last) && ('field' in part || isSeparator)) last.push(part);
    else runs.push('field' in part ? [part] : part.literal);
  }
  return runs.map((run) => (typeof run === 'string' ? run : `\${${spelled({ ...date, format: run })}}`)).join('');
}

export function datesIn(template: string): DateExpression[] {
  return template.includes('${') ? partsOf(template).filter((part) => typeof part === 'object') : [];
}

export function hasDate(template: string): boolean {
  return datesIn(template).length > 0;
}

/** With `filler` in place of each date. */
export function replaceDates(template: string, filler: string): string {
  return template.replace(new RegExp(REFERENCE, 'g'), (reference) => (hasDate(reference) ? filler : reference));
}

/** The text for one slot. Undefined if it holds a name that is no date. */
export function fillTemplate(template: string, scheduledAt: number, timezone: string): string | undefined {
  let text = '';
  for (const part of partsOf(template)) {
    if (part === undefined) return undefined;
    text += typeof part === 'string' ? part : dateAt(part, scheduledAt, timezone);
  }
  return text;
}

/** Two texts between which that of any slot from one time to another lies. Undefined if there are none. */
export function boundsOver(template: string, from: number, to: number, timezone: string): [string, string] | undefined {
  let [low, high] = ['', ''];
  for (const part of partsOf(template)) {
    const bounds = typeof part === 'string' ? [part, part] : part && boundsOfDate(part, from, to, timezone);
    if (!bounds) return undefined;
    [low, high] = [low + bounds[0], high + bounds[1]];
  }
  return [low, high];
}

/** A field that starts again in between, as the hour does over several days, may have any of its values. */
function boundsOfDate(date: DateExpression, from: number, to: number, timezone: string): string[] | undefined {
  const fields = fieldsOf(date.format);
  const [first, last] = [shiftedTime(date, from, timezone), shiftedTime(date, to, timezone)];
  if (risesBetween(fields, first, last)) return [first, last].map((wall) => formatDate(date.format, wall));
  if (fields.includes('hour12') || fields.includes('shortYear')) return undefined;
  const [firstYear, lastYear] = [new Date(first).getUTCFullYear(), new Date(last).getUTCFullYear()];
  return [Date.UTC(firstYear, 0), Date.UTC(lastYear + 1, 0) - SECOND].map((wall) => formatDate(date.format, wall));
}

function partsOf(template: string): Part[] {
  return parsed.get(template, () =>
    template.split(REFERENCE).map((piece, index) => (index % 2 === 0 ? piece : dateOf(piece))),
  );
}

function dateOf(inside: string): DateExpression | undefined {
  try {
    return inside.startsWith('[') ? parseSlotExpression(inside.slice(1, -1)) : parseBizdateExpression(inside);
  } catch {
    return undefined;
  }
}

/** As a format for the bizdate where that can say it, and otherwise as one for the slot, in brackets. */
function spelled(date: DateExpression): string {
  const { format, elapsed, onCalendar, months, afterMonths } = date;
  const text = format.map((part) => ('field' in part ? tokenOf(part.field) : part.literal)).join('');
  const fields = fieldsOf(format);
  if (!showsTimeOfDay(date) && afterMonths === 0) {
    if (months === 0 && fields.includes('day')) return text + signed(onCalendar / DAY + 1);
    if (onCalendar === -DAY && !fields.includes('day') && (months === 0 || fields.includes('month')))
      return text + signed(months);
  }
  const inDays = (ms: number) => (ms % DAY === 0 ? signed(ms / DAY) : `${signed(ms / SECOND)}/${DAY / SECOND}`);
  const shifted = text + inDays(elapsed) + inDays(onCalendar);
  return `[${months === 0 && afterMonths === 0 ? shifted : `add_months(${shifted},${months})${inDays(afterMonths)}`}]`;
}

function signed(amount: number): string {
  return amount === 0 ? '' : `${amount > 0 ? '+' : ''}${amount}`;
}
