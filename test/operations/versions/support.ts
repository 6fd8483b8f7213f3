import { applyDeployment } from '../../../src/operations/versions/apply.ts';
import { planDeployment } from '../../../src/operations/versions/plan.ts';
import { planRollback } from '../../../src/operations/versions/rollback.ts';
import { inferAgain } from '../../../src/project/dependencies/infer.ts';
import { projectOf } from '../../support/projects.ts';
import { Rig } from '../../support/rig.ts';

export function filesOf(nodes, { warnings = [], ...settings } = {}) {
  const project = projectOf(nodes, settings);
  return { project: { ...project, nodes: inferAgain(project.nodes) }, warnings };
}

export function warningIn(workflow) {
  return { severity: 'warning', file: `workflows/${workflow}/a.sql`, line: 1, column: 1, message: 'Careful.' };
}

export class VersionRig extends Rig {
  preview = (nodes, request, settings) => planDeployment(this.workspace, filesOf(nodes, settings), request);
  release = (...args) => applyDeployment(this.workspace, this.preview(...args));
  rollBack = (version) => applyDeployment(this.workspace, planRollback(this.workspace, version));
  live = () => this.store.versions.project(this.store.versions.liveId());
  liveCode = () =>
    this.live()
      .nodes.map((node) => `${node.workflow}/${node.name} ${node.command}`)
      .sort();
}
