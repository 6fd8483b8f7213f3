import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/duration.ts';
import { evaluate } from '../../../src/sql/partitions/evaluate.ts';
import { filtersOn, formulaOfFilter } from './filters.ts';

const WRITTEN = {
  dt: ['@text', '${yyyy-mm-dd}'],
  compact: ['@text', '${yyyymmdd}'],
  typed: ['date', ['@text', '${yyyy-mm-dd}']],
  y: ['@number', '${yyyy}'],
  m: ['@number', '${mm}'],
  d: ['@number', '${dd}'],
};

const over = (first, count) => ({ from: first * DAY, to: (first + count) * DAY, timezone: 'UTC' });
function selects(formula, readers, writers) {
  const row = Object.fromEntries(Object.entries(WRITTEN).map(([name, value]) => [name, evaluate(value, writers)]));
  const result = evaluate(formula, { ...readers, row });
  return result === undefined ? result : result === true;
}

test('a verdict on a stretch of readers or of writers holds for each slot in it', async () => {
  const day = fc.integer({ min: Date.UTC(2023, 10) / DAY, max: Date.UTC(2024, 3) / DAY });
  let decided = 0;
  const holds = (filter, fixed, first, count, isOfReaders) => {
    const formula = formulaOfFilter(filter);
    const verdictOn = (stretch) =>
      isOfReaders ? selects(formula, stretch, over(fixed, 0)) : selects(formula, over(fixed, 0), stretch);
    const verdict = verdictOn(over(first, count));
    if (verdict === undefined) return;
    decided++;
    for (let each = first; each <= first + count; each++) expect(verdictOn(over(each, 0))).toBe(verdict);
  };
  const any = [filtersOn(fc.constant("'${yyyy-mm-dd}'")), day, day, fc.integer({ min: 1, max: 70 }), fc.boolean()];
  await fc.assert(fc.property(...any, holds), { seed: 15, numRuns: 3000 });
  expect(decided).toBeGreaterThan(1500);
});
