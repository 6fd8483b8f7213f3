import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changesBetween } from '../../../src/operations/versions/changes.ts';
import { outlineOf } from '../../../src/operations/versions/outline.ts';
import { streamWork } from '../../../src/operations/work/stream.ts';
import { Secrets } from '../../../src/params/secrets.ts';
import { batchGraphOf } from '../../../src/project/batch-graph.ts';
import { planImport } from '../../../src/project/import/plan.ts';
import { loadProject } from '../../../src/project/load.ts';
import { lineageOfFile } from '../../../src/reports/lineage/file.ts';
import { LineageGraph } from '../../../src/reports/lineage/graph.ts';
import { diffProjects } from '../../../src/reports/versions/diff.ts';
import { folderWith, nodesOf, problemsOf, projectWith } from '../fixture.ts';

const NODE = 'nodes:\n  s: { type: stream }\n';
const SCRIPT = `// Don't expand \${this}; it is a comment.
DROP TABLE IF EXISTS src; CREATE TABLE src (a INT) USING json OPTIONS (path '/in');
CREATE SCAN v ON src USING STREAM;
CREATE STREAM j INSERT INTO sink SELECT a FROM v JOIN dim USING (a);
`;
const FILES = { 's.sql': SCRIPT };
const TABLESTORE = SCRIPT.replace("json OPTIONS (path '/in')", "tablestore OPTIONS (access.key.secret='${env:KEY}')");
const engine = (keys) => ({ '../../tminus.yaml': `name: demo\nengines:\n  default: { ${keys} }` });

test("a stream passes over its workflow's schedule and batch defaults, and keeps its feed", () => {
  const workflow = 'schedule: "0 0 * * *"\ndefaults: { retries: 2, depends: [a], conf: { x: 1 } }\nnodes:\n  a: {}\n';
  const { s } = nodesOf(`${workflow}  s: { type: stream, feed: node f.mjs }`, { ...FILES, 'f.mjs': '' });
  expect(s).toMatchObject({ sql: SCRIPT, schedule: { cron: null }, depends: [], retries: 0, conf: { x: '1' } });
  expect(s.feed).toMatchObject({ command: 'node f.mjs', scripts: [{ path: 'workflows/w/f.mjs' }] });
});

test.each([
  ['nodes:\n  s: { type: stream, retries: 1 }', {}, /^workflow.yaml:2:22: error: `retries` is not for a stream/],
  ['nodes:\n  a: { feed: x }', {}, /^workflow.yaml:2:8: error: `feed` is for stream nodes/],
  [`${NODE}  a: { depends: s }`, {}, /^workflow.yaml:3:17: error: `s` is a stream/],
  [NODE, engine('mode: remote, url: "sc://localhost"'), /^workflow.yaml:2:3: error: .*remote engine/],
  [NODE, { 's.sql': 'SET a=1' }, /^s.sql:1:1: error: This script starts no stream/],
  [NODE, { 's.sql': SCRIPT.replace('/in', '/${ds}') }, /^s.sql:2:\d+: error: `\$\{ds\}` is a date/],
  [
    'nodes:\n  s: { type: stream, params: { p: "$[hh24]" }, conf: { x: "${p}" } }',
    {},
    /^workflow.yaml:2:.*`\$\{p\}` is a date/,
  ],
  [NODE, { 's.sql': TABLESTORE }, /^s.sql:2:58: error: The tablestore connector exists only in EMR/],
  [
    `${NODE}  a: {}`,
    { 'a.sql': 'INSERT OVERWRITE sink SELECT 1' },
    /^a.sql:1:18: error: sink is the sink of the stream `s`/,
  ],
  [`${NODE}  t: { type: stream }`, { 't.sql': SCRIPT }, /^t.sql:4:29: error: sink is the sink of the stream `s`/],
  [
    NODE,
    { 's.sql': SCRIPT.replace("path '/in'", "url 'jdbc:x?password=p'") },
    /^s.sql:2:\d+: warning: `url` holds a cred/,
  ],
  [
    NODE,
    { 's.sql': TABLESTORE.replace('${env:KEY}', 'k'), ...engine('streaming: native') },
    /warning: `access.key.secret`/,
  ],
])('check: %s %j', (workflow, files, problem) => {
  expect(problemsOf(workflow, { ...FILES, ...files })).toEqual([expect.stringMatching(problem)]);
});

test('a // comment silences a warning', () => {
  expect(problemsOf(NODE, { 's.sql': `SET a.password=x; // tminus: ignore literal-secret\n${SCRIPT}` })).toEqual([]);
});

test('a native script is handed over as written, but for its parameters', () => {
  const script = `TRUNCATE TABLE x;\n${TABLESTORE}`;
  const project = loadProject(projectWith(NODE, { 's.sql': script, ...engine('streaming: native') }));
  const secrets = new Secrets({ KEY: 'hush' });
  expect(streamWork(project.nodes[0], project, {}, secrets).script).toBe(script.replace('${env:KEY}', 'hush'));
  expect([secrets.revealed, outlineOf(project).secretNames]).toEqual([['hush'], ['KEY']]);
});

test('a stream is versioned and has lineage, but is not scheduled and orders no reader', () => {
  const load = (sql) => loadProject(projectWith(`${NODE}  a: {}`, { 's.sql': sql, 'a.sql': 'SELECT * FROM sink' }));
  const [before, after] = [load(SCRIPT), load(SCRIPT.replace('/in', '/new'))];
  expect(outlineOf(before)).toMatchObject({ nodes: [{ name: 'a', depends: [] }], streams: [{ name: 's' }] });
  expect(changesBetween(outlineOf(before), outlineOf(after)).changed).toEqual(['s']);
  expect(diffProjects(before, after).nodes).toMatchObject([{ node: 's', files: [{ path: 'workflows/w/s.sql' }] }]);
  expect(new LineageGraph('demo', before.nodes).tablesOf('s')).toMatchObject({
    reads: ['dim', 'src'],
    writes: ['sink'],
  });
  expect(() => batchGraphOf(before).named('demo.s')).toThrow('`tminus streams start s`');
});

test('a stream script outside a project has lineage, and imports as a stream', () => {
  const folder = folderWith({ 'job.sql': SCRIPT });
  expect(lineageOfFile(join(folder, 'job.sql'))).toEqual({
    tables: { reads: ['dim', 'src'], writes: ['sink'], reads_paths: [], writes_paths: [] },
    warnings: [],
  });
  const { contents, variables } = planImport(projectWith(NODE, FILES), folder, { as: 'emr' });
  expect([contents['workflows/emr/workflow.yaml'], variables]).toEqual([
    expect.stringContaining('    type: stream'),
    [],
  ]);
});
