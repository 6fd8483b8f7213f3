import { isDeepStrictEqual } from 'node:util';
import { NEVER } from '../../base/duration.ts';
import { SlotMap } from '../../graph/slot-map.ts';
import type { Instance } from '../../store/instance.ts';
import type { NodeOutline } from '../../store/outline.ts';
import type { Snapshot } from '../snapshot.ts';
import { sourcesOf } from '../staleness.ts';
import { reinferenceTest } from './reinference.ts';

/**
 * A run tells only those that depend on it at the time. So when a dependency is added, or a node comes back, some
 * instances turn out to be older than what they read. Each is returned as outdated by that.
 */
export function outdatedByNewInputs(before: Snapshot, after: Snapshot): (Instance & { outdatedBy: number })[] {
  const { instances } = after.store;
  const isReinferred = reinferenceTest(before, after);
  const nodes = rewiredNodes(before, after, isReinferred);
  const ends = nodes.length > 0 ? instances.lastEndsByDate([...after.graph.withAncestors(nodes)]) : [];
  return instances.matching({ nodes }).flatMap((instance) => {
    if (instance.fingerprint === null || instance.outdatedBy !== null) return [];
    const made = madeAt(after, instance);
    // A reader of all history need not look at the years in which nothing has run since.
    const since = ends.find(({ endedAt }) => endedAt > made)?.bizdate;
    if (since === undefined) return [];
    const known = SlotMap.of(sourcesOf(before, instance, since));
    const newer = sourcesOf(after, instance, since)
      .flatMap((slot) =>
        known.get(slot) || isReinferred(instance.node, slot.node) ? [] : (after.instanceAt(slot) ?? []),
      )
      .find((source) => source.attempts > 0 && (source.endedAt ?? NEVER) > made);
    return newer ? { ...instance, outdatedBy: newer.id } : [];
  });
}

/** Those that hold data, and wait for something else than they did, be it through a virtual node. */
function rewiredNodes(
  before: Snapshot,
  { graph }: Snapshot,
  isReinferred: (child: string, parent: string) => boolean,
): string[] {
  const wiringOf = (node: NodeOutline | undefined) =>
    node && [
      node.type === 'virtual',
      node.dependsOnPast,
      JSON.stringify(
        node.depends.filter((edge) => !isReinferred(node.name, edge.node)).map(({ via, ...edge }) => edge),
      ),
    ];
  const rewired = new Set(
    graph.nodes.filter((node) => !isDeepStrictEqual(wiringOf(node), wiringOf(before.graph.find(node.name)))),
  );
  for (const { name, type } of rewired) {
    if (type === 'virtual') for (const child of graph.childrenOf(name)) rewired.add(graph.named(child.node));
  }
  return [...rewired].filter(({ type }) => type !== 'virtual').map(({ name }) => name);
}

/** When its data was begun, or last vouched for. */
function madeAt({ store }: Snapshot, { id, startedAt }: Instance): number {
  const word = store.operations
    .onInstance(id)
    .findLast(({ action }) => action === 'accept' || action === 'mark-success');
  return Math.max(startedAt ?? 0, word?.at ?? 0);
}
