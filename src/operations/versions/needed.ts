import { UsageError } from '../../base/errors.ts';
import { tablesByNode, usesTables, viewsIn } from '../../project/analysis/node-tables.ts';
import { type TableRole, tableRolesOf } from '../../project/analysis/table-roles.ts';
import type { NodeDefinition, ProjectDefinition } from '../../project/definition.ts';

const MOST_SHOWN = 10;

/** Refuses to remove a node that another workflow needs. */
export function assertNoneNeeded(live: ProjectDefinition, next: ProjectDefinition): void {
  const needs = describeNeeds(live, next);
  if (needs.length === 0) return;
  const remedy =
    'Put the node back, or change what needs it and deploy both workflows together. ' +
    'If something outside tminus now writes the table, set `infer: false` on the node that reads it.';
  throw new UsageError([...needs, remedy].join('\n'));
}

/** A sentence for each use, in `next`, of a node that it removes. */
export function describeNeeds(live: ProjectDefinition, next: ProjectDefinition): string[] {
  const removed = removedNodes(live, next);
  if (removed.size === 0) return [];
  const roles = rolesByNode(next.nodes);
  const orphans = orphanedTables([...removed.values()], roles);

  const needs = next.nodes.flatMap((node) => {
    const sentence = (parent: string, how: string) =>
      `This removes \`${parent}\`, but \`${node.name}\` in the workflow \`${node.workflow}\` ${how}.`;
    const declared = node.depends.filter((edge) => removed.has(edge.node));
    if (declared.length > 0) return declared.map((edge) => sentence(edge.node, 'depends on it'));
    if (node.infer === false) return [];
    return [...(roles.get(node.name) ?? [])].flatMap(([table, { input }]) => {
      const writer = input && orphans.get(table);
      const isNeeded = writer && writer.workflow !== node.workflow;
      return isNeeded ? sentence(writer.name, `reads its table ${table}, which no other node writes`) : [];
    });
  });
  return firstFew(needs);
}

/** A sentence for each table that `next` still reads and no longer writes, whichever node or statement has gone. */
export function describeUnwrittenTables(live: ProjectDefinition, next: ProjectDefinition): string[] {
  const fingerprints = new Map(next.nodes.map((node) => [node.name, usesTables(node) && node.fingerprint]));
  const former = live.nodes.filter(({ name, fingerprint }) => fingerprints.get(name) !== fingerprint);
  if (!former.some(usesTables)) return [];
  const roles = rolesByNode(next.nodes);
  const orphans = orphanedTables(former, roles);
  const sentences = next.nodes.flatMap(({ name, infer }) =>
    [...(roles.get(name) ?? [])].flatMap(([table, { input }]) => {
      const writer = input && infer !== false && orphans.get(table);
      if (!writer) return [];
      return `\`${name}\` reads ${table}, which no sql node writes now that \`${writer.name}\` does not. Put that back, unless something else fills the table.`;
    }),
  );
  return firstFew(sentences);
}

/** Nothing can wait for a stream, so a node that becomes one is gone for those that wait. */
function removedNodes(live: ProjectDefinition, next: ProjectDefinition): Map<string, NodeDefinition> {
  const batchOf = ({ nodes }: ProjectDefinition) => nodes.filter(({ type }) => type !== 'stream');
  const kept = new Set(batchOf(next).map(({ name }) => name));
  return new Map(batchOf(live).flatMap((node) => (kept.has(node.name) ? [] : [[node.name, node]])));
}

function firstFew(sentences: readonly string[]): string[] {
  const distinct = [...new Set(sentences)];
  const more = distinct.length - MOST_SHOWN;
  return more > 0 ? [...distinct.slice(0, MOST_SHOWN), `And ${more} more.`] : distinct;
}

type Roles = Map<string, Map<string, TableRole>>;

function rolesByNode(nodes: readonly NodeDefinition[]): Roles {
  const tables = tablesByNode(nodes);
  const views = viewsIn(tables.values());
  return new Map([...tables].map(([name, uses]) => [name, tableRolesOf(uses, views)]));
}

/** The tables that lose their last writer, and that writer. A node that only creates a table does not fill it. */
function orphanedTables(removed: readonly NodeDefinition[], remaining: Roles): Map<string, NodeDefinition> {
  const fills = ({ gives }: TableRole) => gives === 'rows' || gives === 'partitions';
  const users = Map.groupBy(
    [...remaining.values()].flatMap((roles) => [...roles]),
    ([table]) => table,
  );
  const lost = rolesByNode(removed);
  const orphans = new Map<string, NodeDefinition>();
  for (const node of removed) {
    for (const [table, role] of lost.get(node.name) ?? []) {
      const hasHeir = users.get(table)?.some(([, other]) => (fills(role) ? fills(other) : other.gives));
      if (role.gives && !hasHeir) orphans.set(table, node);
    }
  }
  return orphans;
}
