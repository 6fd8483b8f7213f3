import { hasDate } from '../../calendar/date-template.ts';
import { scriptOf, templateTables, withParameters } from '../../project/analysis/node-tables.ts';
import { tableRolesOf } from '../../project/analysis/table-roles.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import { type ReadsAndWrites, sortedNames } from './file.ts';

/** A node's tables: all that it names, and those through which rows flow. */
export interface NodeTables extends ReadsAndWrites {
  inputs: TableName[];
  outputs: TableName[];
  /** It creates these, and puts no rows in. */
  created: TableName[];
  views: [view: TableName, behind: TableName[]][];
}

/** `datedNames` collects how each table that is named after a date is shown, so that all nodes show it alike. */
export function tablesOfNode(node: NodeDefinition, datedNames: Map<TableName, TableName>): NodeTables {
  const uses = templateTables(node);
  const script = scriptOf(node);
  const asWritten = (name: string) => withParameters(name, node.params, (param) => script.includes(`${param}}`));
  for (const { table } of [...uses.reads, ...uses.writes]) {
    if (hasDate(table) && !datedNames.has(table)) datedNames.set(table, asWritten(table));
  }
  const shown = (tables: readonly TableName[]) => tables.map((table) => datedNames.get(table) ?? table).sort();
  const roles = [...tableRolesOf(uses, {})];
  const views = uses.writes.filter(({ viewOf }) => viewOf);
  // What is behind a view flows through the view, and not through the node that defines it.
  const definingViews = new Set(views.map(({ statement }) => statement));
  const queried = new Set(sortedNames(uses.reads.filter(({ statement }) => !definingViews.has(statement))));
  return {
    reads: shown(sortedNames(uses.reads)),
    writes: shown(sortedNames(uses.writes)),
    reads_paths: sortedNames(uses.paths.reads).map(asWritten),
    writes_paths: sortedNames(uses.paths.writes).map(asWritten),
    inputs: shown(roles.flatMap(([table, { input }]) => (input && queried.has(table) ? table : []))),
    outputs: shown(roles.flatMap(([table, { gives }]) => (gives === 'rows' || gives === 'partitions' ? table : []))),
    created: shown(roles.flatMap(([table, { gives, input }]) => (gives === 'shape' && !input ? table : []))),
    views: views.map(({ table, viewOf = [] }) => [datedNames.get(table) ?? table, shown(viewOf)]),
  };
}
