import { globSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { tablesOf } from '../../../src/sql/analysis/tables.ts';
import { splitStatements } from '../../../src/sql/syntax/statements.ts';

const usesOf = (sql: string) => tablesOf(splitStatements(sql).map(({ text }) => text));

test.each([
  ['INSERT INTO t (a, b) SELECT * FROM s', 's', 'append t'],
  ['INSERT INTO t (SELECT * FROM s)', 's', 'append t'],
  ['INSERT INTO t BY NAME TABLE s', 's', 'append t'],
  ['INSERT INTO t REPLACE WHERE a = 1 SELECT * FROM s', 's', 'overwrite t'],
  ['INSERT OVERWRITE t PARTITION (d = 1) IF NOT EXISTS WITH t AS (TABLE s) TABLE t', 's', 'overwrite t'],
  ['FROM s INSERT INTO t SELECT a, b INSERT OVERWRITE TABLE u SELECT a, b', 's', 'append t,overwrite u'],
  ['WITH t AS (SELECT * FROM t) INSERT INTO t SELECT * FROM t', 't', 'append t'],
  ["INSERT OVERWRITE DIRECTORY '/x' STORED AS orc SELECT * FROM s", 's', ''],
  ['CREATE TABLE t STORED AS orc AS SELECT * FROM s', 's', 'replace t'],
  ['CREATE TABLE IF NOT EXISTS t SELECT * FROM s', 's', 'create t'],
  ['CREATE TABLE t LIKE s', 's', 'create t'],
  ['MERGE INTO t USING s ON a = b WHEN MATCHED THEN UPDATE SET a = 1, b = 2', 's', 'modify t'],
  ['WITH c AS (TABLE s) MERGE INTO t x USING (TABLE c) y ON a WHEN NOT MATCHED THEN INSERT *', 's', 'modify t'],
  ['UPDATE t SET a = (SELECT 1 FROM s), b = 2; DELETE FROM u', 's', 'modify t,modify u'],
  ["LOAD DATA INPATH '/x' OVERWRITE INTO TABLE t", '', 'overwrite t'],
  ['ALTER TABLE d.t RENAME TO u', '', 'alter d.t,alter d.u'],
  ['MSCK REPAIR TABLE a; ANALYZE TABLE b COMPUTE STATISTICS; TRUNCATE TABLE c', '', 'alter a,alter b,truncate c'],
  ["COMMENT ON TABLE t IS 'x'; DROP TABLE IF EXISTS t", '', 'alter t,drop t'],
  ['WITH RECURSIVE r (n) AS (SELECT 1 FROM s UNION ALL SELECT n FROM r) SELECT * FROM r', 's', ''],
  ['WITH a AS (TABLE b), b AS (TABLE a) SELECT * FROM b, d.a', 'b,d.a', ''],
  ['SELECT * FROM (WITH c AS (SELECT 1) SELECT * FROM c) x, c', 'c', ''],
  ['CREATE TEMP VIEW v AS TABLE s; TABLE v; DROP VIEW v; TABLE v', 's,v', ''],
  ['CREATE GLOBAL TEMP VIEW v AS TABLE s; TABLE global_temp.v; TABLE v', 's,v', ''],
  ['CREATE TEMP VIEW t AS TABLE s; CREATE TABLE t AS TABLE t', 's', 'replace t'],
  ['CACHE TABLE c AS SELECT * FROM s; CACHE LAZY TABLE u; TABLE c', 's,u', ''],
  ['SELECT * FROM ((a JOIN b USING (x, y)), c) JOIN d ON limit = 1, e ORDER BY x, y', 'a,b,c,d,e', ''],
  ['SELECT * EXCEPT (x, y) FROM a EXCEPT ALL TABLE b', 'a,b', ''],
  ['FROM a |> SELECT x, y |> JOIN b ON x = y |> EXTEND p, q', 'a,b', ''],
  ['SELECT * FROM a LATERAL VIEW explode(m) e AS k, v', 'a', ''],
  ['SELECT * FROM range(3), f(TABLE(a), x => TABLE b), LATERAL (TABLE c)', 'a,b,c', ''],
  ['SELECT * FROM VALUES (1, x), (2, y) AS v (a, b), s', 's', ''],
  ['SELECT * FROM a PIVOT (sum(x) FOR y IN (p, q)), b TABLESAMPLE (1 PERCENT), c VERSION AS OF 1, d', 'a,b,c,d', ''],
  ["INSERT INTO IDENTIFIER('d.' || 'T') SELECT * FROM IDENTIFIER('s'), parquet.`/X`", 's', 'append d.t'],
  ['SELECT extract(DAY FROM x), trim(FROM y), a IS NOT DISTINCT FROM b, trim((SELECT 1 FROM a)) FROM b', 'a,b', ''],
  ['SELECT from, join, table x, a.from, update, insert, b AS from, count(table) FROM s WHERE from IS NULL', 's', ''],
  ['SELECT from FROM a; SELECT DISTINCT from FROM b; SELECT a table FROM c; SELECT a on FROM d', 'a,b,c,d', ''],
  ['SELECT CASE WHEN a THEN 1 END FROM a; SELECT case FROM b; SELECT a set FROM c', 'a,b,c', ''],
  ['EXPLAIN EXTENDED INSERT INTO t TABLE s; EXPLAIN USE d; TABLE u', 's,u', ''],
  ['BEGIN l: WHILE (SELECT 1 FROM s) DO DELETE FROM t; END WHILE; DROP TABLE u; END', 's', 'modify t,drop u'],
  ["EXECUTE IMMEDIATE 'INSERT INTO t TABLE s'", 's', 'append t'],
  ['USE dw; SELECT * FROM a, default.b, spark_catalog.x.c', 'dw.a,b,x.c', ''],
  ['SELECT * FROM `DW` . `订单`, 用户, ${db}.log_${ds}_1, dw.7d', 'dw.订单,用户,${db}.log_${ds}_1,dw.7d', ''],
  ['SELECT * FROM a LIMIT 1, 2', 'a', ''],
  ['WITH c AS (TABLE s) FROM c INSERT INTO t SELECT 1 INSERT INTO c SELECT 2', 's', 'append t,append c'],
  ['SHOW TABLES FROM d; SHOW PARTITIONS t; SET x = from y', 't', ''],
])('%s', (sql, reads, writes) => {
  const uses = usesOf(sql);
  expect(uses.reads.map(({ table }) => table).join()).toBe(reads);
  expect(uses.writes.map(({ kind, table }) => `${kind} ${table}`).join()).toBe(writes);
});

test.each([
  [
    "INSERT INTO t PARTITION (DT = 'A', n = -1, h) VALUES (1)",
    [{ start: 12, end: 13, partition: { dt: 'A', n: '-1', h: null } }],
  ],
  ["CREATE TABLE t (a INT) PARTITIONED BY (Dt STRING) LOCATION '/X'", [{ partitionedBy: ['dt'], location: '/X' }]],
  ["CREATE TABLE t USING csv OPTIONS ('path' '/X')", [{ kind: 'create', location: '/X' }]],
  [
    "ALTER TABLE t ADD PARTITION (d = 1) LOCATION '/X' PARTITION (d = 2)",
    [
      { partition: { d: '1' }, location: '/X' },
      { kind: 'relocate', partition: { d: '2' } },
    ],
  ],
  ['CREATE OR REPLACE VIEW v AS SELECT * FROM a, b, a', [{ kind: 'replace', viewOf: ['a', 'b'] }]],
])('the details of %s', (sql, writes) => {
  expect(usesOf(sql).writes).toMatchObject(writes);
});

test.each(globSync('workflows/{user_profile,audit_log}/*.sql'))('%s writes only its own table', (file) => {
  const { reads, writes } = usesOf(readFileSync(file, 'utf8'));
  expect(new Set(writes.map(({ table }) => table))).toEqual(new Set([basename(file, '.sql')]));
  for (const { table } of reads) expect(globSync(`workflows/*/${table}.sql`)).toHaveLength(1);
});

test('a change of schema mode does not redefine a view', () => {
  expect(usesOf('ALTER VIEW v WITH SCHEMA EVOLUTION').writes[0]).not.toHaveProperty('viewOf');
});

test('nesting 100,000 deep', () => {
  const { reads } = tablesOf([`SELECT * FROM ${'('.repeat(100_000)}t${')'.repeat(100_000)}, u`]);
  expect(reads.map(({ table }) => table)).toEqual(['t', 'u']);
});

test('any text gives uses that lie inside it', async () => {
  const pieces =
    "SELECT|FROM|WITH|AS|INSERT INTO|CREATE TABLE|ALTER TABLE|PARTITION|OPTIONS|TABLE|VALUES|JOIN|BEGIN|IF|DECLARE|HANDLER|IDENTIFIER|(|)|,|.|;|:|t|`|'x'|${a}";
  const texts = fc.array(fc.oneof({ arbitrary: fc.constantFrom(...pieces.split('|')), weight: 9 }, fc.string()), {
    size: 'medium',
  });
  const property = fc.property(texts, (words) => {
    const sql = words.join(' ');
    const { reads, writes } = tablesOf([sql]);
    expect([...reads, ...writes].filter(({ start, end }) => start >= end || end > sql.length)).toEqual([]);
  });
  await fc.assert(property, { seed: 5, numRuns: 2000 });
});
