import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { intentOf } from '../../../src/sql/analysis/intent.ts';
import { analyzeScript } from '../../../src/sql/analysis/script.ts';
import { tablesOf } from '../../../src/sql/analysis/tables.ts';
import { applyEdits } from '../../../src/sql/rewrite/edit.ts';
import { withStages } from '../../../src/sql/rewrite/stage.ts';
import { parseStatement } from '../../../src/sql/syntax/parse.ts';
import { walk } from '../../../src/sql/syntax/walk.ts';

const STATEMENTS = [
  "WITH c ( a , dt ) AS ( SELECT x , dt FROM s WHERE dt <= '${ds}' ) INSERT OVERWRITE TABLE t PARTITION ( dt = '${ds}' , h ) SELECT * FROM c LEFT JOIN t ON c.a = t.a",
  "FROM s INSERT INTO t SELECT a , count ( * ) GROUP BY ROLLUP ( a ) INSERT OVERWRITE DIRECTORY '/x' SELECT CASE WHEN a THEN now ( ) END",
  'MERGE INTO t x USING ( SELECT * FROM s UNION ALL TABLE u ) y ON x.k = y.k WHEN MATCHED AND y.n > 0 THEN UPDATE SET n = 1',
  "CREATE TABLE IF NOT EXISTS t ( a MAP < STRING , INT > ) USING csv OPTIONS ( path '/x' ) PARTITIONED BY ( dt STRING )",
  'SELECT sum ( a ) OVER ( PARTITION BY dt ORDER BY b ) , f ( x -> x + 1 ) FROM s LATERAL VIEW explode ( m ) e AS k , v WHERE a IN ( SELECT 1 FROM u ) AND dt > d - INTERVAL 3 DAYS LIMIT 5',
  "BEGIN IF a THEN DELETE FROM t WHERE dt = 1 ; END IF ; ALTER TABLE t ADD PARTITION ( dt = 1 ) LOCATION '/x' ; END",
];
const WORDS = [
  ...new Set(STATEMENTS.join(' ').split(' ')),
  "'",
  '"q"',
  '`',
  '/*',
  '--',
  '\n',
  '${',
  '|>',
  '::',
  '[',
  '.',
];

/** A real statement with a few of its words replaced, dropped or doubled, which gets further than a jumble. */
const damaged = fc
  .tuple(
    fc.constantFrom(...STATEMENTS),
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.subarray(WORDS, { maxLength: 2 })), { maxLength: 4 }),
  )
  .map(([statement, changes]) => {
    const words = statement.split(' ');
    for (const [at, count, added] of changes) words.splice(at % words.length, count, ...added);
    return words.join(' ');
  });
const anyText = fc.oneof(
  damaged,
  damaged,
  fc.array(fc.constantFrom(...WORDS)).map((words) => words.join(' ')),
  fc.string(),
);
const unknownsIn = (sql) =>
  [...walk(parseStatement(sql))]
    .filter(({ kind }) => kind === 'unknown')
    .map(({ start, end }) => sql.slice(start, end));

test.each(STATEMENTS)('reads all of %s', (sql) => expect(unknownsIn(sql)).toEqual([]));

test('what it cannot read is as small a node as it can be, which a development run refuses', () => {
  const sql = "INSERT INTO t SELECT a ! ! b c, d FROM s WHERE dt = '1' AND x IN (SELECT 1 FROM u JOIN v MATCH WITH y)";
  expect(unknownsIn(sql)).toEqual(['a ! ! b c', 'SELECT 1 FROM u JOIN v MATCH WITH y']);
  expect(tablesOf([sql]).reads.map(({ table }) => table)).toEqual(['s', 'u', 'v']);
  expect(intentOf(sql).kind).toBe('refused');
});

test('any text has a tree whose nodes lie inside it, and no analysis throws on it', async () => {
  const holds = (sql) => {
    for (const { start, end } of walk(parseStatement(sql)))
      expect(0 <= start && start <= sql.length && end <= sql.length).toBe(true);
    for (const { offset } of analyzeScript([sql]).clockReads) expect(sql.slice(offset)).toMatch(/^now/);
    expect(intentOf(sql).kind).toBeTypeOf('string');
    const setting = { conf: {}, tablesBehind: (table) => new Set([table]), exempt: [] };
    expect(withStages([{ text: sql, line: 1 }], setting).length).toBeGreaterThan(0);
  };
  await fc.assert(fc.property(anyText, holds), { seed: 15, numRuns: 3000 });
});

test("an edit by a table's span changes that name and nothing else", async () => {
  const holds = (sql) => {
    const { reads } = tablesOf([sql]);
    fc.pre(reads.length > 0 && unknownsIn(sql).length === 0);
    const [{ start, end }] = reads;
    const edited = applyEdits(sql, [{ start, end, text: 'moved' }]);
    expect([edited.startsWith(sql.slice(0, start)), edited.endsWith(sql.slice(end))]).toEqual([true, true]);
    expect(tablesOf([edited]).reads.map(({ table }) => table)).toEqual([
      'moved',
      ...reads.slice(1).map(({ table }) => table),
    ]);
  };
  await fc.assert(fc.property(damaged, holds), { seed: 15, numRuns: 500 });
});

test.each([
  ['parentheses', `SELECT ${'('.repeat(50_000)}1${')'.repeat(50_000)}`],
  ['unclosed subqueries', 'SELECT * FROM ('.repeat(20_000)],
  ['CASE', `SELECT ${'CASE WHEN a THEN '.repeat(20_000)}1`],
  ['a sum', `SELECT * FROM t WHERE dt = ${'1 + '.repeat(50_000)}1`],
  ['NOT', `SELECT * FROM t WHERE ${'NOT '.repeat(50_000)}a`],
  ['OR', `SELECT * FROM t WHERE ${'dt = 1 OR '.repeat(50_000)}a`],
  ['unions', `${'SELECT * FROM t UNION ALL '.repeat(10_000)}SELECT 1`],
  ['joins', `SELECT * FROM t${' JOIN t ON a = b'.repeat(2000)}`],
  ['EXPLAIN', `${'EXPLAIN '.repeat(20_000)}SELECT 1`],
])('a long run of %s does not overflow the stack', (_, sql) => {
  expect(analyzeScript([sql]).writes).toEqual([]);
});

test('paths are reads and writes of their own', () => {
  const { reads, writes, paths } = tablesOf([
    "INSERT OVERWRITE DIRECTORY '/Out' USING csv SELECT * FROM parquet.`/in/*`, t",
  ]);
  expect([reads, writes, paths.reads, paths.writes].map((uses) => uses.map(({ table }) => table))).toEqual([
    ['t'],
    [],
    ['/in/*'],
    ['/Out'],
  ]);
});

test('a name in double quotes is a name where it can be nothing else, or where the session says so', () => {
  const filterOf = (...statements) =>
    analyzeScript(statements).reads.map(({ table, filters }) => [table, filters[0].condition]);
  expect(filterOf(`SELECT * FROM "DW"."t" WHERE "dt" = 'x'`)).toEqual([['dw.t', ['=', ['@column', 'dt'], 'x']]]);
  expect(filterOf('SELECT * FROM t WHERE dt = "x"')).toEqual([['t', ['=', ['@column', 'dt'], 'x']]]);
  expect(filterOf('SET spark.sql.ansi.doubleQuotedIdentifiers=true', 'SELECT * FROM t WHERE "dt" = 1')).toEqual([
    ['t', ['=', ['@column', 'dt'], 1]],
  ]);
});
