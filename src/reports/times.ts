import { dayOf } from '../calendar/day.ts';
import { clockTime, isoTime } from '../calendar/time.ts';

/** For JSON: when something happened or is tried again, to the millisecond. Slots and deadlines have whole seconds. */
export function momentJson(at: number | null | undefined, timezone: string): string | null {
  return at === null || at === undefined ? null : isoTime(at, timezone, 'milliseconds');
}

/** For people: `2015-05-18 00:30`. */
export function dayAndTime(at: number, timezone: string, { seconds = false } = {}): string {
  return `${dayOf(at, timezone)} ${clockTime(at, timezone, seconds)}`;
}
