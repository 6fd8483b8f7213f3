import { UsageError } from '../../base/errors.ts';
import { hasDate } from '../../calendar/date-template.ts';
import type { CheckDefinition } from '../../checks/check.ts';
import { type Occasion, planCheck, targetOf } from '../../checks/plan.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import { findHazards } from '../../sql/faults/hazards.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { reportError } from '../source/source.ts';
import { childOf } from '../yaml/value.ts';
import { readChecks } from './read.ts';

/** The partition columns of the tables that the project creates. */
type Layouts = ReadonlyMap<TableName, string[]>;

/** Gives each node its checks, and reports those that could not run, or would look at the wrong rows. */
export function attachChecks(analyses: readonly Analysis[]): void {
  const writes = analyses.flatMap(({ uses }) => uses.writes);
  const layouts = new Map(
    writes.flatMap(({ table, partitionedBy }) => (partitionedBy ? [[table, partitionedBy]] : [])),
  );
  for (const { draft, node, source, statements } of analyses) {
    if (node.type === 'shell' && !node.writes) continue;
    const written = readChecks(draft);
    if (written.length === 0) continue;
    if ((node.type === 'sql' && source.hasError) || !draft.bindings.check()) continue;
    node.checks = written.map(({ check }) => check);
    const occasion = { statements, params: paramTemplates(node.params) };
    for (const { check, yaml } of written) {
      try {
        assertSound(check, occasion, layouts);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        const message = error.message.replace(/^line \d+: /, '');
        const place = childOf(yaml, 'sql') ?? childOf(yaml, 'table') ?? yaml;
        reportError(place, draft.own.checks ? message : `For ${node.name}: ${message} \`checks: []\` exempts a node.`);
      }
    }
  }
}

function assertSound(check: CheckDefinition, occasion: Occasion, layouts: Layouts): void {
  const [hazard] = check.kind === 'sql' ? findHazards(check.sql) : [];
  if (hazard) throw new UsageError(hazard.message);
  planCheck(check, occasion);
  if (check.kind === 'sql' || check.partition) return;
  const { table, partitions, isRebuilt } = targetOf(check, occasion);
  // Once the date is known, as in PARTITION (dt = '…', region), all that lies below it is this run's.
  if (isRebuilt || hasDate(table) || partitions.flatMap(Object.values).some((value) => hasDate(value ?? ''))) return;
  const [unknown] = partitions.flatMap((partition) =>
    Object.keys(partition).length === 0
      ? (layouts.get(table) ?? [])
      : Object.keys(partition).filter((column) => partition[column] === null),
  );
  if (unknown === undefined) return;
  throw new UsageError(
    `The SQL does not show which \`${unknown}\` of ${table} this node writes. ` +
      `Add \`partition: { ${unknown}: "\${bizdate}" }\` to the check, or \`partition: {}\` for the whole table.`,
  );
}
