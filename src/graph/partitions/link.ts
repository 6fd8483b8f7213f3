// Versions store these as JSON, so a field's meaning never changes.
import type { Formula } from '../../sql/partitions/formula.ts';
import type { PartitionValues } from '../../sql/partitions/written.ts';

/** The column that stands for the name of a table or a path that has a date in it. */
export const NAME_COLUMN = '@name';

/** What a child reads of a table, and what each slot of its parent writes there. */
export interface Link {
  table: string;
  /** On the partition's columns, with the dates of the child's slot. */
  filter: Formula;
  /** With the dates of the parent's slot. */
  partitions: PartitionValues[];
}

/**
 * Which of the parent's runs can count. In a loop of dependencies, not all may: `earlier` runs cover an earlier period
 * than the child's, and runs `so far` no later one. `first writes` adds a later run that is the first to write a
 * partition of the child's period. By default later runs that write such a partition again count too.
 */
export type Runs = 'earlier' | 'so far' | 'first writes';

export interface PartitionRule {
  links: Link[];
  runs?: Runs;
  /** The child writes the day on which it runs, so its period ends a day after its bizdate. */
  coversSlotDay?: true;
  /** As found on sample dates. Only its first and last day can matter, give or take a year. */
  days?: readonly [from: number | null, to: number];
  /** Later runs write again what it reads, as found on sample dates. */
  hasRewrites?: true;
}

/** A rule, and what it came to on sample dates. That serves for order and display; a slot is always worked out. */
export interface PartitionDependency extends PartitionRule {
  days: readonly [from: number | null, to: number];
  /** In place of `days` for people, where the parent runs several times a day. */
  hours?: readonly [from: number, to: number];
  /** It waits for the same slots as a plain dependency would. */
  isPaired?: true;
  /** It waits only for runs that cover an earlier period. */
  isEarlier?: true;
}

/** With numbers for the tables' names, so that nodes which read in the same way have equal rules. */
export function withoutNames(rule: PartitionRule): PartitionRule {
  const tables = rule.links.map(({ table }) => table);
  return { ...rule, links: rule.links.map((link) => ({ ...link, table: String(tables.indexOf(link.table)) })) };
}
