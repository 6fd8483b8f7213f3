import { UsageError } from '../../base/errors.ts';
import { reachSlots, type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Backfill } from '../../store/backfills.ts';
import type { Instance } from '../../store/instance.ts';
import type { RunRequest } from '../../store/transitions.ts';
import { commandFor } from '../selection/command.ts';
import { assertNarrowed, type Selection, selectInstances } from '../selection/selection.ts';
import type { Snapshot } from '../snapshot.ts';
import { type Action, type Item, instancesOf, makePlan, type Plan } from './plan.ts';
import { queueingNotes, upstreamNotes } from './queueing.ts';
import { Queuer } from './queuer.ts';
import { rerunPolicyObjection } from './rerun-policy.ts';

export interface RerunRequest extends Selection {
  /** Only the failed. Neither a target nor dates are then needed. */
  failed?: boolean;
}

export function planRerun(snapshot: Snapshot, request: RerunRequest): Plan {
  if (!request.failed) assertNarrowed(request, 'rerun');
  const { failed, downstream } = request;
  const action = rerunAction('rerun', commandFor('rerun', request, { failed }), { stopsRunning: downstream });

  // With --failed the whole widened target is searched for failures. Otherwise descendants follow from the seeds.
  const seeds = failed
    ? selectInstances(snapshot, request, ['failed']).filter(({ node }) => snapshot.graph.find(node))
    : selectInstances(snapshot, downstream ? { ...request, downstream: false, exclude: [] } : request);
  const slots = downstream ? withDescendants(snapshot, seeds, request.exclude ?? []) : seeds;
  if (slots.length === 0 && !failed) {
    throw new UsageError(`There is no such instance to rerun. To make it, run \`${commandFor('backfill', request)}\`.`);
  }
  const plan = makePlan(snapshot, failed ? whileFailed(action, seeds) : action, slots);
  if (!failed) return plan;
  const notes = slots.length > 0 ? plan.notes : ['No instance has failed.'];
  return { ...plan, notes: [...notes, ...killedNotes(snapshot, request, plan.items)] };
}

/** A kill is no failure, but it leaves the same gap. */
function killedNotes(snapshot: Snapshot, request: RerunRequest, rerun: readonly Item[]): string[] {
  const taken = new Set(instancesOf(rerun).map(({ id }) => id));
  const killed = selectInstances(snapshot, request, ['killed']).filter(
    ({ id, node, attempts }) => attempts > 0 && !taken.has(id) && snapshot.graph.find(node),
  );
  return killed.length > 0 ? [`What was killed is rerun by name and date: ${snapshot.labels(killed.reverse())}.`] : [];
}

export function rerunAction(name: 'rerun' | 'repair', command: string, { stopsRunning = false } = {}): Action {
  const queuer = new Queuer();
  return {
    name,
    verb: name === 'rerun' ? 'Rerun' : 'Repair',
    command,
    objection(item) {
      if (item.instance?.phase !== 'running' || stopsRunning) return rerunPolicyObjection(item);
      return { why: 'still running; kill it first', isRefusal: true };
    },
    notes(items, snapshot) {
      const running = instancesOf(items).filter((instance) => instance.phase === 'running');
      const overridden = instancesOf(items).filter((instance) => instance.options.params);
      return [
        ...(running.length > 0 ? [`First stops ${snapshot.labels(running)}.`] : []),
        ...(overridden.length > 0 ? [`Keeps the --param values last given to ${snapshot.labels(overridden)}.`] : []),
        ...upstreamNotes(snapshot, items),
        ...queueingNotes(snapshot, items, snapshot.project.slots),
      ];
    },
    rehearse(items, snapshot) {
      const ignoresUpstream = instancesOf(items).some((each) => each.options.ignoreUpstream && staysIn(snapshot, each));
      queuer.rehearse(snapshot, items, ignoresUpstream);
    },
    write(items, snapshot, operationId) {
      for (const { id, phase } of instancesOf(items)) {
        if (phase === 'running') snapshot.store.attempts.requestStop(id, 'requeue', 'stopped for a rerun');
      }
      return queuer.queue(snapshot, items, (item) => requestAgain(snapshot, item, name, operationId));
    },
  };
}

/** Someone else may mend a failure between the preview and the change. */
function whileFailed(action: Action, failures: readonly Instance[]): Action {
  const keys = new Set(failures.map(slotKey));
  return {
    ...action,
    objection: (item, snapshot) =>
      keys.has(slotKey(item.slot)) && item.instance?.state !== 'failed'
        ? { why: 'no longer failed' }
        : action.objection(item, snapshot),
  };
}

/** Unfinished work of a backfill stays in it, under its limits. Anything else starts afresh but for its parameters. */
function requestAgain(
  snapshot: Snapshot,
  { instance }: Item,
  cause: 'rerun' | 'repair',
  operationId: number,
): RunRequest {
  const { params, early } = instance?.options ?? {};
  const backfill = instance && staysIn(snapshot, instance);
  if (backfill) {
    return {
      cause: 'backfill',
      operationId,
      backfillId: backfill.id,
      options: { ...instance.options, refill: undefined },
    };
  }
  return { cause, operationId, backfillId: null, options: { params, early } };
}

/** The backfill that it is unfinished work of, if that is still on. */
function staysIn({ store }: Snapshot, { backfillId, phase }: Instance): Backfill | undefined {
  const backfill = backfillId && phase !== 'success' ? store.backfills.byId(backfillId) : undefined;
  return backfill?.switch === 'on' ? backfill : undefined;
}

/** Follows dependencies into other dates, as far as there are instances. */
function withDescendants(snapshot: Snapshot, seeds: readonly Instance[], exclude: readonly string[]): Slot[] {
  const excluded = new Set(exclude.map((name) => snapshot.graph.named(name).name));
  const lastBizdate = snapshot.store.instances.lastBizdate() ?? '';
  const childrenOf = snapshot.slots.walker('downstream');
  return reachSlots<Slot>(seeds, (slot) => childrenOf(slot).filter(({ bizdate }) => bizdate <= lastBizdate)).filter(
    (slot) => !excluded.has(slot.node) && snapshot.instanceAt(slot),
  );
}
