// Filters on dates as people write them, made at random, and the partitions to try them on.
import * as fc from 'fast-check';
import { dayRange } from '../../../src/calendar/day.ts';
import { analyzeScript } from '../../../src/sql/analysis/script.ts';

/** Both ends of a year and of a leap February. */
export const DAYS = [...dayRange('2023-12-24', '2024-01-09'), ...dayRange('2024-02-20', '2024-03-12')];

/** The columns of one partition: the day as text in two formats, as a date, and as numbers. */
export function partitionOf(day) {
  const [y, m, d] = day.split('-').map(Number);
  return { dt: day, compact: day.replaceAll('-', ''), typed: { type: 'date', value: Date.parse(day) }, y, m, d };
}
export const PARTITIONS = `SELECT dt, replace(dt, '-', '') AS compact, date(dt) AS typed, year(dt) AS y, month(dt) AS m, day(dt) AS d
  FROM VALUES ${DAYS.map((day) => `('${day}')`)} AS days (dt)`;

export function formulaOfFilter(filter) {
  return analyzeScript([`SELECT * FROM t WHERE ${filter}`]).reads[0].filters[0].condition;
}

/** `$1` and `$2` in each template are filled from `parts`, and `$n` with a small number. */
function filled(templates, ...parts) {
  return fc
    .tuple(fc.constantFrom(...templates), fc.integer({ min: 0, max: 12 }), ...parts)
    .map(([template, n, ...values]) => template.replace(/\$(n|\d)/g, (_, key) => (key === 'n' ? n : values[key - 1])));
}

const SHIFTS = `date_sub($1, $n); date_add($1, -$n); date_add($1, $n); add_months($1, -$n); trunc($1, 'MM'); trunc($1, 'week')
  trunc($1, 'YEAR'); trunc($1, 'quarter'); last_day($1); next_day($1, 'MO'); to_date($1); date($1) - $n; CAST($1 AS DATE)
  date($1) - INTERVAL $n DAYS; date($1) + INTERVAL '1' MONTH; $1 - INTERVAL $n DAYS; date($1) - INTERVAL $n HOURS
  date_trunc('MONTH', $1); date_format($1, 'yyyy-MM-01'); concat(substr($1, 1, 7), '-0', 1 + $n % 9); string($1)
  from_unixtime(unix_timestamp(date($1)) - $n * 86400, 'yyyy-MM-dd'); to_date(date_format($1, 'yyyyMMdd'), 'yyyyMMdd')
  make_date(year($1), month($1), 1); date_sub($1, dayofweek($1) - 1); date_sub($1, weekday($1)); nvl(NULL, $1)
  if(day($1) > $n, date($1), date_sub($1, 1)); timestampadd(DAY, -$n, $1); least(date($1), DATE '2024-02-25')
  date_sub($1, pmod(datediff($1, '2024-01-01'), 7)); CASE month($1) WHEN 3 THEN date($1) END`;
const TESTS = `dt $1 $2; $2 $1 dt; typed $1 $2; to_date(dt) $1 $2; dt BETWEEN $2 AND $3; dt NOT BETWEEN $2 AND $3
  typed IN (date($2), date($3)); dt IN (string($2), string($3)); dt NOT IN (string($2), NULL); dt <=> $2
  compact $1 date_format($2, 'yyyyMMdd'); compact $1 replace(string($2), '-', ''); int(compact) $1 int(date_format($2, 'yyyyMMdd'))
  compact $1 string($2); compact $1 date($2); to_date(compact, 'yyyyMMdd') $1 $2; regexp_replace(dt, '-', '') $1 date_format($2, 'yyyyMMdd')
  substr(dt, 1, 7) $1 substr($2, 1, 7); dt LIKE concat(left($2, 7), '%'); dt LIKE '%-0_'; right(dt, 2) $1 $n; dt RLIKE '-0[12]-'
  datediff($2, dt) $1 $n; abs(datediff(dt, $2)) $1 $n; months_between($2, dt) $1 1; weekofyear(dt) $1 weekofyear($2)
  (y = year($2) AND m $1 month($2)); y * 100 + m $1 date_format($2, 'yyyyMM'); (y, m, d) IN ((year($2), month($2), day($2)))
  concat(y, lpad(m, 2, '0'), lpad(d, 2, '0')) $1 date_format($2, 'yyyyMMdd'); concat_ws('-', y, m, d) $1 string($2)
  make_date(y, m, d) $1 $2; quarter(dt) $1 quarter($2); split(dt, '-')[1] $1 date_format($2, 'MM'); d % 7 $1 $n; d div 2 $1 $n`;
const listed = (text) => text.split(/\s*[;\n]\s*/);

/** `day` is the SQL for the reader's own date. */
export function filtersOn(day) {
  const shifted = filled(listed(SHIFTS), day);
  const bound = fc
    .oneof(
      day,
      shifted,
      shifted,
      filled(
        listed(SHIFTS),
        shifted.map((sql) => `(${sql})`),
      ),
    )
    .map((sql) => `(${sql})`);
  const test = filled(listed(TESTS), fc.constantFrom('=', '=', '<', '<=', '>', '>=', '<>'), bound, bound);
  return fc.oneof(test, filled(['$1 AND $2', '$1 OR $2', 'NOT ($1)', 'NOT ($1 AND $2)'], test, test));
}
