// Compares one filter with the partitions that one node writes. `dt = '${ds}' AND amount > 0`, against a writer of
// `PARTITION (dt = '${ds}')`, comes down to `dt = '${ds}'`.
import { BoundedCache } from '../../base/bounded-cache.ts';
import { hasDate } from '../../calendar/date-template.ts';
import type { Link } from '../../graph/partitions/link.ts';
import { partitionsAt, type Row } from '../../graph/partitions/output.ts';
import { eliminate } from '../../sql/partitions/eliminate.ts';
import { evaluate, isKnown, isRange, type Result, type Setting } from '../../sql/partitions/evaluate.ts';
import {
  and,
  COLUMN,
  columnNamesIn,
  conjunctsOf,
  contains,
  type Formula,
  isOperation,
  OPAQUE,
  OTHER,
  operandsOf,
  or,
  templatesIn,
  UNKNOWN,
} from '../../sql/partitions/formula.ts';
import type { PartitionValues } from '../../sql/partitions/written.ts';
import { isDated } from './catalog.ts';

export interface Match {
  /** `disjoint`: it reads none of them. `undated`: the filter or the partitions say nothing of dates. */
  kind: 'disjoint' | 'undated' | 'dated';
  link?: Omit<Link, 'table'>;
  /** A date column that the filter tests against something that only Spark can work out. */
  unknownColumn?: string;
  /** A date column that the filter spells in another format than the writer does. */
  misspelled?: { column: string; isDashed: boolean; isLiteral: boolean };
}

/**
 * A date column that the filter tests in any way, or leaves out while it tests another column against a date.
 * `SELECT max(dt)` and `dt IS NOT NULL` are no tests.
 */
export function dateColumnTested(filter: Formula, values: PartitionValues): string | undefined {
  const isTest = (test: Formula): boolean => {
    const [first = null, second] = operandsOf(test);
    if (isOperation(test, OPAQUE) && second === undefined) return isTest(first);
    return !isOperation(test, COLUMN) && !(isOperation(test, 'not') && isOperation(first, 'is null'));
  };
  const tests = conjunctsOf(filter).filter((test) => isTest(test) && columnNamesIn(test).length > 0);
  const dated = Object.keys(values).filter((name) => isDated({ name: values[name] ?? null }));
  const tested = tests.flatMap(columnNamesIn).find((name) => dated.includes(name));
  return tested ?? (tests.flatMap(templatesIn).some(hasDate) ? dated[0] : undefined);
}

/** Any moment will do to see whether a formula can be worked out at all. */
const SOME_SLOT: Setting = { from: Date.UTC(2028, 10, 23, 14), to: Date.UTC(2028, 10, 23, 14), timezone: 'UTC' };
const ALL_SLOTS: Setting = { from: Date.UTC(1971, 0), to: Date.UTC(2100, 0), timezone: 'UTC' };
const [DASHED, COMPACT] = [/^\d{4}-\d\d-\d\d$/, /^\d{8}$/];

const known = new BoundedCache<string, Match>(5000);

export function matchOf(filter: Formula, values: PartitionValues): Match {
  if (Object.keys(values).length === 0) return { kind: 'undated' };
  const isWritten = (name: string) => Object.hasOwn(values, name);
  const tests = eliminate(conjunctsOf(filter), ([, name]) => isWritten(String(name))).filter((test) =>
    columnNamesIn(test).some(isWritten),
  );
  return known.get(JSON.stringify([tests, values]), () => compare(and(tests), values));
}

function compare(filter: Formula, written: PartitionValues): Match {
  const [sample] = partitionsAt(written, SOME_SLOT).take(1);
  const row: Row = Object.fromEntries(Object.entries(sample?.row ?? {}).filter(([, value]) => isKnown(value)));
  const values = Object.fromEntries(Object.entries(written).filter(([name]) => Object.hasOwn(row, name)));
  const dated = Object.keys(values).filter((name) => isDated({ name: values[name] ?? null }));
  const match: Match = { kind: 'undated' };

  const reduced = weakened(filter, (test, isNegated) => {
    const columns = columnNamesIn(test);
    const dateColumn = columns.find((name) => dated.includes(name));
    if (contains(test, ([operator]) => operator === OPAQUE || operator === OTHER)) return true;
    if (!columns.every((name) => Object.hasOwn(row, name))) return true;
    const whole: Formula = isNegated ? ['not', test] : test;
    const result = contains(test, ([operator]) => operator === UNKNOWN)
      ? undefined
      : evaluate(whole, { ...SOME_SLOT, row });
    if (dateColumn) match.misspelled ??= misspelling(test, row);
    if (result === undefined) match.unknownColumn ??= dateColumn;
    if (result === undefined || isRange(result)) return true;
    return dateColumn || templatesIn(test).some(hasDate) ? whole : result === true;
  });

  if (match.misspelled) return match;
  if (reduced === false) return { kind: 'disjoint' };
  if (!columnNamesIn(reduced).some((name) => dated.includes(name))) {
    const result = evaluate(reduced, { ...ALL_SLOTS, row });
    return result === false || result === null ? { kind: 'disjoint' } : match;
  }
  return { ...match, kind: 'dated', link: { filter: reduced, partitions: [values] } };
}

/** With every NOT moved down to a single test, and each test replaced by one that lets at least as much through. */
function weakened(
  filter: Formula,
  replacement: (test: Formula, isNegated: boolean) => Formula,
  isNegated = false,
): Formula {
  if (isOperation(filter, 'not')) return weakened(filter[1] ?? null, replacement, !isNegated);
  const isAnd = isOperation(filter, 'and');
  if (!isAnd && !isOperation(filter, 'or')) return replacement(filter, isNegated);
  const parts = operandsOf(filter).map((part) => weakened(part, replacement, isNegated));
  if (isAnd === isNegated) return or(parts.filter((part) => part !== false));
  return parts.includes(false) ? false : and(parts);
}

/** `dt = '20260310'` finds nothing among `2026-03-10` and its like, and `dt >= '20260310'` the wrong year. */
function misspelling(test: Formula, row: Row): Match['misspelled'] {
  if (!isOperation(test) || !/^[<>=]+$/.test(test[0])) return undefined;
  const sides = operandsOf(test);
  const [name] = sides.flatMap((side) => (isOperation(side, '@column') ? String(side[1]) : []));
  const bound = sides.find((side) => columnNamesIn(side).length === 0);
  if (name === undefined || bound === undefined || !templatesIn(bound).some(hasDate)) return undefined;
  const fits = (format: RegExp, value: Result) => typeof value !== 'object' && format.test(String(value));
  const [own, other] = [row[name], evaluate(bound, SOME_SLOT)];
  const isDashed = fits(DASHED, own) || (typeof own === 'object' && own?.type === 'date');
  if (!(isDashed ? fits(COMPACT, other) : fits(COMPACT, own) && fits(DASHED, other))) return undefined;
  return { column: name, isDashed, isLiteral: isOperation(bound) && bound[0].startsWith('@') };
}
