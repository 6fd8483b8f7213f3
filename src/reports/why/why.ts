import { commandLine } from '../../base/phrases.ts';
import { type CheckResult, describeFailures } from '../../checks/result.ts';
import type { Slot } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { filterAround, findStale } from '../../operations/staleness.ts';
import { explainer } from '../../scheduler/decision/decide.ts';
import { lacksInput } from '../../scheduler/inputs/wait.ts';
import { isService, type SchedulerRecord } from '../../store/presence.ts';
import { cautionOf } from '../instances/cautions.ts';
import { checksOf } from '../instances/checks.ts';
import { type DeadlineReport, deadlineReporter } from '../instances/deadlines.ts';
import { describeReads } from '../lineage/partitions.ts';
import { doubtfulParents } from './doubtful-parents.ts';
import { type Link, linksOf } from './links.ts';
import { remedyFor, urgencyOf } from './remedy.ts';
import { pathOf, type Trail, traceRoots } from './roots.ts';

interface Cause {
  /** From what was asked about to the root. */
  chain: Link[];
  /** The commands that mend the root, in order. None if it needs only time. */
  remedy: string[];
  /** The root waits for a `wait_for` path that is not there. */
  lacksInput: boolean;
  /** The root failed on other code than is now live. */
  hasNewCode: boolean;
  /** What the root's checks found, if it has ended. */
  checks: CheckResult[];
  /** If a check failed the root, the command that takes its data as it is, in place of the remedy. */
  accept: string | null;
  /** Of the chain's first slot, if it owes one. */
  deadline: DeadlineReport | undefined;
}

export interface Why {
  /** Those that need an operator come first. */
  causes: Cause[];
  /** Such as `weekly 2026-03-10 reads orders, dt 03-04 to 03-10`, for the first slot that is explained. */
  reads: string[];
  /** How many more roots there are. */
  more: number;
  /** The latest of the slots asked about that are at risk or late. */
  deadlines: (DeadlineReport & { label: string })[];
}

const MOST_CAUSES = 5;

/** Follows each slot that is not in order to the roots of its trouble, across workflows and dates. */
export function explainWhy(snapshot: Snapshot, slots: readonly Slot[], scheduler: SchedulerRecord | undefined): Why {
  const filter = filterAround(slots);
  const stale = findStale(snapshot, filter);
  const inquiry = {
    snapshot,
    stale,
    lastDay: filter.days?.at(-1) ?? '',
    explain: explainer(snapshot),
    doubtful: doubtfulParents(snapshot),
    isServed: isService(scheduler),
  };
  const troubled = slots.filter((slot) => {
    const instance = snapshot.instanceAt(slot);
    return instance?.state !== 'success' || stale.has(instance.id) || cautionOf(instance);
  });

  const deadlineOf = deadlineReporter(snapshot);
  const deadlines = deadlinesOf(snapshot, slots, deadlineOf);
  const untroubled = deadlines.length > 0 ? deadlines.map(({ slot }) => slot) : slots.slice(-1);

  const traced = traceRoots(inquiry, troubled.length > 0 ? troubled : untroubled);
  const roots = withoutEarlierTurns(
    snapshot,
    traced.map((trail) => ({ trail, remedy: remedyFor(inquiry, trail) })),
  ).sort((a, b) => urgencyOf(snapshot, b) - urgencyOf(snapshot, a));
  const causes = roots.slice(0, MOST_CAUSES).map(({ trail, remedy }) => ({
    chain: linksOf(snapshot, pathOf(trail), scheduler),
    remedy: remedy.map((words) => commandLine(['tminus', ...words])),
    lacksInput: lacksInput(snapshot, snapshot.instanceAt(trail.slot)),
    hasNewCode: hasNewCode(snapshot, trail.slot),
    deadline: deadlineOf(trail.origin),
    ...verdictOn(snapshot, trail.slot),
  }));
  const [asked] = roots.map(({ trail }) => trail.origin);
  const reads = asked ? describeReads(snapshot, asked).map((read) => `${snapshot.label(asked)} reads ${read}`) : [];
  return { causes, reads, more: roots.length - causes.length, deadlines };
}

/** Of a parent's slots that need only their time to come, the last says how long the wait is. */
function withoutEarlierTurns<Root extends { trail: Trail; remedy: unknown[] }>(
  snapshot: Snapshot,
  roots: Root[],
): Root[] {
  const early = roots.filter(
    ({ trail, remedy }) => trail.from && remedy.length === 0 && trail.slot.scheduledAt > snapshot.now,
  );
  const inTimeOrder = early.toSorted((a, b) => a.trail.slot.scheduledAt - b.trail.slot.scheduledAt);
  const byNode = Map.groupBy(inTimeOrder, ({ trail }) => trail.slot.node);
  const outlasted = new Set(byNode.values().flatMap((turns) => turns.slice(0, -1)));
  return roots.filter((root) => !outlasted.has(root));
}

function deadlinesOf(
  snapshot: Snapshot,
  slots: readonly Slot[],
  report: ReturnType<typeof deadlineReporter>,
): Why['deadlines'] {
  const upcoming = slots.find(({ scheduledAt }) => scheduledAt > snapshot.now);
  return slots
    .flatMap((slot) => ((slot.scheduledAt <= snapshot.now || slot === upcoming) && report(slot)) || [])
    .filter(({ blame }) => blame)
    .slice(-MOST_CAUSES)
    .map((deadline) => ({ ...deadline, label: snapshot.label(deadline.slot) }));
}

function hasNewCode(snapshot: Snapshot, slot: Slot): boolean {
  const { store, graph } = snapshot;
  const instance = snapshot.instanceAt(slot);
  const attempt = instance?.state === 'failed' ? store.attempts.ofInstance(instance.id).at(-1) : undefined;
  if (!attempt || attempt.versionId === snapshot.versionId) return false;
  const ran = store.versions.outline(attempt.versionId).nodes.find(({ name }) => name === slot.node);
  return ran?.fingerprint !== graph.find(slot.node)?.fingerprint;
}

function verdictOn(snapshot: Snapshot, slot: Slot): Pick<Cause, 'checks' | 'accept'> {
  const instance = snapshot.instanceAt(slot);
  const checks = instance?.state === 'failed' || instance?.state === 'success' ? checksOf(snapshot, instance) : [];
  const isRejected = instance?.state === 'failed' && describeFailures(checks, 'error') !== null;
  return { checks, accept: isRejected ? commandLine(['tminus', 'mark-success', ...snapshot.address(slot)]) : null };
}
