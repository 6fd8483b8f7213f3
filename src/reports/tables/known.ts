import type { Workspace } from '../../operations/workspace.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import { templateTables, withParameters } from '../../project/analysis/node-tables.ts';
import type { TableWrite } from '../../sql/analysis/use.ts';
import { backticked } from '../../sql/syntax/quoting.ts';
import type { NodeOutline } from '../../store/outline.ts';

export interface KnownTable {
  /** With `${bizdate}` where it is named after the date. */
  name: string;
  /** The partition that a run writes, as conditions on the project's parameters. */
  conditions: string[];
}

const SAMPLE_ROWS = 100;

/** The tables that a deployed node's SQL names. No engine is asked. */
export function tablesNamedBy(workspace: Workspace, outline: NodeOutline): KnownTable[] {
  const node = outline.engine !== null ? workspace.store.versions.definition(outline) : undefined;
  if (!node || !('sql' in node)) return [];
  const { params } = workspace.deployed().project;
  const values = paramTemplates(params);
  const { reads, writes } = templateTables(node);
  const uses: Pick<TableWrite, 'table' | 'partition'>[] = [...reads, ...writes.filter(({ kind }) => kind !== 'drop')];
  return uses.map(({ table, partition = {} }) => ({
    name: withParameters(table, params, () => true),
    conditions: Object.entries(partition).flatMap(([column, value]) => {
      const param = Object.keys(values).find((name) => values[name] === value);
      return param ? `${quoted(column)} = '\${${param}}'` : [];
    }),
  }));
}

export function selectFrom({ name, conditions }: KnownTable): string {
  const where = conditions.length > 0 ? [`WHERE ${conditions.join(' AND ')}`] : [];
  return [`SELECT * FROM ${name.split('.').map(quoted).join('.')}`, ...where, `LIMIT ${SAMPLE_ROWS}`].join('\n');
}

function quoted(name: string): string {
  return /^[a-z_](\w|\$\{\w+\})*$/i.test(name) ? name : backticked(name);
}
