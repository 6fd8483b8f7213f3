import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../../../src/sql/partitions/evaluate.ts';
import { CliProject } from '../../support/cli.ts';
import { realSpark } from '../../support/spark.ts';
import { DAYS, filtersOn, formulaOfFilter, PARTITIONS, partitionOf } from './filters.ts';

const FILTERS = Number(process.env.FILTERS ?? 600);

test('on generated filters, it selects the partitions that Spark does', async () => {
  const filters = await fc.sample(filtersOn(fc.constantFrom("'2024-03-10'", "'2024-02-29'", "'2024-01-01'")), {
    seed: 15,
    numRuns: FILTERS,
  });
  const project = new CliProject();
  project.env.SPARK_HOME = (await realSpark()).home;
  // Under ANSI a bad cast fails the query, and so selects nothing either.
  const conf = { 'spark.sql.ansi.enabled': 'false', 'spark.sql.codegen.wholeStage': 'false' };
  project.define({ a: { type: 'virtual' } }, { timezone: 'UTC', engines: { default: { conf } } });
  const verdicts = filters.map((filter) => `if(${filter}, '1', '0')`).join(',\n');
  project.write('filters.sql', `SELECT concat(${verdicts}) AS verdicts FROM (${PARTITIONS}) ORDER BY dt`);
  const bySpark = await project.json('query -f filters.sql --format json');

  const differing = filters.flatMap((filter, index) => {
    const formula = formulaOfFilter(filter);
    const ours = DAYS.map((day) => evaluate(formula, { from: 0, to: 0, timezone: 'UTC', row: partitionOf(day) }));
    const [got, wanted] = [
      ours.map((each) => (each === undefined ? '?' : Number(each === true))),
      bySpark.map((row) => row.verdicts[index]),
    ];
    return got.join('') === wanted.join('') ? [] : `${filter}\n${got.join('')}\n${wanted.join('')}`;
  });
  expect(differing).toEqual([]);
});
