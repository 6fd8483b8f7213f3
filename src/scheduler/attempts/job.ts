import { join } from 'node:path';
import type { PastDate } from '../../checks/check.ts';
import type { Job } from '../../engines/engine.ts';
import { secretsToMask } from '../../operations/work/secrets.ts';
import { shellWork } from '../../operations/work/shell.ts';
import { nodeWork } from '../../operations/work/sql.ts';
import { Secrets } from '../../params/secrets.ts';
import type { ShellNode, SqlNode } from '../../project/definition.ts';
import type { Layout } from '../../project/layout.ts';
import type { Attempt } from '../../store/attempts.ts';
import type { Outline } from '../../store/outline.ts';

/** A recorded attempt that has yet to be launched. */
export interface Launch {
  attempt: Attempt;
  title: string;
  node: SqlNode | ShellNode;
  project: Outline;
  /** For its checks to compare with. */
  past?: PastDate[];
  /** The checks of a shell node whose command has succeeded. */
  isChecking?: boolean;
}

/** Secrets are read here, as the attempt starts, and go no further than the engine. */
export function jobFor(
  { attempt, title, node, project, past, isChecking }: Launch,
  layout: Layout,
  env: NodeJS.ProcessEnv,
): Job {
  const secrets = new Secrets(env);
  const { params } = attempt;
  const work =
    node.type === 'sql' || isChecking
      ? nodeWork(node, project, params, secrets, past)
      : shellWork(node, params, secrets);
  const logFile = join(layout.logs, attempt.log);
  return { key: attempt.key, logFile, title, work, secrets: secretsToMask(secrets, project, env) };
}
