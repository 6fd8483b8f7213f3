import { isSameName } from '../syntax/quoting.ts';
import type { Column, Span } from '../syntax/tree.ts';
import type { Rows } from './translation.ts';

/** One of the things that a FROM lists. */
export interface Relation {
  /** A name, or a subquery in its parentheses. */
  span: Span;
  alias: string;
  rows: Rows;
  /** The script's view that holds its rows, if one does. */
  view: string | undefined;
}

/** The streams that a column may belong to. */
export function ownersOf(column: Column, relations: Relation[]): Relation[] {
  const streams = relations.filter(({ rows }) => rows.isStreaming);
  const qualifier = column.parts.at(-2);
  if (qualifier !== undefined) return streams.filter(({ alias }) => isSameName(alias, qualifier));
  if (streams.length === 1) return streams;
  return streams.filter(({ rows }) => rows.columns?.some((name) => isSameName(name, column.parts.join())) ?? true);
}

export function combined(all: Rows[]): Rows {
  return {
    isStreaming: all.some(({ isStreaming }) => isStreaming),
    hasWatermark: all.some(({ hasWatermark }) => hasWatermark),
    aggregatedAt: all.find(({ aggregatedAt }) => aggregatedAt)?.aggregatedAt,
  };
}

export function renamed(rows: Rows, list: readonly string[] | undefined): Rows {
  if (!list) return rows;
  const names = list.map((name) => name.toLowerCase());
  return { ...rows, columns: names, grouping: rows.grouping && { ...rows.grouping, names } };
}
