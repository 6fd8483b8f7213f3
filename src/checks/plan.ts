import { UsageError } from '../base/errors.ts';
import { someOf } from '../base/phrases.ts';
import { fillText, renderSql } from '../params/render.ts';
import type { Secrets } from '../params/secrets.ts';
import { callsCode, isPlainQuery } from '../sql/analysis/intent.ts';
import { tablesOf } from '../sql/analysis/tables.ts';
import { backticked, stringLiteral } from '../sql/syntax/quoting.ts';
import type { CheckDefinition, PastDate, PlannedCheck } from './check.ts';
import { findWritten, fullName, type Partition } from './written.ts';

/** One run of a node. */
export interface Occasion {
  /** The node's own, rendered. */
  statements: readonly string[];
  params: Record<string, string>;
  secrets?: Secrets;
  past?: readonly PastDate[];
}

/** Throws a `UsageError` for a check that cannot be made into a query. */
export function planCheck(check: CheckDefinition, occasion: Occasion): PlannedCheck {
  if (check.kind === 'sql') return { ...check, query: ownQuery(check.sql, occasion), subject: '', history: [] };
  const { table, reference, partitions, isExact } = targetOf(check, occasion);
  const known = partitions.map((each) =>
    Object.entries(each).flatMap(([column, value]) => (value === null ? [] : { column, value })),
  );
  const isWhole = known.some((pairs) => pairs.length === 0);
  const conditions = known.map((pairs) =>
    pairs.map(({ column, value }) => `${backticked(column)} = ${stringLiteral(value)}`).join(' AND '),
  );
  const labels = known.map((pairs) => pairs.map(({ column, value }) => `${column}=${value}`).join('/'));
  const rows = `FROM ${reference} WHERE (${isWhole ? 'true' : conditions.join(' OR ')})`;
  return {
    ...check,
    query: queryOn(rows, check),
    subject: isWhole ? table : `${table} (${someOf(labels)})`,
    history: (occasion.past ?? []).flatMap(
      (date) =>
        date.checks.find(({ name, kind }) => name === check.name && kind === 'rows')?.value ??
        (isExact ? date.rows : null) ??
        [],
    ),
  };
}

/** What the script wrote, unless the check names a partition itself. */
export function targetOf({ table, partition }: CheckDefinition, { statements, params, secrets }: Occasion) {
  const fill = (text: string) => secrets?.reveal(fillText(text, params)) ?? fillText(text, params);
  const written = findWritten(statements, table && fill(table));
  if (!partition) return written;
  const named: Partition = Object.fromEntries(
    Object.entries(partition).map(([column, value]) => [column, fill(value)]),
  );
  return { ...written, partitions: [named], isExact: false };
}

/** A session keeps the file listing of a table that it has read, whatever later statements do to those files. */
export function refreshesFor(checks: readonly PlannedCheck[], statements: readonly string[]): string[] {
  const { reads, writes } = tablesOf([...statements, ...checks.map(({ query }) => query)]);
  const listed = reads.filter(({ statement }) => statement < statements.length - 1).map(({ table }) => table);
  const isThere = (table: string) => writes.findLast((write) => write.table === table)?.kind !== 'drop';
  const checked = reads.filter(({ statement }) => statement >= statements.length).map(({ table }) => table);
  return [...new Set(checked).intersection(new Set(listed))]
    .filter(isThere)
    .map((table) => `REFRESH TABLE ${fullName(table)}`);
}

function queryOn(rows: string, check: CheckDefinition): string {
  const columns = 'columns' in check ? check.columns.map(backticked) : [];
  if (check.kind === 'rows') return `SELECT 1 ${rows}`;
  if (check.kind === 'not_null')
    return `SELECT * ${rows} AND (${columns.map((column) => `${column} IS NULL`).join(' OR ')})`;
  return `SELECT ${columns.join(', ')}, count(*) AS \`(rows)\` ${rows} GROUP BY ${columns.join(', ')} HAVING count(*) > 1`;
}

function ownQuery(sql: string, { params, secrets }: Occasion): string {
  const [first, second] = renderSql(sql, params, secrets).statements;
  const text = first?.text ?? '';
  const isQuery = isPlainQuery(text) && !callsCode(text);
  if (isQuery && !second) return text;
  throw new UsageError(
    'A `sql` check must be one query that changes nothing, such as SELECT * FROM t WHERE amount < 0.',
  );
}
