import { hasDate } from '../../calendar/date-template.ts';
import type { TableRead, TableWrite } from '../../sql/analysis/use.ts';
import { evaluate } from '../../sql/partitions/evaluate.ts';
import {
  COLUMN,
  columnNamesIn,
  contains,
  type Formula,
  findAll,
  isOperation,
  OPAQUE,
  OTHER,
  operandsOf,
  SPAN,
  templatesIn,
} from '../../sql/partitions/formula.ts';
import { keyOfRead } from '../../sql/partitions/pushdown.ts';
import { partitionsWritten } from '../../sql/partitions/written.ts';
import { type Analysis, placeOfUse } from '../analysis/analysis.ts';
import type { Catalog } from '../dependencies/catalog.ts';
import { reportNewWarning, reportWarning } from '../source/source.ts';
import type { DatePartitions } from './date-partitions.ts';

const RULE = 'unfiltered-partition';

/** Warns where all the dates of a table go into what a node writes for one, and returns those reads. */
export function warnOfUnfilteredPartitions(
  analysis: Analysis,
  partitions: DatePartitions,
  catalog: Catalog,
): TableRead[] {
  const { reads, writes, unread } = analysis.uses;
  const isOneDate = (write: TableWrite | undefined) => {
    if (!write) return false;
    const partitionedBy = partitions.get(write.table) ?? [];
    const isExact = ([name, value]: [string, Formula]) =>
      partitionedBy.includes(name) && templatesIn(value).some(hasDate) && findAll(value, SPAN).length === 0;
    const written = partitionsWritten(write, catalog.layoutOf(write.table) ?? { partitionedBy, columns: [] });
    return hasDate(write.table) || written.some((values) => Object.entries(values).some(isExact));
  };

  /** A tie such as `a.dt = b.dt` filters one side only if the other is filtered. */
  const limits = (test: Formula, read: TableRead, seen: Set<TableRead>): boolean => {
    const parts = operandsOf(test);
    const [first = null] = parts;
    if (isOperation(test, 'and') || (isOperation(test, OPAQUE) && parts.length === 1))
      return parts.some((part) => limits(part, read, seen));
    if (isOperation(test, 'or')) {
      // A branch may let in an outer join's misses, or only test a parameter.
      const branches = parts.filter(
        (part) => !isOperation(part, 'is null') && contains(part, ([name]) => name === COLUMN || name === OTHER),
      );
      return branches.length > 0 && branches.every((part) => limits(part, read, seen));
    }
    if (isOperation(test, 'not') && isOperation(first, 'is null')) return false;
    if (!columnNamesIn(test).some((name) => partitions.get(read.table)?.includes(name)))
      return templatesIn(test).length === 0 && evaluate(test, { from: 0, to: 0, timezone: 'UTC' }) === false;
    const ties = findAll(test, OTHER).map(([, name, key]) =>
      reads.find((other) => keyOfRead(other) === key && partitions.get(other.table)?.includes(String(name))),
    );
    const isFiltered = (other: TableRead | undefined) =>
      !other ||
      (!seen.has(other) && (other.filters ?? []).some(({ condition }) => limits(condition, other, seen.add(other))));
    return ties.length === 0 || ties.some(isFiltered);
  };

  const warned: TableRead[] = [];
  for (const read of writes.length > 0 ? reads : []) {
    const columns = partitions.get(read.table) ?? [];
    const [column] = columns;
    if (!column || unread.some(({ statement }) => statement === read.statement)) continue;
    const open =
      read.filters?.filter((filter) => filter.write && !limits(filter.condition, read, new Set([read]))) ?? [];
    const isInVain = open.some(({ testedInVain }) => testedInVain.some((name) => columns.includes(name)));
    const isIntoOneDate = open.some(({ write }) => isOneDate(write));
    if (isInVain || isIntoOneDate) warned.push(read);
    if (isInVain) {
      const fault = `This outer join keeps every row of \`${read.table}\`, so the test of \`${column}\` in its ON does not filter it, and all of its dates are read.`;
      const report = isIntoOneDate ? reportWarning : reportNewWarning;
      report(placeOfUse(analysis, read), `${fault} Move the test to WHERE, or into a subquery.`, RULE);
    } else if (isIntoOneDate) {
      const fault = `\`${read.table}\` is read with no filter on \`${column}\`, so all of its dates go into this one.`;
      const remedy = 'Add one to WHERE, or to ON if this is the right side of a LEFT JOIN.';
      reportWarning(placeOfUse(analysis, read), `${fault} ${remedy}`, RULE);
    }
  }
  return warned;
}
