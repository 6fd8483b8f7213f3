import { expect, test } from 'vitest';
import { inferAgain } from '../../../src/project/dependencies/infer.ts';
import { checkProject } from '../../../src/project/load.ts';
import { projectWith } from '../fixture.ts';

const fill = (table, source = 'raw') => `INSERT OVERWRITE TABLE ${table} SELECT * FROM ${source};`;
const daily = (table, query) => `INSERT OVERWRITE TABLE ${table} PARTITION (dt = '\${bizdate}') ${query};`;
const TODAY = "'${bizdate}'";
const BEFORE = "'${before}'";

/** `scripts` by node, and `keys` for the nodes that have any. */
function check(scripts, keys = {}) {
  const nodes = { ...Object.fromEntries(Object.keys(scripts).map((name) => [name, {}])), ...keys };
  const workflow = JSON.stringify({ params: { before: '${yyyymmdd-1}' }, nodes });
  const files = Object.fromEntries(Object.entries(scripts).map(([name, sql]) => [`${name}.sql`, sql]));
  return checkProject(projectWith(workflow, files));
}

function inferredIn(nodes) {
  return nodes.flatMap(({ name, depends }) =>
    depends.flatMap(({ node, via }) => (via ? `${node}>${name} ${via}` : [])),
  );
}

test.each([
  ['a read', { a: fill('dw.T'), b: `USE dw; ${fill('u', 't')}` }, ['a>b dw.t']],
  ['a view', { a: fill('t'), v: 'CREATE VIEW w AS TABLE t', b: fill('u', 'w') }, ['a>v t', 'a>b t', 'v>b w']],
  ['its own table', { a: fill('t', 't') }, []],
  ['two updaters of one table', { a: fill('t', 't'), b: fill('t', 't') }, []],
  ['a rewrite in place', { a: `${fill('t')} TABLE t`, b: fill('t', 't') }, ['a>b t']],
  [
    'readers that create and analyze',
    {
      a: fill('t'),
      b: 'CREATE TABLE IF NOT EXISTS t (x INT); TABLE t',
      c: 'ANALYZE TABLE t COMPUTE STATISTICS; TABLE t',
    },
    ['a>b t', 'a>c t'],
  ],
  ['a table that is only created', { a: "CREATE TABLE t USING csv LOCATION '/x'", b: 'TABLE t' }, ['a>b t']],
  ['a schema node', { ddl: 'CREATE TABLE t (x INT); CREATE VIEW v AS TABLE t', a: fill('t'), b: 'TABLE t' }, ['a>b t']],
  ['private tables', { a: `${fill('tmp')} ${fill('t', 'tmp')}`, b: `${fill('tmp')} ${fill('u', 'tmp')}` }, []],
  ['a dropped table', { a: `${fill('t')} DROP TABLE t`, b: 'TABLE t' }, []],
  ['a swap', { a: `${fill('n')} DROP TABLE t; ALTER TABLE n RENAME TO t`, b: 'TABLE t' }, ['a>b t']],
  ['a repair', { a: 'MSCK REPAIR TABLE t', b: 'TABLE t' }, ['a>b t']],
  ['readers that repair', { a: 'MSCK REPAIR TABLE t; TABLE t', b: 'MSCK REPAIR TABLE t; TABLE t' }, []],
  [
    'dated names',
    { a: fill('t_${bizdate}'), b: 'TABLE t_${ds_nodash}', c: 'TABLE t_${before}' },
    ['a>b t_${yyyymmdd}', 'a>c t_${yyyymmdd-1}'],
  ],
])('infers from %s', (_, scripts, edges) => {
  const { definition, problems } = check(scripts);
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(inferredIn(definition.nodes)).toEqual(edges);
});

test('`depends` and `infer: false` win, and inferring again forgets a writer that is gone', () => {
  const scripts = { a: fill('t'), b: 'TABLE t', c: 'TABLE t', d: 'TABLE t' };
  const { nodes } = check(scripts, { b: { depends: [{ node: 'a', days: -1 }] }, c: { infer: false } }).definition;
  expect(inferredIn(nodes)).toEqual(['a>d t']);
  expect(inferAgain(nodes)).toEqual(nodes);
  expect(inferredIn(inferAgain(nodes.slice(1)))).toEqual([]);
});

test('a cycle is reported at the read whose dates are not known, and either remedy mends it', () => {
  const scripts = {
    a: daily('t', `SELECT * FROM u WHERE dt = ${TODAY}`),
    b: `SELECT 1;\n${daily('u', 'SELECT * FROM t WHERE dt = (SELECT max(dt) FROM t)')}`,
  };
  const [error, ...others] = check(scripts).problems.filter(({ severity }) => severity === 'error');
  expect(others).toEqual([]);
  expect(error).toMatchObject({ file: 'workflows/w/b.sql', line: 2 });
  expect(error.source.slice(error.column - 1)).toMatch(/^t WHERE/);
  expect(error.message).toMatch(/a → b → a.*`b` reads t, which `a` writes.*\{ node: a, days: -1 \}.*infer: false/);
  expect(check(scripts, { b: { depends: [{ node: 'a', days: -1 }] } }).problems).toEqual([]);
  expect(check(scripts, { b: { infer: false } }).problems).toEqual([]);
});

const a = daily('t', 'SELECT 1');
const where = (condition) => `SELECT * FROM t x WHERE ${condition}`;
const window = { b: { depends: [{ node: 'a', days: -1 }] } };
const after = { b: { depends: ['a'] } };
const ownWarnings = (scripts, keys) =>
  check(scripts, keys)
    .problems.filter(({ rule }) => [undefined, 'dependency-mismatch', 'same-partition'].includes(rule))
    .map(({ rule, message }) => `${rule}: ${message}`);

test.each([
  [/mismatch: `b` reads no table of `a`, which writes t/, { a, b: 'TABLE other' }, after],
  [/mismatch: `a` writes t, and `b` does not wait/, { a, b: 'TABLE t' }, { b: { infer: false } }],
  [/mismatch: This reads the same day's/, { a, b: where(`x.dt = ${TODAY}`) }, window],
  [/same-partition: `a` overwrites this partition of t too/, { a, b: a }, {}],
  [/same-partition: `a` overwrites t too/, { a: fill('t'), b: fill('t') }, after],
  [/same-partition: .* may wipe out these rows/, { a: fill('t'), b: 'INSERT INTO t SELECT 1' }, {}],
])('warns %s', (message, scripts, keys) => {
  expect(ownWarnings(scripts, keys)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a schema node', { a: 'CREATE TABLE t (x INT)', b: 'TABLE other' }, after],
  ['a virtual gate', { a, b: 'TABLE other' }, { gate: { type: 'virtual', depends: 'a' }, b: { depends: 'gate' } }],
  ['an earlier dated table', { a: fill('t_${bizdate}'), b: 'TABLE t_${before}' }, window],
  ['a read by path', { a, b: 'SELECT * FROM other, parquet.`/data/t`' }, after],
  ['a far ancestor', { a, m: fill('u', 't'), b: 'SELECT * FROM t, u' }, { b: { infer: false, depends: 'm' } }],
  ['the day declared', { a, b: where(`dt = ${BEFORE}`) }, window],
  ['a computed day', { a, b: where(`dt = ${TODAY} - 1`) }, window],
  ['either day', { a, b: where(`dt = ${BEFORE} OR dt = ${TODAY}`) }, {}],
  ['both days', { a, b: `${where(`dt = ${BEFORE}`)} UNION ${where(`dt = ${TODAY}`)}` }, {}],
  ["another table's day", { a, b: `SELECT * FROM t x JOIN o ON o.dt = ${BEFORE}` }, {}],
  ['other partitions', { a: fill("t PARTITION (r = 'eu')"), b: fill("t PARTITION (r = 'us')") }, {}],
  ['dynamic partitions', { a: fill('t PARTITION (r)'), b: fill('t PARTITION (r)') }, {}],
  ['private tables', { a: `${fill('tmp')} TABLE tmp`, b: `${fill('tmp')} TABLE tmp` }, {}],
  ['rows added afterwards', { a: fill('t'), b: 'INSERT INTO t SELECT 1' }, after],
])('is silent on %s', (_, scripts, keys) => {
  expect(ownWarnings(scripts, keys)).toEqual([]);
});
