import type { TableWrite } from '../../sql/analysis/use.ts';
import type { StreamPlan } from '../../sql/stream/plan.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { reportError } from '../source/source.ts';

export interface PlannedStream {
  analysis: Analysis;
  plan: StreamPlan;
}

/** These lie outside the warehouse, and take any number of writers. */
const SHARED_FORMATS = new Set(['kafka', 'jdbc']);

/** A warehouse sink has one writer, since readers see only the files in its stream's log. So has a checkpoint. */
export function reportSharing(streams: readonly PlannedStream[], batch: readonly Analysis[]): void {
  const sinks = new Map<string, string>();
  const checkpoints = new Map<string, string>();
  for (const { analysis, plan } of streams) {
    const { sink, tables, checkpointLocation } = plan;
    const { name } = analysis.node;
    const format = tables.find((table) => table.name === sink.table)?.format;
    if (!SHARED_FORMATS.has(format ?? '') && !sinks.has(sink.table)) sinks.set(sink.table, name);
    if (checkpointLocation === null) continue;
    const folder = checkpointLocation.replace(/\/+$/, '');
    const owner = checkpoints.get(folder);
    const remedy = 'Give each its own, or leave the option out.';
    if (owner) reportError(analysis.draft.place, `This stream has the checkpointLocation of \`${owner}\`. ${remedy}`);
    else checkpoints.set(folder, name);
  }
  for (const { analysis, plan } of streams) {
    const write = analysis.uses.writes.findLast(({ table }) => table === plan.sink.table);
    if (write) reportWrite(analysis, write, sinks);
  }
  for (const analysis of batch) {
    for (const write of analysis.uses.writes)
      if (write.kind !== 'create' && write.kind !== 'alter') reportWrite(analysis, write, sinks);
  }
}

function reportWrite(
  { node, placeOf }: Analysis,
  { table, statement, start }: TableWrite,
  sinks: Map<string, string>,
): void {
  const owner = sinks.get(table);
  if (owner === undefined || owner === node.name) return;
  const remedy = 'Write to another table, and read the two through a view.';
  reportError(
    placeOf(statement, start),
    `${table} is the sink of the stream \`${owner}\`, which must be its only writer. ${remedy}`,
  );
}
