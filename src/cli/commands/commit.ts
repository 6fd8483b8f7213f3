import { openWorkspace } from '../../operations/open.ts';
import { describeChanges } from '../../operations/versions/changes.ts';
import { commit, uncommittedChanges, warningsToAccept } from '../../operations/versions/commit.ts';
import { type Consent, readWorkingFiles } from '../../operations/versions/working-files.ts';
import { findProject } from '../../project/layout.ts';
import { acceptsWarnings } from '../deployment.ts';
import { print, say } from '../output.ts';

export async function run(folder: string, flags: { message: string } & Consent): Promise<void> {
  const layout = findProject(folder);
  const files = readWorkingFiles(layout.root);
  const workspace = openWorkspace(layout);
  const hasChanges = uncommittedChanges(workspace, files.project) !== undefined;
  if (hasChanges && !(await acceptsWarnings(warningsToAccept(workspace, files), flags))) return;

  const { versionId, changes } = commit(workspace, files, { message: flags.message, acceptWarnings: hasChanges });
  if (!changes) return print(`Nothing has changed since version ${versionId}, so nothing was recorded.`);
  print(`Committed version ${versionId}: ${describeChanges(changes)}.`);
  say('`tminus deploy` makes it live.');
}
