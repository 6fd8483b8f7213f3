import type { TableUses, TableWrite } from '../../sql/analysis/use.ts';
import { backticked, quoteTable, stringLiteral } from '../../sql/syntax/quoting.ts';

const FILLS: readonly TableWrite['kind'][] = ['replace', 'overwrite', 'append', 'modify', 'relocate'];

export interface WrittenData {
  /** For people: `orders (dt=20150517)`. */
  label: string;
  /** Reads it back. */
  sql: string;
}

/** The tables and partitions that a script leaves its rows in, the last written first. */
export function writtenData({ writes }: TableUses): WrittenData[] {
  const kept = writes.filter(
    ({ table }, index) => !writes.slice(index).some((later) => later.kind === 'drop' && later.table === table),
  );
  const filled = kept.filter(({ kind }) => FILLS.includes(kind));
  const all = (filled.length > 0 ? filled : kept).reverse().map(describe);
  return [...new Map(all.map((each) => [each.sql, each])).values()];
}

export function wholeTable(table: string): WrittenData {
  return describe({ table });
}

function describe({ table, partition = {} }: Pick<TableWrite, 'table' | 'partition'>): WrittenData {
  const fixed = Object.entries(partition).flatMap(([column, value]) => (value === null ? [] : { column, value }));
  const select = `SELECT * FROM ${quoteTable(table, backticked)}`;
  if (fixed.length === 0) return { label: table, sql: select };
  return {
    label: `${table} (${fixed.map(({ column, value }) => `${column}=${value}`).join(', ')})`,
    sql: `${select} WHERE ${fixed.map(({ column, value }) => `${backticked(column)} = ${literal(value)}`).join(' AND ')}`,
  };
}

/** The dollar sign is escaped too, or a value could be taken for a parameter. */
function literal(value: string): string {
  return stringLiteral(value).replaceAll('$', '\\u0024');
}
