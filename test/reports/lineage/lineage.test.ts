import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../../src/project/load.ts';
import { lineageOfFile } from '../../../src/reports/lineage/file.ts';
import { LineageGraph } from '../../../src/reports/lineage/graph.ts';
import { ALL, reportLineage } from '../../../src/reports/lineage/lineage.ts';
import { lineageTrees } from '../../../src/reports/lineage/text.ts';
import { folderWith, projectWith } from '../../project/fixture.ts';

const fill = (table, ...sources) => `INSERT OVERWRITE TABLE ${table} SELECT * FROM ${sources.join(', ')}`;

function graphOf(scripts, settings = {}) {
  const nodes = { ...Object.fromEntries(Object.keys(scripts).map((name) => [name, {}])), ...settings };
  const files = Object.fromEntries(Object.entries(scripts).map(([name, sql]) => [`${name}.sql`, sql]));
  const project = loadProject(projectWith(JSON.stringify({ params: { ds: '$[yyyymmdd-1]' }, nodes }), files));
  return new LineageGraph(project.name, project.nodes);
}

function treeOf(graph, root, side, depth = ALL.depth) {
  const [[, lines]] = lineageTrees(graph, root, { sides: [side], depth });
  return lines.map((line) => line.map(({ text }) => text).join(''));
}

const diamond = () =>
  graphOf(
    { a: fill('a', 'dw.raw'), b: fill('b', 'a'), c: fill('c', 'a'), d: fill('d', 'b', 'c', 'd') },
    { start: { type: 'virtual' }, a: { depends: ['start'] }, c: { depends: [{ node: 'a', days: [-6, 0] }] } },
  );

test('a tree branches once on a diamond, ends at a loop, and marks sources and inferred edges', () => {
  const graph = diamond();
  expect(treeOf(graph, graph.named('demo.d'), 'upstream')).toEqual([
    'node d  in w',
    '├─ table b',
    '│  └─ node b  inferred',
    '│     └─ table a',
    '│        └─ node a  inferred',
    '│           ├─ table dw.raw  source: no node writes it',
    '│           └─ node start',
    '├─ table c',
    '│  └─ node c  inferred',
    '│     └─ table a  see above',
    '└─ table d',
    '   └─ node d  a loop',
  ]);
  expect(treeOf(graph, graph.named('a'), 'downstream', 1)).toContain('   └─ node c  days -6 to 0  …');
});

test('a report keeps to the sides and the depth asked for', () => {
  const graph = diamond();
  expect(reportLineage(graph, graph.named('b'), ALL)).toEqual({
    ...{ node: 'b', workflow: 'w', reads: ['a'], writes: ['b'], reads_paths: [], writes_paths: [] },
    upstream: { nodes: ['a', 'start'], tables: ['a', 'dw.raw'] },
    downstream: { nodes: ['d'], tables: ['b', 'd'] },
  });
  expect(reportLineage(graph, graph.table('`A`'), { sides: ['downstream'], depth: 1 })).toEqual({
    ...{ table: 'a', writers: ['a'], readers: ['b', 'c'] },
    downstream: { nodes: ['b', 'c'], tables: [] },
  });
});

test('a table is followed through its own views alone, and a dated one is named by its parameter', () => {
  const graph = graphOf({
    load: fill('log_${ds}', 'raw'),
    views: 'CREATE VIEW recent AS SELECT * FROM log_${ds}; CREATE VIEW people AS SELECT * FROM users',
    report: fill('report', 'recent'),
    census: fill('census', 'people'),
  });
  expect(reportLineage(graph, graph.named('log_${ds}'), ALL)).toMatchObject({
    ...{ writers: ['load'], readers: ['report'] },
    downstream: { nodes: ['report'], tables: ['recent', 'report'] },
  });
});

test('a long ladder of diamonds takes a line for each edge, and stays narrow', () => {
  const rungs = Array.from({ length: 30 }, (_, at) =>
    ['l', 'r'].map((side) => [`${side}${at + 1}`, fill(`${side}${at + 1}`, `l${at}`, `r${at}`)]),
  );
  const graph = graphOf(Object.fromEntries(rungs.flat()));
  const lines = treeOf(graph, graph.named('l30'), 'upstream');
  expect(lines.length).toBeLessThan(200);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(lines.join('\n')).toContain('table l0  source');
});

test('an unknown name gets a suggestion', () => {
  expect(() => diamond().named('strat')).toThrow('Did you mean `start`?');
  expect(() => diamond().table('raw')).toThrow('Did you mean `dw.raw`?');
});

const fileWith = (content) => join(folderWith({ 'a.sql': content }), 'a.sql');

test('a file keeps its unknown variables, fills in those it sets, and names no CTE or temporary view', () => {
  const sql = `SET hivevar:t=Users; CREATE TEMP VIEW v AS SELECT * FROM \${db}.Log_\${ds};
    WITH c AS (SELECT * FROM v, \${t}) INSERT INTO DW.Out SELECT * FROM c WHERE n > \${n}`;
  const tables = { reads: ['${db}.log_${ds}', 'users'], writes: ['dw.out'], reads_paths: [], writes_paths: [] };
  expect(lineageOfFile(fileWith(sql))).toEqual({ tables, warnings: [] });
  expect(lineageOfFile(fileWith(Buffer.from(`\ufeff${sql}`, 'utf16le'))).tables).toEqual(tables);
});

test('a file in GBK or Shift_JIS needs its encoding named only if that changes the answer', () => {
  const bytes = (text) => fileWith(Buffer.from(text, 'latin1'));
  // In Shift_JIS this character ends in the byte of a backslash.
  expect(lineageOfFile(bytes("SELECT '\x95\x5c' FROM t")).tables.reads).toEqual(['t']);
  const chinese = bytes('SELECT * FROM `\xd3\xc3\xbb\xa7`');
  expect(() => lineageOfFile(chinese)).toThrow('--encoding gbk');
  expect(lineageOfFile(chinese, 'gbk').tables.reads).toEqual(['用户']);
});

test('a bare name suggests the tables that it ends, before a node that is spelled alike', () => {
  const graph = graphOf({ '02_dwd_order': fill('dw.dwd_order', 'a.raw', 'b.raw') });
  expect(() => graph.named('DWD_order')).toThrow('Did you mean `dw.dwd_order`?');
  expect(() => graph.named('raw')).toThrow('Did you mean `a.raw` or `b.raw`?');
});

test('a file with SQL that cannot be read gets a warning at that statement', () => {
  const { tables, warnings } = lineageOfFile(fileWith('SELECT 1 FROM a;\nINSRET INTO b SELECT 1;'));
  expect(tables.reads).toEqual(['a']);
  expect(warnings).toEqual([expect.stringMatching(/:2: warning: tminus cannot read all of this statement/)]);
});
