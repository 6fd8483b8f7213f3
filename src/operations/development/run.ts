import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { formatDuration } from '../../base/duration.ts';
import type { Engines, Outcome } from '../../engines/engine.ts';
import { maskValues } from '../../params/secrets.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import type { Workspace } from '../workspace.ts';
import { existingDatabases } from './databases.ts';
import { execute } from './execute.ts';
import type { RunPlan, Task } from './plan.ts';
import { Recorder } from './record.ts';
import { type DevWork, rewrite } from './rewrite.ts';
import { Sandbox } from './sandbox.ts';

export interface Audience {
  /** Something slow that comes before the node begins. */
  wait(node: string, note: string): void;
  begin(node: string, routes: string[]): void;
  output(text: string): void;
  end(node: string, outcome: Outcome, tookMs: number): void;
  hold(node: string, failed: string): void;
  /** Awaited before each statement. To stop there, abort the run's signal. */
  step?(place: string, statement: string): Promise<void>;
}

export interface Run {
  workspace: Workspace;
  engines: Engines;
  plan: RunPlan;
  logFolder: string;
  audience: Audience;
  signal: AbortSignal;
}

/** Runs the tasks one at a time. Returns whether all of them succeeded. */
export async function runPlan(run: Run): Promise<boolean> {
  const { workspace, plan, audience, signal } = run;
  const heldBy = new Map<string, string>();
  let declared: ReadonlySet<TableName> = new Set();
  for (const task of plan.tasks) {
    const { name } = task.node;
    if (signal.aborted) return false;
    const failed = heldBy.get(name);
    if (failed) {
      audience.hold(name, failed);
      continue;
    }
    const existing = await databasesFor(run, task);
    if (signal.aborted) return false;
    // Rewritten again, because a failure may have left other tables than the preview expected.
    const sandbox: Sandbox = new Sandbox(plan.family, workspace.store.devTables.of(plan.family), declared);
    const work = task.work.type === 'sql' ? rewrite(task.work, sandbox, plan.secrets, existing) : undefined;
    declared = sandbox.declared;
    audience.begin(name, work?.routes ?? []);
    const began = workspace.now();
    const outcome = await runTask(run, task, work);
    audience.end(name, outcome, workspace.now() - began);
    if (outcome.result !== 'success') for (const below of plan.graph.withDescendants([name])) heldBy.set(below, name);
  }
  return heldBy.size === 0;
}

async function databasesFor({ workspace, plan, audience, signal }: Run, { node, work }: Task) {
  if (work.type !== 'sql') return undefined;
  const timeout = timeoutOf(node);
  return existingDatabases(workspace.layout, work, {
    secrets: plan.secrets,
    signal: timeout ? AbortSignal.any([signal, timeout]) : signal,
    onAsk: () => audience.wait(node.name, 'asking Spark which databases exist, for its USE'),
  });
}

function timeoutOf({ timeoutMs }: Task['node']): AbortSignal | undefined {
  return timeoutMs ? AbortSignal.timeout(Math.min(timeoutMs, 2 ** 31 - 1)) : undefined;
}

async function runTask(run: Run, { node, work: written }: Task, work: DevWork | undefined): Promise<Outcome> {
  const { workspace, plan, audience, signal } = run;
  const job = {
    key: `dev-${randomUUID()}`,
    logFile: join(run.logFolder, `${node.name}.log`),
    title: `${node.name} (development)`,
    secrets: plan.secrets,
    work: work ?? written,
  };
  const recorder = work && new Recorder(workspace.store, plan.family, work.statements);
  const isStepped = work && audience.step;
  const timeout = isStepped ? undefined : timeoutOf(node);
  const outcome = await execute(run.engines, job, {
    signal: timeout ? AbortSignal.any([signal, timeout]) : signal,
    output: audience.output,
    progress: (progress) => recorder?.hear(progress),
    beforeStatement:
      isStepped &&
      (async (index) => {
        if (work.statements[index - 1]?.isSetUp) return;
        await announce(work, index, run);
        if (signal.aborted) recorder?.stopBefore(index);
      }),
  });
  recorder?.finish(outcome.result === 'success' || outcome.checks !== undefined);
  if (outcome.result !== 'cancelled' || !timeout?.aborted) return outcome;
  return { ...outcome, result: 'failed', reason: `timed out after ${formatDuration(node.timeoutMs ?? 0)}` };
}

/** A statement and its set-up are one step. */
async function announce({ file, statements }: DevWork, index: number, { audience, plan }: Run): Promise<void> {
  const own = statements.slice(index).find(({ isSetUp }) => !isSetUp);
  if (own) await audience.step?.(`${file}:${own.line}`, maskValues(own.text, plan.secrets));
}
