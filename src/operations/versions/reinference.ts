// A release may infer other dependencies from unchanged files than the one that deployed them. That is no change of the
// user's, so it makes nothing stale and starts nothing.
import { isDeepStrictEqual } from 'node:util';
import { plural } from '../../base/phrases.ts';
import { type Dependency, describeWindow } from '../../graph/node.ts';
import { distinctSlots } from '../../graph/slot-graph.ts';
import { SlotMap } from '../../graph/slot-map.ts';
import type { NodeOutline, Outline } from '../../store/outline.ts';
import type { Snapshot } from '../snapshot.ts';

const MOST_LISTED = 200;

/** Tells whether any dependency between two nodes is inferred, before and after, from the same SQL. */
export function reinferenceTest(before: Snapshot, after: Snapshot): (child: string, parent: string) => boolean {
  const isUnchanged = (name: string) => {
    const [old, next] = [before.graph.find(name), after.graph.find(name)];
    return (
      old?.type === 'sql' &&
      old.fingerprint === next?.fingerprint &&
      isDeepStrictEqual(old.schedule.cron, next.schedule.cron)
    );
  };
  const infers = new Map<string, boolean>();
  return (child, parent) => {
    const sides = [before, after].flatMap(({ graph }) => graph.find(child) ?? []);
    const isDeclared = sides.some(({ depends }) => depends.some(({ node, via }) => node === parent && !via));
    if (!isUnchanged(child) || !isUnchanged(parent) || isDeclared) return false;
    if (!infers.has(child))
      infers.set(child, before.store.versions.definition(before.graph.named(child)).infer !== false);
    return infers.get(child) === true;
  };
}

/** An instance that is waiting goes on waiting for what held it back, even if it no longer reads that. */
export function keepWaits(before: Snapshot, after: Snapshot): void {
  const isReinferred = reinferenceTest(before, after);
  const nodes = after.graph.nodes.filter(
    (node) => !isDeepStrictEqual(node.depends, before.graph.find(node.name)?.depends ?? node.depends),
  );
  const waiting = after.store.instances.matching({
    nodes: nodes.map(({ name }) => name),
    states: ['waiting', 'frozen'],
  });
  for (const instance of waiting.filter(({ phase, options }) => phase === 'waiting' && !options.ignoreUpstream)) {
    const still = SlotMap.of(after.slots.recentUpstreamOf(instance));
    const dropped = before.slots.recentUpstreamOf(instance).filter((slot) => {
      if (still.get(slot) || !isReinferred(instance.node, slot.node) || infersNothing(after, instance.node))
        return false;
      const upstream = before.instanceAt(slot);
      return upstream ? upstream.state !== 'success' : before.isComing(slot);
    });
    const { id, options } = instance;
    if (dropped.length > 0)
      after.store.transitions.setOptions(id, {
        ...options,
        after: distinctSlots([...(options.after ?? []), ...dropped]),
      });
  }
}

function infersNothing({ store, graph }: Snapshot, node: string): boolean {
  return store.versions.definition(graph.named(node)).infer === false;
}

/** A line for each inferred dependency that changes between nodes that both versions have. */
export function dependencyNotes(live: Outline, next: Outline): string[] {
  const before = new Map(live.nodes.map((node) => [node.name, node]));
  const kept = new Set(next.nodes.map(({ name }) => name));
  const inferredBy = (node: NodeOutline) =>
    Map.groupBy(
      node.depends.filter((edge) => before.has(edge.node) && kept.has(edge.node)),
      (edge) => edge.node,
    );
  const lines = next.nodes.flatMap((node) => {
    const old = before.get(node.name);
    if (!old || old.digest === node.digest) return [];
    const [was, now] = [inferredBy(old), inferredBy(node)];
    return [...new Set([...now.keys(), ...was.keys()])].flatMap((parent) => {
      const [from = [], to = []] = [was.get(parent), now.get(parent)];
      if (describe(from) === describe(to) || ![...from, ...to].some(({ via }) => via)) return [];
      return `  ${node.name} on ${parent}: ${describe(to)}; was ${describe(from)}`;
    });
  });
  const rest =
    lines.length > MOST_LISTED
      ? [`  and ${plural(lines.length - MOST_LISTED, 'more change')}; \`tminus diff\` lists all`]
      : [];
  return lines.length > 0 ? ['These dependencies change:', ...lines.slice(0, MOST_LISTED), ...rest] : [];
}

function describe(edges: readonly Dependency[]): string {
  const describeOne = (edge: Dependency) =>
    (describeWindow(edge) || 'the same day') + (edge.partitions?.hasRewrites ? ', and its late data' : '');
  return edges.map(describeOne).join(' and ') || 'none';
}
