import { UsageError } from '../../base/errors.ts';
import { plural } from '../../base/phrases.ts';
import type { ProjectDefinition } from '../../project/definition.ts';
import { checkProject } from '../../project/load.ts';
import { InvalidProjectError, type Problem } from '../../project/source/problem.ts';

/** Working files that hold no error. */
export interface WorkingFiles {
  project: ProjectDefinition;
  warnings: Problem[];
  notes?: Problem[];
}

export interface Consent {
  acceptWarnings?: boolean;
}

export function readWorkingFiles(root: string): WorkingFiles {
  const { definition, problems, notes } = checkProject(root);
  if (!definition) throw new InvalidProjectError(problems);
  return { project: definition, warnings: problems, notes };
}

export function assertAccepted(warnings: readonly Problem[], { acceptWarnings }: Consent): void {
  if (warnings.length === 0 || acceptWarnings) return;
  throw new UsageError(
    `Nothing was changed: the files have ${plural(warnings.length, 'warning')}. Mend the files, or add --accept-warnings.`,
  );
}

/** How a version remembers a warning that was accepted. */
export function warningKey({ file, message }: Problem): string {
  return `${file}: ${message}`;
}

/** An acceptance is on record as the flag, also when it was a yes to a question. */
export function withAcceptance(command: string, warnings: readonly Problem[]): string {
  return warnings.length > 0 ? `${command} --accept-warnings` : command;
}
