// The partitions that a node reads and writes in given slots.

import { BoundedCache } from '../../base/bounded-cache.ts';
import { oneLine } from '../../base/terminal-text.ts';
import type { Day, Schedule } from '../../calendar/schedule.ts';
import { slotsAfter } from '../../calendar/slots.ts';
import { type Link, NAME_COLUMN } from '../../graph/partitions/link.ts';
import { partitionsAt, type Row, settingAt } from '../../graph/partitions/output.ts';
import { type Moment, Pairing, slotsIn, timeOf } from '../../graph/partitions/pairing.ts';
import type { Slot } from '../../graph/slot-graph.ts';
import { FIRST_DAY } from '../../graph/slot-range.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { tableRolesOf } from '../../project/analysis/table-roles.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import { Catalog } from '../../project/dependencies/catalog.ts';
import { analyzeNodes, needsOf } from '../../project/dependencies/infer.ts';
import type { Need } from '../../project/dependencies/need.ts';
import { coversSlotDay } from '../../project/dependencies/readings.ts';
import { isKnown, lowOf } from '../../sql/partitions/evaluate.ts';
import { textOf } from '../../sql/partitions/values.ts';
import type { PartitionValues } from '../../sql/partitions/written.ts';
import type { Outline } from '../../store/outline.ts';

/** By column. */
type Partition = Record<string, string>;

/** Both ends are included. With no `from`, it starts at the oldest partition. */
interface PartitionRange {
  from: Partition | null;
  to: Partition;
}

export interface PartitionUse {
  table: string;
  /** Null where it is the whole table, or could not be worked out. */
  partitions: PartitionRange[] | null;
}

export interface PartitionRead extends PartitionUse {
  /** The node that writes them. */
  node: string;
  /** That node's bizdates, range by range. */
  bizdates: { from: Day | null; to: Day }[] | null;
}

/** What one node's SQL comes to among some others. */
export class PartitionReport {
  readonly #node: NodeDefinition;
  readonly #schedules: Map<string, Schedule>;
  readonly #needs: Need[];
  readonly #outputs: { table: string; all: PartitionValues[] }[];
  readonly #coversSlotDay: boolean;

  /** `nodes` holds it and at least its parents. */
  constructor(node: NodeDefinition, nodes: readonly NodeDefinition[]) {
    const scripts = analyzeNodes(nodes);
    const catalog = new Catalog(scripts);
    const script = scripts.get(node.name);
    const roles = script ? [script, script.paths].flatMap((uses) => [...tableRolesOf(uses, {})]) : [];
    this.#node = node;
    this.#schedules = new Map(nodes.map(({ name, schedule }) => [name, schedule]));
    this.#needs = needsOf(nodes, scripts, catalog).get(node.name) ?? [];
    this.#outputs = roles
      .filter(([, { gives }]) => gives === 'rows' || gives === 'partitions')
      .map(([table]) => ({ table, all: catalog.partitionsOf(node.name, table) }));
    this.#coversSlotDay = script !== undefined && coversSlotDay(node, script, catalog);
  }

  reads(slots: readonly Moment[]): PartitionRead[] {
    return this.#needs.flatMap(({ writer, readings }) =>
      [...Map.groupBy(readings, ({ supply }) => supply.table)].flatMap(([table, own]): PartitionRead[] => {
        const links = own.flatMap(({ link }) => link ?? []);
        const whole = own.some(({ link, supply }) => !link && !supply.isOptional)
          ? [{ table, node: writer, partitions: null, bizdates: null }]
          : [];
        const found = links.length > 0 ? this.#rangesRead(writer, links, slots) : [];
        const dated = {
          table,
          node: writer,
          partitions: found.map(({ range }) => range),
          bizdates: found.map(({ days }) => days),
        };
        return found.length > 0 ? [...whole, dated] : whole;
      }),
    );
  }

  writes(slots: readonly Moment[]): PartitionUse[] {
    return this.#outputs.map(({ table, all }) => {
      const ranges = all.flatMap(
        (values) => rangeOf(slots.flatMap((slot) => rowsAt(values, slot, this.#node.schedule))) ?? [],
      );
      return { table, partitions: ranges.length === all.length ? ranges : null };
    });
  }

  #rangesRead(node: string, links: Link[], readers: readonly Moment[]) {
    const schedule = this.#schedules.get(node) ?? this.#node.schedule;
    const rule = {
      links,
      ...(node === this.#node.name && { runs: 'earlier' as const }),
      ...(this.#coversSlotDay && { coversSlotDay: true as const }),
    };
    const pairing = new Pairing(rule, this.#node.schedule, schedule);
    const runs = readers
      .flatMap((reader) => pairing.writersOf(reader).awaited)
      .flatMap((span) => {
        const [last] = slotsIn(schedule, [span], -1).take(1);
        const [first] = span.from === FIRST_DAY ? [] : slotsIn(schedule, [span], 1).take(1);
        return last ? { first, last } : [];
      });
    const rowsRead = (writer: Moment | undefined) =>
      links.flatMap((link) =>
        link.partitions
          .flatMap((values) => (writer ? rowsAt(values, writer, schedule) : []))
          .filter((row) => readers.some((reader) => pairing.reads(link, reader, row))),
      );
    return joined(runs, schedule).flatMap(({ first, last }) => {
      const range = rangeOf([...rowsRead(first), ...rowsRead(last)]);
      return range
        ? { range: first ? range : { ...range, from: null }, days: { from: first?.bizdate ?? null, to: last.bizdate } }
        : [];
    });
  }
}

const deployedReports = new WeakMap<Outline, BoundedCache<string, PartitionReport>>();

/** It reads the SQL of the node's parents and theirs, and not that of the whole project. */
export function deployedPartitions({ project, graph, store }: Snapshot, name: string): PartitionReport | undefined {
  const outline = graph.find(name);
  if (outline?.type !== 'sql' && !outline?.namesTables) return undefined;
  const known = deployedReports.get(project) ?? new BoundedCache<string, PartitionReport>(20);
  deployedReports.set(project, known);
  return known.get(name, () => {
    const withParents = (names: string[]) =>
      names.flatMap((each) => [each, ...graph.named(each).depends.map(({ node }) => node)]);
    const nodes = [...new Set(withParents(withParents([name])))].map((each) =>
      store.versions.definition(graph.named(each)),
    );
    return new PartitionReport(store.versions.definition(outline), nodes);
  });
}

/** `dwd_orders, dt 03-04 to 03-10`. A date in the year of `bizdate` is given without it. */
function describeUse({ table, partitions }: PartitionUse, bizdate: Day): string {
  const short = (value = '') =>
    /^\d{4}-\d\d-\d\d$/.test(value) && value.startsWith(bizdate.slice(0, 4)) ? value.slice(5) : value;
  const ranges = (partitions ?? []).map(({ from, to }) => {
    const columns = Object.keys(to);
    const firstMoving = from ? columns.findIndex((name) => from[name] !== to[name]) : 0;
    const [fixed, moving] =
      firstMoving < 0 ? [columns, []] : [columns.slice(0, firstMoving), columns.slice(firstMoving)];
    const end = (partition: Partition) => moving.map((name) => short(partition[name])).join('/');
    const span = moving.length > 0 ? [`${moving.join('/')} ${from ? `${end(from)} to` : 'up to'} ${end(to)}`] : [];
    return [...fixed.map((name) => `${name} ${short(to[name])}`), ...span].join(', ');
  });
  return oneLine([table, [...new Set(ranges)].join(' and ')].filter(Boolean).join(', '), 400);
}

/** The tables, each with its partitions where those are known. A table behind a view is added. */
export function withPartitions(tables: readonly string[], uses: readonly PartitionUse[], bizdate: Day): string[] {
  const known = uses.filter(({ partitions }) => partitions);
  const rest = tables.filter((table) => !known.some((use) => use.table === table));
  return [...new Set([...rest, ...known.map((use) => describeUse(use, bizdate))])].sort();
}

/** Each read whose partitions are known, in words. */
export function describeReads(snapshot: Snapshot, slot: Slot): string[] {
  const reads = deployedPartitions(snapshot, slot.node)?.reads([slot]) ?? [];
  return [...new Set(reads.filter(({ partitions }) => partitions).map((read) => describeUse(read, slot.bizdate)))];
}

function rowsAt(values: PartitionValues, slot: Moment, schedule: Schedule): Row[] {
  return [...partitionsAt(values, settingAt(schedule, timeOf(slot, schedule)))].map(({ row }) => row).reverse();
}

/** Undefined if no value is known. */
function rangeOf(rows: readonly Row[]): PartitionRange | undefined {
  const partitions = rows.map((row) => {
    const known = Object.entries(row).flatMap(([name, value]) =>
      isKnown(value) ? [[name === NAME_COLUMN ? 'name' : name, textOf(lowOf(value)) ?? '']] : [],
    );
    return Object.fromEntries(known) as Partition;
  });
  const sorted = partitions.sort((a, b) =>
    Object.values(a).join().localeCompare(Object.values(b).join(), 'en', { numeric: true }),
  );
  const [from, to] = [sorted[0], sorted.at(-1)];
  return from && to && Object.keys(to).length > 0 ? { from, to } : undefined;
}

/** Runs of slots that touch or overlap become one. One with no `first` has no start. */
function joined(runs: { first: Moment | undefined; last: Moment }[], schedule: Schedule) {
  const all: typeof runs = [];
  for (const run of runs.toSorted((a, b) => (a.first?.scheduledAt ?? 0) - (b.first?.scheduledAt ?? 0))) {
    const previous = all.at(-1);
    const [next = 0] = previous ? slotsAfter(schedule, previous.last.scheduledAt).take(1) : [];
    if (!previous || (run.first && run.first.scheduledAt > next)) all.push({ ...run });
    else if (run.last.scheduledAt > previous.last.scheduledAt) previous.last = run.last;
  }
  return all;
}
