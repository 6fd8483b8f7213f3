// The functions of Spark that people use on dates, with Spark's meaning. Each gives null if an argument is null.
import { DAY, HOUR, MINUTE, SECOND } from '../../base/duration.ts';
import { addMonths, instantsAt, offsetAt, type WallClock, wallClockAt } from '../../calendar/wall-clock.ts';
import { timePattern } from './time-pattern.ts';
import { convert, date, type Interval, type Type, timestamp, type Value, wallClockOf } from './values.ts';

/** Arguments arrive converted to their types: a date, a timestamp and a double as a plain number. */
type Argument = string | number;

export interface SqlFunction {
  /** Of its arguments. The last stands for any further ones. */
  types: Type[];
  /** Undefined where this cannot tell. `zone` is the session's. */
  call(args: never[], zone: string): Value | undefined;
  /** Whether its result only rises as its arguments go from `low` to `high`. By default it always does. */
  rises?(low: never[], high: never[]): boolean;
  /** The argument with which it falls instead. */
  fallsWith?: number;
}

export const FULL_TIME = 'yyyy-MM-dd HH:mm:ss';
const WEEK = 7 * DAY;
const UNITS: Record<string, number> = { week: WEEK, day: DAY, hour: HOUR, minute: MINUTE, second: SECOND };
const MONTHS: Record<string, number> = { year: 12, quarter: 3, month: 1 };
const UNIT_NAMES: Record<string, string> = { yyyy: 'year', yy: 'year', mm: 'month', mon: 'month', dd: 'day' };
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

function define<Args extends (Argument | undefined)[]>(
  types: string,
  call: (args: Args, zone: string) => Value | undefined,
  more: { rises?(low: Args, high: Args): boolean; fallsWith?: number } = {},
): SqlFunction {
  return { types: types.split(' ') as Type[], call, ...more } as unknown as SqlFunction;
}

const never = { rises: () => false };
const sameFrom = (index: number) => (low: unknown[], high: unknown[]) =>
  low.every((each, at) => at < index || each === high[at]);
/** For a function of one changing argument, the first. */
const inFirst = { rises: sameFrom(1) };
/** For a function that keeps the order of texts of one length, as long as its other arguments stay. */
const inText = <Args extends [string, ...(Argument | undefined)[]]>(test: (low: Args, high: Args) => boolean) => ({
  rises: (low: Args, high: Args) => low[0].length === high[0].length && sameFrom(1)(low, high) && test(low, high),
});

/** A field of a time, such as its month, which rises only within a larger unit. */
function field(type: Type, within: string | undefined, read: (time: Date, wall: WallClock) => number): SqlFunction {
  const rises = ([low]: [number], [high]: [number]) => !within || startOf(low, within) === startOf(high, within);
  return define<[number]>(type, ([wall]) => read(new Date(wall), wall), { rises });
}

const FUNCTIONS = new Map<string, SqlFunction>(
  Object.entries({
    date_add: define<[number, number]>('date int', ([day, days]) => date(day + days * DAY)),
    date_sub: define<[number, number]>('date int', ([day, days]) => date(day - days * DAY), { fallsWith: 1 }),
    datediff: define<[number, number]>('date', ([to, from], _) => (to - from) / DAY, { fallsWith: 1 }),
    add_months: define<[number, number]>('date int', ([day, months]) => date(addMonths(day, months))),
    last_day: define<[number]>('date', ([day]) => date(addMonths(startOf(day, 'month') ?? day, 1) - DAY)),
    next_day: define<[number, string]>('date string', ([day, name]) => nextDay(day, name), inFirst),
    trunc: define<[number, string]>('date string', ([day, unit]) => truncatedDate(day, unit), inFirst),
    date_trunc: define<[string, number]>('string timestamp', ([unit, time]) => orNull(startOf(time, unit), timestamp)),
    timestampadd: define<[string, number, number]>('string int timestamp', ([unit, count, time], zone) => {
      const length = intervalOf(count, unit);
      return length && timestamp(shifted(time, length, zone));
    }),
    months_between: define<[number, number]>('timestamp', ([to, from]) => monthsBetween(to, from), never),
    make_date: define<[number, number, number]>('int', (fields) => orNull(wallClockOf(...fields), date)),
    make_timestamp: define<[number, number, number]>('int', (fields) =>
      fields.length > 6 ? undefined : orNull(wallClockOf(...fields), timestamp),
    ),
    year: field('date', undefined, (time) => time.getUTCFullYear()),
    quarter: field('date', 'year', (time) => Math.floor(time.getUTCMonth() / 3) + 1),
    month: field('date', 'year', (time) => time.getUTCMonth() + 1),
    day: field('date', 'month', (time) => time.getUTCDate()),
    dayofyear: field('date', 'year', (_, day) => (day - (startOf(day, 'year') ?? 0)) / DAY + 1),
    weekday: field('date', 'week', (_, day) => weekdayOf(day)),
    dayofweek: field('date', 'day', (time) => time.getUTCDay() + 1),
    weekofyear: field('date', 'week', (_, day) => {
      const thursday = day + (3 - weekdayOf(day)) * DAY;
      return Math.floor((thursday - (startOf(thursday, 'year') ?? 0)) / WEEK) + 1;
    }),
    hour: field('timestamp', 'day', (time) => time.getUTCHours()),
    minute: field('timestamp', 'hour', (time) => time.getUTCMinutes()),
    date_format: define<[number, string]>('timestamp string', ([time, pattern]) => timePattern(pattern)?.format(time), {
      rises: ([low, pattern], [high]) => timePattern(pattern)?.rises(low, high) ?? false,
    }),
    '@parse': define<[string, string]>('string', ([text, pattern]) =>
      orNull(timePattern(pattern)?.parse(text), timestamp),
    ),
    '@seconds': define<[number]>('timestamp', ([time], zone) => Math.floor(instantOf(time, zone) / SECOND)),
    '@time': define<[number]>('int', ([seconds], zone) => timestamp(wallClockAt(seconds * SECOND, zone))),

    concat: define<string[]>('string', (parts) => parts.join(''), {
      rises: (low, high) => low.every((part, index) => part.length === high[index]?.length),
    }),
    substr: define<[string, number, number?]>(
      'string int',
      ([text, from, length]) => text.slice(...substringRange(text, from, length)),
      inText(
        ([low, from], [high]) =>
          low.slice(0, substringRange(low, from)[0]) === high.slice(0, substringRange(low, from)[0]),
      ),
    ),
    left: define<[string, number]>('string int', ([text, length]) => text.slice(0, Math.max(length, 0)), inFirst),
    right: define<[string, number]>(
      'string int',
      ([text, length]) => (length > 0 ? text.slice(-length) : ''),
      inText(([low, length], [high]) => low.slice(0, -length) === high.slice(0, -length)),
    ),
    replace: define<[string, string, string?]>(
      'string',
      ([text, old, by = '']) => (old === '' ? text : text.replaceAll(old, () => by)),
      inText(([, old]) => !/\d/.test(old)),
    ),
    regexp_replace: define<[string, string, string]>(
      'string',
      ([text, pattern, by, ...more]) =>
        more.length > 0 || by.includes('\\') ? undefined : withRegex(pattern, (regex) => text.replace(regex, by)),
      inText(([, pattern]) => /^(?:[-/: _|[\]]|\\[-./]|\\D|\^0-9)+$/.test(pattern)),
    ),
    translate: define<[string, string, string]>(
      'string',
      ([text, from, to]) => text.replace(/./gs, (char) => (from.includes(char) ? to.charAt(from.indexOf(char)) : char)),
      inText(([, from]) => !/\d/.test(from)),
    ),
    split_part: define<[string, string, number]>(
      'string string int',
      ([text, mark, part]) => (/^[-/: _]$/.test(mark) ? text.split(mark).at(part > 0 ? part - 1 : part) : undefined),
      inText(
        ([low, mark, part], [high]) =>
          part > 0 && low.split(mark, part - 1).join() === high.split(mark, part - 1).join(),
      ),
    ),
    substring_index: define<[string, string, number]>(
      'string string int',
      ([text, mark, count]) =>
        mark && count ? (count > 0 ? text.split(mark, count) : text.split(mark).slice(count)).join(mark) : '',
      inText(([, , count]) => count > 0),
    ),
    lpad: define<[string, number, string?]>(
      'string int string',
      ([text, length, pad = ' ']) =>
        length > 100 ? undefined : text.padStart(length, pad).slice(0, Math.max(length, 0)),
      inText(() => true),
    ),
    rpad: define<[string, number, string?]>(
      'string int string',
      ([text, length, pad = ' ']) =>
        length > 100 ? undefined : text.padEnd(length, pad).slice(0, Math.max(length, 0)),
      inText(() => true),
    ),
    trim: define<[string, string?]>(
      'string',
      ([text, more]) => (more === undefined ? text.replace(/^ +| +$/g, '') : undefined),
      inText(() => true),
    ),
    lower: define<[string]>(
      'string',
      ([text]) => text.toLowerCase(),
      inText(() => true),
    ),
    upper: define<[string]>(
      'string',
      ([text]) => text.toUpperCase(),
      inText(() => true),
    ),
    length: define<[string]>(
      'string',
      ([text]) => [...text].length,
      inText(() => true),
    ),
    like: define<[string, string, string?]>(
      'string',
      ([text, pattern, escapeMark]) => (escapeMark ? undefined : isLike(text, pattern)),
      never,
    ),
    rlike: define<[string, string]>(
      'string',
      ([text, pattern]) => withRegex(pattern, (regex) => regex.test(text)),
      never,
    ),

    floor: define<[number]>('double', ([number, ...more]) => (more.length > 0 ? undefined : Math.floor(number))),
    ceil: define<[number]>('double', ([number, ...more]) => (more.length > 0 ? undefined : Math.ceil(number) + 0)),
    div: define<[number, number]>('int', ([a, b]) => (b === 0 ? null : Math.trunc(a / b)), {
      rises: ([, low], [, high]) => low === high && low > 0,
    }),
    pmod: define<[number, number]>('int', ([a, b]) => (b > 0 ? ((a % b) + b) % b : undefined), never),
  }),
);

/** Those that are other functions under a new name, given the types of their arguments. */
const COMPOSED = [
  'to_date',
  'to_timestamp',
  'unix_timestamp',
  'from_unixtime',
  'concat_ws',
  'split',
  'array',
  'sequence',
];
/** Those that `evaluate` works out itself, since their types or their nulls are not fixed. */
const BUILT_IN = '= <> < <= > >= <=> + - * / % negative abs least greatest if coalesce'.split(' ');

export function isKnownFunction(name: string): boolean {
  return (
    FUNCTIONS.has(name) || COMPOSED.includes(name) || BUILT_IN.includes(name) || /^is (null|true|false)$/.test(name)
  );
}

/** Whether it is null whenever an argument is. */
export function isStrict(name: string): boolean {
  return (
    FUNCTIONS.has(name) ||
    /^(?:[<>]=?|=|<>|[-+*/%]|to_date|to_timestamp|unix_timestamp|from_unixtime|date|timestamp|string|int|double)$/.test(
      name,
    )
  );
}

export function functionNamed(name: string): SqlFunction | undefined {
  return FUNCTIONS.get(name);
}

/** `unit` is a word such as `days`. Where it is empty, the amount is text such as `1 day 2 hours`. */
export function intervalOf(amount: string | number, unit: string): Interval | undefined {
  const words = `${amount} ${unit}`
    .trim()
    .toLowerCase()
    .replace(/^interval /, '')
    .split(/\s+/);
  const interval: Interval = { type: 'interval', months: 0, ms: 0, hasTime: false };
  for (let index = 0; index < words.length; index += 2) {
    const count = convert(words[index] ?? '', 'int');
    const name = words[index + 1]?.replace(/s$/, '') ?? '';
    if (typeof count !== 'number' || !/^[+-]?\d+$/.test(words[index] ?? '')) return undefined;
    if (Object.hasOwn(MONTHS, name)) interval.months += count * (MONTHS[name] ?? 0);
    else if (Object.hasOwn(UNITS, name)) interval.ms += count * (UNITS[name] ?? 0);
    else return undefined;
    interval.hasTime ||= (UNITS[name] ?? DAY) < DAY;
  }
  return interval;
}

/** Months and whole days move on the calendar, and the rest in elapsed time. */
export function shifted(wall: WallClock, { months, ms }: Interval, zone: string): WallClock {
  const rest = ms % DAY;
  const onCalendar = addMonths(wall, months) + ms - rest;
  return rest === 0 ? onCalendar : wallClockAt(instantOf(onCalendar, zone) + rest, zone);
}

/** The start of the year, month, week and so on that a time lies in. Null for another word. */
function startOf(wall: WallClock, written: string): WallClock | null {
  const word = written.toLowerCase();
  const unit = Object.hasOwn(UNIT_NAMES, word) ? (UNIT_NAMES[word] ?? '') : word;
  if (unit === 'week') return date(wall).value - weekdayOf(wall) * DAY;
  if (Object.hasOwn(UNITS, unit)) return Math.floor(wall / (UNITS[unit] ?? 1)) * (UNITS[unit] ?? 1);
  if (!Object.hasOwn(MONTHS, unit)) return null;
  const time = new Date(wall);
  return wallClockOf(time.getUTCFullYear(), time.getUTCMonth() - (time.getUTCMonth() % (MONTHS[unit] ?? 1)) + 1);
}

function instantOf(wall: WallClock, zone: string): number {
  return instantsAt(wall, zone)[0] ?? wall - offsetAt(wall - DAY, zone);
}

function orNull(wall: WallClock | null | undefined, as: (wall: WallClock) => Value): Value | undefined {
  return wall === null || wall === undefined ? wall : as(wall);
}

/** From 0 for Monday. */
function weekdayOf(wall: WallClock): number {
  return (new Date(wall).getUTCDay() + 6) % 7;
}

function nextDay(day: WallClock, name: string): Value {
  const isNamed = (full: string) => [full, full.slice(0, 2), full.slice(0, 3)].includes(name.toLowerCase());
  const wanted = WEEKDAYS.findIndex(isNamed);
  return wanted < 0 ? null : date(day + (((wanted - weekdayOf(day) + 6) % 7) + 1) * DAY);
}

function truncatedDate(day: WallClock, unit: string): Value | undefined {
  return /^(?:dd|day|hour|minute|second)$/i.test(unit) ? null : orNull(startOf(day, unit), date);
}

function monthsBetween(to: WallClock, from: WallClock): Value {
  const [late, early] = [new Date(to), new Date(from)];
  const months = (late.getUTCFullYear() - early.getUTCFullYear()) * 12 + late.getUTCMonth() - early.getUTCMonth();
  const isLastDay = (wall: WallClock) => new Date(wall + DAY).getUTCDate() === 1;
  const intoMonth = (wall: WallClock) => wall - (startOf(wall, 'month') ?? 0);
  const isWhole = late.getUTCDate() === early.getUTCDate() || (isLastDay(to) && isLastDay(from));
  const rest = isWhole ? 0 : (intoMonth(to) - intoMonth(from)) / (31 * DAY);
  return { type: 'double', value: Math.round((months + rest) * 1e8) / 1e8 };
}

/** Spark counts from 1, takes 0 for 1, and counts from the end below that. */
function substringRange(text: string, from: number, length = Number.POSITIVE_INFINITY): [number, number] {
  const start = from > 0 ? from - 1 : from < 0 ? text.length + from : 0;
  return [Math.max(start, 0), Math.max(start + length, 0)];
}

/** Only short patterns with no repeated group, whose meaning JavaScript shares with Java and which cannot run away. */
function withRegex(pattern: string, use: (regex: RegExp) => Value): Value | undefined {
  if (pattern.length > 100 || /\)[*+{]|\(\?[^:]|\\[^dDsSwW\W]|&&|[*+?}]\+/.test(pattern)) return undefined;
  if ((pattern.match(/[*+]/g)?.length ?? 0) > 3) return undefined;
  try {
    return use(new RegExp(pattern, 'g'));
  } catch {
    return undefined;
  }
}

function isLike(text: string, pattern: string): Value | undefined {
  const source = pattern.replace(/\\?./gs, (piece) =>
    piece === '%' ? '.*' : piece === '_' ? '.' : piece.slice(-1).replace(/[^\w ]/, '\\$&'),
  );
  return withRegex(`^${source}$`, (regex) => regex.test(text));
}
