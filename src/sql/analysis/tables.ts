// `INSERT INTO t SELECT * FROM a JOIN b` reads a and b, and appends to t.
import { type ResolvedStatement, resolveScript } from '../resolve/script.ts';
import type { ScriptUses } from './use.ts';

/** The tables and paths that a script's statements read and write. Takes any text, and judges none of it. */
export function tablesOf(statements: readonly string[], conf?: Record<string, string>): ScriptUses {
  return usesOf(resolveScript(statements, conf));
}

export function usesOf(statements: Iterable<ResolvedStatement>): ScriptUses {
  const all: ScriptUses = { reads: [], writes: [], paths: { reads: [], writes: [] } };
  for (const { reads, writes, paths } of statements) {
    for (const read of reads.sort((a, b) => a.start - b.start)) all.reads.push(read);
    for (const write of writes) all.writes.push(write);
    for (const read of paths.reads) all.paths.reads.push(read);
    for (const write of paths.writes) all.paths.writes.push(write);
  }
  return all;
}
