import { replaceDates } from '../../calendar/date-template.ts';
import { addDays } from '../../calendar/day.ts';
import { slotsPerDay } from '../../calendar/slots.ts';
import { Graph } from '../../graph/graph.ts';
import { type Dependency, describeWindow, type GraphNode, isSameDay } from '../../graph/node.ts';
import { sampleSlots } from '../../graph/partitions/survey.ts';
import { NO_HISTORY, SlotGraph } from '../../graph/slot-graph.ts';
import { SlotMap } from '../../graph/slot-map.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import { contains, type Formula, type Operation } from '../../sql/partitions/formula.ts';
import { type Analysis, placeOfUse } from '../analysis/analysis.ts';
import { throughViews } from '../analysis/node-tables.ts';
import { type Lineup, waitsFor } from '../dependencies/lineup.ts';
import type { Need } from '../dependencies/need.ts';
import { isPlain } from '../dependencies/readings.ts';
import { MAX_DAYS_BACK } from '../schema.ts';
import { reportNewWarning, reportWarning } from '../source/source.ts';

const RULE = 'dependency-mismatch';
const DAYS_COMPARED = 40;

/** Warns where what a node waits for differs from what it reads. */
export function warnOfMismatches(lineup: Lineup): void {
  for (const [name, child] of lineup.analyses) {
    warnOfUnreadParents(lineup, child);
    for (const need of lineup.needs.get(name) ?? []) {
      const declared = child.node.depends.filter(({ node }) => node === need.writer);
      if (declared.length === 0) {
        if (child.node.infer === false && !need.isOptional) warnOfUnawaitedWriter(lineup, child, need);
        continue;
      }
      if (!need.isOptional && !declared.some(isSameDay)) warnOfSameDayRead(lineup, child, need);
      if (child.hidesTables === undefined) warnOfUnawaitedPartitions(lineup, child, need, declared);
    }
  }
}

function warnOfUnreadParents({ declared, analyses, views }: Lineup, child: Analysis): void {
  const { node, draft, uses, hidesTables } = child;
  // A dependency in `defaults` is a gate for the whole workflow, and files may come from any node.
  if (node.type !== 'sql' || !draft.own.depends || uses.reads.length === 0 || hidesTables) return;
  if (uses.writes.some(({ location }) => location) || uses.paths.reads.length > 0) return;
  const named = [...uses.reads, ...uses.writes].map(({ table }) => table);
  const used = new Set([...throughViews(named, views)].map(familyOf));
  for (const { dependency, place } of declared.get(node.name) ?? []) {
    const parent = analyses.get(dependency.node);
    const writes = parent && !parent.hidesTables ? parent.uses.writes : [];
    const output = writes.findLast(({ kind }) => kind !== 'create' && kind !== 'alter' && kind !== 'drop');
    if (!output || writes.some(({ table }) => used.has(familyOf(table)))) continue;
    const fact = `\`${node.name}\` reads no table of \`${dependency.node}\`, which writes ${output.table}.`;
    reportWarning(place, `${fact} Drop the dependency, or check the table names.`, RULE);
  }
}

/** The same for a table in any database and of any date: `dw.log_20260101` and `log_20251231`. */
function familyOf(table: TableName): string {
  return replaceDates(table, '0000')
    .replace(/^.*\./, '')
    .replace(/\d{4}[\d_]*/g, '#');
}

function warnOfSameDayRead(lineup: Lineup, child: Analysis, { writer, readings }: Need): void {
  const reader = child.node.name;
  const found = readings.find(({ survey }) => survey?.dependency?.isPaired);
  if (!found?.link || waitsFor(lineup, reader, writer)) return;
  const fact = `This reads the same day's partition of ${found.supply.table}, but \`${reader}\` waits only for earlier days of \`${writer}\`.`;
  // Waiting for a node that itself waits for this one would be a cycle.
  const remedy = waitsFor(lineup, writer, reader)
    ? 'Read an earlier day.'
    : `Add \`${writer}\` to its \`depends\` without \`days\`, or read an earlier day.`;
  const report =
    isPlain(found.link) && found.read.filters?.every(({ isDirect }) => isDirect) ? reportWarning : reportNewWarning;
  report(placeOfUse(child, found.read), `${fact} ${remedy}`, RULE);
}

function warnOfUnawaitedWriter(
  lineup: Lineup,
  child: Analysis,
  { writer, readings: [first], dependencies }: Need,
): void {
  const reader = child.node.name;
  if (!first || dependencies.length === 0) return;
  // A writer that runs afterwards is what `infer: false` is for.
  if (waitsFor(lineup, reader, writer, () => true) || waitsFor(lineup, writer, reader)) return;
  const fact = `\`${writer}\` writes ${first.supply.table}, and \`${reader}\` does not wait for it.`;
  const remedy = dependencies.some(({ partitions }) => partitions) ? 'Remove' : 'Add it to `depends`, or remove';
  reportWarning(placeOfUse(child, first.read), `${fact} ${remedy} \`infer: false\`.`, RULE);
}

function warnOfUnawaitedPartitions(lineup: Lineup, child: Analysis, need: Need, declared: readonly Dependency[]): void {
  const [reader, writer] = [child.node, lineup.nodes.get(need.writer)];
  const inferred = need.dependencies.find(({ partitions }) => partitions);
  const found = need.readings.find(
    ({ survey }) => survey?.dependency && (!survey.dependency.isPaired || survey.dependency.hasRewrites),
  );
  if (!writer || !inferred?.partitions || !found) return;
  if (writer.name !== reader.name && isSameDay(inferred) && waitsFor(lineup, writer.name, reader.name)) return;
  // `days: 0` says that the same day is enough.
  if (declared.every(({ days }) => days?.[0] === 0)) return;
  const isLate = inferred.partitions.hasRewrites;
  if (!isLate && covers(reader, writer, declared, inferred)) return;

  const { table } = found.supply;
  const [from, to] = inferred.partitions.days;
  const removal = `remove \`${writer.name}\` from its \`depends\`${reader.infer === false ? ', and `infer: false` too' : ''}`;
  const isInDays =
    !isLate &&
    from !== null &&
    from >= -MAX_DAYS_BACK &&
    to <= 0 &&
    [reader, writer].every(({ schedule }) => slotsPerDay(schedule.cron) <= 1);
  const window = from === to ? to : `[${from}, ${to}]`;
  const place = placeOfUse(child, found.read);
  const isDirect = found.read.table === table && found.read.filters?.every((filter) => filter.isDirect);
  if (isInDays && from < to && declared.every(({ days, hours }) => !days && !hours)) {
    const fact = `This reads several days of ${table}, but \`${reader.name}\` waits only for the same day of \`${writer.name}\`, and is not made stale by the others.`;
    const report =
      isDirect && !need.isOptional && isSimpleWindow(found.link?.filter) ? reportWarning : reportNewWarning;
    return report(place, `${fact} Add \`{ node: ${writer.name}, days: ${window} }\` to its \`depends\`.`, RULE);
  }
  const fact = isLate
    ? `Later runs of \`${writer.name}\` rewrite what this reads of ${table}, and a declared dependency is not made stale by them.`
    : `This reads what \`${writer.name}\` writes to ${table} in ${describeWindow(inferred)}, and \`${reader.name}\` does not wait for all of that.`;
  const addition = isInDays ? `, or add \`{ node: ${writer.name}, days: ${window} }\`` : '';
  reportNewWarning(place, `${fact} To wait for just what it reads, ${removal}${addition}.`, RULE);
}

/** The first release knew only bounds that are a parameter or a `date_sub` of one, and a month by LIKE. */
function isSimpleWindow(filter: Formula = true): boolean {
  const isSimple = ([operator]: Operation) => /^(?:and|[<>]=?|=|date_sub|left|length|@\w+)$/.test(operator);
  return !contains(filter, (part) => !isSimple(part));
}

/** Whether, on sample dates, the declared dependencies take in every slot that the inferred one does. */
function covers(reader: GraphNode, writer: GraphNode, declared: readonly Dependency[], inferred: Dependency): boolean {
  const slotsWith = (depends: readonly Dependency[]) => {
    const nodes = [
      { ...writer, depends: [] },
      { ...reader, name: '', depends, dependsOnPast: false },
    ];
    return new SlotGraph(new Graph('', nodes), NO_HISTORY);
  };
  const [awaited, needed] = [slotsWith(declared), slotsWith([inferred])];
  return sampleSlots(reader.schedule).every((sample) => {
    const [slot, since] = [{ node: '', ...sample }, addDays(sample.bizdate, -DAYS_COMPARED)];
    const known = SlotMap.of(awaited.upstreamOf(slot, since));
    return needed.upstreamOf(slot, since).every((parent) => known.get(parent));
  });
}
