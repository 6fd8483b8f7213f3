import type { Expression } from '../syntax/tree.ts';
import { aggregates, contains, type Output, usesColumn } from './outputs.ts';
import type { Passage, Spot } from './passage.ts';

/** How the expressions of a GROUP BY show in a query's output. */
export interface Grouping {
  /** Of the output's columns. */
  names: string[];
  groups: { text: string; spot: Spot; positions: number[] }[];
}

/** The column that each kind of window adds. */
const WINDOW_COLUMNS = new Map([
  ['window', 'window'],
  ['tumbling', 'window'],
  ['hopping', 'window'],
  ['session_window', 'session_window'],
]);

export function groupingOf(groups: Expression[], outputs: Output[], passage: Passage): Grouping | undefined {
  if (outputs.some(({ expression }) => expression.kind === 'star' || expression.kind === 'unknown')) return undefined;
  const [first, second] = groups;
  const isAll = first && !second && /^ALL$/i.test(passage.written(first));
  const plain = outputs.map(({ expression }) => expression).filter((expression) => !aggregates(expression));
  return {
    names: outputs.map(({ name }) => name),
    groups: (isAll ? plain : groups).flatMap((group) => {
      const isOrdinal = !isAll && group.kind === 'literal' && group.type === 'number';
      if (group.kind === 'literal' && !isOrdinal) return [];
      const positions = positionsOf(outputs, (output, position) => shows(output, position, group));
      return { text: passage.written(group), spot: passage.spot(group), positions };
    }),
  };
}

/** The groups of an inner query, as they show in the output of a query over it. */
export function regrouped({ names, groups }: Grouping, outputs: Output[]): Grouping {
  const expanded = outputs.flatMap(({ expression, name: own }): (Output & { source: number })[] =>
    expression.kind === 'star'
      ? names.map((name, source) => ({ name, source, expression }))
      : [{ name: own, source: -1, expression }],
  );
  const carries = ({ source, expression }: (typeof expanded)[number], position: number) =>
    source < 0 ? usesColumn(expression, names[position]?.toLowerCase() ?? '') : source === position;
  const isKeyOnly = (column: (typeof expanded)[number]) =>
    names.every(
      (_, position) => !carries(column, position) || groups.some(({ positions }) => positions.includes(position)),
    );
  return {
    names: expanded.map(({ name }) => name),
    groups: groups.map((group) => ({
      ...group,
      positions: positionsOf(
        expanded,
        (column) => group.positions.some((at) => carries(column, at)) && isKeyOnly(column),
      ),
    })),
  };
}

function shows({ expression, name }: Output, position: number, group: Expression): boolean {
  if (aggregates(expression)) return false;
  if (group.kind === 'literal') return Number(group.value) === position + 1;
  const own = group.kind === 'column' && group.parts.length === 1 ? group.parts.join().toLowerCase() : undefined;
  const column = group.kind === 'call' ? WINDOW_COLUMNS.get(group.name.parts.join().toLowerCase()) : own;
  return own === name || (column !== undefined && usesColumn(expression, column)) || contains(expression, group);
}

function positionsOf<Each>(all: Each[], matches: (each: Each, position: number) => boolean): number[] {
  return all.flatMap((each, position) => (matches(each, position) ? position : []));
}
