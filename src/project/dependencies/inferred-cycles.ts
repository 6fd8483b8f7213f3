import { findCycles } from '../../graph/cycles.ts';
import { isSameDay } from '../../graph/node.ts';
import { placeOfUse } from '../analysis/analysis.ts';
import { reportError } from '../source/source.ts';
import { describeCycle } from './declared.ts';
import type { Lineup } from './lineup.ts';

const MOST_READS_NAMED = 4;

/** Cycles of declared dependencies alone are reported where they are declared. */
export function reportInferredCycles(lineup: Lineup): void {
  for (const cycle of findCycles([...lineup.nodes.values()])) {
    const steps = cycle.flatMap((reader, index) => inferredStep(lineup, reader, cycle[index + 1] ?? cycle[0]));
    // A read whose dates are not known is the likeliest to mean an earlier day.
    const blamed = steps.find(({ isDated }) => !isDated) ?? steps[0];
    if (!blamed) continue;
    const reads = steps
      .slice(0, MOST_READS_NAMED)
      .map(({ reader, table, writer }) => `\`${reader}\` reads ${table}, which \`${writer}\` writes`);
    const dependency = `{ node: ${blamed.writer}, days: -1 }`;
    const remedy = `If \`${blamed.reader}\` needs an earlier day, add \`${dependency}\` to its \`depends\`; if it need not wait, give it \`infer: false\`.`;
    reportError(blamed.place, `A cycle: ${describeCycle(cycle)}. ${reads.join('; ')}. ${remedy}`);
  }
}

function inferredStep({ nodes, analyses, needs }: Lineup, reader: string, writer = '') {
  const edge = nodes.get(reader)?.depends.find((dependency) => dependency.node === writer && isSameDay(dependency));
  const readings = (edge?.via && needs.get(reader)?.find((need) => need.writer === writer)?.readings) ?? [];
  const reading = readings.find(({ survey }) => !survey?.dependency?.isEarlier);
  const child = analyses.get(reader);
  if (!reading || !child) return [];
  return [
    {
      reader,
      writer,
      table: reading.supply.table,
      isDated: reading.link !== undefined,
      place: placeOfUse(child, reading.read),
    },
  ];
}
