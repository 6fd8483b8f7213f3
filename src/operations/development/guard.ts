import type { Intent } from '../../sql/analysis/intent.ts';
import type { TableWrite } from '../../sql/analysis/use.ts';
import { isInFamily } from './names.ts';

const COMPUTED_NAME = "its target is an IDENTIFIER(…). Write the table's name";

/** Why a statement cannot be part of a development run. */
export class Refusal extends Error {}

/** Every table that the statement changes must have been found, by a plain name in Spark's own catalog. */
export function assertTargets(intent: Intent, text: string, writes: readonly TableWrite[], family: string): void {
  if (intent.kind === 'refused') throw new Refusal(intent.why);
  for (const { table, start, end } of writes) {
    if (/\bIDENTIFIER\s*(\(|\/\*|--|$)/i.test(text.slice(start, end))) {
      throw new Refusal(COMPUTED_NAME);
    }
    if (table.split('.').length > 2) throw new Refusal(`${table} is in a catalog that has no development database`);
    if (isInFamily(family, table)) throw new Refusal(`${table} is a development table. Use its production name`);
  }
  const found = new Set(writes.map(({ start }) => start)).size;
  const expected = targetsOf(intent);
  if (found > expected) throw new Refusal('tminus cannot tell which tables this statement would change');
  if (found < expected) {
    if (/\bIDENTIFIER\s*\(/i.test(text)) throw new Refusal(COMPUTED_NAME);
    throw new Refusal("its target is not a table: a path or a temporary view may stand for production's files");
  }
}

function targetsOf(intent: Intent): number {
  if (intent.kind === 'write') return intent.targets;
  if (intent.kind === 'rename') return 2;
  return ['session', 'temporary', 'use', 'create database'].includes(intent.kind) ? 0 : 1;
}
