// What each read of a table comes to, against each node that writes it.
import { BoundedCache } from '../../base/bounded-cache.ts';
import { DAY } from '../../base/duration.ts';
import { showsTimeOfDay } from '../../calendar/date-expression.ts';
import { datesIn } from '../../calendar/date-template.ts';
import { midnightOf } from '../../calendar/day.ts';
import type { Schedule } from '../../calendar/schedule.ts';
import { slotsPerDay } from '../../calendar/slots.ts';
import type { GraphNode } from '../../graph/node.ts';
import { type Link, type PartitionRule, withoutNames } from '../../graph/partitions/link.ts';
import { partitionsAt, periodOfPartition } from '../../graph/partitions/output.ts';
import { type Survey, survey } from '../../graph/partitions/survey.ts';
import type { ScriptUses, TableName, TableRead } from '../../sql/analysis/use.ts';
import {
  columnNamesIn,
  conjunctsOf,
  type Formula,
  isOperation,
  isSame,
  NUMBER,
  operandsOf,
  TEXT,
  templatesIn,
} from '../../sql/partitions/formula.ts';
import type { Catalog } from './catalog.ts';
import { dateColumnTested, type Match, matchOf } from './match.ts';
import type { Supply } from './table-flow.ts';

export interface Reading {
  supply: Supply;
  read: TableRead;
  /** With none, the reader waits for the same day. */
  link?: Link;
  survey?: Survey;
  /** Why it waits for the same day, though the filter is about dates. */
  doubt?:
    | { kind: 'unknown filter' | 'unknown writer' | 'nothing found' | 'own fixed date'; column: string }
    | ({ kind: 'misspelled' } & NonNullable<Match['misspelled']>);
  /** A date column whose test gives no dates, as after a window function or against another table's column. */
  inconclusiveColumn?: string;
  /** Part of the filter is beyond working out, so what it leaves open may not be. */
  isPartial?: boolean;
}

export interface Reader extends Pick<GraphNode, 'name' | 'schedule'> {
  coversSlotDay: boolean;
}

const OWN_DAY = ['${yyyy-mm-dd}', '${yyyymmdd}'];

const surveys = new BoundedCache<string, Survey>(5000);

/** Those of one reader. A writer whose partitions it does not read has none. */
export function readingsOf(
  reader: Reader,
  supplies: readonly Supply[],
  catalog: Catalog,
  scheduleOf: (node: string) => Schedule,
): Reading[] {
  return [...Map.groupBy(supplies, ({ table }) => table)].flatMap(([table, ofTable]) =>
    (ofTable[0]?.reads ?? []).flatMap((read) =>
      catalog.filtersOn(table, read).flatMap((filter) => {
        const all = ofTable.flatMap((supply) =>
          catalog.partitionsOf(supply.writer, supply.written).flatMap((values): Reading | [] => {
            const match = matchOf(filter, values);
            if (match.kind === 'disjoint') return [];
            const reading = { supply, read, ...judge(match, table, reader, scheduleOf(supply.writer)) };
            if (reading.link || reading.doubt) return reading;
            const dynamic = catalog.dynamicColumnsOf(supply.writer, supply.written);
            const fixed = supply.writer === reader.name && fixedDateOf(filter, [...dynamic, ...Object.keys(values)]);
            if (fixed) return { ...reading, doubt: { kind: 'own fixed date', column: fixed } };
            const column = match.link ? undefined : otherDaysOf(filter, dynamic);
            return column && !Object.hasOwn(values, column)
              ? { ...reading, doubt: { kind: 'unknown writer', column } }
              : { ...reading, inconclusiveColumn: dateColumnTested(filter, values) };
          }),
        );
        // A filter that finds nothing of one writer may well be meant for another.
        const found = all.filter(({ doubt }) => doubt?.kind !== 'nothing found');
        return found.length > 0 ? found : all;
      }),
    ),
  );
}

/** Whether a daily node writes the day on which it runs, and not the day before. */
export function coversSlotDay({ name, schedule }: GraphNode, { writes }: ScriptUses, catalog: Catalog): boolean {
  if (slotsPerDay(schedule.cron) > 1) return false;
  const slotDay = midnightOf('2028-07-15');
  const partitions = writes.flatMap(({ table }) => catalog.partitionsOf(name, table));
  return partitions.some((values) => {
    if (
      Object.values(values)
        .flatMap(templatesIn)
        .every((template) => OWN_DAY.includes(template))
    )
      return false;
    const [newest] = partitionsAt(values, { from: slotDay + DAY / 2, to: slotDay + DAY / 2, timezone: 'UTC' }).take(1);
    return newest !== undefined && periodOfPartition(newest)?.start === slotDay;
  });
}

/** Many nodes read in the same way, so the answer is kept. */
export function surveyOf(rule: PartitionRule, reader: Schedule, writer: Schedule): Survey {
  const { links } = withoutNames(rule);
  const formulas = links.flatMap(({ filter, partitions }) => [filter, ...partitions.flatMap(Object.values)]);
  const isByDay = !formulas.flatMap(templatesIn).flatMap(datesIn).some(showsTimeOfDay);
  const schedules =
    [reader, writer].every(({ cron }) => slotsPerDay(cron) <= 1) && isByDay
      ? [atMidnight(reader), atMidnight(writer)]
      : [reader, writer];
  const [own = reader, other = writer] = schedules;
  const key = JSON.stringify([{ ...rule, links }, own.cron, own.timezone, other.cron, other.timezone]);
  const found = surveys.get(key, () => survey({ ...rule, links }, own, other));
  return { ...found, dependency: found.dependency && { ...found.dependency, links: rule.links } };
}

/** Whether the filter only names partitions, so that what it finds on sample dates it finds on all. */
export function isPlain({ filter }: Link): boolean {
  const isSimple = (side: Formula) => !isOperation(side) || /^@(?:column|text|number)$/.test(side[0]);
  return conjunctsOf(filter).every((test) => isOperation(test, '=') && operandsOf(test).every(isSimple));
}

function judge(
  { link: found, unknownColumn, misspelled }: Match,
  table: TableName,
  reader: Reader,
  writer: Schedule,
): Partial<Reading> {
  if (misspelled) return { doubt: { kind: 'misspelled', ...misspelled } };
  const unknown: Partial<Reading> = unknownColumn ? { doubt: { kind: 'unknown filter', column: unknownColumn } } : {};
  if (!found) return unknown;
  const link = { table, ...found };
  const result = surveyOf(
    { links: [link], ...(reader.coversSlotDay && { coversSlotDay: true }) },
    reader.schedule,
    writer,
  );
  if (result.takes === 'none') return { doubt: { kind: 'nothing found', column: columnNamesIn(link.filter)[0] ?? '' } };
  if (result.takes === 'all' || (unknownColumn && result.dependency?.days[0] === null)) return unknown;
  return { link, survey: result, isPartial: unknownColumn !== undefined };
}

/** The column, if any, of which a filter asks for other dates than the reader's own. */
function otherDaysOf(filter: Formula, columns: readonly string[]): string | undefined {
  const isOwnDay = (test: Formula) =>
    isOperation(test, '=') &&
    operandsOf(test).some((side) => OWN_DAY.some((day) => isSame(side, [TEXT, day]) || isSame(side, [NUMBER, day])));
  const tests = conjunctsOf(filter).filter((test) => templatesIn(test).length > 0 && !isOwnDay(test));
  return tests.flatMap(columnNamesIn).find((name) => columns.includes(name));
}

/** The column, if any, that a filter sets to one written-out date, such as the `9999-12-31` of the current rows. */
function fixedDateOf(filter: Formula, columns: readonly string[]): string | undefined {
  const isDate = (side: Formula) => !isOperation(side) && /^\d{4}-?\d\d-?\d\d$/.test(String(side));
  const tests = conjunctsOf(filter).filter((test) => isOperation(test, '=') && operandsOf(test).some(isDate));
  return tests.flatMap(columnNamesIn).find((name) => columns.includes(name));
}

/** The same days, with no time of day, which makes no difference between two nodes that run once a day. */
function atMidnight(schedule: Schedule): Schedule {
  const fields = (schedule.cron ?? '0 0 * * *').split(' ');
  return {
    ...schedule,
    timezone: 'UTC',
    cron: fields.length < 5 ? schedule.cron : `0 0 ${fields.slice(-3).join(' ')}`,
  };
}
