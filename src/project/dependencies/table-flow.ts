import { replaceDates } from '../../calendar/date-template.ts';
import type { ScriptUses, TableName, TableRead } from '../../sql/analysis/use.ts';
import type { Views } from '../analysis/node-tables.ts';
import { type TableRole, tableRolesOf } from '../analysis/table-roles.ts';

/** A table or a path that one node reads and another, or the same, writes. */
export interface Supply {
  /** As the reader names it. */
  table: TableName;
  writer: string;
  /** As the writer names it, which differs only in its dates. */
  written: TableName;
  /** Through a view, these are the reads of the view. */
  reads: TableRead[];
  /** It counts only as far as the partitions show that the reader needs it, and never closes a cycle. */
  isOptional: boolean;
}

type Stage = (typeof STAGES)[number];

/**
 * Among nodes that write one table, a reader is sure to wait only for those of an earlier stage. So two nodes that each
 * update a table from its own content do not wait for each other.
 */
const STAGES = ['only writes', 'writes, then reads', 'reads, then writes', 'registers, then reads', 'reads'] as const;

/** For each node, by name, who writes what it reads. */
export function suppliesOf(scripts: ReadonlyMap<string, ScriptUses>, views: Views): Map<string, Supply[]> {
  const users = [...scripts].flatMap(([node, uses]) =>
    [uses, uses.paths].flatMap((some) =>
      [...tableRolesOf(some, views)].map(([table, role]) => ({
        node,
        table,
        role,
        isPath: some !== uses,
        stage: STAGES.indexOf(stageOf(role)),
      })),
    ),
  );
  const supplies = new Map<string, Supply[]>([...scripts.keys()].map((node) => [node, []]));
  // `log_${ds}` and `log_${yesterday}` are one table in all but name.
  for (const all of Map.groupBy(users, ({ table }) => replaceDates(folderOf(table), '#')).values()) {
    const fillers = all.filter(({ role }) => role.gives === 'rows' || role.gives === 'partitions');
    const writers = fillers.length > 0 ? fillers : all.filter(({ role }) => role.gives && !role.input);
    for (const { node, table, role, stage, isPath } of all) {
      for (const writer of role.inputs ? writers : []) {
        const isOptional = writer.stage >= stage || writer.table !== table || isPath;
        supplies
          .get(node)
          ?.push({ table, writer: writer.node, written: writer.table, reads: role.inputs ?? [], isOptional });
      }
    }
  }
  return supplies;
}

/** `/x/` and `/x/*.parquet` are the folder `/x`. */
export function folderOf(path: string): string {
  return path.replace(/\/(?:[^/=$]*\*[^/=$]*)?$/, '');
}

function stageOf({ input, gives, readsFirst }: TableRole): Stage {
  if (!input) return 'only writes';
  if (gives === 'rows') return readsFirst ? 'reads, then writes' : 'writes, then reads';
  return gives === 'partitions' ? 'registers, then reads' : 'reads';
}
