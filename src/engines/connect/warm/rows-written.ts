// Spark Connect sends no metrics for a write. The driver's monitoring API has them.

import { setTimeout as sleep } from 'node:timers/promises';
import { copiesFromStage } from '../../../sql/rewrite/stage.ts';
import type { Step } from '../../spark/steps.ts';
import type { Server } from '../server.ts';

type Driver = Pick<Server, 'application' | 'webUi'>;

/** The API follows Spark's events, and on a busy machine may be seconds behind. */
const PATIENCE_MS = 10_000;
const WRITE_NODE = /^Execute InsertInto/;

interface SqlExecution {
  id: number;
  status: string;
  description: string;
  successJobIds: number[];
  nodes: { nodeName: string; metrics: { name: string; value: string }[] }[];
}

/** How many rows a session's statements wrote to files. Undefined unless every one of them is accounted for. */
export async function rowsWritten(driver: Driver, sessionId: string, steps: Step[]): Promise<number | undefined> {
  const writes = steps.filter((step) => step.addsRows);
  if (writes.length === 0 || !driver.webUi) return undefined;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    for (; ; await sleep(10, undefined, { signal })) {
      const all = await askDriver<SqlExecution[]>(driver, 'sql?details=false&length=1000', signal);
      const own = all.filter(({ description }) => description.includes(sessionId));
      if (own.some(({ status }) => status === 'RUNNING')) continue;
      const detailed = own
        .filter(({ successJobIds }) => successJobIds.length > 0)
        .sort((a, b) => a.id - b.id)
        .map(({ id }) => askDriver<SqlExecution>(driver, `sql/${id}?details=true`, signal));
      const counts = (await Promise.all(detailed)).flatMap(rowCounts);
      return totalOf(counts, writes);
    }
  } catch {
    return undefined;
  }
}

/** Rows that pass through a staging table are written twice, and count once. */
function totalOf(counts: number[], writes: Step[]): number | undefined {
  const isCopy = writes.map(({ text }) => copiesFromStage(text));
  if (isCopy.includes(true) ? counts.length !== writes.length : counts.length < writes.length) return undefined;
  return counts.reduce((sum, count, index) => (isCopy[index] ? sum : sum + count), 0);
}

export async function askDriver<Answer>(
  { application, webUi }: Driver,
  path: string,
  signal?: AbortSignal,
): Promise<Answer> {
  const address = `${webUi?.url}/api/v1/applications/${application?.id}/${path}&planDescription=false`;
  const headers = webUi?.token ? { authorization: `Bearer ${webUi.token}` } : undefined;
  return (await fetch(address, { signal, headers, redirect: 'error' })).json() as Promise<Answer>;
}

function rowCounts({ nodes }: SqlExecution): number[] {
  return nodes
    .filter(({ nodeName }) => WRITE_NODE.test(nodeName))
    .flatMap(({ metrics }) => metrics.filter(({ name }) => name === 'number of output rows'))
    .map(({ value }) => Number(value.replace(/\D/g, '')));
}
