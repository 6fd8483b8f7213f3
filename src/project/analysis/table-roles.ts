import type { TableName, TableRead, TableUses, TableWrite } from '../../sql/analysis/use.ts';
import { throughViews, type Views } from './node-tables.ts';

/** What one script does with one table. */
export interface TableRole {
  /** Its first read of what others may have left there. Through a view, this is the read of the view. */
  input?: TableRead;
  /** All such reads. */
  inputs?: TableRead[];
  /** `rows`: it puts rows in. `partitions`: it registers files that are there already. `shape`: it only creates it. */
  gives?: 'rows' | 'partitions' | 'shape';
  /** Whether `input` comes before anything that it gives. */
  readsFirst?: boolean;
}

export function tableRolesOf({ reads, writes }: TableUses, views: Views): Map<TableName, TableRole> {
  const writesTo = Map.groupBy(writes, ({ table }) => table);
  const viewDefinitions = new Set(writes.filter(({ viewOf }) => viewOf).map(({ statement }) => statement));
  const roles = new Map<TableName, TableRole>([...writesTo].map(([table, own]) => [table, { gives: giftOf(own) }]));
  for (const read of reads) {
    for (const table of throughViews([read.table], views)) {
      const role = roles.get(table);
      const own = writesTo.get(table) ?? [];
      const before = (test: (write: TableWrite) => boolean) =>
        (own.find(test)?.statement ?? read.statement) < read.statement;
      // Defining a view takes no rows: it is enough that the table exists.
      if (before(rebuilds) || (viewDefinitions.has(read.statement) && before(creates))) continue;
      if (role?.inputs) role.inputs.push(read);
      else roles.set(table, { gives: role?.gives, input: read, inputs: [read], readsFirst: !before(fills) });
    }
  }
  return roles;
}

function giftOf(writes: TableWrite[]): TableRole['gives'] {
  const kept = writes.slice(writes.findLastIndex(({ kind }) => kind === 'drop') + 1);
  if (kept.some(fills)) return 'rows';
  if (kept.some(({ kind, effect }) => kind === 'relocate' || effect === 'repair')) return 'partitions';
  return kept.some(creates) ? 'shape' : undefined;
}

export function fills({ kind, effect, viewOf }: TableWrite): boolean {
  if (kind === 'alter') return effect === 'rename' || viewOf !== undefined;
  return kind === 'replace' || kind === 'overwrite' || kind === 'append' || kind === 'modify';
}

function rebuilds({ kind, partition, effect }: TableWrite): boolean {
  if (kind === 'overwrite' || kind === 'truncate') return !partition;
  return kind === 'replace' || kind === 'drop' || effect === 'rename';
}

function creates({ kind }: TableWrite): boolean {
  return kind === 'create';
}
