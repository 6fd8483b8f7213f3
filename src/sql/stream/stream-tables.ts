import { tablesOf } from '../analysis/tables.ts';
import type { ScriptUses } from '../analysis/use.ts';
import { splitStatements } from '../syntax/statements.ts';
import { withSqlComments } from './comments.ts';

const FILLS = new Set(['append', 'overwrite', 'modify', 'replace']);

export function isStreamScript(script: string): boolean {
  const start = /^CREATE\s+STREAM\b/i;
  return /\bstream\b/i.test(script) && splitStatements(withSqlComments(script)).some(({ text }) => start.test(text));
}

/** A stream's sources and its sink. Dropping and creating a table only declares it, and is no write. */
export function streamTablesOf(statements: readonly string[]): ScriptUses {
  const { reads, writes, paths } = tablesOf(statements);
  return { reads, paths, writes: writes.filter(({ kind }) => FILLS.has(kind)) };
}
