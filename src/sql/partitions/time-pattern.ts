// The patterns of `date_format` and `to_date`, such as `yyyy-MM-dd HH`.
import { BoundedCache } from '../../base/bounded-cache.ts';
import { type DateFormat, type Field, fieldsOf, formatDate, risesBetween } from '../../calendar/date-format.ts';
import type { WallClock } from '../../calendar/wall-clock.ts';
import { wallClockOf } from './values.ts';

export interface TimePattern {
  format(wall: WallClock): string;
  /** Null for text that does not fit. */
  parse(text: string): WallClock | null;
  /** Whether its text only rises from one time to the other. */
  rises(from: WallClock, to: WallClock): boolean;
}

const FIELDS: Record<string, Field> = { y: 'year', M: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' };
const ORDER = Object.values(FIELDS);
const PIECE = /'([^']*)'|([a-zA-Z])\2*|[^[\]{}#]/gsy;

const known = new BoundedCache<string, [TimePattern | undefined]>(1000);

/** Undefined for one with letters that this does not know, such as the names of months. */
export function timePattern(pattern: string): TimePattern | undefined {
  return known.get(pattern, () => [compile(pattern)])[0];
}

function compile(pattern: string): TimePattern | undefined {
  const pieces = [...pattern.matchAll(PIECE)].map(([text, quoted, letter]) => {
    const field = text === 'yy' ? 'shortYear' : letter && FIELDS[letter];
    const isKnown = !letter || (field && text.length <= (letter === 'y' ? 4 : 2));
    const part: DateFormat[number] = field ? { field } : { literal: quoted === '' ? "'" : (quoted ?? text) };
    return { part, length: text.length, isKnown, isUnpadded: Boolean(field) && text.length === 1 };
  });
  const isWhole = pieces.reduce((length, piece) => length + piece.length, 0) === pattern.length;
  if (!isWhole || pieces.some(({ isKnown }) => !isKnown)) return undefined;
  const fields = fieldsOf(pieces.map(({ part }) => part));
  const source = pieces.map(({ part, isUnpadded }) => {
    if ('literal' in part) return part.literal.replace(/[^\w ]/g, '\\$&');
    return part.field === 'year' ? '(\\d{4})' : isUnpadded ? '(\\d\\d?)' : '(\\d\\d)';
  });
  const matcher = new RegExp(`^${source.join('')}$`);
  const format = (wall: WallClock) =>
    pieces.map(({ part, isUnpadded }) => formatDate([part], wall).replace(isUnpadded ? /^0(?=.)/ : /^$/, '')).join('');
  return {
    format,
    parse(text) {
      const digits = matcher.exec(text)?.slice(1).map(Number);
      if (!digits) return null;
      const [year, ...rest] = ORDER.map((field) => digits[fields.indexOf(field)]);
      const shortYear = digits[fields.indexOf('shortYear')];
      return wallClockOf(year ?? (shortYear === undefined ? 1970 : 2000 + shortYear), ...rest);
    },
    rises: (from, to) =>
      risesBetween(fields, from, to) && (from === to || !pieces.some(({ isUnpadded }) => isUnpadded)),
  };
}
