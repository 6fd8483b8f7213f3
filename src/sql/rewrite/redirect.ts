// With t moved to dev.t, `SELECT default.t.a FROM t` becomes `SELECT dev.t.a FROM dev.t`.
import type { TableUse } from '../analysis/use.ts';
import { parseStatement } from '../syntax/parse.ts';
import { quoteName } from '../syntax/quoting.ts';
import { walk } from '../syntax/walk.ts';
import type { Edit } from './edit.ts';

/** Edits that give tables other names. A column written as `db.table.column` follows its table's first of `uses`. */
export function redirect(
  statement: string,
  moves: readonly (TableUse & { to: string })[],
  uses: readonly TableUse[],
): Edit[] {
  const edits = new Map(moves.map(({ start, end, to }) => [start, { start, end, text: to }]));
  for (const node of walk(parseStatement(statement))) {
    const name = node.kind === 'column' ? node : node.kind === 'star' ? node.qualifier : undefined;
    if (!name) continue;
    const { parts, start, end } = name;
    const [database, table, ...column] = parts[0]?.toLowerCase() === 'spark_catalog' ? parts.slice(1) : parts;
    if (!table || (column.length === 0 && node.kind === 'column')) continue;
    const meant = uses.find((use) => use.table === `${database}.${table}`.toLowerCase().replace(/^default\./, ''));
    const move = moves.find((other) => other.start === meant?.start);
    if (move) edits.set(start, { start, end, text: [move.to, ...column.map(quoteName)].join('.') });
  }
  return [...edits.values()];
}
