// The slots at the other end of a dependency that names days, hours or partitions.
import { BoundedCache } from '../base/bounded-cache.ts';
import { HOUR } from '../base/duration.ts';
import { addDays, bizdateOf } from '../calendar/day.ts';
import type { Schedule } from '../calendar/schedule.ts';
import { offsetAt } from '../calendar/wall-clock.ts';
import type { Dependency } from './node.ts';
import { type PartitionRule, withoutNames } from './partitions/link.ts';
import { type Moment, Pairing } from './partitions/pairing.ts';
import { type SlotRange, wholeDays } from './slot-range.ts';

const byContent = new BoundedCache<string, Pairing>(1000);
const byRule = new WeakMap<PartitionRule, Pairing>();

/** `edge.node` is the other end, which has the schedule `other`. Undefined for a dependency within one cycle. */
export function rangesOf(
  { node, days, hours, partitions }: Dependency,
  slot: Moment,
  own: Schedule,
  other: Schedule | undefined,
  side: 'upstream' | 'downstream',
): SlotRange[] | undefined {
  const isUp = side === 'upstream';
  const window = days ?? hours;
  if (!window && !partitions) return undefined;
  const [from = 0, to = 0] = !window || isUp ? (window ?? []) : [-window[1], -window[0]];
  if (days) return [{ node, ...wholeDays(addDays(slot.bizdate, from), addDays(slot.bizdate, to)) }];
  if (!other) return [];
  if (partitions) {
    const pairs = isUp
      ? pairingOf(partitions, own, other).writersOf(slot)
      : pairingOf(partitions, other, own).readersOf(slot);
    return [
      ...pairs.awaited.map((span) => ({ node, ...span })),
      ...pairs.rewritten.map((span) => ({ node, ...span, isRewrite: true })),
    ];
  }
  // The hours are those of the child's clock, which may be half an hour off the parent's.
  const offset = offsetAt(slot.scheduledAt, (isUp ? own : other).timezone);
  const hour = Math.floor((slot.scheduledAt + offset) / HOUR) * HOUR - offset;
  const [since, until] = [hour + from * HOUR, hour + (to + 1) * HOUR - 1];
  return [{ node, from: bizdateOf(since, other.timezone), to: bizdateOf(until, other.timezone), since, until }];
}

/** Many nodes read in the same way, and share what has been worked out. */
function pairingOf(rule: PartitionRule, reader: Schedule, writer: Schedule): Pairing {
  const known = byRule.get(rule);
  if (known) return known;
  const key = JSON.stringify([withoutNames(rule), reader.cron, reader.timezone, writer.cron, writer.timezone]);
  const pairing = byContent.get(key, () => new Pairing(rule, reader, writer));
  byRule.set(rule, pairing);
  return pairing;
}
