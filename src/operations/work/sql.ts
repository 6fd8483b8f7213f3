import { UsageError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { PastDate } from '../../checks/check.ts';
import { planCheck, refreshesFor } from '../../checks/plan.ts';
import type { SqlWork } from '../../engines/engine.ts';
import { fillText, renderSql } from '../../params/render.ts';
import type { Secrets } from '../../params/secrets.ts';
import { scriptOf, throughViews } from '../../project/analysis/node-tables.ts';
import type { EngineDefinition, ShellNode, SqlNode } from '../../project/definition.ts';
import { withStages } from '../../sql/rewrite/stage.ts';
import type { Outline } from '../../store/outline.ts';

/** SQL and its settings as an engine takes them, with parameters filled in and secrets revealed. */
export function sqlWork(
  source: Pick<SqlNode, 'file' | 'sql' | 'engine' | 'conf'>,
  project: Pick<Outline, 'engines' | 'timezone'>,
  params: Record<string, string>,
  secrets: Secrets,
): SqlWork {
  const fill = (text: string) => secrets.reveal(fillText(text, params));
  const fillAll = (conf: Record<string, string>) =>
    Object.fromEntries(Object.entries(conf).map(([key, value]) => [key, fill(value)]));
  const fillEngine = ({ url, home, master, args, conf, ...rest }: EngineDefinition): EngineDefinition => ({
    ...rest,
    url: url && fill(url),
    home: home && fillText(home, params),
    master: master && fillText(master, params),
    args: args.map((arg) => fillText(arg, params)),
    conf: fillAll(conf),
  });

  const engine = Object.hasOwn(project.engines, source.engine) && project.engines[source.engine];
  if (!engine)
    throw new UsageError(
      `There is no engine named \`${source.engine}\`.${didYouMean(source.engine, Object.keys(project.engines))}`,
    );
  return {
    type: 'sql',
    file: source.file,
    statements: renderSql(source.sql, params, secrets).statements,
    engine: fillEngine(engine),
    engineName: source.engine,
    conf: fillAll(source.conf),
    timezone: project.timezone,
  };
}

/** Spark runs no session for checks alone. */
const BEFORE_SHELL_CHECKS = "SELECT 'Checking what the command wrote'";

/** A SQL node's statements, followed by its checks. Of a shell node, only the checks. */
export function nodeWork(
  node: SqlNode | ShellNode,
  project: Pick<Outline, 'engines' | 'timezone' | 'views' | 'selfOverwritable'>,
  params: Record<string, string>,
  secrets: Secrets,
  past?: readonly PastDate[],
): SqlWork {
  const source =
    node.type === 'sql'
      ? node
      : { file: node.name, sql: scriptOf(node), engine: node.engine ?? 'default', conf: node.conf ?? {} };
  const work = sqlWork(source, project, params, secrets);
  const statements = work.statements.map(({ text }) => text);
  const checks = node.checks?.map((check) => planCheck(check, { statements, params, secrets, past }));
  if (node.type === 'shell') return { ...work, statements: [{ text: BEFORE_SHELL_CHECKS, line: 1 }], checks };
  const staged = withStages(work.statements, {
    conf: { ...work.engine.conf, ...work.conf },
    tablesBehind: (table) => throughViews([table], project.views),
    exempt: project.selfOverwritable ?? [],
  });
  if (!checks) return { ...work, statements: staged };
  const line = work.statements.at(-1)?.line ?? 1;
  return {
    ...work,
    statements: [...staged, ...refreshesFor(checks, statements).map((text) => ({ text, line }))],
    checks,
  };
}
