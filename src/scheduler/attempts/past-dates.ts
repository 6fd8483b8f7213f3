import { DAY, HOUR } from '../../base/duration.ts';
import { addDays } from '../../calendar/day.ts';
import { slotsOn } from '../../calendar/slots.ts';
import { clockTime } from '../../calendar/time.ts';
import type { PastDate } from '../../checks/check.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import type { Instance } from '../../store/instance.ts';
import type { Store } from '../../store/store.ts';

const DATES = 7;
/** Enough for seven dates of a monthly node. */
const MOST_DAYS_BACK = 220;

/** What a `change` check compares with: the last successful dates before this one, at the same time of day. */
export function pastDates(store: Store, node: NodeDefinition, { bizdate, scheduledAt }: Instance): PastDate[] {
  if (!('checks' in node) || !node.checks?.some((check) => check.kind === 'rows' && check.change !== undefined))
    return [];
  const isDaily = slotsOn(node.schedule, bizdate).length <= 1;
  const clock = (time: number) => clockTime(time, node.schedule.timezone, true);
  const past: PastDate[] = [];
  for (let back = 1; back <= MOST_DAYS_BACK && past.length < DATES; back++) {
    const day = addDays(bizdate, -back);
    const times = store.instances.timesOn(node.name, day);
    const isAlike = (time: number) =>
      Math.abs(scheduledAt - back * DAY - time) <= 2 * HOUR && clock(time) === clock(scheduledAt);
    const time = isDaily && times.length === 1 ? times[0] : times.find(isAlike);
    const earlier =
      time === undefined ? undefined : store.instances.at({ node: node.name, bizdate: day, scheduledAt: time });
    if (earlier?.phase !== 'success') continue;
    const attempt = store.attempts.ofInstance(earlier.id).at(-1);
    if (attempt) past.push({ rows: earlier.rows, checks: store.checks.ofAttempt(attempt.id) });
  }
  return past;
}
