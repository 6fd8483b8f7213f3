// Nodes may read each other's earlier days. Inside such a loop, not every run that writes a partition can count: a
// wait for a later run could deadlock, and late data could make two nodes stale by turns for ever.
import { addDays } from '../../calendar/day.ts';
import { slotsPerDay } from '../../calendar/slots.ts';
import { findLoops, walkParentsFirst } from '../../graph/cycles.ts';
import { Graph } from '../../graph/graph.ts';
import { type Dependency, daysOf, type GraphNode, isSameDay } from '../../graph/node.ts';
import { sampleSlots } from '../../graph/partitions/survey.ts';
import { NO_HISTORY, type Slot, SlotGraph, slotKey } from '../../graph/slot-graph.ts';
import type { Need } from './need.ts';

/** The nodes with the dependencies of their needs added, each limited as far as its loop calls for. */
export function settleLoops<Node extends GraphNode>(
  declared: readonly Node[],
  needs: ReadonlyMap<string, readonly Need[]>,
): Node[] {
  const limited = new Map<Need, Dependency[]>();
  const current = (need: Need) => limited.get(need) ?? need.dependencies;
  const connect = (node: Node): Node => ({
    ...node,
    depends: [...node.depends, ...(needs.get(node.name) ?? []).flatMap(current)],
  });
  const byName = new Map(declared.map((node) => [node.name, node]));
  const all = declared.map(connect);

  for (const loop of findLoops(all)) {
    const members = () => loop.flatMap(({ name }) => byName.get(name) ?? []).map(connect);
    const needsWithin = (nodes: readonly GraphNode[]) => {
      const names = new Set(nodes.map(({ name }) => name));
      return nodes.flatMap(({ name }) =>
        (needs.get(name) ?? []).filter(({ writer }) => writer !== name && names.has(writer)),
      );
    };
    const own = needsWithin(loop);
    const isEarlier = (need: Need) => !current(need).some(isSameDay);
    for (const need of own) limited.set(need, need.limitedTo(isEarlier(need) ? 'earlier' : 'first writes'));

    const sameDay = members().map((node) => ({ ...node, depends: node.depends.filter(isSameDay) }));
    for (const need of findLoops(sameDay).flatMap(needsWithin))
      if (need.isOptional) limited.set(need, need.limitedTo('earlier'));

    for (const runs of ['so far', 'plain'] as const) {
      if (!deadlocks(members())) break;
      for (const need of own) if (runs === 'plain' || !isEarlier(need)) limited.set(need, need.limitedTo(runs));
    }
  }
  return limited.size > 0 ? declared.map(connect) : all;
}

/** Whether some slots near a sample date all wait for each other. A cycle within one day is reported elsewhere. */
function deadlocks(loop: readonly GraphNode[]): boolean {
  const names = new Set(loop.map(({ name }) => name));
  const nodes = loop.map((node) => ({ ...node, depends: node.depends.filter((edge) => names.has(edge.node)) }));
  const ahead = Math.max(0, ...nodes.flatMap(({ depends }) => depends.map((edge) => daysOf(edge)?.[1] ?? 0)));
  if (ahead === 0 && nodes.every(({ schedule }) => slotsPerDay(schedule.cron) <= 1)) return false;
  if (findLoops(nodes.map((node) => ({ ...node, depends: node.depends.filter(isSameDay) }))).length > 0) return false;

  const slots = new SlotGraph(new Graph('', nodes), NO_HISTORY);
  return nodes.some(({ name, schedule }) =>
    sampleSlots(schedule).some((start) => {
      const [first, last] = [addDays(start.bizdate, -ahead - 1), addDays(start.bizdate, ahead + 1)];
      const parentsOf = (slot: Slot) => slots.upstreamOf(slot, first).filter(({ bizdate }) => bizdate <= last);
      return walkParentsFirst([{ node: name, ...start }], slotKey, parentsOf).cycles.length > 0;
    }),
  );
}
