import type { Slot } from '../graph/slot-graph.ts';
import type { SlotRange } from '../graph/slot-range.ts';

export const STATES = ['waiting', 'running', 'success', 'failed', 'killed', 'frozen', 'skipped'] as const;
export type State = (typeof STATES)[number];

/** Where an instance stands, frozen or not. */
type Phase = Exclude<State, 'frozen'>;
export type SettledPhase = Exclude<Phase, 'waiting' | 'running'>;

/** Who asked for it last. `operator`: nobody asked to run it; it exists because it was frozen or marked. */
export type Cause = 'schedule' | 'backfill' | 'rerun' | 'repair' | 'operator';

export interface RunOptions {
  /** From `--param`. */
  params?: Record<string, string>;
  early?: boolean;
  ignoreUpstream?: boolean;
  /** Slots of the same request that go first, beyond what the graph makes it wait for. */
  after?: Slot[];
  /** Its next run is only to put its date back into a scratch table, for this reader. */
  refill?: { readerId: number; isRepeat: boolean };
}

export interface Instance extends Slot {
  id: number;
  workflow: string;
  /** Its node's when it was made. Read in any other, its slot could belong to another bizdate. */
  timezone: string;
  phase: Phase;
  state: State;
  /** Why it, or its last attempt, ended as it did. The reason for a wait is worked out when it is read. */
  reason: string | null;
  attempts: number;
  startedAt: number | null;
  endedAt: number | null;
  /** How many its last attempt wrote, where the engine tells. */
  rows: number | null;
  /** One line on the `severity: warn` checks that its last attempt failed. */
  warning: string | null;
  cause: Cause;
  operationId: number | null;
  backfillId: number | null;
  options: RunOptions;
  /** What to go back to if it is withdrawn before it starts. */
  priorPhase: SettledPhase | null;
  /** The backfill whose limits it obeys, or 0. */
  lane: number;
  /** Lower goes first: virtual nodes, scheduled work, reruns, backfills. */
  urgency: number;
  priority: number;
  retriesUsed: number;
  retryAt: number | null;
  /** Of the code that made its data. Null while it holds none. */
  fingerprint: string | null;
  codeChanged: 0 | 1;
  /** The upstream instance that has run since. */
  outdatedBy: number | null;
}

export type InstanceRow = Omit<Instance, 'options'> & { options: string | null };

export const INSTANCE_COLUMNS = `
  id, node, workflow, bizdate, scheduled_at AS scheduledAt, timezone, phase, state, reason, attempts,
  started_at AS startedAt, ended_at AS endedAt, rows, warning, cause, operation_id AS operationId,
  backfill_id AS backfillId, options, prior_phase AS priorPhase, lane, urgency, priority, retries_used AS retriesUsed,
  retry_at AS retryAt, fingerprint, code_changed AS codeChanged, outdated_by AS outdatedBy`;

export const IN_RANGE = 'node = ? AND bizdate BETWEEN ? AND ? AND scheduled_at BETWEEN ? AND ?';

export function rangeParams({ node, from, to, since, until }: SlotRange): unknown[] {
  return [node, from, to, since, until];
}

export function toInstance(row: InstanceRow): Instance {
  return Object.assign(row, { options: row.options ? JSON.parse(row.options) : {} });
}

export type StateCounts = Partial<Record<State, number>>;

export function toCounts(rows: { state: State; count: number }[]): StateCounts {
  return Object.fromEntries(rows.map(({ state, count }) => [state, count]));
}
