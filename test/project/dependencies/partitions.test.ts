import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dayRange } from '../../../src/calendar/day.ts';
import { slotKey } from '../../../src/graph/slot-graph.ts';
import { LAST_DAY } from '../../../src/graph/slot-range.ts';
import { into, warehouse } from './support.ts';

const w = into('t', 'SELECT 1');
const reading = (query) => into('r', query);
const where = (filter) => reading(`SELECT n FROM t WHERE ${filter}`);
const LATER = 'warning later-partition';
const UNKNOWN = 'note unknown-partition';

describe('a daily reader of a daily table', () => {
  test.each([
    ['dt = date_sub(@, 7)', 'w 03-03'],
    ['@ = dt', 'w 03-10'],
    ['(dt IN (@))', 'w 03-10'],
    ['dt = @ OR dt = date_add(@, -1)', 'w 03-09..03-10'],
    ['dt IN (@, date_sub(@, 7), add_months(@, -12))', 'w 2025-03-10, w 03-03, w 03-10'],
    ['dt >= date_add(@, -6)', 'w 03-04..03-10', LATER],
    ["dt BETWEEN trunc(@, 'MM') AND @", 'w 03-01..03-10'],
    ['dt > @ - INTERVAL 3 DAYS AND dt <= @', 'w 03-08..03-10'],
    ['dt <= @', 'w 2020-01-01..03-10'],
    ['dt < @ AND n > 0 AND NOT (n = 5 OR dt < date_sub(@, 2))', 'w 03-08..03-09'],
    ["dt BETWEEN '2026-02-27' AND @", 'w 02-27..03-10'],
    ["dt = '2026-01-01'", 'w 01-01'],
    ['datediff(@, dt) BETWEEN 1 AND 3', 'w 03-07..03-09'],
    ["dt LIKE '${month}%'", 'w 03-01..03-10', LATER],
    ["date_format(dt, 'yyyyMM') = date_format(add_months(@, -1), 'yyyyMM')", 'w 02-01..02-28'],
    ["replace(dt, '-', '') = '${bizdate}'", 'w 03-10'],
    ["dt = '${before}'", 'w 03-09'],
    ['dt = last_day(add_months(@, -1))', 'w 02-28'],
    ["dt BETWEEN date_sub(next_day(@, 'MO'), 7) AND @", 'w 03-09..03-10'],
    ['dt = if(day(@) = 10, date_sub(@, 9), @)', 'w 03-01'],
    ['dt = date_add(@, 1)', '', LATER],
    ['dt = (SELECT max(dt) FROM t)', 'w 03-10', UNKNOWN],
    ['dt IN (SELECT day FROM calendar)', 'w 03-10', UNKNOWN],
    ['dt BETWEEN last_workday(@) AND @', 'w 03-10', UNKNOWN],
    ["dt = '${bizdate}'", 'w 03-10', 'warning date-format'],
    ["dt = date_sub('${bizdate}', 1)", 'w 03-10', 'warning date-format'],
    ['dt = date_sub(@, 1) OR n = 1', 'w 03-10', 'warning unfiltered-partition'],
    ['1 = 0', 'w 03-10'],
  ])('WHERE %s waits for %s', (filter, parents, ...said) => {
    const project = warehouse({ w, r: where(filter) });
    expect([project.waitsFor('r'), ...project.said]).toEqual([parents, ...said]);
  });

  test.each([
    ['WITH c AS (SELECT dt AS d FROM t) SELECT * FROM c WHERE d = date_sub(@, 1)', 'w 03-09'],
    ['SELECT * FROM (SELECT * FROM t UNION ALL SELECT * FROM t) x WHERE dt = date_sub(@, 2)', 'w 03-08'],
    ['SELECT * FROM u LEFT JOIN t ON t.dt = date_sub(u.dt, 1) WHERE u.dt = @', 'w 03-09'],
    ['SELECT * FROM u JOIN t USING (dt) WHERE u.dt BETWEEN date_sub(@, 2) AND @', 'w 03-08..03-10'],
    ['SELECT * FROM u WHERE dt = date_sub(@, 1) AND EXISTS (SELECT 1 FROM t WHERE t.dt = u.dt)', 'w 03-09'],
    [
      'SELECT * FROM t LATERAL VIEW explode(array(1, 7)) x AS days WHERE dt > date_sub(@, days) AND dt <= @',
      'w 03-04..03-10',
    ],
    ['SELECT * FROM u RIGHT JOIN t ON t.dt = date_sub(@, 1)', 'w 03-10', 'warning unfiltered-partition'],
    ['SELECT * FROM t', 'w 03-10', 'warning unfiltered-partition'],
  ])('%s waits for %s', (query, parents, ...said) => {
    const project = warehouse({ w, r: reading(query) });
    expect([project.waitsFor('r'), ...project.said]).toEqual([parents, ...said]);
  });

  test("a filter is carried through the project's views, and through a SET", () => {
    const views = 'CREATE VIEW v1 AS SELECT n, dt AS day FROM t; CREATE VIEW v2 AS SELECT * FROM v1';
    const r = `SET back=3; ${reading('SELECT * FROM v2 WHERE day = date_sub(@, ${back})')}`;
    expect(warehouse({ w, views, r }).waitsFor('r')).toBe('views 03-10, w 03-07');
  });

  test('the same day stays a plain dependency, and all history stays one range', () => {
    const { definition, slots } = warehouse({ w, r: where('dt = @'), all: into('a', 'SELECT n FROM t WHERE dt <= @') });
    expect(definition.nodes[1].depends).toEqual([{ node: 'w', via: ['t'] }]);
    expect(slots.neighboursOf(slots.on('all', '2026-03-10')[0], 'upstream')).toMatchObject({
      slots: [],
      ranges: [{ from: '', to: '2026-03-10' }],
    });
  });
});

describe('other grains', () => {
  const hourly = { schedule: '0 * * * *', sql: into('t', 'SELECT 1', "dt = '${hour_day}', hh = '${hour}'") };
  const ofDay = where("dt = '${bizdate}'");

  test.each([
    ['UTC', '2026-03-10', 'w 24: 03-10T01:00..03-11T00:00'],
    ['America/New_York', '2026-03-08', 'w 23: 03-08T01:00..03-09T00:00'],
    ['America/New_York', '2026-11-01', 'w 25: 11-01T01:00..11-02T00:00'],
  ])('in %s, a daily reader of %s waits for the hours of that day', (timezone, day, parents) => {
    expect(warehouse({ w: hourly, r: ofDay }, { timezone }).waitsFor('r', day)).toBe(parents);
  });

  test('a reader that fires before the last hour is loaded still waits for it', () => {
    const project = warehouse({ w: { ...hourly, schedule: '40 * * * *' }, r: { schedule: '5 0 * * *', sql: ofDay } });
    expect(project.waitsFor('r')).toBe('w 24: 03-10T01:40..03-11T00:40');
  });

  test('integer years, months, days and hours', () => {
    const ddl = 'CREATE TABLE t (n INT) PARTITIONED BY (year INT, month INT, day INT, hour INT);';
    const partition = 'year = ${hour_year}, month = ${hour_month}, day = ${hour_dd}, hour = ${hour}';
    const project = warehouse({
      w: { schedule: '0 * * * *', sql: ddl + into('t', 'SELECT 1', partition) },
      r: where('year = ${year} AND month = ${mm} AND day = ${dd}'),
      night: into('n', 'SELECT n FROM t WHERE year = year(@) AND month = month(@) AND day = day(@) AND hour < 6'),
      padded: into(
        'p',
        "SELECT n FROM t WHERE concat(year, '-', lpad(month, 2, '0'), '-', lpad(day, 2, '0')) = date_sub(@, 1)",
      ),
    });
    expect(['r', 'night', 'padded'].map((node) => project.waitsFor(node))).toEqual([
      'w 24: 03-10T01:00..03-11T00:00',
      'w 6: 03-10T01:00..03-10T06:00',
      'w 24: 03-09T01:00..03-10T00:00',
    ]);
  });

  test('an hourly reader of the same hour, and of the last three', () => {
    const each = (filter) => ({
      schedule: '30 * * * *',
      sql: into('r', `SELECT n FROM t WHERE ${filter}`, "dt = '${hour_day}', hh = '${hour}'"),
    });
    const time = "unix_timestamp(concat(dt, hh), 'yyyyMMddHH') - unix_timestamp('${hour_day}${hour}', 'yyyyMMddHH')";
    expect(
      warehouse({ w: hourly, r: each("dt = '${hour_day}' AND hh = '${hour}'") }).waitsFor('r', '2026-03-10', 5),
    ).toBe('w 1: 03-11T05:00..03-11T05:00');
    expect(warehouse({ w: hourly, r: each(`${time} BETWEEN -7200 AND 0`) }).waitsFor('r', '2026-03-10', 1)).toBe(
      'w 3: 03-10T23:00..03-11T01:00',
    );
  });

  const monthly = (sql) => ({ schedule: '0 3 2 * *', sql });
  const month = monthly(into('t', 'SELECT 1', "month = '${last_month}'"));

  test('a monthly reader of last month waits for all its days', () => {
    const r = monthly(into('r', "SELECT n FROM t WHERE substr(dt, 1, 7) = '${last_month}'", "month = '${last_month}'"));
    const project = warehouse({ w, r });
    expect([project.waitsFor('r', '2026-03-01'), project.readersOf('w', '2026-02-10'), project.said]).toEqual([
      'w 02-01..02-28',
      'r 03-01',
      [],
    ]);
  });

  test('a daily reader waits for the run that writes last month, and never for the one that writes its own', () => {
    const last = warehouse({ w: month, r: where("month = date_format(add_months(@, -1), 'yyyy-MM')") });
    expect([last.waitsFor('r'), last.readersOf('w', '2026-03-01'), last.said]).toEqual([
      'w 03-01',
      'r 03-01..03-31',
      [],
    ]);
    const own = warehouse({ w: month, r: where("month = '${month}'") });
    expect([own.waitsFor('r'), own.said]).toEqual(['', [LATER]]);
  });

  test('a daily reader of a month that is written on its first day', () => {
    const first = {
      schedule: '0 3 1 * *',
      sql: `${into('t', 'SELECT 1', "month = '${this_month}'")}`,
      params: { this_month: '$[yyyy-mm]' },
    };
    expect(warehouse({ w: first, r: where("month = '${month}'") }).waitsFor('r')).toBe('w 02-28');
  });

  test('a weekly table', () => {
    const weekly = { schedule: '0 3 * * MON', sql: into('t', 'SELECT 1, date_sub(@, 6)', 'week') };
    const r = where("week = date_sub(next_day(@, 'MO'), 14)");
    expect(warehouse({ w: weekly, r }).waitsFor('r')).toBe('w 03-08');
  });
});

describe('several runs and several writers', () => {
  test.each([
    into('t', 'SELECT n, dt FROM raw WHERE dt BETWEEN date_sub(@, 2) AND @', 'dt'),
    into('t', 'SELECT n, to_date(at) FROM raw WHERE to_date(at) >= date_sub(@, 2)', 'dt'),
    ['@', "'${before}'", "'${earlier}'"].map((day) => into('t', 'SELECT 1', `dt = ${day}`)).join(''),
  ])('late data reaches the dates that have read it: %s', (sql) => {
    const project = warehouse({ w: { sql, params: { earlier: '${yyyy-mm-dd-2}' } }, r: where('dt = @') });
    expect([project.waitsFor('r'), project.readersOf('w'), project.said]).toEqual(['w 03-10', 'r 03-08..03-10', []]);
  });

  test('a node waits for its own yesterday, and not for itself', () => {
    const project = warehouse({
      w: into('t', 'SELECT n FROM t WHERE dt = date_sub(@, 1)'),
      same: into('u', 'SELECT n FROM u WHERE dt = @'),
    });
    expect([project.waitsFor('w'), project.readersOf('w'), project.waitsFor('same'), project.said]).toEqual([
      'w 03-09',
      'w 03-11',
      '',
      [],
    ]);
  });

  test("two nodes that read each other's earlier days are no cycle", () => {
    const project = warehouse({
      a: into('t', 'SELECT n FROM u WHERE dt = date_sub(@, 1)'),
      b: into('u', 'SELECT n FROM t WHERE dt <= @'),
    });
    expect([project.waitsFor('a'), project.waitsFor('b'), project.said]).toEqual([
      'b 03-09',
      'a 2020-01-01..03-10',
      [],
    ]);
  });

  test('in a loop, late data makes nothing stale, or the two would take turns for ever', () => {
    const a = into(
      't',
      'SELECT n, day FROM (SELECT n FROM u WHERE dt = date_sub(@, 1)) x JOIN raw ON day BETWEEN date_sub(@, 2) AND @',
      'dt',
    );
    expect(warehouse({ a, b: into('u', 'SELECT n FROM t WHERE dt = @') }).readersOf('a')).toBe('b 03-10');
  });

  test('writers are told apart by their static partitions, even where each reads the table too', () => {
    const region = (name, query = 'SELECT 1') => into('t', query, `dt = @, region = '${name}'`);
    const project = warehouse({
      eu: region('eu', "SELECT n FROM t WHERE dt = date_sub(@, 1) AND region = 'eu'"),
      us: region('us'),
      total: region('all', "SELECT n FROM t WHERE dt = @ AND region <> 'all'"),
      r: where("dt = @ AND region = 'us'"),
    });
    expect(['eu', 'total', 'r'].map((node) => project.waitsFor(node))).toEqual([
      'eu 03-09',
      'eu 03-10, us 03-10',
      'us 03-10',
    ]);
  });

  test('a writer whose partitions only its data decides is awaited for the same day, with a note', () => {
    const project = warehouse({
      w: into('t', 'SELECT n, dt FROM raw', 'dt'),
      r: where('dt = date_sub(@, 1)'),
      same: into('s', 'SELECT n FROM t WHERE dt = @'),
    });
    expect([project.waitsFor('r'), project.said]).toEqual(['w 03-10', [UNKNOWN]]);
  });

  test('a folder that is named after the date', () => {
    const project = warehouse({
      w: "INSERT OVERWRITE DIRECTORY '/out/${ds}' USING parquet SELECT 1",
      r: 'SELECT * FROM parquet.`/out/${before}/`',
    });
    expect(project.waitsFor('r')).toBe('w 03-09');
  });

  test('shell nodes that name their tables', () => {
    const project = warehouse({
      load: { shell: 'true', writes: [{ table: 'DW.t', partition: { dt: '${ds}' } }] },
      r: reading('SELECT n FROM dw.t WHERE dt = date_sub(@, 1)'),
      send: { shell: 'true', reads: [{ table: 'r', partition: { dt: '${before}' } }, 'dw.t'] },
    });
    expect([project.waitsFor('r'), project.waitsFor('send'), project.said]).toEqual([
      'load 03-09',
      'load 03-10, r 03-09',
      [],
    ]);
  });

  test.each([
    [{ writes: 'a b' }, /is not a table's name/],
    [{ writes: [{ partition: { dt: 1 } }] }, /names no table/],
    [{ reads: [{ table: 't', partition: { dt: '${nope}' } }] }, /nope/],
    [{ checks: [{ rows: { min: 1 } }] }, /name its table under `writes`/],
    [{ depends: [{ node: 'w', days: -1, hours: -1 }] }, /either `days` or `hours`/],
    [{ depends: [{ node: 'w', hours: [-1, -24] }] }, /earlier hour first/],
    [{ auto_repair: true, rerun: 'never' }, /forbids/],
  ])('a shell node with %j is refused', (keys, message) => {
    expect(warehouse({ w, s: { shell: 'true', ...keys } }).problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(message) },
    ]);
  });
});

describe('a declared dependency', () => {
  const week = where('dt BETWEEN date_sub(@, 6) AND @');
  const hourly = { schedule: '0 * * * *', sql: into('t', 'SELECT 1', "dt = '${hour_day}', hh = '${hour}'") };
  const advice = (nodes, settings) => warehouse(nodes, settings).problems.map(({ message }) => message);

  test.each([
    [['w'], [/several days.*`\{ node: w, days: \[-6, 0\] \}`/]],
    [[{ node: 'w', days: [-6, 0] }], []],
    [[{ node: 'w', days: 0 }], []],
    [['w', { node: 'w', days: [-6, -1] }], []],
    [[{ node: 'w', days: [-2, 0] }], [/days -6 to 0.*remove `w` from its `depends`/]],
  ])('of %j wins over a read of a week, and is told %s', (depends, messages) => {
    expect(advice({ w, r: { sql: week, depends } })).toEqual(messages.map((message) => expect.stringMatching(message)));
    expect(warehouse({ w, r: { sql: week, depends } }).definition.nodes[1].depends).toHaveLength(depends.length);
  });

  test.each([['w'], [{ node: 'w', days: -1 }]])('on hours, %j is told to go, and never to name a day', (dependency) => {
    const r = { sql: where("dt = '${bizdate}'"), depends: [dependency] };
    expect(advice({ w: hourly, r })).toEqual([
      expect.stringMatching(/hours -25 to -2.*remove `w` from its `depends`\.$/),
    ]);
  });

  test('`hours` counts from the hour of the slot', () => {
    const r = { schedule: '30 1 * * *', sql: where("dt = '${bizdate}'"), depends: [{ node: 'w', hours: [-24, -1] }] };
    const project = warehouse({ w: hourly, r });
    expect([project.waitsFor('r'), project.readersOf('w', '2026-03-10', 0), project.said]).toEqual([
      'w 24: 03-10T01:00..03-11T00:00',
      'r 03-10',
      [],
    ]);
  });

  test('in edition 1, what the first release let pass is only a note', () => {
    const nodes = {
      w,
      r: where('dt >= date_sub(@, 6)'),
      old: { sql: week.replace('TABLE r', 'TABLE o'), depends: ['w'] },
    };
    expect(warehouse(nodes, { edition: 1 }).said).toEqual(['warning dependency-mismatch', 'note later-partition']);
  });
});

test('whoever waits for a slot is among its readers, and the reverse', async () => {
  const writers = [
    { sql: w },
    { schedule: '0 */6 * * *', sql: into('t', 'SELECT 1', "dt = '${today}', hh = '${hour}'") },
    { schedule: '0 3 * * MON', sql: w },
    { sql: into('t', 'SELECT 1', "dt = '${before}'") },
  ];
  const filters = [
    'dt = date_sub(@, 2)',
    'dt BETWEEN date_sub(@, 3) AND @',
    "dt >= trunc(@, 'MM')",
    "dt IN (@, '${today}')",
    'dt < @',
  ];
  const any = [writers, filters, ['0 2 * * *', '15 1,13 * * *', '0 0 1 * *'], ['UTC', 'America/New_York']].map((all) =>
    fc.constantFrom(...all),
  );
  const days = dayRange('2026-10-24', '2026-11-04');
  const holds = (writer, filter, schedule, timezone) => {
    const { slots } = warehouse({ w: writer, r: { schedule, sql: where(filter) } }, { timezone });
    const on = (node) => days.flatMap((day) => slots.on(node, day));
    const keys = (edges) =>
      [
        ...new Set(
          edges
            .filter((edge) => edge.every(({ bizdate }) => days.includes(bizdate)))
            .map((edge) => edge.map(slotKey).join()),
        ),
      ].sort();
    const upwards = on('r').flatMap((child) => slots.upstreamOf(child, days[0]).map((parent) => [parent, child]));
    expect(keys(on('w').flatMap((parent) => slots.downstreamOf(parent).map((child) => [parent, child])))).toEqual(
      keys(upwards),
    );
  };
  await fc.assert(fc.property(...any, holds), { seed: 15, numRuns: 60 });
});

test.each([
  ['dt', "SELECT n, if(n > 0, '9999-12-31', date_sub(@, 1)) FROM z WHERE dt = '9999-12-31'"],
  ["dt = '9999-12-31'", "SELECT n FROM z WHERE dt = '9999-12-31'"],
])('a node that rewrites its own fixed partition (%s) is told to run in order', (partition, query) => {
  const sql = into('z', query, partition);
  expect(warehouse({ z: sql }).notes.map(({ message }) => message)).toEqual([expect.stringMatching(/depends_on_past/)]);
  expect(warehouse({ z: { sql, depends_on_past: true } }).said).toEqual([]);
});

test.each([
  'SELECT p FROM (SELECT dt, lag(n) OVER (ORDER BY dt) AS p FROM t) WHERE dt = @',
  'SELECT n FROM t GROUP BY n HAVING min(dt) = @',
  'SELECT n FROM t JOIN calendar c ON t.dt = c.day WHERE c.week_end = @',
  'SELECT n FROM t WHERE dt = if(n = 1, @, date_sub(@, 1))',
  'SELECT n FROM t WHERE dt <> @',
  'SELECT n FROM t WHERE dt = some_variable',
])('a test of the date that gives no dates is noted: %s', (query) => {
  const { waitsFor, said } = warehouse({ w: into('t', 'SELECT 1'), r: reading(query) });
  expect([waitsFor('r'), said]).toEqual(['w 03-10', [UNKNOWN]]);
});

test.each([
  ['dt BETWEEN date_sub(@, 30) AND @', '02-09..03-11', '2026-04-08'],
  ['dt BETWEEN date_sub(@, 730) AND @', '2024-03-11..03-11', '2028-03-08'],
  ["dt BETWEEN '2025-01-01' AND @", '2025-01-02..03-11', LAST_DAY],
  ['dt <= @', '2020-01-01..03-11', LAST_DAY],
])('a writer of %s is late data for just the readers of those days', (filter, earlier, later) => {
  const { slots, readersOf, said } = warehouse({
    w: into('t', `SELECT n, dt FROM raw WHERE ${filter}`, 'dt'),
    r: where('dt = date_sub(@, 1)'),
  });
  const [reader] = slots.on('r', '2026-03-10');
  const { ranges } = slots.neighboursOf(reader, 'upstream');
  const last = ranges
    .flatMap(({ to, isRewrite }) => (isRewrite ? to : []))
    .sort()
    .at(-1);
  expect(said).toEqual([]);
  expect(readersOf('w')).toBe(`r ${earlier}`);
  expect(last).toBe(later);
});

test('a glob of files is a read of their folder', () => {
  const { waitsFor } = warehouse({
    w: "INSERT OVERWRITE DIRECTORY '/data/dt=${ds}' USING parquet SELECT 1",
    r: reading('SELECT n FROM parquet.`/data/dt=${before}/*.parquet`'),
  });
  expect(waitsFor('r')).toBe('w 03-09');
});

test('a date with no quotes, and a shell node that names the wrong column, are pointed out', () => {
  const w = into('t', 'SELECT 1');
  expect(warehouse({ w, r: where('dt = ${ds}') }).problems).toMatchObject([
    { message: expect.stringMatching(/quotes/) },
  ]);
  const r = { shell: 'true', reads: [{ table: 't', partition: { day: '${ds}' } }] };
  expect(warehouse({ w, r }).said).toEqual([UNKNOWN]);
});
