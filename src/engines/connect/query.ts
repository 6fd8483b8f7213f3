import { randomUUID } from 'node:crypto';
import { messageOf, WorkError } from '../../base/errors.ts';
import { oneLine } from '../../base/terminal-text.ts';
import { maskValues } from '../../params/secrets.ts';
import type { Layout } from '../../project/layout.ts';
import { isPlainQuery } from '../../sql/analysis/intent.ts';
import type { QueryOptions, SqlWork } from '../engine.ts';
import { Journal } from '../spark/journal.ts';
import { readSteps } from '../spark/steps.ts';
import type { QueryResult } from '../spark-sql/query-result.ts';
import { LARGEST_LIMIT } from '../spark-sql/query-sql.ts';
import { plans, type Relation, type Response, relations } from './protocol.ts';
import { reachServer, sessionSettings } from './reach.ts';
import { asJson, readColumnNames, readJsonRows } from './rows.ts';
import { runStep, type Script } from './script.ts';
import { Session } from './session.ts';
import type { Fields } from './wire.ts';

const NOTHING: QueryResult = { columns: [], rows: [], truncated: false };

/** Runs the statements in a new session, and returns the last one's rows. */
export async function queryInSession(layout: Layout, work: SqlWork, options: QueryOptions): Promise<QueryResult> {
  const { secrets, signal, onProgress } = options;
  const mask = (text: string) => maskValues(text, secrets);
  const journal = new Journal({ work, secrets }, { write() {}, publish: (progress) => onProgress?.(progress) });
  try {
    const steps = readSteps(work, secrets);
    if (steps.length === 0) return NOTHING;
    const querySession = randomUUID();
    const user = { claimant: { querySession }, secrets, signal, onWait: (note: string) => journal.wait(note) };
    const server = await reachServer(layout, work, user);
    const session = new Session(server, querySession, { stop: signal });
    try {
      await session.configure(sessionSettings(work));
      return await fetchResult({ file: work.file, steps, session, journal, mask }, options);
    } finally {
      await session.close();
      server.leave();
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw new WorkError(oneLine(mask(messageOf(error)), 600));
  }
}

async function fetchResult(script: Script, { limit, secrets }: QueryOptions): Promise<QueryResult> {
  const last = script.steps.length - 1;
  for (const [index, { text }] of script.steps.slice(0, last).entries()) {
    await runStep(script, index, { plan: plans.rowsOf(relations.sql(text)) });
  }
  let operation = last;
  const ask = async (plan: Fields) => {
    const responses: Response[] = [];
    await runStep(script, last, { operation: operation++, plan, hear: (response) => responses.push(response) });
    return responses;
  };
  const batchesOf = async (relation: Relation, rows: number) =>
    (await ask(plans.rowsOf(relations.limit(relation, rows)))).flatMap(({ batch }) => (batch ? [batch.arrow] : []));

  const sql = script.steps[last]?.text ?? '';
  const result = isPlainQuery(sql) ? relations.sql(sql) : storedResult(await ask(plans.command(sql)));
  if (!result) return NOTHING;
  const batches = await batchesOf(asJson(result), Math.min(limit + 1, LARGEST_LIMIT));
  const rows = batches.flatMap((arrow) => readJsonRows(arrow, secrets));
  const columns = rows[0]?.names ?? (await batchesOf(result, 0)).slice(0, 1).flatMap(readColumnNames).map(script.mask);
  return { columns, rows: rows.slice(0, limit).map(({ cells }) => cells), truncated: rows.length > limit };
}

/** Reading any other kind of relation could run the command a second time. */
function storedResult(responses: Response[]): Relation | undefined {
  return responses.find(({ relation }) => relation && relations.isLocal(relation))?.relation;
}
