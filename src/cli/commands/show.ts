import { UsageError } from '../../base/errors.ts';
import { isoTime } from '../../calendar/time.ts';
import { hasDates } from '../../operations/selection/dates.ts';
import { selectInstances } from '../../operations/selection/selection.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { describeCaution } from '../../reports/instances/cautions.ts';
import { checkLines, checksOf } from '../../reports/instances/checks.ts';
import { instanceDetailJson } from '../../reports/instances/detail-json.ts';
import { historyOf } from '../../reports/instances/history.ts';
import { type InstanceReport, reportInstances } from '../../reports/instances/instances.ts';
import { describeReads } from '../../reports/lineage/partitions.ts';
import { runningScheduler } from '../../scheduler/presence.ts';
import { openProject } from '../open.ts';
import { type SlotFlags, toSlotSelection } from '../options.ts';
import { type Line, paint, printAll, printJson } from '../output.ts';
import { tableLines } from '../table.ts';

export function run(folder: string, node: string, flags: SlotFlags & { json?: boolean }): void {
  const workspace = openProject(folder);
  const selection = toSlotSelection(node, flags);
  if (!hasDates(selection)) throw new UsageError('Give --date BIZDATE or --at TIME.');
  workspace.read((snapshot) => {
    const reports = reportInstances(snapshot, selectInstances(snapshot, selection), runningScheduler(workspace));
    if (reports.length === 0) throw new UsageError(`${node} has no instance then. \`tminus ls ${node}\` lists them.`);
    if (flags.json) printJson(reports.map((report) => instanceDetailJson(snapshot, report)));
    else printAll(reports.flatMap((report) => toLines(snapshot, report)));
  });
}

function toLines(snapshot: Snapshot, { instance, reason, timezone }: InstanceReport): Line[] {
  const rows = historyOf(snapshot, instance).map(({ at, who, what }) => [isoTime(at, timezone), who, what]);
  const note = reason ?? describeCaution(instance);
  const checks = checkLines(checksOf(snapshot, instance)).map(({ text, color }) => [
    '  ',
    color ? paint(color, text) : text,
  ]);
  return [
    [paint('bold', snapshot.label(instance)), `: ${instance.state}${note ? ` (${note})` : ''}`],
    ...describeReads(snapshot, instance).map((read) => `  reads ${read}`),
    ...(rows.length > 0 ? tableLines(['WHEN', 'WHO', 'WHAT'], rows).map((row) => ['  ', ...row]) : []),
    ...(checks.length > 0 ? [paint('bold', `Checks of attempt ${instance.attempts}`), ...checks] : []),
  ];
}
