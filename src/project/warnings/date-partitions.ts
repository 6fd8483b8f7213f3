import { fieldsOf } from '../../calendar/date-format.ts';
import { datesIn } from '../../calendar/date-template.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import type { Analysis } from '../analysis/analysis.ts';

/** The date partition columns of each table that keeps many dates. */
export type DatePartitions = ReadonlyMap<TableName, readonly string[]>;

const DATE_NAME = /(?:^|_)(?:dt|ds|pt|ymd|year|month|day|yyyymm(?:dd)?)$|^(?:dt|date|day)_|(?:^|_|biz|log|p)date$/;

/** A column is a date if some node gives it one, or if it is named like one and is not only ever given constants. */
export function datePartitionsOf(analyses: readonly Analysis[]): DatePartitions {
  const tables = new Map<TableName, { columns: Map<string, boolean>; changes: boolean; constant: boolean }>();
  const rebuilt = new Set<TableName>();
  for (const { uses } of analyses) {
    const emptied = new Set<TableName>();
    for (const { table, kind, partition, partitionedBy } of uses.writes) {
      if (kind === 'drop' || kind === 'replace' || (kind === 'truncate' && !partition)) emptied.add(table);
      if (!partition && !partitionedBy) continue;
      const facts = tables.get(table) ?? { columns: new Map(), changes: false, constant: false };
      tables.set(table, facts);
      for (const column of partitionedBy ?? []) facts.columns.set(column, facts.columns.get(column) ?? false);
      for (const [column, value] of Object.entries(partition ?? {})) {
        const dated = value !== null && holdsDate(value);
        facts.columns.set(column, dated || (facts.columns.get(column) ?? false));
        if (dated || DATE_NAME.test(column)) facts[dated || value === null ? 'changes' : 'constant'] = true;
      }
      // Emptied and filled by one script, it holds one date at a time.
      if (emptied.has(table) && kind !== 'create') rebuilt.add(table);
    }
  }
  return new Map(
    [...tables]
      .filter(([table, { changes, constant }]) => !rebuilt.has(table) && (changes || !constant))
      .map(([table, { columns }]) => [table, dateColumns(columns)]),
  );
}

/** Those that were seen to take the date come first. */
function dateColumns(columns: Map<string, boolean>): string[] {
  const names = [...columns.keys()];
  return [...new Set([...names.filter((name) => columns.get(name)), ...names.filter((name) => DATE_NAME.test(name))])];
}

/** An hour or a day of the month, by itself, is no date. */
function holdsDate(template: string): boolean {
  return datesIn(template).some(({ format }) =>
    fieldsOf(format).some((field) => field === 'year' || field === 'shortYear'),
  );
}
