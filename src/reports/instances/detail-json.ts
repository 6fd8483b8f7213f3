import type { Snapshot } from '../../operations/snapshot.ts';
import { hideSecrets } from '../../params/secrets.ts';
import { deployedPartitions } from '../lineage/partitions.ts';
import { momentJson } from '../times.ts';
import { checkJson, checksOf } from './checks.ts';
import { type InstanceReport, instanceJson } from './instances.ts';

/** The shape that `--json` promises. */
export function instanceDetailJson(snapshot: Snapshot, report: InstanceReport) {
  const { store } = snapshot;
  const { id } = report.instance;
  const time = (at: number | null) => momentJson(at, report.timezone);
  return {
    ...instanceJson(report),
    checks: checksOf(snapshot, report.instance).map(checkJson),
    partitions_read: deployedPartitions(snapshot, report.instance.node)?.reads([report.instance]) ?? [],
    attempt_log: store.attempts.ofInstance(id).map((attempt) => ({
      number: attempt.number,
      state: attempt.state,
      trigger: attempt.cause,
      version: attempt.versionId,
      started_at: time(attempt.startedAt),
      ended_at: time(attempt.endedAt),
      reason: attempt.reason,
      rows: attempt.rows,
      checks: store.checks.ofAttempt(attempt.id).map(checkJson),
      application_id: attempt.progress?.application?.id ?? null,
      tracking_url: attempt.progress?.application?.url ?? null,
      params: Object.fromEntries(Object.entries(attempt.params).map(([name, value]) => [name, hideSecrets(value)])),
    })),
    operation_log: store.operations
      .onInstance(id)
      .map(({ action, user, at, command }) => ({ action, user, at: time(at), command })),
  };
}
