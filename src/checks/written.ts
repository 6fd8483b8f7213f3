// Which table and partitions a script leaves its rows in.

import { UsageError } from '../base/errors.ts';
import { analyzeScript } from '../sql/analysis/script.ts';
import { tablesOf } from '../sql/analysis/tables.ts';
import type { TableName, TableWrite } from '../sql/analysis/use.ts';
import { evaluate, isKnown, isRange } from '../sql/partitions/evaluate.ts';
import { type Formula, templatesIn } from '../sql/partitions/formula.ts';
import { textOf } from '../sql/partitions/values.ts';
import { partitionsWritten, type TableLayout } from '../sql/partitions/written.ts';
import { backticked } from '../sql/syntax/quoting.ts';

/** By column. Null for a value that only the data decides. */
export type Partition = Record<string, string | null>;

export interface Written {
  table: TableName;
  /** Its name in SQL that follows the script. */
  reference: string;
  /** One with no columns is the whole table. */
  partitions: Partition[];
  /** The script makes the table itself, with all that is in it. */
  isRebuilt: boolean;
  /** The script writes nothing else, and replaces what was there: the rows written are the rows to be found. */
  isExact: boolean;
}

/** Throws a `UsageError` where there is no such table, or several. `named` chooses one. */
export function findWritten(statements: readonly string[], named?: string): Written {
  const { writes } = analyzeScript(statements);
  const kept = withoutRemoved(writes);
  const filling = kept.filter(fills);
  const table =
    named === undefined ? onlyTable(filling.length > 0 ? filling : kept.filter(creates)) : resolve(statements, named);
  const own = kept.filter((write) => write.table === table && (fills(write) || creates(write)));
  const last = own.at(-1);
  if (!last)
    throw new UsageError(`This node does not write \`${named}\`. Name a table that it writes, or use a \`sql\` check.`);
  const { partitionedBy = [], definition } = own.findLast((write) => write.partitionedBy) ?? {};
  const layout = { partitionedBy, columns: definition?.columns ?? [] };
  const isNew = writes.some((write) => write.table === table && write.kind === 'drop');
  const isRebuilt =
    isNew || own.some(({ kind, effect }) => kind === 'replace' || effect === 'rename') || !own.some(fills);
  const partitions = own.filter(fills).flatMap((write) => partitionsOf(write, layout));
  const spelled = statements[last.statement]?.slice(last.start, last.end) ?? '';
  return {
    table: last.table,
    reference: resolve(statements, spelled) === table ? spelled : fullName(last.table),
    partitions: isRebuilt ? [{}] : [...new Map(partitions.map((each) => [JSON.stringify(each), each])).values()],
    isRebuilt,
    isExact: filling.length === 1 && ['replace', 'overwrite'].includes(last.kind),
  };
}

/** A name that no USE or temporary view can change. */
export function fullName(table: TableName): string {
  const parts = table.split('.');
  return [...['spark_catalog', 'default'].slice(0, Math.max(0, 3 - parts.length)), ...parts].map(backticked).join('.');
}

/** What a name means once the script has run. */
function resolve(statements: readonly string[], name: string): TableName | undefined {
  const { reads } = tablesOf([...statements, `SELECT * FROM ${name}`]);
  return reads.find(({ statement }) => statement === statements.length)?.table;
}

function onlyTable(writes: TableWrite[]): TableName | undefined {
  const tables = [...new Set(writes.map(({ table }) => table))];
  if (tables.length === 1) return tables[0];
  throw new UsageError(
    tables.length === 0
      ? 'This node writes no table that tminus can see. Use a `sql` check.'
      : `This node writes ${tables.join(' and ')}. Say which to check, as in \`table: ${tables.at(-1)}\`.`,
  );
}

function partitionsOf(write: TableWrite, layout: TableLayout): Partition[] {
  const given = write.partition ?? Object.fromEntries(layout.partitionedBy.map((column) => [column, null]));
  if (write.kind !== 'overwrite' && write.kind !== 'append') return [given];
  return partitionsWritten(write, layout).map((values) => {
    const known = Object.entries(given).map(([column, fixed]) => {
      return [column, fixed ?? constantOf(values[column] ?? null)];
    });
    return Object.fromEntries(known);
  });
}

/** In a script that stands for any slot, a value that is made from a date is that date's template. */
function constantOf(formula: Formula): string | null {
  const value = evaluate(formula, { from: 0, to: 0, timezone: 'UTC' });
  return isKnown(value) && !isRange(value) ? (templatesIn(formula)[0] ?? textOf(value) ?? null) : null;
}

/** Without the writes to a table that is then dropped, or renamed away. */
function withoutRemoved(writes: TableWrite[]): TableWrite[] {
  const removes = ({ kind }: TableWrite, index: number) => kind === 'drop' || writes[index + 1]?.effect === 'rename';
  const removedAt = new Map(writes.flatMap((write, index) => (removes(write, index) ? [[write.table, index]] : [])));
  return writes.filter(({ table }, index) => index > (removedAt.get(table) ?? -1));
}

function fills({ kind, effect }: TableWrite): boolean {
  return (
    effect === 'repair' ||
    effect === 'rename' ||
    ['replace', 'overwrite', 'append', 'modify', 'relocate'].includes(kind)
  );
}

function creates({ kind, viewOf }: TableWrite): boolean {
  return kind === 'create' || viewOf !== undefined;
}
