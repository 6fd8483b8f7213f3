import { UsageError } from '../base/errors.ts';
import type { WallClock } from './wall-clock.ts';

/** Where each field stands in an ISO time. */
const FIELDS = {
  year: [0, 4],
  shortYear: [2, 4],
  month: [5, 7],
  day: [8, 10],
  hour: [11, 13],
  hour12: [11, 13],
  minute: [14, 16],
  second: [17, 19],
} as const;

export type Field = keyof typeof FIELDS;
export type DateFormat = ({ field: Field } | { literal: string })[];

const TOKENS: Record<string, Field> = {
  yyyy: 'year',
  yy: 'shortYear',
  mm: 'month',
  dd: 'day',
  hh24: 'hour',
  hh12: 'hour12',
  hh: 'hour12',
  mi: 'minute',
  ss: 'second',
};
const PART = new RegExp(`(?<token>${Object.keys(TOKENS).join('|')})|'(?<quoted>[^']*)'|.`, 'gis');

/** Reads `yyyymmddhh24miss`, and Java's `yyyy-MM-dd HH:mm:ss`. Undefined for text that is not a format. */
export function parseDateFormat(text: string): DateFormat | undefined {
  const java = /MM|HH/.test(text);
  const format: DateFormat = [];
  for (const { 0: part, groups } of text.matchAll(PART)) {
    const field = groups?.token && fieldOf(groups.token, java);
    if (field) format.push({ field });
    else if (/^[a-zA-SU-Y()]$/.test(part)) return undefined;
    else format.push({ literal: groups?.quoted ?? part });
  }
  if (java && /yy[^a-z]?mm[^a-z]?dd/i.test(text) && !text.includes('MM')) {
    throw new UsageError('beside `HH`, `mm` is the minute. Write `MM` for the month.');
  }
  return fieldsOf(format).length > 0 ? format : undefined;
}

export function fieldsOf(format: DateFormat): Field[] {
  return format.flatMap((part) => ('field' in part ? [part.field] : []));
}

export function formatDate(format: DateFormat, wall: WallClock): string {
  const iso = new Date(wall).toISOString();
  return format.map((part) => ('field' in part ? digitsOf(part.field, iso) : part.literal)).join('');
}

/** The token that `parseDateFormat` reads as this field. */
export function tokenOf(field: Field): string {
  return Object.keys(TOKENS).find((token) => TOKENS[token] === field) ?? '';
}

const BY_SIZE: (Field | undefined)[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/**
 * Whether text with these fields only rises from one time to a later one. `yyyymmdd` always does, and `dd` does within
 * a month.
 */
export function risesBetween(fields: readonly Field[], from: WallClock, to: WallClock): boolean {
  const [early, late] = [new Date(from).toISOString(), new Date(to).toISOString()];
  const differs = (field: Field | undefined) => field && digitsOf(field, early) !== digitsOf(field, late);
  const largest = BY_SIZE.findIndex(differs);
  const sizeOf = (field: Field) =>
    BY_SIZE.indexOf(field === 'shortYear' ? 'year' : field === 'hour12' ? 'hour' : field);
  const changing = largest < 0 ? [] : fields.filter((field) => sizeOf(field) >= largest);
  return changing.every((field, index) => field === BY_SIZE[largest + index]);
}

function fieldOf(token: string, java: boolean): Field | undefined {
  if (token === 'HH') return 'hour';
  return java && token === 'mm' ? 'minute' : TOKENS[token.toLowerCase()];
}

function digitsOf(field: Field, iso: string): string {
  const digits = iso.slice(...FIELDS[field]);
  return field === 'hour12' ? String(Number(digits) % 12 || 12).padStart(2, '0') : digits;
}
