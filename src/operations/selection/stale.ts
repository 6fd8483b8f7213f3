import type { Instance } from '../../store/instance.ts';
import type { Snapshot } from '../snapshot.ts';
import { findStale } from '../staleness.ts';
import { filterOf, oldestFirst, type Selection, selectInstances } from './selection.ts';

/** The successful instances of a selection whose data is out of date, oldest slot first. */
export function selectStale(
  snapshot: Snapshot,
  selection: Selection,
  stale = findStale(snapshot, filterOf(snapshot, selection)),
): Instance[] {
  const filter = filterOf(snapshot, selection);
  const nodes = filter.nodes && new Set(filter.nodes);
  const days = filter.days && new Set(filter.days);
  const atTime =
    selection.at === undefined ? undefined : new Set(selectInstances(snapshot, selection).map(({ id }) => id));
  const isSelected = ({ id, node, bizdate }: Instance) =>
    [nodes?.has(node), days?.has(bizdate), atTime?.has(id)].every((fits) => fits ?? true) &&
    bizdate >= (filter.from ?? '') &&
    bizdate <= (filter.to ?? bizdate);
  return [...stale.values()]
    .map(({ instance }) => instance)
    .filter((instance) => instance.phase === 'success' && isSelected(instance))
    .sort(oldestFirst(snapshot));
}
