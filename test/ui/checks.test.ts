import { expect, test } from 'vitest';
import { instanceTable } from '../../src/cli/instance-table.ts';
import { textOf } from '../../src/cli/output.ts';
import { instanceJson, reportInstances } from '../../src/reports/instances/instances.ts';
import { whyLines } from '../../src/reports/why/text.ts';
import { explainWhy } from '../../src/reports/why/why.ts';
import { beginAttempt } from '../../src/scheduler/attempts/begin.ts';
import { concludeAttempt } from '../../src/scheduler/attempts/conclude.ts';
import { DATE, uiProject } from '../support/ui-project.ts';
import { sitDown } from '../support/ui-user.ts';

const NODES = { raw: { shell: 'true' }, sum: { shell: 'true', depends: ['raw'] }, ddl: { shell: 'true' } };
const DUPLICATES = {
  ...{ name: 'unique(uid)', kind: 'unique', severity: 'error', passed: false, value: 2, message: '2 keys repeat' },
  sample: {
    columns: ['uid', 'count'],
    rows: [
      ['\x1b[2Ja\nb', '3'],
      [null, '2'],
    ],
  },
};

function shop() {
  const project = uiProject(NODES);
  const { workspace } = project;
  const { store } = workspace;
  const instance = (node, bizdate = DATE) => store.instances.matching({ nodes: [node], days: [bizdate] })[0];
  const run = (node, outcome, checks = [], bizdate = DATE) => {
    project.backfill({ workflows: undefined, nodes: [node], date: [bizdate], ignoreUpstream: true });
    store.write(() => {
      const { attempt } = beginAttempt(workspace.snapshot(), instance(node, bizdate));
      concludeAttempt(workspace.snapshot(), attempt.id, { result: 'success', endedAt: Date.now(), ...outcome });
      store.checks.add(attempt, checks);
    });
  };
  const why = (node) =>
    whyLines(explainWhy(workspace.snapshot(), [instance(node)], undefined))
      .map(({ text }) => text)
      .join('\n');
  return { workspace, store, instance, run, why };
}

test('no rows and a warning are flagged everywhere, and no count is not', () => {
  const { workspace, store, instance, run } = shop();
  run('raw', { rows: 0 });
  run('sum', { rows: 7 });
  run('ddl', {});
  store.transitions.setWarning(instance('sum').id, 'check rows failed: too few');

  const reports = reportInstances(
    workspace.snapshot(),
    ['raw', 'sum', 'ddl'].map((node) => instance(node)),
    undefined,
  );
  expect([...instanceTable(reports, 0)].slice(1).map((row) => row.map(textOf).join(''))).toEqual([
    expect.stringMatching(/∅ success, empty .* wrote no rows$/),
    expect.stringMatching(/▲ success, warning .* too few$/),
    expect.stringMatching(/✔ success {2}/),
  ]);
  expect(instanceJson(reports[1])).toMatchObject({
    state: 'success',
    reason: null,
    warning: 'check rows failed: too few',
  });

  const user = sitDown({ workspace });
  expect(user.words()).toMatch(/∅ raw.*▲ sum/);
  user.type('f');
  expect(user.words()).toMatch(/raw ∅ empty \S+ wrote no rows.* sum ▲ warning \S+ check rows failed/);
  expect(user.words()).not.toContain('ddl ✔');
  user.type('2f');
  expect(user.words()).toMatch(/raw [· [\]]*∅.*sum [· [\]]*▲.*▲ warning ∅ empty/);
  expect(user.words()).not.toContain('ddl');
});

test('why follows empty data to where it began', () => {
  const { run, why } = shop();
  run('raw', { rows: 0 });
  run('sum', { rows: 0 });
  expect(why('sum')).toMatch(
    /└ raw 2015-05-17 succeeded, but wrote no rows.*rerun raw --date 2015-05-17 --downstream$/s,
  );
});

test('a failed check shows its rows as text, and both ways on', () => {
  const { workspace, run, why } = shop();
  run('raw', { result: 'failed', reason: 'check unique(uid) failed' }, [DUPLICATES]);
  expect(why('raw')).toBe(String.raw`raw 2015-05-17 failed: check unique(uid) failed
  ✖ unique(uid): 2 keys repeat
      uid            count
      \u001b[2Ja\nb  3
      NULL           2

Mend the cause, deploy any change, and then run:
  tminus rerun raw --date 2015-05-17
Or, to accept the data as it is:
  tminus mark-success raw --date 2015-05-17`);

  const user = sitDown({ workspace });
  user.type('C');
  expect(user.words()).toMatch(/2 keys repeat.*NULL 2.*r reruns it, or s accepts the data.*No date has a count/);
});

test('the chart of rows marks gaps, empty dates and outliers', () => {
  const { workspace, run } = shop();
  const counts = { 10: 100, 11: 110, 13: 0, 14: 9000, 15: 20, 16: 90, 17: 100 };
  for (const [day, rows] of Object.entries(counts)) run('raw', { rows }, [], `2015-05-${day}`);
  const user = sitDown({ workspace });
  user.type('/raw\r', 'C');
  expect(user.screen()).toMatch(/│ █ █ {5}█ ▂ █ █ +│.*\n.*│ {5}· ∅ ↑ ↓ /);
  expect(user.words()).toMatch(
    /last 100, median 100, most 9,000.*twice the median: 2015-05-14 \(9,000\).*no count: 2015-05-12/,
  );
  user.escape();
  user.type('H');
  expect(user.words()).toMatch(/Rows.*no rows: 2015-05-13/);
});
