import type { ProjectDefinition } from '../../project/definition.ts';
import type { Store } from '../../store/store.ts';
import type { Version } from '../../store/versions.ts';
import { differingWorkflows, haveSameFiles } from './left-out.ts';

/** The latest commit, if it holds the chosen workflows just as the working files do. */
export function sourceCommit(
  { versions }: Store,
  working: ProjectDefinition,
  chosen: readonly string[],
): Version | undefined {
  const all = versions.all();
  const deployed = new Set(versions.deployments().map(({ versionId }) => versionId));
  // Each part of a commit that goes live is a newer version, so the commit need not be the last one.
  const candidates = new Set([all.find(({ id }) => !deployed.has(id)), all[0]]);
  const holdsChosen = ({ id }: Version) =>
    !differingWorkflows(versions.project(id), working).some((name) => chosen.includes(name));
  return [...candidates].find((version) => version && holdsChosen(version));
}

/** Whether the live or the last version was made from just these files, so that their warnings have been accepted. */
export function holdsFiles({ versions }: Store, project: ProjectDefinition): boolean {
  return [...new Set([versions.liveId(), versions.lastId()])].some(
    (id) => id !== undefined && haveSameFiles(versions.project(id), project),
  );
}
