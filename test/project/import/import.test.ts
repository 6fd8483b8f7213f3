import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluateParams } from '../../../src/params/evaluate.ts';
import { planImport } from '../../../src/project/import/plan.ts';
import { checkProject } from '../../../src/project/load.ts';
import { writeAllOrNone } from '../../../src/project/write-files.ts';
import { folderWith, projectWith } from '../fixture.ts';

const copy = (from, to) => `INSERT OVERWRITE TABLE ${to} SELECT * FROM ${from}`;
const GBK = Buffer.concat([Buffer.from("SELECT '"), Buffer.from('d6d0cec4', 'hex'), Buffer.from("'")]);

function imported(files, choices = {}, root = projectWith('nodes: { a: }')) {
  const plan = planImport(root, folderWith(files), { as: 'etl', ...choices });
  writeAllOrNone(root, plan.contents);
  const { definition, problems } = checkProject(root);
  const nodes = definition?.nodes.filter(({ workflow }) => workflow === 'etl');
  const errors = problems.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  return {
    ...plan,
    root,
    nodes,
    errors,
    problems,
    names: plan.nodes.map(({ name }) => name),
    notes: plan.notes.join('\n'),
  };
}

test('lists nodes by their tables, leaves the order to inference, and sets no schedule', () => {
  const { nodes, contents, root } = imported({ 'ads.sql': copy('y', 'z'), 'dw/dwd.HQL': copy('x', 'y') });
  expect(nodes).toMatchObject([
    { name: 'dwd', schedule: { cron: null }, depends: [] },
    { name: 'ads', depends: [{ node: 'dwd', via: ['y'] }] },
  ]);
  expect(contents['workflows/etl/workflow.yaml']).not.toContain('depends');
  expect(existsSync(join(root, '.schemas/workflow.json'))).toBe(true);
});

test('orders tables whose database is an unbound variable', () => {
  expect(imported({ 'b.sql': copy('${db}.y', 'z'), 'c.sql': copy('x', '${db}.y') }).names).toEqual(['c', 'b']);
});

test('a writer waits for the file that creates its table, whose DROP gets a word', () => {
  const { nodes, notes, problems } = imported({
    'load.sql': "INSERT OVERWRITE TABLE t PARTITION (dt = '${ds}') SELECT 1",
    'tables.sql': 'DROP TABLE IF EXISTS t; CREATE TABLE t (n INT) PARTITIONED BY (dt STRING)',
  });
  expect(nodes).toMatchObject([{ name: 'tables' }, { name: 'load', depends: [{ node: 'tables' }] }]);
  expect(problems.filter(({ file }) => file.endsWith('.yaml'))).toEqual([]);
  expect(notes).toContain('tables drops t on every run');
});

test('breaks a cycle at its first file, and says so', () => {
  const { nodes, notes } = imported({ '10.sql': copy('y', 'x'), '2.sql': copy('x', 'y') });
  expect(nodes).toMatchObject([{ name: '2', depends: [{ node: '10', days: [-1, -1] }] }, { name: '10' }]);
  expect(notes).toMatch(/2 reads x from 10, which makes a cycle. As a guess/);
});

test('breaks a cycle through a node that the project has', () => {
  const root = projectWith('nodes: { a: }', { 'a.sql': copy('x', 'y') });
  expect(imported({ 'b.sql': copy('y', 'x') }, {}, root).nodes[0].depends).toEqual([{ node: 'a', days: [-1, -1] }]);
});

test('gives every file a valid name of its own', () => {
  const paths = [
    '01. load v1.2.SQL',
    '用户 画像.hql',
    'x/d.sql',
    'y/D.sql',
    'x_d.sql',
    'A.sql',
    'e.sql',
    'e.hql',
    'null.sql',
    '-#\n.sql',
    `${'长'.repeat(70)}.sql`,
  ];
  const { names, errors } = imported(Object.fromEntries(paths.map((path) => [path, 'SELECT 1'])));
  expect(errors).toEqual([]);
  expect(names.toSorted()).toEqual(
    [
      '01_load_v1_2',
      '用户_画像',
      'x_d_2',
      'y_D',
      'x_d',
      'etl_A',
      'e',
      'e_2',
      'null',
      'imported',
      '长'.repeat(40),
    ].sort(),
  );
});

test('twins take just the folders that tell them apart', () => {
  const paths = ['jobs/eu/sql/load.sql', 'jobs/us/sql/load.sql', 'load.sql'];
  const { names } = imported(Object.fromEntries(paths.map((path) => [path, 'SELECT 1'])));
  expect(names).toEqual(['eu_load', 'us_load', 'load']);
});

test('copies bytes as they are, and names an encoding only where it is needed', () => {
  const files = {
    'g.sql': GBK,
    'u.sql': Buffer.from("\ufeffSELECT '中文'\r\n", 'utf16le'),
    'v.sql': "\ufeffSELECT '中文'",
  };
  const { nodes, root, contents } = imported(files, { encoding: 'gbk' });
  expect(nodes.map(({ sql }) => sql.trim())).toEqual(Array(3).fill("SELECT '中文'"));
  expect(readFileSync(join(root, 'workflows/etl/g.sql'))).toEqual(GBK);
  expect(contents['workflows/etl/workflow.yaml'].match(/encoding:/g)).toHaveLength(1);
});

test('says which files it leaves out', () => {
  const { names, notes } = imported({
    'b.sql': 'SELECT 1',
    'e.sql': '',
    'f.sql': '-- no\n;',
    'run.sh': '',
    '._b.sql': '\0',
  });
  expect(names).toEqual(['b']);
  expect(notes).toMatch(/2 files with no statement: e.sql, f.sql.\n.*run.sh/);
});

test("passes over the project's own workflows, and a link that loops", () => {
  const root = projectWith('nodes: { a: }', { '../../b.sql': 'SELECT 1' });
  symlinkSync(root, join(root, 'loop'));
  expect(planImport(root, root).nodes.map(({ path }) => path)).toEqual(['b.sql']);
});

// The slot is 2024-03-01, so the bizdate is 2024-02-29.
test.each([
  ["date_sub('${hivevar:do_date}', 1)", 'do_date', 'bound', '2024-02-29'],
  ["to_date('${hiveconf:ETL_DATE}', 'yyyyMMdd')", 'ETL_DATE', 'bound', '20240229'],
  ['1 WHERE dt = ${p_date}', 'p_date', 'bound', '20240229'],
  ['1 WHERE d = ${dt}', 'dt', 'bound', '20240229'],
  ["'/logs/dt=${dt} '", 'dt', 'given', '2024-02-29'],
  ["'${yesterday}'", 'yesterday', 'guessed', '2024-02-29'],
  ["'${before_yesterday}'", 'before_yesterday', 'guessed', '2024-02-28'],
  ["'${today_nodash}'", 'today_nodash', 'bound', '20240301'],
  ["'${last_month}01'", 'last_month', 'bound', '202402'],
  ["'${last_month}-01'", 'last_month', 'bound', '2024-02'],
  ["'${yyyyMMdd}'", 'yyyyMMdd', 'bound', '20240229'],
  ["'${yyyymm}'", 'yyyymm', 'bound', '202402'],
  ["'${yyyy_mm_dd}'", 'yyyy_mm_dd', 'bound', '2024_02_29'],
  ["'${bizdate}'", 'bizdate', 'given', '20240229'],
])('SELECT %s: %s is %s, as %s', (code, name, status, value) => {
  const { variables, nodes, errors } = imported({ 'b.sql': `SELECT ${code}` });
  expect(errors).toEqual([]);
  expect(variables).toMatchObject([{ name, status, usedBy: ['b'] }]);
  expect(
    evaluateParams(nodes[0].params, { scheduledAt: Date.UTC(2024, 2, 1), timezone: 'UTC', projectDir: '/' })[name],
  ).toBe(value);
});

test.each([
  ["'${start_date}'", 'start_date'],
  ["'${yyyy-MM-dd}'", 'yyyy-MM-dd'],
  ["date_add('${do_date}', 1), to_date('${do_date}', 'yyyyMMdd')", 'do_date'],
])('SELECT %s is left for check to name', (code, name) => {
  const { variables, errors } = imported({ 'b.sql': `SELECT ${code}` });
  expect(variables).toMatchObject([{ name, status: 'unbound' }]);
  expect(new Set(errors.map((message) => message.includes(name)))).toEqual(new Set([true]));
});

test("names other tools' variables, but not JSON paths, classes or comments", () => {
  const { notes } = imported({
    'b.sql': "-- $old\nSELECT '{{ ds }}', '$do_date', '$.a', 'x.Outer$Inner', '{{ macros.ds_add(ds, 1) }}'",
  });
  expect(notes.split('\n')).toEqual([
    expect.stringMatching(/^\{\{ ds }} is Jinja.*b.sql:2.*write \$\{ds}/),
    expect.stringMatching(/^\{\{ macros.*Bind its value/),
    expect.stringMatching(/^\$do_date is shell.*write \$\{do_date}/),
  ]);
});

test.each([
  [{ 'g.sql': GBK }, {}, /g.sql:1: .* not in the UTF-8 encoding.\n.*--encoding gbk/],
  [{ 'b.sql': 'SELECT 1' }, { encoding: 'klingon' }, /not a known encoding/],
  [{ 'b.sql': 'SELECT 1' }, { as: 'W' }, /workflows\/w exists/],
  [{ 'b.sql': 'SELECT 1' }, { as: '../x' }, /cannot be a name/],
  [{ 'b.sql': '' }, {}, /no .sql or .hql file/],
])('refuses bad input (%#)', (files, choices, message) => {
  expect(() => imported(files, choices)).toThrow(message);
});

test('a failed write takes back its files and folders, and nothing else', () => {
  const root = folderWith({ mine: 'kept' });
  expect(() => writeAllOrNone(root, { 'new/deep/a': '1', mine: '2' })).toThrow(/nothing was written/);
  expect(readdirSync(root)).toEqual(['mine']);
  expect(readFileSync(join(root, 'mine'), 'utf8')).toBe('kept');
});
