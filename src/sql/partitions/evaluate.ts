// Works a formula out as Spark would, for one slot or for a whole range of slots at once. Over March,
// `date_sub('${ds}', 1)` is the range 02-28 to 03-30, so `dt = date_sub('${ds}', 1)` is false for any dt in May.
import { DAY } from '../../base/duration.ts';
import { boundsOver, fillTemplate } from '../../calendar/date-template.ts';
import { COLUMN, type Formula, isOperation, NUMBER, operandsOf, SPAN, TEXT } from './formula.ts';
import { FULL_TIME, functionNamed, intervalOf, shifted } from './functions.ts';
import { NEXT, PREVIOUS, respelled, SPELLED_LIKE, stepped } from './period.ts';
import { commonType, convert, date, rankOf, type Type, timestamp, typeOf, type Value } from './values.ts';

/** Some value from `low` to `high`, which have one type. */
export interface Range {
  type: 'range';
  low: NonNullable<Value>;
  high: NonNullable<Value>;
}

/** Undefined where it could be anything. A condition is then neither known to hold nor known not to. */
export type Result = Value | Range | undefined;

export interface Setting {
  /** The times of the first and the last slot. For one slot they are the same. */
  from: number;
  to: number;
  timezone: string;
  /** The value of each column. */
  row?: Readonly<Record<string, Result>>;
}

type Known = NonNullable<Value> | Range;

export function evaluate(formula: Formula, setting: Setting): Result {
  if (!isOperation(formula)) return formula;
  const [operator, first = null, second = null, third = null] = formula;
  const inner = (operand: Formula) => evaluate(operand, setting);
  switch (operator) {
    case COLUMN:
      return setting.row && Object.hasOwn(setting.row, String(first)) ? setting.row[String(first)] : undefined;
    case TEXT:
      return filled(String(first), setting);
    case NUMBER: {
      const text = filled(String(first), setting);
      return isKnown(text) && /^\d+$/.test(String(lowOf(text))) ? converted(text, 'int') : undefined;
    }
    case 'and':
    case 'or':
      return junction(operandsOf(formula), operator === 'or', inner);
    case 'if': {
      const condition = inner(first);
      return condition === undefined || isRange(condition) ? undefined : inner(condition === true ? second : third);
    }
    default:
      return apply(operator, operandsOf(formula).map(inner), setting.timezone);
  }
}

export function isRange(result: Result): result is Range {
  return typeof result === 'object' && result?.type === 'range';
}

export function lowOf(result: Known): NonNullable<Value> {
  return isRange(result) ? result.low : result;
}

export function highOf(result: Known): NonNullable<Value> {
  return isRange(result) ? result.high : result;
}

export function isKnown(result: Result): result is Known {
  return result !== undefined && result !== null;
}

function filled(template: string, { from, to, timezone }: Setting): Result {
  if (from === to) return fillTemplate(template, from, timezone);
  const [low, high] = boundsOver(template, from, to, timezone) ?? [];
  return between(low, high);
}

function between(low: Value | undefined, high: Value | undefined): Result {
  if (low === null && high === null) return null;
  if (!isKnown(low) || !isKnown(high) || typeOf(low) !== typeOf(high) || rankOf(low) > rankOf(high)) return undefined;
  return rankOf(low) === rankOf(high) ? low : { type: 'range', low, high };
}

/** AND is decided by one false part, and OR by one true part. */
function junction(parts: Formula[], decisive: boolean, inner: (part: Formula) => Result): Result {
  let result: Result = !decisive;
  for (const part of parts) {
    const value = inner(part);
    if (value === decisive) return value;
    if (value !== !decisive && result !== undefined) result = value === null ? null : undefined;
  }
  return result;
}

function apply(operator: string, args: Result[], zone: string): Result {
  const [first, second] = args;
  switch (operator) {
    case 'is null':
      return first === undefined ? undefined : first === null;
    case 'is true':
    case 'is false':
      return first === undefined ? undefined : first === (operator === 'is true');
    case '<=>':
      return args.includes(null) && !args.includes(undefined) ? first === second : compared('=', first, second, false);
    case 'coalesce':
      return args.every((arg) => arg === null) ? null : args.find((arg) => arg !== null);
    case 'concat_ws': {
      const parts = args.slice(1).filter((part) => part !== null);
      return apply(
        'concat',
        parts.flatMap((part, index) => (index > 0 ? [first, part] : [part])),
        zone,
      );
    }
    case 'least':
    case 'greatest':
      return extreme(
        operator,
        args.filter((arg) => arg !== null),
      );
    default:
      if (operator.startsWith('@') && !functionNamed(operator) && !OWN.includes(operator)) return undefined;
      if (args.includes(null)) return null;
      return args.every(isKnown) && isKnown(first)
        ? applyToKnown(operator, [first, ...args.slice(1)], zone)
        : undefined;
  }
}

const OWN = [SPAN, NEXT, PREVIOUS, SPELLED_LIKE];

function applyToKnown(operator: string, args: [Known, ...Known[]], zone: string): Result {
  const [first, second] = args;
  const then = (name: string, ...operands: Result[]) => apply(name, operands, zone);
  const isText = typeOf(lowOf(first)) === 'string' || typeOf(lowOf(first)) === 'int';
  switch (operator) {
    case 'not':
      return typeof first === 'boolean' ? !first : undefined;
    case '=':
    case '<>':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return compared(operator, first, second, null);
    case 'date':
    case 'timestamp':
    case 'string':
    case 'int':
    case 'double':
      return converted(first, operator);
    case 'to_date':
      return second === undefined ? converted(first, 'date') : then('date', then('to_timestamp', first, second));
    case 'to_timestamp':
      return second === undefined || !isText ? converted(first, 'timestamp') : then('@parse', first, second);
    case 'unix_timestamp':
      return then('@seconds', then('to_timestamp', first, second ?? FULL_TIME));
    case 'from_unixtime':
      return then('date_format', then('@time', first), second ?? FULL_TIME);
    case 'interval':
      return intervalFrom(args);
    case 'negative':
      return typeOf(lowOf(first)) === 'interval' ? then('*', first, -1) : then('-', 0, first);
    case 'abs': {
      const sign = compared('<', first, 0, null);
      return sign === undefined ? undefined : then('-', ...(sign ? [0, first] : [first, 0]));
    }
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
      return second === undefined ? undefined : arithmetic(operator, first, second, zone);
    case 'lpad':
      // As text, 1 to 12 are in no order, but 01 to 12 are.
      if (
        isRange(first) &&
        typeof first.low === 'number' &&
        first.low >= 0 &&
        args[2] === '0' &&
        `${first.high}`.length <= Number(second)
      )
        return atEnds(first, (value) => String(value).padStart(Math.min(Number(second), 100), '0'));
      return called(operator, args, zone);
    case SPAN:
      return second === undefined ? undefined : spanOf(lowOf(first), highOf(second));
    case NEXT:
    case PREVIOUS:
      return atEnds(first, (value) => stepped(value, operator === NEXT ? 1 : -1));
    case SPELLED_LIKE:
      return second === undefined ? undefined : atEnds(second, (day) => respelled(lowOf(first), day));
    default:
      return called(operator, args, zone);
  }
}

/** Its ends may be a string and a date, as in `BETWEEN date_sub('${ds}', 2) AND '${ds}'`. */
function spanOf(low: NonNullable<Value>, high: NonNullable<Value>): Result {
  const type = typeOf(low) === typeOf(high) ? typeOf(low) : commonType(typeOf(low), typeOf(high));
  const [first, last] = [low, high].map((end) => type && (typeOf(end) === type ? end : convert(end, type)));
  // Nothing lies in `BETWEEN '2025-01-01' AND '${ds}'` for a date of 2024.
  return isKnown(first) && isKnown(last) && rankOf(first) > rankOf(last) ? null : between(first, last);
}

function atEnds(result: Known, rising: (value: NonNullable<Value>) => Value | undefined): Result {
  return isRange(result) ? between(rising(result.low), rising(result.high)) : rising(result);
}

function converted(result: Known, to: Type): Result {
  const value = atEnds(result, (end) => convert(end, to));
  // As text, 10 comes before 9.
  const isUneven =
    to === 'string' && isRange(result) && isRange(value) && `${value.low}`.length !== `${value.high}`.length;
  return isUneven ? undefined : value;
}

/** `ifNull` is the result where a side cannot be converted. */
function compared(operator: string, left: Result, right: Result, ifNull: false | null): Result {
  if (!isKnown(left) || !isKnown(right)) return undefined;
  const type = commonType(typeOf(lowOf(left)), typeOf(lowOf(right)));
  const [a, b] = type ? [converted(left, type), converted(right, type)] : [];
  if (a === null || b === null) return ifNull;
  if (a === undefined || b === undefined) return undefined;
  const [lowest, highest] = [order(lowOf(a), highOf(b)), order(highOf(a), lowOf(b))];
  const holds = (sign: number) => operator.includes(sign < 0 ? '<' : sign > 0 ? '>' : '=');
  const outcomes = [-1, 0, 1].filter((sign) => sign >= lowest && sign <= highest).map(holds);
  return outcomes.every((outcome) => outcome === outcomes[0]) ? outcomes[0] : undefined;
}

function order(left: NonNullable<Value>, right: NonNullable<Value>): number {
  const [a, b] = [rankOf(left), rankOf(right)];
  return a < b ? -1 : a > b ? 1 : 0;
}

function extreme(operator: 'least' | 'greatest', args: Result[]): Result {
  if (!args.every(isKnown)) return undefined;
  const best = (values: NonNullable<Value>[]) =>
    values.reduce((a, b) => (compared(operator === 'least' ? '<=' : '>=', a, b, null) ? a : b));
  return args.length === 0 ? null : spanOf(best(args.map(lowOf)), best(args.map(highOf)));
}

function called(name: string, args: Known[], zone: string): Result {
  const found = functionNamed(name);
  if (!found) return undefined;
  const { types, call, rises, fallsWith } = found;
  const typed = args.map((arg, index) => converted(arg, types[index] ?? types.at(-1) ?? 'string'));
  if (args.length < Math.min(types.length, 2) || !typed.every(isKnown)) return typed.includes(null) ? null : undefined;
  const ends = (isHigh: boolean) =>
    typed.map((arg, index) => rankOf(isHigh === (index === fallsWith) ? lowOf(arg) : highOf(arg)) as never);
  const attempt = (values: never[]) => {
    try {
      const value = call(values, zone);
      return isKnown(value) && Number.isNaN(rankOf(value)) ? undefined : value;
    } catch {
      // Too few arguments, or a time beyond the calendar.
      return undefined;
    }
  };
  if (!typed.some(isRange)) return attempt(ends(false));
  const [low, high] = [ends(false), ends(true)];
  const result = between(attempt(low), attempt(high));
  return result !== undefined && (rises?.(low, high) ?? true) ? result : undefined;
}

function intervalFrom(terms: Known[]): Result {
  if (terms.some(isRange)) return undefined;
  return intervalOf(terms.map(String).join(' '), '');
}

function arithmetic(operator: string, left: Known, right: Known, zone: string): Result {
  const at = (a: NonNullable<Value>, b: NonNullable<Value>) => calculated(operator, a, b, zone);
  if (!isRange(left) && !isRange(right)) return at(left, right);
  if (operator === '+') return between(at(lowOf(left), lowOf(right)), at(highOf(left), highOf(right)));
  if (operator === '-') return between(at(lowOf(left), highOf(right)), at(highOf(left), lowOf(right)));
  if (operator === '%' || (isRange(right) && (operator === '/' || isRange(left)))) return undefined;
  const [a, b] = [at(lowOf(left), lowOf(right)), at(highOf(left), highOf(right))];
  return between(a, b) ?? between(b, a);
}

function calculated(
  operator: string,
  left: NonNullable<Value>,
  right: NonNullable<Value>,
  zone: string,
): Value | undefined {
  const sign = operator === '+' ? 1 : operator === '-' ? -1 : 0;
  if (typeof left === 'object' && left.type === 'interval') {
    if (operator === '*' && typeof right === 'number')
      return { ...left, months: left.months * right, ms: left.ms * right };
    return sign > 0 && typeOf(right) !== 'interval' ? calculated(operator, right, left, zone) : undefined;
  }
  if (typeof right === 'object' && right.type === 'interval') {
    if (operator === '*') return calculated(operator, right, left, zone);
    const time = sign === 0 || typeof left === 'number' ? undefined : convert(left, 'timestamp');
    if (!isKnown(time)) return time;
    const moved = shifted(Number(rankOf(time)), { ...right, months: sign * right.months, ms: sign * right.ms }, zone);
    // A string comes back as a string, with a time of day.
    if (typeof left === 'string') return convert(timestamp(moved), 'string');
    return typeOf(left) === 'date' && !right.hasTime ? date(moved) : timestamp(moved);
  }
  if (typeOf(left) === 'date' && typeof right === 'number' && sign !== 0)
    return date(Number(rankOf(left)) + sign * right * DAY);
  const [a, b] = [convert(left, 'double'), convert(right, 'double')];
  if (!isKnown(a) || !isKnown(b)) return a === undefined || b === undefined ? undefined : null;
  const [x, y] = [Number(rankOf(a)), Number(rankOf(b))];
  if (y === 0 && (operator === '/' || operator === '%')) return null;
  const value = sign !== 0 ? x + sign * y : operator === '*' ? x * y : operator === '/' ? x / y : x % y;
  return typeof left === 'number' && typeof right === 'number' && operator !== '/'
    ? value + 0
    : { type: 'double', value };
}
