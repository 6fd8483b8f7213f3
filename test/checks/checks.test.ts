import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { judge } from '../../src/checks/judge.ts';
import { planCheck } from '../../src/checks/plan.ts';
import { readAnswer } from '../../src/checks/probe.ts';
import { describeFailures } from '../../src/checks/result.ts';
import { checkProject } from '../../src/project/load.ts';
import { Rig } from '../support/rig.ts';

const ROWS = { kind: 'rows', name: 'rows', severity: 'error', place: 'here', min: 1 };
const INSERT = "INSERT OVERWRITE t PARTITION (dt = '${bizdate}') SELECT 1";
const planned = (sql, check = {}) =>
  planCheck({ ...ROWS, ...check }, { statements: sql.split(';'), params: { d: '7' } });

test.each([
  ["INSERT OVERWRITE t PARTITION (dt = '1', hh = 02) SELECT 1", 't (dt=1/hh=02)'],
  ["INSERT OVERWRITE t PARTITION (dt = '1', region) SELECT a, b FROM s", 't (dt=1)'],
  ["INSERT OVERWRITE t PARTITION (dt) SELECT f(a, b), '1' AS dt FROM s", 't (dt=1)'],
  ["INSERT INTO t PARTITION (dt) SELECT a, s.dt FROM s WHERE a > 0 AND s.dt = '1' GROUP BY 1, 2", 't (dt=1)'],
  ["INSERT INTO t PARTITION (dt) SELECT a, dt FROM s WHERE dt = '1' OR a > 0", 't'],
  ["INSERT INTO t PARTITION (dt) SELECT a, '1' FROM s UNION ALL SELECT a, '2' FROM s", 't (dt=1, dt=2)'],
  ["INSERT INTO t PARTITION (dt) SELECT * EXCEPT (dt), '7' AS dt FROM a", 't (dt=7)'],
  ["INSERT INTO t PARTITION (dt) SELECT id, dt FROM a WHERE CASE WHEN x OR y THEN true END AND dt = '7'", 't (dt=7)'],
  ["INSERT INTO t PARTITION (dt) SELECT id, dt FROM a WHERE CASE WHEN x AND dt = '7' AND y THEN true END", 't'],
  ["INSERT INTO t PARTITION (dt) SELECT id, dt FROM a EXCEPT SELECT id, dt FROM b WHERE dt = '7'", 't'],
  ["CREATE TABLE IF NOT EXISTS t (a INT) PARTITIONED BY (dt STRING); INSERT INTO t SELECT 1, '1'", 't (dt=1)'],
  ["ALTER TABLE t ADD PARTITION (dt = '1') LOCATION '/a' PARTITION (dt = '2') LOCATION '/b'", 't (dt=1, dt=2)'],
  ['CREATE TABLE tmp AS SELECT 1; USE dw; INSERT INTO t SELECT 1; DROP TABLE default.tmp', 'dw.t'],
  ['CREATE TABLE tmp AS SELECT 1; DROP TABLE t; ALTER TABLE tmp RENAME TO t', 't'],
  ["CREATE TABLE t (a INT) USING csv LOCATION '/a'", 't'],
])('%s is checked on %s', (sql, subject) => {
  expect(planned(sql).subject).toBe(subject);
});

test('names stay names and values stay values, whatever the script did to its session', () => {
  const check = { kind: 'not_null', columns: ['a` OR 1', 'b.c'], partition: { dt: "${d}' --" } };
  expect(planned('INSERT INTO t SELECT 1; USE dw', check).query).toBe(
    "SELECT * FROM `spark_catalog`.`default`.`t` WHERE (`dt` = '7\\' --') AND (`a`` OR 1` IS NULL OR `b.c` IS NULL)",
  );
});

test.each([
  [150, [100], true, '50% above the mean of 100 over 1 earlier date'],
  [49, [90, 110], false, '51% below the mean of 100 over 2 earlier dates'],
  [5, [0], false, 'above the mean of 0'],
  [5, [], true, 'no earlier date'],
])('%d rows after %j', (count, history, passed, words) => {
  const check = { ...planned('INSERT INTO t SELECT 1', { change: 50 }), history };
  expect(judge([check], [{ count, sample: null }], [])).toMatchObject([
    { passed, message: expect.stringContaining(words) },
  ]);
});

test('a sample shows no part of a secret that Spark cut in two, and no escape code', () => {
  const secret = 'k'.repeat(400);
  const found = [{ names: ['a', 'b'], cells: [`x ${secret}`.slice(0, 300), '\x1b[2Jy'] }];
  expect(readAnswer(JSON.stringify({ total: 1, found }), [secret]).sample.rows).toEqual([['x …', 'y']]);
});

function load(checks, sql = INSERT, defaults = {}) {
  const root = mkdtempSync(join(tmpdir(), 'tminus-checks-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'workflows/w'), { recursive: true });
  writeFileSync(join(root, 'tminus.yaml'), 'name: demo');
  writeFileSync(
    join(root, 'workflows/w/workflow.yaml'),
    stringify({ defaults, nodes: { a: { checks }, v: { type: 'virtual' } } }),
  );
  writeFileSync(join(root, 'workflows/w/a.sql'), sql);
  return checkProject(root);
}

test.each([
  [{ severity: 'warn' }, INSERT, 'tests nothing'],
  [{ rows: { min: 1 }, unique: 'a' }, INSERT, 'tests one thing'],
  [{ rows: 1 }, INSERT, 'needs `min`'],
  [{ rows: { min: 2, max: 1 } }, INSERT, 'no count could pass'],
  [{ rows: { change: 0.5 } }, INSERT, 'such as 50%'],
  [{ uniqe: ['a'] }, INSERT, 'Did you mean `unique`'],
  [{ unique: [] }, INSERT, '`unique` must'],
  [{ sql: 'SELECT 1; SELECT 2' }, INSERT, 'one query that changes nothing'],
  [{ sql: 'WITH a AS (SELECT 1) INSERT INTO t SELECT * FROM a' }, INSERT, 'one query that changes nothing'],
  [{ sql: "SELECT '${bizdat}'" }, INSERT, 'bizdate'],
  [{ unique: 'a' }, 'SELECT 1', 'writes no table'],
  [{ unique: 'a' }, `${INSERT}; INSERT INTO u SELECT 1`, '`table: u`'],
  [{ unique: 'a', table: 'u' }, INSERT, 'does not write `u`'],
  [{ unique: 'a' }, "INSERT OVERWRITE t PARTITION (region = 'eu', dt) SELECT * FROM s", 'partition: { dt:'],
])('%j is refused', (check, sql, words) => {
  const errors = load([check], sql).problems.filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ file: 'workflows/w/workflow.yaml', message: expect.stringContaining(words) }]);
});

test('checks in defaults pass over other types of node, and are no part of the fingerprint', () => {
  const [a, v] = load(undefined, INSERT, { checks: [{ rows: { min: 1 } }, { rows: { max: 9 } }] }).definition.nodes;
  expect(a.checks.map(({ name }) => name)).toEqual(['rows', 'rows_2']);
  expect(v.checks).toBeUndefined();
  expect(a.fingerprint).toBe(load([]).definition.nodes[0].fingerprint);
});

/** Ends each attempt as an engine would that counted so many rows. */
function measure(rig, countOf) {
  for (rig.step(); rig.engines.alive.length > 0; rig.step()) {
    for (const process of rig.engines.alive) {
      const checks = judge(process.job.work.checks, [{ count: countOf(process.job.title), sample: null }], []);
      const reason = describeFailures(checks, 'error') ?? undefined;
      process.outcome = { result: reason ? 'failed' : 'success', reason, checks, endedAt: rig.now };
    }
    rig.engines.deliver();
  }
}

test('a change is measured against the same slot of the last seven dates that succeeded', () => {
  const checks = [{ ...ROWS, change: 1000 }];
  const rig = new Rig({ a: { type: 'sql', code: INSERT, cron: '0 1,13 * * *', checks } });
  rig.backfill({ nodes: ['a'], from: '2015-05-01', to: '2015-05-10', parallel: 1 });
  measure(rig, (title) =>
    title.includes('05-08') ? 0 : Number(title.match(/05-(\d\d)/)[1]) + (title.includes('13:00') ? 100 : 0),
  );
  expect(rig.engines.jobs.at(-1).work.checks[0].history).toEqual([109, 107, 106, 105, 104, 103, 102]);
});

test('a warning marks a success until the next attempt, and the count fills `rows`', () => {
  const rig = new Rig({ a: { type: 'sql', code: INSERT, checks: [{ ...ROWS, severity: 'warn' }] } });
  const selection = { nodes: ['a'], date: ['2015-05-17'] };
  const instance = () => rig.report('a 2015-05-17').instance;
  rig.backfill(selection);
  measure(rig, () => 0);
  const warning = 'check rows failed: 0 rows in t (dt=20150517), expected at least 1';
  expect(instance()).toMatchObject({ state: 'success', rows: 0, warning });
  rig.rerun(selection);
  rig.step();
  expect(instance().warning).toBeNull();
});

test('a write that is unsafe to repeat is not retried for a failed check', () => {
  const rig = new Rig({ a: { type: 'sql', code: INSERT, rerun: 'on_failure', retries: 1, checks: [ROWS] } });
  rig.backfill({ nodes: ['a'], date: ['2015-05-17'] });
  measure(rig, () => 0);
  expect(rig.attempts('a 2015-05-17')).toMatchObject([{ state: 'failed' }]);
});

test('an attempt holds the tables that its checks read', () => {
  const rig = new Rig({ a: { type: 'sql', code: INSERT, checks: [{ ...ROWS, kind: 'sql', sql: 'TABLE dim' }] } });
  rig.backfill({ nodes: ['a'], date: ['2015-05-17'] });
  rig.step();
  expect(rig.attempts('a 2015-05-17')[0].claim).toMatchObject({ reads: ['dim'], writes: ['t'] });
});
