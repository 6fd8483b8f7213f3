import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withSqlComments } from '../../../src/sql/stream/comments.ts';
import { describePlan } from '../../../src/sql/stream/describe.ts';
import { planStream } from '../../../src/sql/stream/planner.ts';
import { translateStream } from '../../../src/sql/stream/translate.ts';
import { splitStatements } from '../../../src/sql/syntax/statements.ts';

const statementsOf = (script) => splitStatements(withSqlComments(script));
const plan = (script) => planStream(statementsOf(script));
const SCANS =
  'CREATE SCAN s ON src USING STREAM; CREATE SCAN r ON other USING STREAM; CREATE SCAN d ON dim USING BATCH;';
const stream = (query, options = "outputMode='update'", before = '') =>
  plan(`${SCANS} ${before} CREATE STREAM j OPTIONS(${options}) INSERT INTO sink ${query}`);
const added = ({ steps }) => steps.slice(3).map((step) => step.text ?? `${step.view}.${step.column} ${step.delay}`);

const WHOLE = `// It's a "comment"; with a semicolon
CREATE DATABASE shop; USE shop;
SET spark.sql.shuffle.partitions = 2;
DROP TABLE IF EXISTS events;
CREATE TABLE events (begin STRING COMMENT 'a, b', end MAP<STRING, ARRAY<INT>>, count DECIMAL(10, 2) NOT NULL, timestamp TIMESTAMP)
USING Kafka // where it's from
OPTIONS (kafka.bootstrap.servers = "ssl://a:1", 'subscribe' 'x', startingOffsets=earliest
  sep '\\u0001',);
CREATE TABLE totals (n INT) USING parquet PARTITIONED BY (dt STRING) LOCATION '/data';
create scan fresh on events using stream options(maxOffsetsPerTrigger = 100);
create stream job options(CHECKPOINTLOCATION='/c', outputmode="Update", triggerType='ProcessingTime' triggerIntervalMs='3000')
insert into table totals (dt, n)
select begin, count(*) from fresh
where delay(timestamp)
  < '2 minutes'
group by begin;`;

test('a whole script', () => {
  const { tables, steps, databases, ...rest } = plan(WHOLE);
  expect(databases).toEqual([{ text: 'CREATE DATABASE IF NOT EXISTS shop', line: 2 }]);
  expect(tables).toMatchObject([
    { name: 'shop.events', format: 'kafka', isDropped: true, statement: { line: 5 } },
    { name: 'shop.totals', isDropped: false, partitionedBy: ['dt'], location: '/data', columns: [{}, { name: 'dt' }] },
  ]);
  expect(tables[0].columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'begin STRING',
    'end MAP<STRING, ARRAY<INT>>',
    'count DECIMAL(10, 2)',
    'timestamp TIMESTAMP',
  ]);
  expect(tables[0].options).toEqual({
    'kafka.bootstrap.servers': 'ssl://a:1',
    subscribe: 'x',
    startingOffsets: 'earliest',
    sep: '\u0001',
  });
  expect(tables[0].statement.text).toMatch(
    /^CREATE TABLE shop.events .*startingOffsets='earliest',\n {2}sep '\\u0001'\)$/s,
  );
  expect(steps.slice(3)).toEqual([
    {
      kind: 'scan',
      line: 10,
      view: 'fresh',
      table: 'shop.events',
      isStreaming: true,
      options: { maxOffsetsPerTrigger: '100' },
    },
    { kind: 'watermark', line: 14, view: 'fresh', column: 'timestamp', delay: '2 minutes' },
  ]);
  expect(rest).toEqual({
    name: 'job',
    query: { text: 'select begin, count(*) from fresh\nwhere TRUE\n\ngroup by begin', line: 13 },
    sink: { table: 'shop.totals', line: 12, columns: ['dt', 'n'], keys: { positions: [0] } },
    outputMode: 'update',
    triggerMs: 3000,
    checkpointLocation: '/c',
  });
  expect(describePlan(plan(WHOLE))).toMatch(/USE shop;.*TABLE shop.events.*TABLE shop.totals.*view fresh.*keys: dt\n/s);
});

test.each([
  ['TUMBLING(t, interval 1 minute)', "window(t, '1 minute')"],
  ["tumbling (to_timestamp(a, b), INTERVAL '30' SECONDS)", "window (to_timestamp(a, b), '30 seconds')"],
  ["HOPPING(t, interval '1 minute 30 seconds', '10 seconds')", "window(t, '1 minute 30 seconds', '10 seconds')"],
  ['window(t, "30 seconds")', 'window(t, "30 seconds")'],
])('%s is %s', (written, translated) => {
  const select = 'SELECT window.start, window.end, count(*) FROM s GROUP BY ';
  expect(stream(select + written)).toMatchObject({
    query: { text: select + translated },
    sink: { keys: { positions: [0, 1] } },
  });
});

describe('watermarks', () => {
  test.each([
    [
      'SELECT * FROM s WHERE a BETWEEN 1 AND 2 AND (b AND delay(t) < interval 1 hour) AND c',
      'SELECT * FROM s WHERE a BETWEEN 1 AND 2 AND (b AND TRUE) AND c',
      ['s.t 1 hour'],
    ],
    [
      "SELECT * FROM d JOIN s x ON d.k = x.k WHERE delay(t) < '1 hour'",
      'SELECT * FROM d JOIN s x ON d.k = x.k WHERE TRUE',
      ['s.t 1 hour'],
    ],
    [
      "SELECT * FROM s AS a JOIN r ON a.k = r.k WHERE delay(a.t) < '1 hour' AND delay(r.u) < '2 hours'",
      'SELECT * FROM s AS a JOIN r ON a.k = r.k WHERE TRUE AND TRUE',
      ['s.t 1 hour', 'r.u 2 hours'],
    ],
    [
      "SELECT * FROM (SELECT * FROM s WHERE delay(t) < '1 hour') x",
      'SELECT * FROM (SELECT * FROM s WHERE TRUE) x',
      ['s.t 1 hour'],
    ],
    [
      "SELECT * FROM (SELECT f(a) t FROM s) x WHERE delay(x.t) < '1 hour'",
      'SELECT * FROM tminus_view_4 x WHERE TRUE',
      ['CREATE TEMPORARY VIEW tminus_view_4 AS SELECT f(a) t FROM s', 'tminus_view_4.t 1 hour'],
    ],
    [
      "WITH s (t) AS (SELECT f(a) FROM s) SELECT s.t FROM s WHERE delay(t) < '1 hour'",
      ' SELECT s.t FROM tminus_view_4 s WHERE TRUE',
      ['CREATE TEMPORARY VIEW tminus_view_4 (t) AS SELECT f(a) FROM s', 'tminus_view_4.t 1 hour'],
    ],
    ['SELECT delay FROM s WHERE delay < 2', 'SELECT delay FROM s WHERE delay < 2', []],
  ])('%s', (query, translated, steps) => {
    const result = stream(query);
    expect([result.query.text, added(result)]).toEqual([translated, steps]);
  });

  test('one in a temporary view is set before the view is made, and allows append mode', () => {
    const view = "CREATE TEMP VIEW v AS SELECT * FROM s WHERE delay(t) < '1 hour';";
    expect(added(stream("SELECT count(*) FROM v GROUP BY window(t, '1 hour')", '', view))).toEqual([
      's.t 1 hour',
      'CREATE TEMP VIEW v AS SELECT * FROM s WHERE TRUE',
    ]);
  });

  test("a scan's options set one", () => {
    const scan =
      'CREATE SCAN w ON src USING STREAM OPTIONS("watermark.column" = "t", "watermark.delayThreshold" = "10 second");';
    expect(stream('SELECT * FROM w', '', scan).steps.slice(3)).toMatchObject([
      { options: {} },
      { column: 't', delay: '10 second' },
    ]);
  });
});

describe('keys', () => {
  test.each([
    ['SELECT count(*), s.a, b FROM s GROUP BY a, S.B', [1, 2]],
    ['SELECT max(a), lower(a) AS k FROM s GROUP BY k', [1]],
    ['SELECT sum(x), a + 1 k, 7 FROM s GROUP BY 2 HAVING sum(x) > 1', [1]],
    ['SELECT a, round(avg(x), 2), upper(b) FROM s GROUP BY ALL', [0, 2]],
    ['SELECT concat(upper(b), 1), now(), count(*) FROM s GROUP BY UPPER(b)', [0]],
    ['SELECT t + INTERVAL 8 hours, count(*) FROM s GROUP BY t + INTERVAL 8 hours', [0]],
    ['SELECT CASE WHEN a THEN 1 END, count(*) count FROM s GROUP BY CASE WHEN a THEN 1 END', [0]],
    ["SELECT date_format(window.start, 'x') begin, max(window.end) end FROM s GROUP BY window(t, '1 hour')", [0]],
    ['SELECT a, b, count(*) FROM s GROUP BY ROLLUP(a, b)', [0, 1]],
    ['SELECT n * 2, upper(k), concat(k, n) FROM (SELECT a k, count(*) n FROM s GROUP BY a) x', [1]],
    ['WITH g AS (SELECT count(*) n, a FROM s GROUP BY a) SELECT 1, * FROM g', [2]],
    ['SELECT count(*) FROM s', []],
  ])('%s', (query, positions) => expect(stream(query).sink.keys).toEqual({ positions }));

  test('the option wins, and a query with no aggregate has none', () => {
    expect(stream('SELECT count(*) FROM s GROUP BY a', "outputMode=update, Keys='a, `b c`'").sink.keys).toEqual({
      names: ['a', 'b c'],
    });
    expect(stream('SELECT a FROM s JOIN (SELECT k FROM d GROUP BY k) g').sink.keys).toBeNull();
  });

  test('a topic needs no whole key', () => {
    expect(
      stream('SELECT count(*) FROM s GROUP BY a', undefined, 'CREATE TABLE sink USING kafka;').sink.keys,
    ).toBeNull();
  });
});

test.each([
  [['SELECT a, count(*) FROM s GROUP BY a, b'], /`b` is not in the stream's output/],
  [['SELECT n FROM (SELECT a, count(*) n FROM s GROUP BY a) x'], /`a` is not in the stream's output/],
  [['SELECT a, count(*) FROM s GROUP BY a', ''], /with no watermark/],
  [['SELECT a FROM s', 'outputMode=complete'], /has none/],
  [['SELECT a FROM d'], /reads no stream/],
  [['SELECT a FROM s', "outputMod='update'"], /Did you mean `outputMode`/],
  [['SELECT a FROM s', "outputMode='updat'"], /Did you mean `update`/],
  [['SELECT a FROM s', "triggerIntervalMs='3s'"], /whole number/],
  [['SELECT a FROM s', "keys='uid'", 'CREATE TABLE sink (id INT);'], /no column `uid`.*`id`/],
  [["SELECT a FROM s WHERE a OR b AND delay(t) < '1 hour'"], /by AND alone/],
  [["SELECT a FROM s WHERE delay(f(t)) < '1 hour'"], /plain timestamp column/],
  [["SELECT a FROM s WHERE delay(t) < '1 month'"], /length of time/],
  [["SELECT a FROM s, r WHERE delay(t) < '1 hour'"], /Write `s.t`/],
  [["SELECT a FROM s, d WHERE delay(d.t) < '1 hour'"], /No stream in this FROM/],
  [['SELECT window.start FROM s GROUP BY HOPPING(t, interval 1 hour)'], /Write this window as/],
  [['SELECT a FROM s; CREATE STREAM k INSERT INTO x SELECT a FROM s'], /this is a second/],
  [['SELECT a FROM s', '', 'INSERT INTO dim VALUES (1);'], /add its rows again/],
  [['SELECT a FROM s', '', 'TRUNCATE TABLE sink;'], /lose or double/],
  [['SELECT a FROM s', '', 'DROP TABLE x;'], /would drop x at every start/],
  [['SELECT a FROM s', '', 'CREATE TABLE x AS SELECT 1;'], /fill the table again/],
  [['SELECT a FROM s', '', '\nCREATE TABLE x\nUSING tablestore;'], /^line 3: .*only in EMR's own spark-sql/],
])('%j is refused', (script, message) => expect(() => stream(...script)).toThrow(message));

test('any text gives a plan, or faults within its statements', async () => {
  const pieces = WHOLE.split(/(\s+|[(),;])/).filter(Boolean);
  const extra = [
    'WITH x AS (',
    'UNION',
    'TUMBLING(',
    'delay(',
    '(SELECT * FROM fresh)',
    'JOIN',
    'ROLLUP()',
    '()',
    '*',
    '`',
    '//',
    '${',
    'CASE',
    'ALL',
  ];
  const edit = fc.tuple(fc.nat(pieces.length), fc.nat(4), fc.constantFrom('', ...pieces, ...extra, ...extra));
  const mangled = fc
    .array(edit, { maxLength: 6 })
    .map((edits) => edits.reduce((all, [at, count, piece]) => all.toSpliced(at, count, ` ${piece} `), pieces).join(''));
  const words = fc.array(
    fc.constantFrom(...extra, ')', ',', 'SELECT', 'FROM s', 'WHERE', 'GROUP BY', 'a', 'AS', "< '1 hour'"),
  );
  const soup = words.map((all) => `${SCANS} CREATE STREAM j INSERT INTO t SELECT ${all.join(' ')}`);
  await fc.assert(
    fc.property(fc.oneof(mangled, soup, fc.string()), (script) => {
      const statements = statementsOf(script);
      const { plan, faults } = translateStream(statements);
      expect(plan === undefined).toBe(faults.length > 0);
      if (plan) describePlan(plan);
      for (const { statement, offset } of faults)
        expect(offset).toBeLessThanOrEqual(statements[statement]?.text.length ?? 0);
    }),
    { seed: 9, numRuns: 500 },
  );
  expect(() => stream(`${'('.repeat(5000)}SELECT 1${')'.repeat(5000)}`)).toThrow(/nest too deeply/);
});
