import { templateStatements } from '../../project/analysis/node-tables.ts';
import type { NodeDefinition, ProjectDefinition } from '../../project/definition.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import { meaningOf } from '../../sql/syntax/lexer.ts';

/** Development makes a table again when its `CREATE TABLE IF NOT EXISTS` changes. Production keeps the old one. */
export function describeKeptTables(live: ProjectDefinition, next: ProjectDefinition): string[] {
  const differing = (these: ProjectDefinition, those: ProjectDefinition) => {
    const fingerprints = new Map(those.nodes.map(({ name, fingerprint }) => [name, fingerprint]));
    return these.nodes.filter(({ name, fingerprint }) => fingerprints.get(name) !== fingerprint);
  };
  const before = Map.groupBy(differing(live, next).flatMap(creationsIn), ({ table }) => table);
  if (before.size === 0) return [];
  return differing(next, live)
    .flatMap(creationsIn)
    .filter(({ table, shape }) => before.get(table)?.every((old) => old.shape !== shape))
    .map(
      ({ table, file }) =>
        `${file} changes the CREATE TABLE IF NOT EXISTS of ${table}, which does nothing to a table that exists. ` +
        `Change that yourself, as in \`tminus query "ALTER TABLE ${table} ADD COLUMNS (…)"\`.`,
    );
}

/** The tables that a script creates only if they are missing, and what it says of each. */
function creationsIn(node: NodeDefinition): { table: TableName; file: string; shape: string }[] {
  if (node.type !== 'sql') return [];
  const statements = templateStatements(node);
  const { writes } = tablesOf(statements);
  const dropped = new Set(writes.filter(({ kind }) => kind === 'drop').map(({ table }) => table));
  return writes
    .filter(({ table, definition }) => definition?.isConditional && !dropped.has(table))
    .map(({ table, statement, end }) => ({
      table,
      file: node.file,
      shape: meaningOf(statements[statement]?.slice(end) ?? ''),
    }));
}
