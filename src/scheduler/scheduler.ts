import { join } from 'node:path';
import { formatDuration, NEVER } from '../base/duration.ts';
import type { Engines } from '../engines/engine.ts';
import { createDueInstances } from '../operations/schedule/due-slots.ts';
import type { Workspace } from '../operations/workspace.ts';
import type { Attempt } from '../store/attempts.ts';
import { beginAttempt, beginChecks } from './attempts/begin.ts';
import { concludeAttempt } from './attempts/conclude.ts';
import { jobFor, type Launch } from './attempts/job.ts';
import { prepareEnginesBelow } from './attempts/prepare.ts';
import { queueAutoRepairs } from './auto-repair.ts';
import { DeadlineWatch } from './deadlines/watch.ts';
import { decide } from './decision/decide.ts';
import type { Scope } from './decision/scope.ts';
import { Executions } from './executions.ts';
import { followUpAlerts } from './follow-up.ts';
import { InputWatcher } from './inputs/watcher.ts';
import { queueRefill } from './scratch/refill.ts';

/** Everything, the schedule included; only some requested work; or nothing new. */
export type Mandate = 'everything' | Scope | 'nothing';

/**
 * Carries out decisions. It has no timers: whoever holds the lock calls `step` when something may have changed.
 * Each step is one transaction and then its effects, so a crash at any point leaves nothing launched unrecorded.
 */
export class Scheduler {
  readonly #workspace: Workspace;
  readonly #engines: Engines;
  readonly #startedAt: number;
  readonly #inputs: InputWatcher;
  readonly #deadlines: DeadlineWatch;
  readonly #executions: Executions;
  #nextDue = { at: 0, versionId: -1 };

  /** `onNews` is called when an engine has reported something, which the next step will store. */
  constructor(workspace: Workspace, engines: Engines, onNews: () => void) {
    this.#workspace = workspace;
    this.#engines = engines;
    this.#executions = new Executions(engines, workspace.now, onNews);
    this.#startedAt = workspace.now();
    this.#inputs = new InputWatcher(workspace, engines, onNews);
    this.#deadlines = new DeadlineWatch(workspace);
  }

  get isIdle(): boolean {
    return this.#executions.isEmpty;
  }

  /** Returns when the clock alone calls for another step. If it throws, nothing is lost and it can be tried again. */
  step(mandate: Mandate): number {
    const { store } = this.#workspace;
    const scope = typeof mandate === 'string' ? undefined : mandate;
    const { nextDue, launches, wakeAt, live } = store.write(() => {
      const checks = this.#storeNews();
      if (mandate === 'everything') queueAutoRepairs(this.#workspace);
      const nextDue = mandate === 'everything' ? this.#runSchedule() : undefined;
      const begun = mandate === 'nothing' ? { launches: [], wakeAt: NEVER } : this.#beginWhatIsReady(scope);
      const live = this.#stopOverdue(store.attempts.live());
      followUpAlerts(this.#workspace, scope);
      return { nextDue, ...begun, launches: [...checks, ...begun.launches], live };
    });

    this.#nextDue = nextDue ?? this.#nextDue;
    this.#act(launches, live);
    return Math.min(
      wakeAt,
      nextDue?.at ?? NEVER,
      mandate === 'nothing' ? NEVER : this.#inputs.look(),
      mandate === 'everything' ? this.#deadlines.look() : NEVER,
      ...live.map(timeoutOf),
    );
  }

  /** Leaves every attempt running, for the next scheduler to adopt. */
  release(): void {
    this.#executions.release();
    this.#inputs.release();
  }

  #act(launches: readonly Launch[], live: readonly Attempt[]): void {
    const { layout } = this.#workspace;
    this.#executions.launchAndDropNews(
      launches.map((launch) => ({ key: launch.attempt.key, makeJob: () => jobFor(launch, layout, process.env) })),
    );
    for (const launch of launches) prepareEnginesBelow(launch, this.#workspace, this.#engines);
    for (const { key, log, stop } of live)
      this.#executions.oversee({ key, logFile: join(layout.logs, log), isStopping: stop !== null });
  }

  /** Returns the checks that are to follow the commands that have ended. */
  #storeNews(): Launch[] {
    return this.#workspace.store.attempts.live().flatMap((attempt) => {
      const { outcome, progress } = this.#executions.newsOf(attempt.key);
      if (progress) this.#workspace.store.attempts.setProgress(attempt.id, progress);
      const checks = outcome && beginChecks(this.#workspace.snapshot(), attempt, outcome);
      if (outcome && !checks) concludeAttempt(this.#workspace.snapshot(), attempt.id, outcome);
      return checks ?? [];
    });
  }

  /** Looks at every node only when a slot is due or a deployment may have moved one. */
  #runSchedule() {
    const { store } = this.#workspace;
    const versionId = store.versions.liveId() ?? 0;
    if (this.#workspace.now() < this.#nextDue.at && versionId === this.#nextDue.versionId) return this.#nextDue;
    const snapshot = this.#workspace.snapshot();
    return { at: createDueInstances(snapshot, snapshot.graph.nodes, this.#startedAt), versionId };
  }

  #beginWhatIsReady(scope: Scope | undefined) {
    const launches: Launch[] = [];
    this.#inputs.storeNews(scope);
    for (;;) {
      const snapshot = this.#workspace.snapshot();
      const { start, refill, park, lookFor, wakeAt } = decide(snapshot, scope);
      for (const [id, on] of park) snapshot.store.queue.park(id, on);
      this.#inputs.begin(snapshot, lookFor, scope);
      if (this.#inputs.isGlancing) return { launches, wakeAt };
      const begun = start.map((instance) => beginAttempt(snapshot, instance));
      launches.push(...begun.filter((launch) => launch !== undefined));
      if (refill) queueRefill(snapshot, refill.reader, refill.wait);
      // One that ended at once may have freed others.
      if (!refill && !begun.includes(undefined)) return { launches, wakeAt };
    }
  }

  /** Returns the live attempts as they then are. */
  #stopOverdue(live: Attempt[]): Attempt[] {
    const { attempts } = this.#workspace.store;
    const overdue = live.filter((attempt) => timeoutOf(attempt) <= this.#workspace.now());
    for (const attempt of overdue) {
      const limit = formatDuration(timeoutOf(attempt) - attempt.startedAt);
      attempts.requestStop(attempt.instanceId, 'timeout', `timed out after ${limit}`);
    }
    return overdue.length > 0 ? attempts.live() : live;
  }
}

function timeoutOf({ stop, timeoutAt }: Attempt): number {
  return stop === null ? (timeoutAt ?? NEVER) : NEVER;
}
