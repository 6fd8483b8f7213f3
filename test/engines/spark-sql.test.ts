import { readdirSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { listProcesses } from '../../src/engines/process/listing.ts';
import { runQuery } from '../../src/engines/query.ts';
import { afterwordTo } from '../../src/engines/spark/afterword.ts';
import { tryLock } from '../../src/store/lock.ts';
import { fakeSpark, sandbox, sql } from './support.ts';

const STARTED = 'echo "Spark master: local, Application Id: x"';
const FINISHED = 'echo "Time taken: 0.1 seconds"';
const HANG = `${STARTED}; echo $$ >pid; exec sleep 600`;
const isAlive = async (pid) => (await listProcesses('', Number(pid))).length > 0;

test.each([
  [`${STARTED}; ${FINISHED}`, 'workflows/w/n.sql:2: spark-sql ended after only 1 of 2 statements'],
  [`${STARTED}; echo chatter; kill -9 $$`, 'workflows/w/n.sql:1: spark-sql was ended by SIGKILL'],
  [
    'echo "Error: Unrecognized option: --x"; echo Usage:; exit 1',
    'Spark did not start: Error: Unrecognized option: --x',
  ],
  [
    `${STARTED}; ${FINISHED}; echo "[TASK_WRITE_FAILED] Task failed."; echo "Caused by: java.io.IOException: No space"; exit 1`,
    'workflows/w/n.sql:2: [TASK_WRITE_FAILED] Task failed. IOException: No space',
  ],
])('%s', async (code, reason) => {
  const box = sandbox();
  const attempt = box.start(sql('SELECT 1;\nSELECT 2', fakeSpark(box, code)));
  expect(await attempt.outcome).toMatchObject({ result: 'failed', reason });
  expect(attempt.log().trimEnd().split('\n').at(-1)).toContain(reason);
});

test("a node's conf wins, and secrets go by a file that keeps Spark's defaults and is then removed", async () => {
  const box = sandbox();
  const keep = 'echo "$@" >argv; while [ $# -gt 0 ]; do [ "$1" = --properties-file ] && cat "$2" >kept; shift; done';
  const spark = fakeSpark(box, `${keep}; ${STARTED}; echo hunter2; ${FINISHED}`);
  box.write('spark/conf/spark-defaults.conf', 'spark.own 1');
  const engine = { ...spark, args: ['--executor-memory', '1g', '--conf', 'spark.pass=old'] };
  const conf = { 'spark.executor.memory': '2g', 'spark.pass': 'hunter2' };
  const attempt = box.start(sql("SELECT 'hunter2'", engine, conf), ['hunter2']);
  expect((await attempt.outcome).result).toBe('success');
  expect(box.read('argv')).toContain('--conf spark.executor.memory=2g');
  expect(box.read('argv')).toContain(`node 2015-05-17 [${attempt.key}]`);
  expect(box.read('argv') + attempt.log()).not.toMatch(/hunter2|1g|=old/);
  expect(box.read('kept')).toBe('spark.own 1\n\nspark.pass=hunter2\n');
  expect(box.has(`state/run/${attempt.key}/inputs`)).toBe(false);
});

test("attempts take turns, an adopter sees progress, and a killed write's leftovers are cleared", async () => {
  const box = sandbox();
  const spark = fakeSpark(box, `if [ -e pid ]; then ${STARTED}; ${FINISHED}; else ${HANG}; fi`);
  box.write('state/warehouse/t/_temporary/0/part', '');
  const first = box.start(sql('INSERT OVERWRITE t SELECT 1', spark));
  first.execution.release();
  const adopted = box.adopt(first);
  await expect.poll(() => adopted.notes).toContain('statement 1/1');
  const second = box.start(sql('SELECT 1', spark));
  await expect.poll(() => second.notes).toEqual(['waiting for its turn on the embedded metastore']);
  adopted.execution.cancel();
  expect((await adopted.outcome).result).toBe('cancelled');
  expect(first.log()).toContain('may now be empty');
  expect((await second.outcome).result).toBe('success');
  expect(box.has('state/warehouse/t/_temporary')).toBe(false);
});

test('an attempt waits while another program holds Derby', async () => {
  const box = sandbox();
  const stranger = tryLock(`${box.layout.metastore}/metastore_db/dbex.lck`);
  const attempt = box.start(sql('SELECT 1', fakeSpark(box, `${STARTED}; ${FINISHED}`)));
  await expect.poll(() => attempt.log()).toContain('Waiting for another program');
  stranger.release();
  expect((await attempt.outcome).result).toBe('success');
});

test('an aborted query leaves nothing behind', async () => {
  const box = sandbox();
  const abort = new AbortController();
  const query = runQuery(box.layout, sql('SELECT 1', fakeSpark(box, HANG)), {
    secrets: [],
    limit: 1,
    signal: abort.signal,
  });
  await expect.poll(() => box.has('pid') && box.read('pid')).toMatch(/\d/);
  abort.abort(new Error('enough'));
  await expect(query).rejects.toThrow('enough');
  expect(await isAlive(box.read('pid'))).toBe(false);
  expect(readdirSync(box.layout.run)).toEqual([]);
});

test('a query whose parent is killed leaves nothing behind', async () => {
  const box = sandbox();
  const call = [box.layout, sql('SELECT 1', fakeSpark(box, HANG)), { secrets: [], limit: 1 }];
  const module = JSON.stringify(new URL('../../src/engines/query.ts', import.meta.url));
  const code = `import(${module}).then(({ runQuery }) => runQuery(...${JSON.stringify(call)}))`;
  const parent = execa(process.execPath, ['-e', code], { reject: false });
  await expect.poll(() => box.has('pid') && box.read('pid')).toMatch(/\d/);
  parent.kill('SIGKILL');
  await expect.poll(() => readdirSync(box.layout.run)).toEqual([]);
  expect(await isAlive(box.read('pid'))).toBe(false);
});

test("a failed query throws Spark's cause", async () => {
  const box = sandbox();
  const spark = fakeSpark(box, `${STARTED}; echo "[NO_SUCH] At 10:00:00 no. SQLSTATE: 42703; line 2 pos 1;"; exit 1`);
  const query = runQuery(box.layout, sql('SELECT\nx', spark), { secrets: [], limit: 1 });
  await expect(query).rejects.toThrow(/^workflows\/w\/n.sql:2: \[NO_SUCH\] At 10:00:00 no.$/);
});

test.each([
  ['[UNRESOLVED_COLUMN.WITH_SUGGESTION] A column cannot be resolved. SQLSTATE: 42703', /^$/],
  ['[TABLE_OR_VIEW_NOT_FOUND] The table cannot be found.', /^$/],
  ['[FAILED_READ_FILE.FILE_NOT_EXIST] Encountered error while reading file. SQLSTATE: KD001', /may now be empty/],
  ['[DIVIDE_BY_ZERO] Division by zero. SQLSTATE: 22012', /may now be empty/],
  [
    "[UNSUPPORTED_OVERWRITE.TABLE] Can't overwrite the target that is also being read from.",
    /^Nothing was written.*a second table/,
  ],
])('the log says what became of the partition after %s', (cause, afterword) => {
  expect(afterwordTo({ overwrites: true, text: '' }, cause) ?? '').toMatch(afterword);
  expect(afterwordTo({ overwrites: false, text: '' }, cause)).toBeUndefined();
});

test('no setting makes spark-sql run on after a failed statement', async () => {
  const box = sandbox();
  await box.start(sql('SELECT 1', fakeSpark(box, 'echo "$@" >argv'), { 'hive.cli.errors.ignore': 'true' })).outcome;
  expect(
    box
      .read('argv')
      .match(/(?<=hive\.cli\.errors\.ignore=)\w+/g)
      .at(-1),
  ).toBe('false');
});
