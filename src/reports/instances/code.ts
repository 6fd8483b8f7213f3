import { UsageError } from '../../base/errors.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { paramsAt } from '../../operations/work/params.ts';
import { renderSql } from '../../params/render.ts';
import { scriptOf } from '../../project/analysis/node-tables.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import type { TableUses } from '../../sql/analysis/use.ts';
import type { Attempt } from '../../store/attempts.ts';
import type { BoardRow } from '../dates/board.ts';

export interface Code {
  node: NodeDefinition;
  versionId: number;
  /** With secrets by name only. */
  values: Record<string, string>;
  /** Undefined if it has yet to run. */
  attempt: Attempt | undefined;
}

/** What an attempt ran, by default the row's last; or what the row would run now, if it has none. */
export function codeOf(snapshot: Snapshot, row: BoardRow, chosen?: Attempt): Code {
  const { store, graph, projectDir } = snapshot;
  const attempt = chosen ?? (row.instance && store.attempts.ofInstance(row.instance.id).at(-1));
  const versionId = attempt?.versionId ?? snapshot.versionId;
  const nodes = versionId === snapshot.versionId ? graph.nodes : store.versions.outline(versionId).nodes;
  const outline = nodes.find(({ name }) => name === row.node);
  if (!outline) throw new UsageError(`Version ${versionId} has no node ${row.node}.`);
  const node = store.versions.definition(outline);
  if (attempt) return { node, versionId, values: attempt.params, attempt };

  const { scheduledAt } = row;
  if (scheduledAt === undefined) throw new UsageError(`${row.node} has no slot on ${row.bizdate}. Go to another date.`);

  const values = paramsAt(node, row.instance ?? { scheduledAt }, projectDir);
  return { node, versionId, values, attempt };
}

export function tablesIn({ node, values }: Code): TableUses {
  return tablesOf(renderSql(scriptOf(node), values).statements.map(({ text }) => text));
}

/** The script with its secrets masked. One that its values do not fit is given as written, with the reason. */
export function filledSql(sql: string, values: Code['values']): { text: string; problem?: string } {
  try {
    return { text: renderSql(sql, values).text };
  } catch (error) {
    if (error instanceof UsageError) return { text: sql, problem: error.message };
    throw error;
  }
}

/** The line of its SQL file that a failed attempt's reason names, from 1. */
export function faultyLine({ node, attempt }: Code): number | undefined {
  if (node.type !== 'sql' || !attempt?.reason?.startsWith(`${node.file}:`)) return undefined;
  return Number.parseInt(attempt.reason.slice(node.file.length + 1), 10) || undefined;
}
