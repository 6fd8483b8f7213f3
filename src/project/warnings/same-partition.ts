import type { TableName, TableWrite } from '../../sql/analysis/use.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { type Lineup, waitsFor } from '../dependencies/lineup.ts';
import { reportWarning } from '../source/source.ts';

interface Output {
  analysis: Analysis;
  write: TableWrite;
  /** The table and the values of its partition. */
  target: string;
  /** It uses the table itself after writing it. */
  isPrivate: boolean;
}

/** Warns where one node may wipe out what another wrote for the same slot. */
export function warnOfSharedPartitions(lineup: Lineup): void {
  const analyses = [...lineup.analyses.values()];
  const writes = analyses.flatMap(({ uses }) => uses.writes);
  const partitioned = new Set(writes.filter((w) => w.partition ?? w.partitionedBy?.length).map(({ table }) => table));
  const outputs = analyses.flatMap((analysis) => outputsOf(analysis, partitioned));
  for (const rivals of Map.groupBy(outputs, ({ target }) => target).values()) {
    const replacers = rivals.filter(({ write }) => write.kind !== 'append');
    const owner = replacers.find(({ isPrivate }) => !isPrivate);
    if (!owner) continue;
    const ownerName = owner.analysis.node.name;
    for (const { analysis, write } of rivals.filter((rival) => rival !== owner)) {
      if (write.kind === 'append' && waitsFor(lineup, analysis.node.name, ownerName)) continue;
      const what = write.partition ? `this partition of ${write.table}` : write.table;
      const message =
        write.kind === 'append'
          ? `\`${ownerName}\` overwrites ${what}, and may wipe out these rows. Add it to the \`depends\` of \`${analysis.node.name}\`.`
          : `\`${ownerName}\` overwrites ${what} too, so the later run wipes out the other. Give each node its own partition or table.`;
      reportWarning(analysis.placeOf(write.statement, write.start), message, 'same-partition');
    }
  }
}

/** Each target once. Left out are dynamic partitions, tables that it drops again, and rewrites of what it has read. */
function outputsOf(analysis: Analysis, partitioned: ReadonlySet<TableName>): Output[] {
  const reads = Map.groupBy(analysis.uses.reads, ({ table }) => table);
  const lastWrites = new Map(analysis.uses.writes.map((write) => [write.table, write]));
  const outputs = new Map<string, Output>();
  for (const write of analysis.uses.writes) {
    const { table, kind, partition, viewOf, statement } = write;
    if ((kind !== 'overwrite' && kind !== 'replace' && kind !== 'append') || viewOf) continue;
    const isDynamic = partition ? Object.values(partition).includes(null) : partitioned.has(table);
    const firstRead = reads.get(table)?.[0]?.statement;
    if (isDynamic || lastWrites.get(table)?.kind === 'drop' || (firstRead !== undefined && firstRead <= statement))
      continue;
    const target = JSON.stringify([table, Object.entries(partition ?? {}).sort()]);
    if (!outputs.has(target)) outputs.set(target, { analysis, write, target, isPrivate: firstRead !== undefined });
  }
  return [...outputs.values()];
}
