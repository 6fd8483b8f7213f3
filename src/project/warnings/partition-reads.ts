// Filters that find other partitions than they seem to, or that cannot be worked out.
import type { TableRead } from '../../sql/analysis/use.ts';
import { findAll, NUMBER } from '../../sql/partitions/formula.ts';
import { type Analysis, placeOfUse } from '../analysis/analysis.ts';
import type { Lineup } from '../dependencies/lineup.ts';
import type { Reading } from '../dependencies/readings.ts';
import { reportNewWarning, reportNote, reportWarning } from '../source/source.ts';

const DASHED = { name: 'yyyy-MM-dd', parameter: '${ds}' };
const COMPACT = { name: 'yyyyMMdd', parameter: '${bizdate}' };

/** `unfiltered` reads have had their warning. */
export function warnOfPartitionReads({ analyses, needs }: Lineup, unfiltered: ReadonlySet<TableRead>): void {
  for (const [name, reader] of analyses) {
    const all = (needs.get(name) ?? []).flatMap(({ readings }) => readings);
    for (const reading of all) {
      if (reading.doubt?.kind === 'misspelled') warnOfFormat(reader, reading, all);
      else if (reader.hidesTables !== undefined) continue;
      else if (reading.doubt) noteDoubt(reader, reading);
      else if (reading.inconclusiveColumn !== undefined && !unfiltered.has(reading.read))
        noteDoubt(reader, { ...reading, doubt: { kind: 'unknown filter', column: reading.inconclusiveColumn } });
      else if (reading.survey?.later && !reading.isPartial) warnOfLaterDates(reader, reading);
    }
  }
}

/** Where the writers themselves differ, the filter may be meant for just one of them. */
function warnOfFormat(reader: Analysis, { read, supply, doubt }: Reading, all: readonly Reading[]): void {
  if (doubt?.kind !== 'misspelled' || all.some((other) => other.read === read && other.link)) return;
  const [right, wrong] = doubt.isDashed ? [DASHED, COMPACT] : [COMPACT, DASHED];
  const fact = `This compares \`${doubt.column}\` with a date as ${wrong.name}, but ${supply.table} has it as ${right.name}, so the filter finds the wrong rows or none.`;
  const remedy = `Use a parameter of that format, such as \`${right.parameter}\`.`;
  const isDirect = read.table === supply.table && read.filters?.every((filter) => filter.isDirect);
  const report = doubt.isLiteral && isDirect && !supply.isOptional ? reportWarning : reportNewWarning;
  report(placeOfUse(reader, read), `${fact} ${remedy}`, 'date-format');
}

function noteDoubt(reader: Analysis, { read, supply: { table, writer, isOptional }, doubt }: Reading): void {
  const { name, depends, dependsOnPast, infer } = reader.node;
  const place = placeOfUse(reader, read);
  if (doubt?.kind === 'nothing found') {
    const fact = `This filter on \`${doubt.column}\` finds none of the partitions of ${table} that \`${writer}\` writes.`;
    return reportNewWarning(
      place,
      `${fact} Check the formats of both: a date function takes yyyy-MM-dd, and gives that.`,
      'date-format',
    );
  }
  const unquoted = (read.filters ?? []).flatMap(({ condition }) => findAll(condition, NUMBER));
  if (unquoted.some(([, template]) => /yyyy-mm/i.test(String(template)))) {
    const fact = `This compares ${table} with a date that has no quotes, which Spark takes for a subtraction.`;
    return reportNewWarning(place, `${fact} Put the parameter in quotes.`, 'date-format');
  }
  if (infer === false || depends.some(({ node }) => node === writer)) return;
  if (doubt?.kind === 'own fixed date') {
    const fact = `This reads one fixed \`${doubt.column}\` of ${table}, as the last run of \`${name}\` left it, so the result depends on the order of its runs.`;
    const remedy = 'Set `depends_on_past: true` to have each date wait for the one before.';
    return dependsOnPast ? undefined : reportNote(place, `${fact} ${remedy}`, 'unknown-partition');
  }
  const fact =
    doubt?.kind === 'unknown writer'
      ? `Which \`${doubt.column}\` of ${table} \`${writer}\` writes could not be worked out from its SQL`
      : `Which \`${doubt?.column}\` of ${table} this reads could not be worked out`;
  const effect = isOptional
    ? `does not wait for ${writer === name ? 'its own earlier dates' : `\`${writer}\``}`
    : `waits for the same day of \`${writer}\``;
  const example = `{ node: ${writer}, days: ${isOptional ? '-1' : '[-6, 0]'} }`;
  reportNote(
    place,
    `${fact}, so \`${name}\` ${effect}. If it reads other days, declare them in \`depends\`, as in \`${example}\`.`,
    'unknown-partition',
  );
}

function warnOfLaterDates(reader: Analysis, { read, supply: { table, writer }, survey }: Reading): void {
  const message =
    survey?.later === 'open'
      ? `This filter on ${table} has no upper bound, so a rerun also reads later dates, and gives another result. End it at the node's own date, as in \`<= '\${ds}'\`.`
      : `This reads partitions of ${table} that \`${writer}\` writes for a later period than this node's own. It does not wait for those, so what it finds depends on when it runs. Read up to its own date, or an earlier period.`;
  reportNewWarning(placeOfUse(reader, read), message, 'later-partition');
}
