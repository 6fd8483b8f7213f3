import type { Workspace } from '../operations/workspace.ts';
import type { NodeOutline } from '../store/outline.ts';
import { unmetUpstream } from './decision/upstream.ts';

const repairedNodes = new WeakMap<NodeOutline[], string[]>();

/**
 * Queues again each success of an `auto_repair` node whose upstream has run since. A change of code is left to an
 * operator, since one deployment could otherwise rerun years.
 */
export function queueAutoRepairs(workspace: Workspace): void {
  const { nodes } = workspace.deployed().project;
  const names =
    repairedNodes.get(nodes) ??
    nodes.filter((node) => node.autoRepair && node.rerun === 'always').map(({ name }) => name);
  repairedNodes.set(nodes, names);
  const outdated = names.length > 0 ? workspace.store.freshness.outdatedAmong(names) : [];
  if (outdated.length === 0) return;

  const snapshot = workspace.snapshot();
  // While its upstream is unfinished it keeps its old data and stays stale, where a queued one would only wait.
  const ready = outdated.filter(
    (instance) => !snapshot.isPaused(instance) && unmetUpstream(snapshot, instance).length === 0,
  );
  for (const instance of ready) {
    const options = { params: instance.options.params };
    workspace.store.transitions.request(instance.id, { cause: 'repair', operationId: null, backfillId: null, options });
  }
}
