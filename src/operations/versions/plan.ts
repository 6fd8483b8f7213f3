import { commandLine } from '../../base/phrases.ts';
import { oneLine } from '../../base/terminal-text.ts';
import type { ProjectDefinition } from '../../project/definition.ts';
import type { Problem } from '../../project/source/problem.ts';
import type { Outline } from '../../store/outline.ts';
import type { Workspace } from '../workspace.ts';
import { type Changes, changesBetween } from './changes.ts';
import { type Impact, impactOf } from './impact.ts';
import { mixIn } from './mix.ts';
import { assertNoneNeeded } from './needed.ts';
import { outlineOf } from './outline.ts';
import { dependencyNotes } from './reinference.ts';
import { slotNotes } from './slot-notes.ts';
import { holdsFiles, sourceCommit } from './source-commit.ts';
import { streamNotes } from './streams.ts';
import { tableNotes } from './table-notes.ts';
import { type WorkingFiles, warningKey } from './working-files.ts';

export interface DeployRequest {
  /** Only these. With none, the whole project. */
  workflows?: readonly string[];
  message?: string;
  /** Leave the schedules of the deployed workflows switched off. */
  paused?: boolean;
}

/** What a deployment or a rollback would do. It is both the preview and the input of `applyDeployment`. */
export interface DeploymentPlan extends Impact {
  action: 'deploy' | 'rollback';
  /** The command that does the same. */
  command: string;
  liveId: number | undefined;
  /** The version that would go live. Undefined if it has to be committed first. */
  versionId: number | undefined;
  project: ProjectDefinition;
  outline: Outline;
  message: string;
  /** Against the live version. Undefined if there are none. */
  changes: Changes | undefined;
  /** Those that must be accepted. There are none unless it has to commit. */
  warnings: Problem[];
  /** What a new version records as accepted: those, and the ones that were accepted at a commit. */
  acceptedWarnings: string[];
  /** The workflows whose schedules it switches off. */
  pausing: string[];
  /** What else a user should know beforehand. */
  notes: string[];
}

/** Throws a `UsageError` for a deployment that is refused. */
export function planDeployment(workspace: Workspace, files: WorkingFiles, request: DeployRequest = {}): DeploymentPlan {
  const { versions } = workspace.store;
  const { message = '', paused } = request;
  const chosen = [...new Set(request.workflows)];
  const flags = [...(message ? ['-m', message] : []), ...(paused ? ['--paused'] : [])];

  return workspace.store.read(() => {
    const liveId = versions.liveId();
    const live = liveId === undefined ? undefined : versions.project(liveId);
    const { project, warnings, notes } = chosen.length > 0 ? mixIn(live, files, chosen) : { ...files, notes: [] };
    if (live) assertNoneNeeded(live, project);
    const outline = outlineOf(project);
    const changes = changesBetween(live && workspace.deployed().project, outline);
    const versionId = changes ? versions.equalTo(outline) : liveId;
    const workflows = [...new Set(outline.nodes.map(({ workflow }) => workflow))];
    if (message && changes && versionId) notes.push(`Version ${versionId} holds just this, and keeps its own message.`);
    const source =
      versionId === undefined && chosen.length > 0 ? sourceCommit(workspace.store, files.project, chosen) : undefined;
    if (source?.message && !message)
      notes.push(`It takes the message of version ${source.id}: ${oneLine(source.message, 72)}`);
    if (changes && live) notes.push(...tableNotes(live, project), ...slotNotes(workspace.deployed().project, outline));
    if (changes && live) notes.push(...dependencyNotes(workspace.deployed().project, outline));
    if (changes) notes.push(...streamNotes(workspace.store, project));
    const isAccepted = versionId === undefined && warnings.length > 0 && holdsFiles(workspace.store, project);
    const unaccepted = warnings.filter((warning) => !source?.acceptedWarnings.includes(warningKey(warning)));
    return {
      action: 'deploy',
      command: commandLine(['tminus', 'deploy', ...chosen, ...flags]),
      ...{ liveId, versionId, project, outline, changes, notes },
      message: message || (source?.message ?? ''),
      warnings: versionId === undefined && !isAccepted ? unaccepted : [],
      acceptedWarnings: warnings.map(warningKey),
      pausing: paused ? workflows.filter((name) => chosen.length === 0 || chosen.includes(name)) : [],
      ...impactOf(workspace, outline),
    };
  });
}
