import { announceFailure } from '../../alerts/failure.ts';
import { messageOf } from '../../base/errors.ts';
import type { Outcome } from '../../engines/engine.ts';
import { newLogName } from '../../logs/names.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { outdateReaders } from '../../operations/staleness.ts';
import { paramsAt } from '../../operations/work/params.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import { layoutOf } from '../../project/layout.ts';
import type { Attempt } from '../../store/attempts.ts';
import type { Instance } from '../../store/instance.ts';
import { claimOf } from '../decision/claims.ts';
import { newExecutionKey } from '../executions.ts';
import type { Launch } from './job.ts';
import { pastDates } from './past-dates.ts';

/** Records an instance's next attempt. Returns what to launch once that is committed, unless it has ended already. */
export function beginAttempt(snapshot: Snapshot, queued: Instance): Launch | undefined {
  const { store, now, projectDir } = snapshot;
  const instance = confirmRepeat(snapshot, queued);
  const outline = snapshot.graph.named(instance.node);
  const node = store.versions.definition(outline);
  const { params, problem } = paramsFor(node, instance, projectDir);
  const number = instance.attempts + 1;

  const attempt = store.attempts.add({
    instanceId: instance.id,
    number,
    key: newExecutionKey(),
    cause: causeOf(snapshot, instance),
    versionId: snapshot.versionId,
    params,
    claim: claimOf(snapshot, instance),
    log: newLogName(layoutOf(projectDir).logs, instance, number),
    startedAt: now,
    timeoutAt: node.timeoutMs === undefined ? null : now + node.timeoutMs,
  });
  store.transitions.start(instance.id, now, node.fingerprint);

  if (node.type === 'virtual' || problem) {
    const result = problem ? 'failed' : 'success';
    store.attempts.end(attempt.id, result, problem ?? null, now);
    store.transitions.end(instance.id, result, problem ?? null, now);
    if (problem) announceFailure(snapshot, instance.id);
    return undefined;
  }
  if (node.type === 'stream') throw new Error(`The stream ${node.name} has an instance.`);
  store.scratch.take(outline.scratch?.takes ?? [], instance.id);
  outdateReaders(snapshot, instance);
  return {
    attempt,
    node,
    project: snapshot.project,
    title: snapshot.label(instance),
    past: pastDates(store, node, instance),
  };
}

/** A shell node's attempt goes on with its checks once the command has succeeded. Undefined for any other outcome. */
export function beginChecks(snapshot: Snapshot, attempt: Attempt, outcome: Outcome): Launch | undefined {
  const { store } = snapshot;
  const instance =
    outcome.result === 'success' &&
    !outcome.checks &&
    attempt.claim?.engine &&
    store.instances.byId(attempt.instanceId);
  if (!instance) return undefined;
  const project =
    attempt.versionId === snapshot.versionId ? snapshot.project : store.versions.outline(attempt.versionId);
  const outline =
    project === snapshot.project
      ? snapshot.graph.find(instance.node)
      : project.nodes.find(({ name }) => name === instance.node);
  const node = outline?.type === 'shell' ? store.versions.definition(outline) : undefined;
  if (node?.type !== 'shell' || !node.checks) return undefined;
  const key = newExecutionKey();
  store.attempts.setKey(attempt.id, key);
  const past = pastDates(store, node, instance);
  return { attempt: { ...attempt, key }, node, project, title: snapshot.label(instance), past, isChecking: true };
}

/** A refill repeats what the instance made before, unless that has gone stale in the meantime. */
function confirmRepeat(snapshot: Snapshot, instance: Instance): Instance {
  const { refill } = instance.options;
  if (!refill?.isRepeat || (!instance.codeChanged && instance.outdatedBy === null)) return instance;
  const options = { ...instance.options, refill: { ...refill, isRepeat: false } };
  snapshot.store.transitions.setOptions(instance.id, options);
  return { ...instance, options };
}

/** A `--param` given under an older version may not fit this one. That fails the instance, not the scheduler. */
function paramsFor(node: NodeDefinition, instance: Instance, projectDir: string) {
  try {
    return { params: paramsAt(node, instance, projectDir) };
  } catch (error) {
    return { params: {}, problem: messageOf(error) };
  }
}

function causeOf({ store }: Snapshot, { retryAt, operationId, cause }: Instance): string {
  if (retryAt !== null) return 'retry';
  return (operationId === null ? undefined : store.operations.byId(operationId)?.action) ?? cause;
}
