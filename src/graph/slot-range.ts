import { earlierDay, laterDay } from '../calendar/day.ts';
import type { Day } from '../calendar/schedule.ts';

/** The slots of the bizdates `from` to `to` that lie between two times. All four ends are included. */
export interface SlotSpan {
  from: Day;
  to: Day;
  since: number;
  until: number;
}

/** Some slots of one node. It stays one value however many they are. */
export interface SlotRange extends SlotSpan {
  node: string;
  /** They belong to a later period and write a partition again, so they matter only once they exist. */
  isRewrite?: boolean;
}

/** Ends that stand for no limit. They sort before and after every day. */
export const FIRST_DAY = '';
export const LAST_DAY = '~';

export function wholeDays(from: Day, to: Day): SlotSpan {
  return { from, to, since: Number.MIN_SAFE_INTEGER, until: Number.MAX_SAFE_INTEGER };
}

export function rangeOf({
  node,
  bizdate,
  scheduledAt,
}: {
  node: string;
  bizdate: Day;
  scheduledAt: number;
}): SlotRange {
  return { node, from: bizdate, to: bizdate, since: scheduledAt, until: scheduledAt };
}

export function overlap(a: SlotSpan, b: SlotSpan): SlotSpan | undefined {
  const [from, to] = [laterDay(a.from, b.from), earlierDay(a.to, b.to)];
  const [since, until] = [Math.max(a.since, b.since), Math.min(a.until, b.until)];
  return from <= to && since <= until ? { from, to, since, until } : undefined;
}

export function covers({ from, to, since, until }: SlotSpan, bizdate: Day, time: number): boolean {
  return bizdate >= from && bizdate <= to && time >= since && time <= until;
}
