import { tablesOf } from '../../sql/analysis/tables.ts';
import type { DeclaredTable, StreamPlan } from '../../sql/stream/plan.ts';

export interface TableNeed {
  name: string;
  /** Where the script first uses it. */
  line: number;
  role: 'sink' | 'source' | 'static';
  declared: DeclaredTable | undefined;
  /** A SELECT reads it directly, and not through a scan. */
  isNamedInSql: boolean;
}

/** The tables that a stream's session uses, each once. Its own views are not among them. */
export function tablesNeeded({ tables, steps, query, sink }: StreamPlan): TableNeed[] {
  const needs = new Map<string, TableNeed>();
  const note = (name: string, line: number, role: TableNeed['role']) => {
    const declared = tables.find((table) => table.name === name);
    const need = needs.get(name) ?? { name, line, role, declared, isNamedInSql: false };
    needs.set(name, need);
    return need;
  };
  note(sink.table, sink.line, 'sink');
  const scans = steps.filter((step) => step.kind === 'scan');
  for (const { table, line } of scans.filter(({ isStreaming }) => isStreaming)) note(table, line, 'source');
  for (const { table, line } of scans) note(table, line, 'static');
  const texts = [...steps.filter((step) => step.kind === 'sql'), query];
  const views = new Set(scans.map(({ view }) => view.toLowerCase()));
  for (const read of tablesOf(texts.map(({ text }) => text)).reads) {
    if (!views.has(read.table))
      note(read.table, texts[read.statement]?.line ?? query.line, 'static').isNamedInSql = true;
  }
  return [...needs.values()];
}
