import type { TableName, TableWrite } from '../../sql/analysis/use.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { reportWarning } from '../source/source.ts';

const MESSAGE_END =
  'again on each rerun or retry. Use INSERT OVERWRITE with the partition for the date, or give the node `rerun: never`.';

/** Tables with a primary key, as in Hudi and Paimon, where INSERT INTO replaces the row with the same key. */
export function keyedTablesOf(analyses: readonly Analysis[]): ReadonlySet<TableName> {
  const writes = analyses.flatMap(({ uses }) => uses.writes);
  return new Set(
    writes.filter(({ kind, definition }) => kind === 'create' && definition?.hasPrimaryKey).map(({ table }) => table),
  );
}

export function warnOfInsertInto({ node, uses, placeOf }: Analysis, keyed: ReadonlySet<TableName>): void {
  if (node.rerun === 'never' || !uses.writes.some(({ kind }) => kind === 'append')) return;
  // An insert that reads its own target is taken to leave out the rows that are there.
  const read = new Set(uses.reads.map(({ statement, table }) => `${statement} ${table}`));

  for (const [table, writes] of Map.groupBy(uses.writes, (write) => write.table)) {
    if (keyed.has(table) || writes.at(-1)?.kind === 'drop') continue;
    const emptyings: TableWrite[] = [];
    for (const write of writes) {
      if (empties(write)) emptyings.push(write);
      if (write.kind !== 'append' || write.effect === 'load' || read.has(`${write.statement} ${table}`)) continue;
      if (emptyings.findLast((emptying) => mayCover(emptying, write))) continue;
      const message = `INSERT INTO adds its rows to \`${table}\` ${MESSAGE_END}`;
      reportWarning(placeOf(write.statement, write.start), message, 'insert-into');
    }
  }
}

function empties({ kind, effect }: TableWrite): boolean {
  if (effect === 'remove') return true;
  return kind === 'drop' || kind === 'truncate' || kind === 'replace' || kind === 'overwrite';
}

/** Unless the two name different values for one partition column. */
function mayCover({ partition: emptied = {} }: TableWrite, { partition: filled = {} }: TableWrite): boolean {
  return Object.entries(emptied).every(([column, value]) => value === null || (filled[column] ?? value) === value);
}
