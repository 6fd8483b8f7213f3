// Which partitions a write fills. `PARTITION (dt) SELECT …, dt FROM t WHERE dt BETWEEN a AND b` fills a span of dt.
import type { TableDefinition, TableWrite } from '../analysis/use.ts';
import { OTHERS } from '../resolve/rows.ts';
import { eliminate, valueUnder } from './eliminate.ts';
import { column, columnNamesIn, conjunctsOf, type Formula, isOperation, operandsOf } from './formula.ts';

/** The values that are known, by column. One may be a span. */
export type PartitionValues = Record<string, Formula>;

/** What the project's CREATE TABLE says. */
export interface TableLayout extends Pick<TableDefinition, 'columns'> {
  partitionedBy: readonly string[];
}

const MOST_PARTITIONS = 64;

/** One for each branch of a UNION or an IN. One with no values may be any partition. */
export function partitionsWritten(write: TableWrite, layout: TableLayout | undefined): PartitionValues[] {
  const { fixed = {}, facts = [] } = write.rows ?? {};
  const sources = dynamicColumns(write, layout);
  return alternativesOf(facts).map((conditions) => {
    const values = [...sources].flatMap(([name, source]) => {
      const value = valueUnder(
        column(source),
        eliminate(conditions, ([, other]) => other === source),
      );
      return value === undefined ? [] : [[name, value]];
    });
    const all: PartitionValues = { ...fixed, ...Object.fromEntries(values) };
    const order = [...Object.keys(write.partition ?? {}), ...(layout?.partitionedBy ?? [])];
    return Object.fromEntries(Object.entries(all).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)));
  });
}

/** For each column of the table that the rows decide, the column of the facts that holds its value. */
function dynamicColumns({ partition, rows }: TableWrite, layout: TableLayout | undefined): Map<string, string> {
  const { columns, into, fixed = {}, facts = [] } = rows ?? {};
  if (!columns) return new Map(facts.flatMap(columnNamesIn).map((name) => [name, name]));
  const dynamic = [...new Set([...Object.keys(partition ?? {}), ...(layout?.partitionedBy ?? [])])].filter(
    (name) => !Object.hasOwn(fixed, name),
  );
  const declared = layout?.columns.map(({ name }) => name).filter((name) => !Object.hasOwn(fixed, name)) ?? [];
  const targets = into ?? (dynamic.every((name) => declared.includes(name)) ? declared : dynamic);
  return new Map(
    dynamic.flatMap((name): [string, string][] => {
      const fromEnd = targets.indexOf(name) - targets.length;
      if (!targets.includes(name)) return [];
      // Behind a star, the column is taken to have the partition's name.
      return [[name, columns.slice(fromEnd).includes(OTHERS) ? name : (columns.at(fromEnd) ?? '')]];
    }),
  );
}

/** The facts without OR, as far as that keeps them few. */
function alternativesOf(facts: readonly Formula[]): Formula[][] {
  let alternatives: Formula[][] = [[]];
  for (const fact of facts) {
    const branches = isOperation(fact, 'or')
      ? operandsOf(fact).flatMap((each) => alternativesOf(conjunctsOf(each)))
      : [[fact]];
    if (alternatives.length * branches.length <= MOST_PARTITIONS)
      alternatives = alternatives.flatMap((known) => branches.map((branch) => [...known, ...branch]));
  }
  return alternatives;
}
