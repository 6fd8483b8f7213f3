import { ownersOf, type Scope } from '../resolve/rows.ts';
import type { Call, Case, Column, Expression, Literal, Operation } from '../syntax/tree.ts';
import { childrenOf } from '../syntax/walk.ts';
import {
  ANY_SOURCE,
  COLUMN,
  column,
  type Formula,
  findAll,
  isOperation,
  isUnwieldy,
  NUMBER,
  OPAQUE,
  operandsOf,
  TEXT,
  UNKNOWN,
} from './formula.ts';
import { isKnownFunction } from './functions.ts';

/** Formulas are read by recursion. No filter on a date is nested so deeply. */
const DEEPEST = 60;
const LARGEST_REPEATED = 100;
const SESSION_VALUES = /^(?:current_(?:date|timestamp|time|user)|localtimestamp|session_user)$/i;
const AGGREGATE =
  /^(?:count(?:_if|_min_sketch)?|(?:try_)?(?:sum|avg)|mean|median|mode|(?:min|max)(?:_by)?|(?:first|last)(?:_value)?|any(?:_value)?|some|every|bool_(?:and|or)|bit_(?:and|or|xor)|collect_(?:list|set)|\w+_agg|listagg|approx_\w+|percentile\w*|std(?:dev\w*)?|var(?:iance|_pop|_samp)|covar_\w+|corr|regr_\w+|skewness|kurtosis|histogram_numeric)$/;
const OTHER_NAMES: Record<string, string> = {
  '||': 'concat',
  substring: 'substr',
  dayofmonth: 'day',
  dateadd: 'date_add',
  date_diff: 'datediff',
  to_unix_timestamp: 'unix_timestamp',
  try_to_timestamp: 'to_timestamp',
  try_to_date: 'to_date',
  nvl: 'coalesce',
  ifnull: 'coalesce',
  mod: '%',
  ceiling: 'ceil',
  isnull: 'is null',
};
const CASTS = ['date', 'timestamp', 'string', 'int', 'bigint', 'double'];

export function isAggregate({ name }: Call): boolean {
  return name.parts.length === 1 && AGGREGATE.test(name.parts[0]?.toLowerCase() ?? '');
}

export function formulaOf(expression: Expression, scope?: Scope, depth = 0): Formula {
  if (depth > DEEPEST) return [UNKNOWN];
  const inner = (operand: Expression, levels = 1) => formulaOf(operand, scope, depth + levels);
  const parts = () => childrenOf(expression).flatMap((child) => (child ? [inner(child as Expression)] : []));
  switch (expression.kind) {
    case 'literal':
      return constantOf(expression);
    case 'parameter':
      return [expression.isQuoted ? TEXT : NUMBER, expression.value];
    case 'column':
      return columnOf(expression, scope);
    case 'operation':
      return ofOperation(expression, parts());
    case 'call':
      if (expression.over || isAggregate(expression)) return [OPAQUE, ...parts()];
      return ofCall(expression.name.parts.join('.').toLowerCase(), parts());
    case 'case':
      return ofCase(expression, inner);
    case 'cast':
      return cast(inner(expression.operand), expression.type);
    case 'interval':
      return ['interval', ...expression.terms.flatMap(({ amount, unit }) => [inner(amount), unit])];
    default:
      return [UNKNOWN];
  }
}

/** `type` is as SQL writes it. */
export function cast(operand: Formula, type: string): Formula {
  const word = /^\w+/.exec(type)?.[0].toLowerCase() ?? '';
  if (/^(?:string|varchar)$/.test(word)) return ['string', operand];
  if (/^(?:(?:big|small|tiny)?int|integer|long|short|byte)$/.test(word)) return ['int', operand];
  if (/^timestamp(?:_[ln]tz)?$/.test(word)) return ['timestamp', operand];
  return [word === 'date' || word === 'double' ? word : UNKNOWN, operand];
}

function constantOf({ type, value }: Literal): Formula {
  if (type !== 'number') return type === 'string' ? value : type === 'null' ? null : value === 'TRUE';
  const number = Number.parseFloat(value);
  if (!Number.isFinite(number) || Math.abs(number) > Number.MAX_SAFE_INTEGER) return [UNKNOWN];
  return /^-?\d+[lsy]?$/i.test(value) ? number : ['double', number];
}

function columnOf({ parts }: Column, scope: Scope | undefined): Formula {
  const { sources, name, isField } = ownersOf(parts, scope);
  const [source, rival] = sources;
  if (!source || (parts.length === 1 && SESSION_VALUES.test(name))) return [UNKNOWN];
  const own = column(name, rival ? ANY_SOURCE : source.id);
  return isField ? [OPAQUE, own] : own;
}

function ofOperation({ operator }: Operation, operands: Formula[]): Formula {
  const [first = null, second = null, ...others] = operands;
  if (operator === 'parentheses') return first;
  if (operator === 'and' || operator === 'or' || operator === 'not') return [operator, ...operands];
  // Those below repeat their first operand, which would double at each level.
  if (isUnwieldy(first, LARGEST_REPEATED)) return [OPAQUE, ...operands];
  if (operator === 'between') return ['and', ['>=', first, second], ['<=', first, others[0] ?? null]];
  if (operator === 'in') return ['or', ...operands.slice(1).map((item) => equality(first, item))];
  if (operator === '=') return equality(first, second);
  if (operator === 'like' && others.length === 0) return like(first, second);
  if (operator === 'like any' || operator === 'like all')
    return [operator === 'like any' ? 'or' : 'and', ...operands.slice(1).map((pattern) => like(first, pattern))];
  if (operator === 'element' && isOperation(first, 'split') && typeof second === 'number')
    return ['split_part', ...operandsOf(first), second + 1];
  return operator === 'row' ? ['row', ...operands] : ofCall(operator, operands);
}

/** `(a, b) = (1, 2)` is two equalities. */
function equality(left: Formula, right: Formula): Formula {
  if (!isOperation(left, 'row') || !isOperation(right, 'row')) return ['=', left, right];
  return ['and', ...operandsOf(left).map((field, index): Formula => ['=', field, right[index + 1] ?? null])];
}

/** A pattern such as `2026-03%` becomes a comparison, which can be judged for many dates at once. */
function like(text: Formula, pattern: Formula): Formula {
  const prefix = prefixOf(pattern);
  return prefix === undefined ? ['like', text, pattern] : ['=', ['left', text, ['length', prefix]], prefix];
}

function prefixOf(pattern: Formula): Formula | undefined {
  const written = isOperation(pattern, TEXT) ? pattern[1] : pattern;
  if (typeof written === 'string') {
    const prefix = /^([^%_\\]*)%$/.exec(written)?.[1];
    return prefix === undefined || written === pattern ? prefix : [TEXT, prefix];
  }
  const pieces = isOperation(pattern, 'concat') ? operandsOf(pattern) : [];
  if (pieces.length === 0) return undefined;
  const [last, rest] = [prefixOf(pieces.at(-1) ?? null), pieces.slice(0, -1)];
  const hasWildcard = rest.some((piece) => /[%_\\]/.test(typeof piece === 'string' ? piece : ''));
  return last === undefined || hasWildcard || findAll(pattern, COLUMN).length > 0
    ? undefined
    : ['concat', ...rest, last];
}

function ofCall(written: string, args: Formula[]): Formula {
  const name = Object.hasOwn(OTHER_NAMES, written) ? (OTHER_NAMES[written] ?? '') : written;
  const [first = null, second = null] = args;
  if (name === 'isnotnull') return ['not', ['is null', first]];
  if (name === 'nullif' && !isUnwieldy(first, LARGEST_REPEATED)) return ['if', ['=', first, second], null, first];
  if (name === 'date_add' && args.length === 3) return ['timestampadd', ...args];
  if (CASTS.includes(name) && args.length === 1) return cast(first, name);
  if (/^(?:extract|date_?part)$/.test(name) && typeof first === 'string')
    return ofCall(first.toLowerCase().replace(/^week$/, 'weekofyear'), [second]);
  // With no argument, `unix_timestamp` reads the clock.
  return isKnownFunction(name) && args.length > 0 ? [name, ...args] : [UNKNOWN, ...args];
}

function ofCase({ subject, branches, otherwise }: Case, inner: (part: Expression, levels: number) => Formula): Formula {
  const tested = subject && inner(subject, branches.length);
  if (branches.length > DEEPEST / 2 || isUnwieldy(tested ?? null, LARGEST_REPEATED))
    return [OPAQUE, tested ?? null, ...branches.map(({ when }) => inner(when, 1))];
  return branches.reduceRight<Formula>(
    (rest, { when, result }, index) => {
      const test = inner(when, index + 1);
      return ['if', tested === undefined ? test : ['=', tested, test], inner(result, index + 1), rest];
    },
    otherwise ? inner(otherwise, branches.length) : null,
  );
}
