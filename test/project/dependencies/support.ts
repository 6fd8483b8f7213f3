import { stringify } from 'yaml';
import { addDays, daysBetween } from '../../../src/calendar/day.ts';
import { isoTime } from '../../../src/calendar/time.ts';
import { Graph } from '../../../src/graph/graph.ts';
import { SlotGraph } from '../../../src/graph/slot-graph.ts';
import { checkProject } from '../../../src/project/load.ts';
import { projectWith } from '../fixture.ts';

const PARAMS = {
  before: '${yyyy-mm-dd-1}',
  year: '${yyyy}',
  month: '${yyyy-mm}',
  mm: '${mm}',
  dd: '${dd}',
  last_month: '$[add_months(yyyy-mm,-1)]',
  hour_day: '$[yyyymmdd-1/24]',
  hour_year: '$[yyyy-1/24]',
  hour_month: '$[mm-1/24]',
  hour_dd: '$[dd-1/24]',
  hour: '$[hh24-1/24]',
  today: '$[yyyy-mm-dd]',
};

/** Each node is its SQL, or `{ sql, ...keys }`. In SQL, `@` stands for the quoted bizdate. */
export function warehouse(nodes, { timezone = 'UTC', edition = 2 } = {}) {
  const entries = Object.entries(nodes).map(([name, node]) => [name, typeof node === 'string' ? { sql: node } : node]);
  const keys = Object.fromEntries(entries.map(([name, { sql, ...rest }]) => [name, rest]));
  const scripts = entries.flatMap(([name, { sql }]) => (sql ? [[`${name}.sql`, sql.replaceAll('@', "'${ds}'")]] : []));
  const workflow = stringify({ schedule: '0 2 * * *', params: PARAMS, nodes: keys });
  const settings = stringify({ name: 'demo', edition, timezone });
  const root = projectWith(workflow, {
    'a.sql': undefined,
    ...Object.fromEntries(scripts),
    '../../tminus.yaml': settings,
  });
  const { definition, problems, notes } = checkProject(root);
  const history = { timesOn: () => [], extent: () => ['2020-01-01', '2027-01-01'] };
  const slots = new SlotGraph(new Graph('demo', definition?.nodes ?? []), history);

  /** Runs of days as `w 03-04..03-10`, or for a node with several slots a day, their number and both ends. */
  const describe = (found) =>
    [...Map.groupBy(found, ({ node }) => node)].flatMap(([node, own]) => {
      const times = [...new Set(own.map(({ scheduledAt }) => scheduledAt))].sort((a, b) => a - b);
      const clock = (time) => isoTime(time, timezone).slice(5, 16);
      if (slots.timesOn(node, own[0].bizdate).length > 1)
        return `${node} ${times.length}: ${clock(times[0])}..${clock(times.at(-1))}`;
      const days = [...new Set(own.map(({ bizdate }) => bizdate))].sort();
      const starts = days.filter((day) => !days.includes(addDays(day, -1)));
      const ends = days.filter((day) => !days.includes(addDays(day, 1)));
      return starts.map((start, index) =>
        `${node} ${start}${daysBetween(start, ends[index]) > 0 ? `..${ends[index]}` : ''}`.replaceAll('2026-', ''),
      );
    });
  return {
    root,
    definition,
    slots,
    problems,
    notes,
    said: [...problems, ...notes].map(({ severity, rule }) => `${severity} ${rule}`),
    waitsFor: (node, day = '2026-03-10', index = 0) =>
      describe(slots.upstreamOf(slots.on(node, day)[index])).join(', '),
    readersOf: (node, day = '2026-03-10', index = 0) =>
      describe(slots.downstreamOf(slots.on(node, day)[index])).join(', '),
  };
}

export const into = (table, query, partition = 'dt = @') =>
  `INSERT OVERWRITE TABLE ${table} PARTITION (${partition}) ${query};`;
