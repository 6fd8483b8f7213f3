import type { Schedule } from '../calendar/schedule.ts';
import type { PartitionDependency } from './partitions/link.ts';

/** With none of `days`, `hours` and `partitions`, the child waits for the parent's slots of its own cycle. */
export interface Dependency {
  node: string;
  /** A window of bizdates relative to the child's: both ends included, neither above 0. */
  days?: readonly [from: number, to: number];
  /** A window of whole hours relative to the one in which the child's slot lies, in the same way. */
  hours?: readonly [from: number, to: number];
  /** Only on an inferred dependency: the tables that the node writes and its child reads. */
  via?: readonly string[];
  /** Only on an inferred dependency: the child waits for the slots whose partitions it reads. */
  partitions?: PartitionDependency;
}

/** What the graph needs to know of a node. */
export interface GraphNode {
  name: string;
  workflow: string;
  schedule: Schedule;
  depends: readonly Dependency[];
  dependsOnPast: boolean;
}

/** Whether a dependency takes in the child's own cycle. One that looks only at earlier ones closes no cycle. */
export function isSameDay({ days, hours, partitions }: Dependency): boolean {
  return ((days ?? hours)?.[1] ?? 0) === 0 && !partitions?.isEarlier;
}

/** The parent's bizdates, counted from the child's. Null is no limit. Undefined for the child's own cycle. */
export function daysOf({
  days,
  hours,
  partitions,
}: Dependency): readonly [from: number | null, to: number] | undefined {
  if (hours) return [Math.floor(hours[0] / 24), Math.ceil(hours[1] / 24) + 0];
  return partitions?.isPaired ? undefined : (days ?? partitions?.days);
}

/** Such as `day -1`, `days -6 to 0` or `hours -24 to -1`. Empty for the child's own cycle. */
export function describeWindow(dependency: Dependency): string {
  const hours = dependency.hours ?? dependency.partitions?.hours;
  const days = daysOf(dependency);
  if (!days) return '';
  const [[from, to], unit] = hours ? [hours, 'hour'] : [days, 'day'];
  if (from === null) return `${unit}s up to ${to}`;
  return from === to ? `${unit} ${from}` : `${unit}s ${from} to ${to}`;
}
