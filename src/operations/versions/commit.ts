import { UsageError } from '../../base/errors.ts';
import { commandLine } from '../../base/phrases.ts';
import type { ProjectDefinition } from '../../project/definition.ts';
import { keepLiterals } from '../../project/settings/literals.ts';
import type { Outline } from '../../store/outline.ts';
import type { VersionNote } from '../../store/versions.ts';
import { osUser, type Workspace } from '../workspace.ts';
import { type Changes, changesBetween, describeChanges } from './changes.ts';
import { haveSameFiles } from './left-out.ts';
import { outlineOf } from './outline.ts';
import { assertAccepted, type Consent, type WorkingFiles, warningKey, withAcceptance } from './working-files.ts';

export interface Commit {
  versionId: number;
  /** Since the version before. Undefined if nothing was recorded, and then `versionId` is the last version. */
  changes: Changes | undefined;
}

interface Draft extends Pick<VersionNote, 'message' | 'comparedWith' | 'acceptedWarnings'> {
  project: ProjectDefinition;
  outline: Outline;
  changes: Changes;
}

/** Records the working files as a version, and leaves the live one as it is. */
export function commit(workspace: Workspace, files: WorkingFiles, request: { message: string } & Consent): Commit {
  const { store } = workspace;
  const { message } = request;
  if (!message.trim()) throw new UsageError('A commit needs a message. Say what changed: -m TEXT.');
  const outline = outlineOf(files.project);
  return store.write(() => {
    const changes = changesSinceLast(workspace, outline);
    if (!changes) return { versionId: store.versions.lastId() ?? 0, changes };
    assertAccepted(warningsToAccept(workspace, files), request);
    const command = withAcceptance(commandLine(['tminus', 'commit', '-m', message]), files.warnings);
    const note = {
      message,
      comparedWith: store.versions.lastId() ?? null,
      acceptedWarnings: files.warnings.map(warningKey),
    };
    return workspace.operate('commit', command, () => ({
      versionId: record(workspace, { project: files.project, outline, changes, ...note }),
      changes,
    }));
  });
}

/** None if the last version was made from these very files, and only an upgrade makes this one differ. */
export function warningsToAccept({ store }: Workspace, { project, warnings }: WorkingFiles): WorkingFiles['warnings'] {
  const lastId = warnings.length > 0 ? store.versions.lastId() : undefined;
  return lastId !== undefined && haveSameFiles(store.versions.project(lastId), project) ? [] : warnings;
}

/** What a commit of this project would record. Undefined if nothing. */
export function uncommittedChanges(workspace: Workspace, project: ProjectDefinition): Changes | undefined {
  return changesSinceLast(workspace, outlineOf(project));
}

/** Stores a version and returns its id. */
export function record({ store, now, layout }: Workspace, draft: Draft): number {
  const { project, outline, changes, message, comparedWith, acceptedWarnings } = draft;
  const note = { createdAt: now(), author: osUser(), message, summary: describeChanges(changes) };
  keepLiterals(layout, project);
  return store.versions.add(outline, project.nodes, { ...note, comparedWith, acceptedWarnings });
}

function changesSinceLast({ store }: Workspace, outline: Outline): Changes | undefined {
  const lastId = store.versions.lastId();
  return changesBetween(lastId === undefined ? undefined : store.versions.outline(lastId), outline);
}
