import { UsageError, WorkError } from '../base/errors.ts';
import { parseDay } from '../calendar/day.ts';
import { slotsOn } from '../calendar/slots.ts';
import { untilSparkRetires } from '../engines/connect/warm/lifetime.ts';
import type { Progress, SqlWork } from '../engines/engine.ts';
import { type QueryResult, runQuery } from '../engines/query.ts';
import { evaluateParams } from '../params/evaluate.ts';
import { findUnknownReferences } from '../params/references.ts';
import { Secrets } from '../params/secrets.ts';
import { throughViews } from '../project/analysis/node-tables.ts';
import { tablesOf } from '../sql/analysis/tables.ts';
import { findHazards } from '../sql/faults/hazards.ts';
import { lineAt } from '../sql/syntax/statements.ts';
import { familyOf } from './development/names.ts';
import { queryDevelopment } from './development/query.ts';
import { sqlWork } from './work/sql.ts';
import type { Workspace } from './workspace.ts';

export interface QueryRequest {
  sql: string;
  /** The name to give in an error. */
  file?: string;
  /** The bizdate for parameters. Default: yesterday. */
  date?: string;
  engine?: string;
  /** On the tables of development runs, and with the working settings. */
  dev?: boolean;
  limit: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface QueryAnswer extends QueryResult {
  /** Why the rows may not be all that they seem. */
  warning?: string;
  /** Of a development query: where each table was found. */
  routes?: string[];
}

/** Runs ad hoc SQL with the deployed settings, or the working ones before the first deployment. */
export async function query(workspace: Workspace, request: QueryRequest): Promise<QueryAnswer> {
  const { sql, file = 'query', date = 'yesterday', engine = 'default', limit, signal, onProgress } = request;
  const { layout } = workspace;
  const project =
    workspace.isDeployed && !request.dev
      ? workspace.deployed().project
      : (await import('../project/load.ts')).loadSettings(layout.root);
  const [problem] = [...findHazards(sql), ...findUnknownReferences(sql, project.params)];
  if (problem) throw new UsageError(`${file}:${lineAt(sql, problem.offset)}: ${problem.message}`);

  const { timezone } = project;
  const [scheduledAt = 0] = slotsOn({ cron: null, timezone }, parseDay(date, workspace.now(), timezone));
  const params = evaluateParams(project.params, { scheduledAt, timezone, projectDir: layout.root });
  const secrets = new Secrets(process.env);
  const work = sqlWork({ file, sql, engine, conf: {} }, project, params, secrets);
  const collision = watchForWriters(workspace, work);
  try {
    const options = { secrets: secrets.revealed, limit, signal, onProgress };
    const result = await (request.dev
      ? queryDevelopment(workspace, familyOf(project), work, options)
      : runQuery(layout, work, options));
    return { ...result, warning: collision() };
  } catch (error) {
    if (signal?.aborted) throw new WorkError('The query was cancelled.');
    throw error instanceof WorkError && collision() ? new WorkError(`${error.message} ${collision()}`) : error;
  } finally {
    await untilSparkRetires(layout);
  }
}

/** A query waits for no lock, so that it works at any time. It is told afterwards if a table changed under it. */
function watchForWriters(workspace: Workspace, { statements }: SqlWork): () => string | undefined {
  const { attempts } = workspace.store;
  const [lastId, running] = [attempts.lastId(), attempts.live()];
  return () => {
    const named = tablesOf(statements.map(({ text }) => text)).reads.map(({ table }) => table);
    const reads = throughViews(named, workspace.isDeployed ? workspace.deployed().project.views : {});
    const table = [...running, ...attempts.after(lastId)]
      .flatMap(({ claim }) => claim?.writes ?? [])
      .find((name) => reads.has(name));
    return table && `${table} was being written during this query, so a partition may have been missing. Ask again.`;
  };
}
