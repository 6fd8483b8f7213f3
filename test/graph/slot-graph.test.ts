import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../src/base/duration.ts';
import { dayRange } from '../../src/calendar/day.ts';
import { Graph } from '../../src/graph/graph.ts';
import { orderThroughGaps } from '../../src/graph/order.ts';
import { NO_HISTORY, SlotGraph, slotKey } from '../../src/graph/slot-graph.ts';
import { projectOf } from '../support/projects.ts';

const DAYS = dayRange('2026-10-29', '2026-11-02');
const NAMES = ['a', 'b', 'c'];

const anyNode = (parents) =>
  fc.record({
    cron: fc.constantFrom(null, '30 1 * * *', '0 */4 * * *', '15 1,13 * * *', '0 5,6,22 * * *', '0 3 * * SUN'),
    timezone: fc.constantFrom('UTC', 'America/New_York', 'Asia/Tokyo'),
    dependsOnPast: fc.boolean(),
    depends: fc.tuple(
      ...parents.map((node) =>
        fc.constantFrom(undefined, undefined, [-1, -1], [-2, 0]).map((days) => ({ node, days })),
      ),
    ),
  });
const anyNodes = fc.record({ a: anyNode([]), b: anyNode(['a']), c: anyNode(['a', 'b']) });
const anyLeftovers = fc.subarray(NAMES.flatMap((node) => DAYS.map((day) => `${node} ${day}`)));

test('upstreamOf and downstreamOf are exact inverses, and compare puts upstream first', async () => {
  const holds = (nodes, leftovers) => {
    const existing = (node, day) => (leftovers.includes(`${node} ${day}`) ? [Date.parse(day) + DAY + 9.1 * HOUR] : []);
    const slots = new SlotGraph(new Graph('demo', projectOf(nodes).nodes), { ...NO_HISTORY, timesOn: existing });
    const all = NAMES.flatMap((node) => DAYS.flatMap((day) => slots.on(node, day)));
    const isInside = (edge) => edge.every(({ bizdate }) => DAYS.includes(bizdate));
    const keys = (edges) =>
      edges
        .filter(isInside)
        .map((edge) => edge.map(slotKey).join(' > '))
        .sort();

    const upwards = all.flatMap((child) => slots.upstreamOf(child).map((parent) => [parent, child]));
    const downwards = all.flatMap((parent) => slots.downstreamOf(parent).map((child) => [parent, child]));
    expect(keys(upwards)).toEqual(keys(downwards));
    expect(upwards.filter(([parent, child]) => slots.compare(parent, child) >= 0)).toEqual([]);
  };
  await fc.assert(fc.property(anyNodes, anyLeftovers, holds));
});

test('a chosen slot follows the nearest chosen ones behind a gap', () => {
  const chain = { a: {}, b: { depends: ['a'] }, gap: { depends: ['b'] }, c: { depends: ['gap'] } };
  const graph = new Graph('demo', projectOf(chain).nodes);
  const slots = new SlotGraph(graph, NO_HISTORY);
  const [a, b, c] = NAMES.flatMap((node) => slots.on(node, '2026-01-01'));
  const after = (direct) =>
    [a, b, c].map((slot) => orderThroughGaps(graph, slots, [a, b, c], direct).get(slotKey(slot)));
  expect(after(false)).toEqual([undefined, undefined, [b]]);
  expect(after(true)).toEqual([undefined, [a], [b]]);
});
