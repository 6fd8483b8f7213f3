// All that is known of a script: its tables, the filter on each read, and the rows of each write.
import { factsOf } from '../partitions/facts.ts';
import { pushDown } from '../partitions/pushdown.ts';
import type { Rows, Shared } from '../resolve/rows.ts';
import { type Flow, type ResolvedStatement, resolveScript } from '../resolve/script.ts';
import type { Node } from '../syntax/tree.ts';
import { walk } from '../syntax/walk.ts';
import { type ClockRead, clockReadsIn } from './clock.ts';
import { usesOf } from './tables.ts';
import type { ScriptUses, TableWrite } from './use.ts';

export interface ScriptAnalysis extends ScriptUses {
  clockReads: (ClockRead & { statement: number })[];
  /** The parts that the parser could not read, or where a parameter with no value stands for a whole condition. */
  unread: { statement: number; offset: number }[];
}

/** `conf` is the session's settings. Takes any text, and judges none of it. */
export function analyzeScript(statements: readonly string[], conf?: Record<string, string>): ScriptAnalysis {
  const notes: Pick<ScriptAnalysis, 'clockReads' | 'unread'> = { clockReads: [], unread: [] };
  const definitions: Shared[] = [];
  const analyze = (resolved: ResolvedStatement, statement: number) => {
    for (const flow of resolved.flows) {
      addFilters(flow.rows, flow.write);
      if (flow.write) addFacts(flow.write, flow, resolved.text);
    }
    for (const definition of resolved.definitions) definitions.push(definition);
    for (const read of clockReadsIn(resolved.tree, resolved.text)) notes.clockReads.push({ ...read, statement });
    for (const node of walk(resolved.tree)) if (isUnread(node)) notes.unread.push({ statement, offset: node.start });
    return resolved;
  };
  const uses = usesOf(resolveScript(statements, conf).map(analyze));
  // The tables of a CTE or a view that nothing uses must be there all the same.
  const unused = new Set([...uses.reads, ...uses.paths.reads].filter(({ filters }) => !filters));
  for (const definition of definitions.reverse()) {
    if (unused.size === 0) break;
    pushDown(definition, [], (read, filter) => {
      if (unused.delete(read)) read.filters = [filter];
    });
  }
  return { ...uses, ...notes };
}

function addFilters(rows: Rows, write: TableWrite | undefined): void {
  pushDown(rows, [], (read, filter) => {
    read.filters ??= [];
    read.filters.push({ ...filter, write });
  });
}

function addFacts(write: TableWrite, { rows, insert, chosen }: Flow, text: string): void {
  const fixed = write.rows?.fixed ?? {};
  if (chosen) write.rows = { fixed, facts: factsOf(chosen) };
  const isStatic = write.partition && !Object.values(write.partition).includes(null);
  // A script that loads reference data may hold a hundred thousand such rows.
  const isPlainData = rows.kind === 'listed' && !write.partition && !text.includes('${');
  if (chosen || !insert || isStatic || isPlainData) return;
  const into = insert.columns?.map((name) => name.toLowerCase()) ?? (insert.isByName ? [...rows.columns] : undefined);
  write.rows = { fixed, facts: factsOf(rows), columns: rows.columns, into };
}

function isUnread(node: Node): boolean {
  const isBare = (part: Node | undefined) => part?.kind === 'parameter' && !part.isQuoted;
  if (node.kind === 'select') return isBare(node.where) || isBare(node.having);
  if (node.kind === 'operation' && /^(?:and|or|not)$/.test(node.operator)) return node.operands.some(isBare);
  return node.kind === 'unknown';
}
