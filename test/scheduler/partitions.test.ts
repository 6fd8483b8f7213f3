import { expect, test } from 'vitest';
import { applyDeployment } from '../../src/operations/versions/apply.ts';
import { planDeployment } from '../../src/operations/versions/plan.ts';
import { planRollback } from '../../src/operations/versions/rollback.ts';
import { inferAgain } from '../../src/project/dependencies/infer.ts';
import { whyLines } from '../../src/reports/why/text.ts';
import { projectOf } from '../support/projects.ts';
import { Rig } from '../support/rig.ts';

const SETTINGS = { at: '2026-03-11T12:00Z', engines: { default: { master: 'yarn' } } };
const sql = (table, query, partition = 'dt = @', keys = {}) => ({
  type: 'sql',
  code: `INSERT OVERWRITE TABLE ${table} PARTITION (${partition}) ${query}`.replaceAll('@', "'${ds}'"),
  ...keys,
});
const reader = (filter, keys) => sql('r', `SELECT n FROM t WHERE ${filter}`, undefined, keys);
const w = sql('t', 'SELECT 1');
const late = sql('t', 'SELECT n, dt FROM raw WHERE dt BETWEEN date_sub(@, 2) AND @', 'dt');
const days = (node, ...numbers) => numbers.map((day) => `${node} 2026-03-${String(day).padStart(2, '0')}`);

function inferred(nodes) {
  const all = inferAgain(projectOf(nodes).nodes);
  return Object.fromEntries(all.map(({ name, depends }) => [name, { ...nodes[name], depends }]));
}

function built(nodes, request = {}) {
  const rig = new Rig(inferred(nodes), SETTINGS);
  rig.backfill({ workflows: ['w'], from: '2026-03-01', to: '2026-03-08', ...request });
  rig.drain();
  return rig;
}

function rerun(rig, node, day, failing = []) {
  rig.rerun({ nodes: [node], date: [day] });
  const before = rig.started.length;
  rig.drain(failing);
  return rig.started.slice(before);
}

test.each([
  ['dt = date_sub(@, 3)', [6]],
  ['dt BETWEEN date_sub(@, 2) AND @', [3, 4, 5]],
  ['dt <= @', [3, 4, 5, 6, 7, 8]],
])('a reader WHERE %s goes stale on just the dates that read the rerun', (filter, stale) => {
  const rig = built({ w, r: reader(filter) });
  expect(rig.stale()).toEqual([]);
  rerun(rig, 'w', '2026-03-03');
  expect(rig.stale()).toEqual(days('r', ...stale));
});

test('a node that reads its own yesterday runs in order under --reverse, and staleness moves forward', () => {
  const rig = built({ w: sql('t', 'SELECT n FROM t WHERE dt = date_sub(@, 1)') }, { reverse: true });
  expect(rig.started).toEqual(days('w', 1, 2, 3, 4, 5, 6, 7, 8));
  rerun(rig, 'w', '2026-03-05');
  expect(rig.stale()).toEqual(days('w', 6, 7, 8));
  rig.repair();
  rig.drain();
  expect([rig.started.slice(9), rig.stale()]).toEqual([days('w', 6, 7, 8), []]);
});

test('a reader of all history waits for a failure long ago, and `why` names both', () => {
  const rig = built({ w, r: reader('dt <= @') }, { from: '2025-01-01', nodes: ['w'], workflows: [] });
  rerun(rig, 'w', '2025-02-03', ['w 2025-02-03']);
  rig.backfill({ nodes: ['r'], date: ['2026-03-08'] });
  rig.drain();
  expect(rig.reason('r 2026-03-08')).toBe('for w 2025-02-03 (failed)');
  expect(whyLines(rig.why({ nodes: ['r'], date: ['2026-03-08'] }))[0].text).toBe(
    'r 2026-03-08 reads t, dt up to 03-08',
  );
  expect(rerun(rig, 'w', '2025-02-03')).toEqual(['w 2025-02-03', 'r 2026-03-08']);
});

test('late data makes earlier dates stale, though a backfill of both ends up to date', () => {
  const rig = built({ w: late, r: reader('dt = @') }, { parallel: 1 });
  expect(rig.stale()).toEqual([]);
  rig.backfill({ workflows: ['w'], date: ['2026-03-09'] });
  rig.drain();
  expect(rig.stale()).toEqual(days('r', 7, 8));
});

test('a reader is not held by late data that was asked for and then withdrawn', () => {
  const rig = built({ w: late, r: reader('dt = @') });
  rig.backfill({ nodes: ['w'], date: ['2026-03-09'] });
  rig.steer('pause', 2);
  expect(rerun(rig, 'r', '2026-03-08')).toEqual([]);
  rig.steer('cancel', 2);
  rig.drain();
  expect(rig.state('r 2026-03-08')).toBe('success');
});

test('with `auto_repair` the scheduler reruns them, once their upstream has succeeded', () => {
  const nodes = { w: late, r: reader('dt = @', { autoRepair: true }), last: sql('u', 'SELECT n FROM r WHERE dt = @') };
  const rig = built(nodes);
  expect(rerun(rig, 'w', '2026-03-05', ['w 2026-03-05'])).toEqual(days('w', 5));
  expect(rig.state('r 2026-03-04')).toBe('success');
  expect(rerun(rig, 'w', '2026-03-05')).toEqual([...days('w', 5), ...days('r', 3, 4, 5)]);
  expect(rig.stale()).toEqual(days('last', 3, 4, 5));

  const before = rig.started.length;
  rig.deploy(inferred({ ...nodes, r: reader('dt = @ AND n > 0', { autoRepair: true }) }));
  rig.drain();
  expect(rig.started.slice(before)).toEqual([]);
});

test('on the schedule, a daily reader starts when the hour after midnight is loaded', () => {
  const params = { day: '$[yyyymmdd-1/24]', hh: '$[hh24-1/24]' };
  const hourly = sql('t', 'SELECT 1', "dt = '${day}', hh = '${hh}'", { cron: '10 * * * *', params });
  const rig = new Rig(inferred({ w: hourly, r: reader("dt = '${bizdate}'", { cron: '5 0 * * *' }) }), SETTINGS);
  rig.runUntil('2026-03-12T00:07Z');
  expect(rig.reason('r 2026-03-11')).toBe('for w 2026-03-11 00:10 (due at 00:10)');
  rig.runUntil('2026-03-12T00:11Z');
  expect(rig.state('r 2026-03-11')).toBe('success');
});

test('`backfill --upstream` runs the hours that a day reads, though most are of the bizdate before', () => {
  const params = { day: '$[yyyymmdd-1/24]', hh: '$[hh24-1/24]' };
  const source = { cron: '10 * * * *' };
  const hourly = sql('t', 'SELECT 1', "dt = '${day}', hh = '${hh}'", { ...source, params, depends: [{ node: 's' }] });
  const rig = new Rig(inferred({ s: source, w: hourly, r: reader("dt = '${bizdate}'") }), SETTINGS);
  rig.backfill({ nodes: ['r'], upstream: true, date: ['2026-03-05'] });
  rig.drain();
  const before = rig.started.slice(0, rig.started.indexOf('r 2026-03-05'));
  const hoursOf = (node) => before.filter((label) => label.startsWith(`${node} 2026-03-04`)).length;
  expect([hoursOf('s'), hoursOf('w'), before.includes('w 2026-03-05 00:10')]).toEqual([23, 23, true]);
});

test('a shell node that names its tables takes turns on them, and is checked before it counts', () => {
  const checks = [{ kind: 'rows', min: 1, name: 'rows', severity: 'error', place: 'here' }];
  const load = { writes: [{ table: 't', partition: { dt: '${ds}' } }], checks, engine: 'default', conf: {} };
  const rig = new Rig(inferred({ load, r: reader('dt = @') }), SETTINGS);
  rig.backfill({ workflows: ['w'], from: '2026-03-01', to: '2026-03-02' });
  rig.step();
  expect(rig.reason('load 2026-03-02')).toBe('for the table t, in use by load 2026-03-01');
  rig.end('load 2026-03-01');
  rig.restart();
  rig.step();
  const [checking] = rig.engines.alive;
  expect([rig.running, checking.job.work.checks[0].subject]).toEqual([['load 2026-03-01'], 't (dt=2026-03-01)']);
  const failed = {
    name: 'rows',
    kind: 'rows',
    severity: 'error',
    passed: false,
    value: 0,
    message: 'none',
    sample: null,
  };
  checking.outcome = { result: 'failed', reason: 'check rows failed', checks: [failed], endedAt: rig.now };
  rig.step();
  expect([rig.state('load 2026-03-01'), rig.attempts('load 2026-03-01').length, rig.state('r 2026-03-01')]).toEqual([
    'failed',
    1,
    'waiting',
  ]);
});

test('better inference from unchanged files lists what changes, makes nothing stale and starts nothing', () => {
  const nodes = { w, r: reader('dt = date_sub(@, 1)') };
  const rig = new Rig({ w, r: { ...nodes.r, depends: [{ node: 'w', via: ['t'] }] } }, SETTINGS);
  rig.backfill({ workflows: ['w'], from: '2026-03-01', to: '2026-03-04', reverse: true, parallel: 1 });
  rig.drain(['w 2026-03-04']);
  rig.setClock('2026-03-11T13:00Z');
  rerun(rig, 'w', '2026-03-01');
  rig.repair();
  rig.drain();
  const before = rig.started.length;

  const files = { project: projectOf(inferred(nodes), rig.settings), warnings: [{ file: 'r.sql', message: 'old' }] };
  const plan = planDeployment(rig.workspace, files);
  expect(plan).toMatchObject({
    stale: [],
    warnings: [],
    notes: ['These dependencies change:', '  r on w: day -1; was the same day'],
  });
  applyDeployment(rig.workspace, plan);
  rig.drain();
  expect([rig.started.slice(before), rig.stale(), rig.state('r 2026-03-04')]).toEqual([[], [], 'waiting']);

  applyDeployment(rig.workspace, planRollback(rig.workspace));
  expect(rig.workspace.deployed().graph.find('r').depends).toEqual([{ node: 'w', via: ['t'] }]);
  expect(rig.stale()).toEqual([]);
});
