// The partitions that one slot writes, as values.
import { lastPassing } from '../../base/sorted.ts';
import type { Schedule } from '../../calendar/schedule.ts';
import { evaluate, highOf, isKnown, isRange, lowOf, type Result, type Setting } from '../../sql/partitions/evaluate.ts';
import { type Formula, findAll, isSame, replace, SPAN, templatesIn } from '../../sql/partitions/formula.ts';
import { type Period, periodOf, stepped } from '../../sql/partitions/period.ts';
import { rankOf, textOf, typeOf } from '../../sql/partitions/values.ts';
import type { PartitionValues } from '../../sql/partitions/written.ts';

export type Row = Record<string, Result>;

export interface Partition {
  row: Row;
  /** The values that change with the slot. */
  dated: Row;
}

/** A node that rewrites all its history has no oldest partition to speak of. */
const MOST_PARTITIONS = 400;
/** Fifteen years of hours. */
const LONGEST_JUMP = 135_000;

export function settingAt({ timezone }: Schedule, from: number, to = from): Setting {
  return { from, to, timezone };
}

/** Each value may be a range, of several slots or of a span. */
export function rowOf(values: PartitionValues, setting: Setting): Row {
  const row: Row = {};
  for (const name in values) row[name] = evaluate(values[name] ?? null, setting);
  return row;
}

/** One at a time, newest first. From the first that `isSkipped`, it jumps over all such, which must lie together. */
export function* partitionsAt(
  values: PartitionValues,
  setting: Setting,
  isSkipped: (partition: Partition) => boolean = () => false,
): Generator<Partition> {
  const [span] = Object.values(values).flatMap((value) => findAll(value, SPAN));
  const range = span && evaluate(span, setting);
  if (!isRange(range)) return yield partitionOf(values, rowOf(values, setting));
  const at = (index: number) => {
    const value = index === 0 ? range.high : stepped(range.high, -index);
    if (!isKnown(value) || rankOf(value) < rankOf(range.low)) return undefined;
    const constant: Formula = [typeOf(value), textOf(value) ?? null];
    const fixed = Object.entries(values).map(([name, each]) => [
      name,
      replace(each, (part) => (isSame(part, span) ? constant : undefined)),
    ]);
    return partitionOf(values, rowOf(Object.fromEntries(fixed), setting));
  };
  for (let [index, count] = [0, 0]; count < MOST_PARTITIONS; index++, count++) {
    const partition = at(index);
    if (!partition) return;
    if (!isSkipped(partition)) yield partition;
    else
      index += lastPassing(LONGEST_JUMP, (more) => {
        const other = at(index + more);
        return other !== undefined && isSkipped(other);
      });
  }
}

/** Whether a slot that writes `row` writes this partition too. */
export function includes(row: Row, partition: Row): boolean {
  return Object.entries(partition).every(([name, value]) => {
    const other = row[name];
    if (!isKnown(value) || !isKnown(other)) return true;
    return rankOf(lowOf(other)) <= rankOf(lowOf(value)) && rankOf(highOf(value)) <= rankOf(highOf(other));
  });
}

/** Undefined where its values spell no time, as a week's number does. */
export function periodOfPartition({ dated }: Partition): Period | undefined {
  const values = Object.values(dated).filter(isKnown).map(lowOf);
  return periodOf(values);
}

function partitionOf(values: PartitionValues, row: Row): Partition {
  return {
    row,
    dated: Object.fromEntries(Object.entries(row).filter(([name]) => templatesIn(values[name] ?? null).length > 0)),
  };
}
