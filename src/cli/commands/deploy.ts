import { plural } from '../../base/phrases.ts';
import { openWorkspace } from '../../operations/open.ts';
import { type DeployRequest, planDeployment } from '../../operations/versions/plan.ts';
import { readWorkingFiles } from '../../operations/versions/working-files.ts';
import { findProject } from '../../project/layout.ts';
import { runningScheduler } from '../../scheduler/presence.ts';
import { isService } from '../../store/presence.ts';
import { carryOut, type DeploymentFlags } from '../deployment.ts';
import { say } from '../output.ts';

export async function run(folder: string, workflows: string[], flags: DeployRequest & DeploymentFlags): Promise<void> {
  const layout = findProject(folder);
  const files = readWorkingFiles(layout.root);
  const workspace = openWorkspace(layout);
  const plan = planDeployment(workspace, files, { ...flags, workflows });
  const notes = plan.changes ? (files.notes?.length ?? 0) : 0;
  if (notes > 0) say(`The files have ${plural(notes, 'note')}, which \`tminus check\` lists.`);
  if (!(await carryOut(workspace, plan, flags))) return;

  if (plan.pausing.length > 0) say('The schedules are paused. `tminus resume WORKFLOW` switches one on.');
  else if (!isService(runningScheduler(workspace)) && plan.project.nodes.some((node) => node.schedule.cron)) {
    say('No scheduler is running. Start one with `tminus serve --detach`, or open the UI with `tminus`.');
  }
}
