import { hasDate } from '../../calendar/date-template.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import { renderTemplates } from '../../params/render.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import type { ScriptUses, TableName, TableUses } from '../../sql/analysis/use.ts';
import { withSqlComments } from '../../sql/stream/comments.ts';
import { streamTablesOf } from '../../sql/stream/stream-tables.ts';
import { backticked, stringLiteral } from '../../sql/syntax/quoting.ts';
import type { NamedTable, NodeDefinition, ShellNode, SqlNode } from '../definition.ts';

/** The tables behind each permanent view that the project defines. */
export type Views = Record<TableName, TableName[]>;

const NAME_PART = /(?:\$\{[^{}]*\}|[^.])+/g;

/** The SQL that says which tables a node uses. Empty if nothing does. */
export function scriptOf(node: NodeDefinition): string {
  if (node.type === 'shell') return tablesAsSql(node);
  return node.type === 'stream' ? withSqlComments(node.sql) : node.type === 'sql' ? node.sql : '';
}

/** For any slot: each date is a template, such as `${yyyymmdd}`. */
export function templateStatements(node: NodeDefinition): string[] {
  const script = scriptOf(node);
  return script ? renderTemplates(script, paramTemplates(node.params)) : [];
}

export function templateTables(node: NodeDefinition): ScriptUses {
  const statements = templateStatements(node);
  return node.type === 'stream'
    ? streamTablesOf(statements)
    : tablesOf(statements, 'conf' in node ? node.conf : undefined);
}

/** By name, for the nodes with slots that use any. */
export function tablesByNode(nodes: readonly NodeDefinition[]): Map<string, ScriptUses> {
  return new Map(nodes.filter(usesTables).map((node) => [node.name, templateTables(node)]));
}

export function usesTables(node: NodeDefinition): boolean {
  return node.type === 'sql' || (node.type === 'shell' && Boolean(node.reads ?? node.writes));
}

/** `log_${yyyymmdd}` as `log_${bizdate}`, by the parameters whose names `isUsed` accepts. */
export function withParameters(text: string, params: SqlNode['params'], isUsed: (name: string) => boolean): string {
  return Object.entries(paramTemplates(params))
    .filter(([name, template]) => hasDate(template) && isUsed(name))
    .sort(([, one], [, other]) => other.length - one.length)
    .reduce(
      (shown, [name, template]) => shown.replaceAll(template.toLowerCase(), () => `\${${name.toLowerCase()}}`),
      text,
    );
}

export function viewsIn(scripts: Iterable<TableUses>): Views {
  const definitions = [...scripts].flatMap(({ writes }) => writes).filter(({ viewOf }) => viewOf);
  return Object.fromEntries(definitions.map(({ table, viewOf = [] }) => [table, viewOf]));
}

/** Whoever reads a view reads what is behind it. */
export function throughViews(tables: Iterable<TableName>, views: Views): Set<TableName> {
  const all = new Set(tables);
  for (const table of all) for (const behind of (Object.hasOwn(views, table) && views[table]) || []) all.add(behind);
  return all;
}

/** A shell node's `reads` and `writes` as SQL that is never run: one statement for each, reads first. */
function tablesAsSql({ reads = [], writes = [] }: Pick<ShellNode, 'reads' | 'writes'>): string {
  const nameOf = ({ table }: NamedTable) => table.replace(NAME_PART, backticked);
  const tests = ({ partition = {} }: NamedTable) =>
    Object.entries(partition).map(([column, value]) => `${backticked(column)} = ${stringLiteral(value)}`);
  return [
    ...reads.map((read) => `SELECT * FROM ${nameOf(read)} WHERE ${tests(read).join(' AND ') || 'true'}`),
    ...writes.map(
      (write) =>
        `INSERT OVERWRITE TABLE ${nameOf(write)} ${write.partition ? `PARTITION (${tests(write).join(', ')}) ` : ''}SELECT *`,
    ),
  ].join(';\n');
}
