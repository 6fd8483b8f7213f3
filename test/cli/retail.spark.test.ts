import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addDays, dayRange } from '../../src/calendar/day.ts';
import { CliProject } from '../support/cli.ts';
import { realSpark } from '../support/spark.ts';

const DAYS = dayRange('2024-01-30', '2024-02-07');
const SHOPS = ['harbour', 'market', 'station'];
const TABLES = `
  SELECT 'daily' AS name, dt, shop, takings AS amount FROM dwd_sales_di
  UNION ALL SELECT 'week', dt, shop, takings FROM dws_sales_7d
  UNION ALL SELECT 'month to date', dt, shop, takings FROM dws_sales_mtd
  UNION ALL SELECT 'balance', dt, shop, balance FROM dws_shop_balance
  UNION ALL SELECT 'month', month, shop, takings FROM ads_sales_monthly
  UNION ALL SELECT 'closing', month, shop, closing_balance FROM ads_sales_monthly`;

/** What every table should hold, worked out from the files alone. */
function expectedFrom(sales) {
  const rows = readdirSync(sales, { recursive: true })
    .filter((file) => file.endsWith('.csv'))
    .flatMap((file) =>
      readFileSync(join(sales, file), 'utf8')
        .trim()
        .split('\n')
        .map((line) => [file.slice(0, 10), ...line.split(',')]),
    );
  const total = (name, label, from, to) =>
    SHOPS.map((shop) => {
      const own = rows.filter(([day, , other]) => other === shop && day >= from && day <= to);
      return `${name} ${label} ${shop} ${own.reduce((sum, row) => sum + Number(row[3]), 0).toFixed(2)}`;
    });
  return [
    ...DAYS.flatMap((day) => [
      ...total('daily', day, day, day),
      ...total('week', day, addDays(day, -6), day),
      ...total('month to date', day, day.slice(0, 7), day),
      ...total('balance', day, '', day),
    ]),
    ...['month', 'closing'].flatMap((name) => total(name, '2024-01', '', '2024-01-31')),
  ].sort();
}

test('retail: after a correction to an early day, repair reruns just what read it, and every table is right', async () => {
  const project = new CliProject();
  project.env.SPARK_HOME = (await realSpark()).home;
  await project.ok('init --demo');
  await project.ok('deploy --paused');
  await project.ok('serve --detach');
  // One hour of each day is enough, and for the first day it is the one that is loaded after midnight.
  for (const at of ['2024-01-31T00:20', ...DAYS.slice(1).map((day) => `${day}T12:20`)])
    project.queue({ workflows: [], date: undefined, nodes: ['sync_sales', 'ods_sales_hi'], at });
  await project.ok(`backfill dwd_sales_di --downstream --from ${DAYS[0]} --to ${DAYS.at(-1)} --reverse`);

  const sales = join(project.root, 'state/raw/sales');
  const tables = async () =>
    (await project.json(['query', TABLES, '--format', 'json']))
      .map(({ name, dt, shop, amount }) => `${name} ${dt} ${shop} ${Number(amount).toFixed(2)}`)
      .sort();
  expect(await tables()).toEqual(expectedFrom(sales));
  expect(await project.json('stale --json')).toEqual([]);

  appendFileSync(join(sales, '2024-01-30/23/sales.csv'), 'late,market,1000.00\n');
  await project.ok('rerun ods_sales_hi --at 2024-01-31T00:20');
  await project.ok('repair');
  expect(await tables()).toEqual(expectedFrom(sales));
  const instances = await project.json('ls -w retail --json');
  const rerun = instances.filter(({ attempts }) => attempts > 1).map(({ node, bizdate }) => `${node} ${bizdate}`);
  const on = (node, days) => days.map((day) => `${node} ${day}`);
  expect(rerun.sort()).toEqual([
    'ads_sales_monthly 2024-01-31',
    'dwd_sales_di 2024-01-30',
    ...on('dws_sales_7d', DAYS.slice(0, 7)),
    ...on('dws_sales_mtd', DAYS.slice(0, 2)),
    ...on('dws_shop_balance', DAYS),
    'ods_sales_hi 2024-01-30',
  ]);
  expect(instances.filter(({ node }) => node === 'dws_shop_balance').map(({ rows }) => rows ?? SHOPS.length)).toEqual(
    DAYS.map(() => SHOPS.length),
  );
  expect(await project.ok('show dws_sales_7d --date 2024-02-07')).toContain('reads dwd_sales_di, dt 02-01 to 02-07');
});

test('a table is overwritten from itself, and a shell node has what it wrote checked', async () => {
  const project = new CliProject();
  project.env.SPARK_HOME = (await realSpark()).home;
  const writes = [{ table: 'landed', partition: { dt: '${ds}' } }];
  project.define(
    {
      ddl: {},
      load: { shell: 'true', depends: ['ddl'], writes, checks: [{ rows: { min: 1 } }] },
      total: { depends: ['ddl'] },
    },
    { edition: 2, engines: { default: { mode: 'auto' } } },
  );
  project.write(
    'workflows/w/ddl.sql',
    `CREATE TABLE IF NOT EXISTS total (n INT, note STRING) USING parquet;
     CREATE TABLE IF NOT EXISTS landed (n INT, dt STRING) USING parquet PARTITIONED BY (dt);
     INSERT OVERWRITE TABLE landed PARTITION (dt = '2024-01-01') VALUES (1)`,
  );
  project.write(
    'workflows/w/total.sql',
    `CREATE TEMPORARY VIEW so_far AS SELECT coalesce(max(n), 0) AS n FROM total;
     WITH next AS (SELECT n + 1, NULL FROM so_far) INSERT OVERWRITE TABLE total SELECT * FROM next`,
  );
  await project.ok('deploy --accept-warnings');
  await project.ok('serve --detach');
  expect((await project.run('backfill -w w --from 2024-01-01 --to 2024-01-02')).exitCode).toBe(1);
  expect(await project.json('ls load --json')).toMatchObject([
    { state: 'success', rows: 1, attempts: 1 },
    { state: 'failed', reason: expect.stringContaining('0 rows in landed (dt=2024-01-02)') },
  ]);
  const query = (sql) => project.json(['query', sql, '--format', 'json']);
  expect(await query('SELECT n FROM total')).toEqual([{ n: 2 }]);
  expect((await query('SHOW TABLES')).map(({ tableName }) => tableName)).toEqual(['landed', 'total']);
});
