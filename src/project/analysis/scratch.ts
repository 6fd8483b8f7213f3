// A scratch table is rebuilt for each date and has no partition for the date, so it holds one date at a time.

import { hasDate } from '../../calendar/date-template.ts';
import type { Graph } from '../../graph/graph.ts';
import type { TableName, TableUses, TableWrite } from '../../sql/analysis/use.ts';
import type { NodeDefinition, SqlNode } from '../definition.ts';
import { templateStatements, throughViews, type Views } from './node-tables.ts';

export interface Scratch {
  table: TableName;
  /** A fixed partition such as `region=eu`, where only that is rebuilt. Otherwise empty. */
  part: string;
}

/** A scratch table that must hold a node's own date when it runs. */
export interface ScratchInput extends Scratch {
  /** The ancestor that rebuilds it, then those that add to it, in order. */
  writers: string[];
  /** The nodes on the paths from the first writer. */
  via: string[];
}

export interface ScratchRole {
  /** The scratch tables whose content it replaces or drops. */
  takes: Scratch[];
  needs: ScratchInput[];
}

/** By node, for the nodes that have a part in a scratch table. */
export function scratchRoles(graph: Graph<NodeDefinition>, tables: ReadonlyMap<string, TableUses>, views: Views) {
  const partitioned = new Set(
    [...tables.values()]
      .flatMap(({ writes }) => writes)
      .filter(({ partitionedBy }) => partitionedBy?.length)
      .map(({ table }) => table),
  );
  const users = usersByTable(tables, views);
  const roles = new Map<string, ScratchRole>();
  const roleOf = (name: string) => {
    const role = roles.get(name) ?? { takes: [], needs: [] };
    roles.set(name, role);
    return role;
  };
  const resets = new Map<string, Scratch[]>();

  // Parents first: a table that is built from a scratch table holds one date too, and the nearest rebuilder wins.
  for (const node of graph.nodes) {
    const uses = tables.get(node.name);
    if (node.type !== 'sql' || !uses?.writes.some((write) => mayReset(write, partitioned))) continue;
    const { isDated, found } = resetsOf(node, uses, partitioned);
    resets.set(node.name, found);
    if (!isDated && !roles.get(node.name)?.needs.length) continue;

    for (const scratch of found.filter(({ table }) => isRebuiltAfresh(graph, node, table, uses, users))) {
      const others = (users.get(scratch.table) ?? []).filter(({ node: name }) => name !== node.name);
      const below = others.length > 0 ? graph.withDescendants([node.name]) : new Set<string>();
      for (const user of others.filter(({ node: name, needsContent }) => needsContent && below.has(name))) {
        const via = graph.withAncestors([user.node]).intersection(below);
        const adders = others.filter(({ node: name, writes }) => writes && name !== user.node && via.has(name));
        const writers = [
          node.name,
          ...adders.map(({ node: name }) => name).sort((a, b) => graph.position(a) - graph.position(b)),
        ];
        const role = roleOf(user.node);
        role.needs = [...role.needs.filter((input) => !isSame(input, scratch)), { ...scratch, writers, via: [...via] }];
      }
    }
  }

  const needed = new Set([...roles.values()].flatMap(({ needs }) => needs.map(({ table }) => table)));
  for (const [name, found] of resets) {
    const takes = found.filter(({ table }) => needed.has(table));
    if (takes.length > 0) roleOf(name).takes = takes;
  }
  return roles;
}

export function isSame(a: Scratch, b: Scratch): boolean {
  return a.table === b.table && a.part === b.part;
}

interface User {
  node: string;
  reads: boolean;
  writes: boolean;
  /** It uses what was there before it ran, as opposed to building the table for itself first. */
  needsContent: boolean;
}

function usersByTable(tables: ReadonlyMap<string, TableUses>, views: Views): Map<TableName, User[]> {
  const users = [...tables].flatMap(([node, uses]) => {
    const reads = throughViews(
      uses.reads.map(({ table }) => table),
      views,
    );
    return [...reads.union(new Set(uses.writes.map(({ table }) => table)))].map((table) => {
      const writes = uses.writes.filter((write) => write.table === table && write.kind !== 'create');
      const needsContent =
        writes.length === 0
          ? reads.has(table)
          : readsOldContent(uses, table) || !writes.some(isReplacing) || writes.at(-1)?.kind === 'drop';
      return { table, node, reads: reads.has(table), writes: writes.length > 0, needsContent };
    });
  });
  return Map.groupBy(users, ({ table }) => table);
}

/** What a node empties on every date, leaving out tables and partitions that are named after the date. */
function resetsOf(node: SqlNode, uses: TableUses, partitioned: ReadonlySet<TableName>) {
  const everyDate = uses.writes
    .filter((write) => mayReset(write, partitioned))
    .map(scratchOf)
    .filter(({ table, part }) => !hasDate(table) && !hasDate(part));
  const found = everyDate.filter((scratch, index) => everyDate.findIndex((other) => isSame(scratch, other)) === index);
  return { isDated: templateStatements(node).some(hasDate), found };
}

function mayReset(write: TableWrite, partitioned: ReadonlySet<TableName>): boolean {
  const { kind, table, partition } = write;
  if (partition) return (isReplacing(write) || kind === 'relocate') && !Object.values(partition).includes(null);
  // With no PARTITION clause, an overwrite of a partitioned table is taken to be a dynamic one.
  return kind === 'overwrite' ? !partitioned.has(table) : isReplacing(write) || kind === 'relocate';
}

function isReplacing({ kind }: TableWrite): boolean {
  return kind === 'replace' || kind === 'overwrite' || kind === 'truncate' || kind === 'drop';
}

function scratchOf({ table, partition = {} }: TableWrite): Scratch {
  return {
    table,
    part: Object.entries(partition)
      .map((pair) => pair.join('='))
      .sort()
      .join('/'),
  };
}

/** A running total is made from its own last content. Building it again for an old date would corrupt it. */
function isRebuiltAfresh(
  graph: Graph,
  node: SqlNode,
  table: TableName,
  uses: TableUses,
  users: Map<TableName, User[]>,
) {
  if (uses.writes.findLast((write) => write.table === table)?.kind === 'drop' || readsOldContent(uses, table))
    return false;
  const readers = (users.get(table) ?? []).filter((user) => user.reads && user.node !== node.name);
  const above = readers.length > 0 ? graph.withAncestors([node.name]) : new Set();
  return !readers.some((reader) => above.has(reader.node));
}

function readsOldContent({ reads, writes }: TableUses, table: TableName): boolean {
  const replacedAt =
    writes.find((write) => write.table === table && isReplacing(write))?.statement ?? Number.POSITIVE_INFINITY;
  return reads.some((read) => read.table === table && read.statement <= replacedAt);
}
