// Finds the slots of a schedule that pass a test, by halving. The test can judge a whole stretch of time at once, so
// ten years take some dozens of tests and not thousands.
import { DAY } from '../../base/duration.ts';
import { dayShownBy, midnightOf } from '../../calendar/day.ts';
import type { Day, Schedule } from '../../calendar/schedule.ts';
import { slotsOn, slotsPerDay } from '../../calendar/slots.ts';
import { offsetAt, type WallClock } from '../../calendar/wall-clock.ts';
import { FIRST_DAY, LAST_DAY, type SlotSpan, wholeDays } from '../slot-range.ts';

/** True if every slot between two times passes, false if none does, and undefined if some may. */
export type Test = (from: number, to: number) => boolean | undefined;

/** Fifteen years. What still passes at this distance is taken to go on for ever. */
export const HORIZON_DAYS = 5500;
/** A filter such as `hh = '23'` has no long stretches. After this many tests, a stretch is judged by three of its days. */
const MOST_TESTS = 3000;

/** Neighbouring slots that pass. They run from `first` to `last`, which are the midnights of bizdates. */
interface Piece {
  first: WallClock;
  last: WallClock;
  since?: number;
  until?: number;
}

/** In order. It looks as far as `reach` from a bizdate, and leaves an end open only at the horizon. */
export function findSlots(schedule: Schedule, around: Day, reach: readonly [number, number], test: Test): SlotSpan[] {
  const middle = midnightOf(around);
  const [first, last] = [middle + reach[0] * DAY, middle + reach[1] * DAY];
  const pieces = [
    ...new Search(schedule, test, -1).run(first, Math.min(middle, last)),
    ...new Search(schedule, test, 1).run(Math.max(middle + DAY, first), last),
  ];
  return merged(pieces).map((piece) => {
    const span = wholeDays(
      piece.first <= middle - HORIZON_DAYS * DAY ? FIRST_DAY : dayShownBy(piece.first),
      piece.last >= middle + HORIZON_DAYS * DAY ? LAST_DAY : dayShownBy(piece.last),
    );
    return { ...span, since: piece.since ?? span.since, until: piece.until ?? span.until };
  });
}

class Search {
  readonly #schedule: Schedule;
  readonly #test: Test;
  /** The nearest days are looked at first, so that they are exact even if the tests run out. */
  readonly #direction: 1 | -1;
  #testsLeft = MOST_TESTS;

  constructor(schedule: Schedule, test: Test, direction: 1 | -1) {
    this.#schedule = schedule;
    this.#test = test;
    this.#direction = direction;
  }

  run(first: WallClock, last: WallClock): Piece[] {
    if (first > last) return [];
    const verdict = this.#test(this.#startOf(first), this.#startOf(last + DAY) - 1);
    if (verdict === false) return [];
    if (verdict) return [{ first, last }];
    if (first === last) return this.#within(first);
    const split = roundestDay(first + DAY, last);
    if (this.#testsLeft-- <= 0)
      return [first, split, last].some((day) => this.#within(day).length > 0) ? [{ first, last }] : [];
    if (this.#direction > 0) return [...this.run(first, split - DAY), ...this.run(split, last)];
    const later = this.run(split, last);
    return [...this.run(first, split - DAY), ...later];
  }

  #within(midnight: WallClock): Piece[] {
    const times = slotsOn(this.#schedule, dayShownBy(midnight));
    const passes = times.map((time) => this.#test(time, time) !== false);
    this.#testsLeft -= times.length;
    const day = { first: midnight, last: midnight };
    if (slotsPerDay(this.#schedule.cron) <= 1) return passes[0] ? [day] : [];
    return times.flatMap((time, index) => {
      if (!passes[index] || passes[index - 1]) return [];
      const end = passes.indexOf(false, index);
      return { ...day, since: index > 0 ? time : undefined, until: end < 0 ? undefined : times[end - 1] };
    });
  }

  /** When the day on which a bizdate's slots fall begins. */
  #startOf(midnight: WallClock): number {
    const wall = midnight + DAY;
    const { timezone } = this.#schedule;
    return wall - offsetAt(wall - offsetAt(wall, timezone), timezone);
  }
}

/** The first day of a year or else of a month, if there is one, since a filter on `month` is steady between those. */
function roundestDay(first: WallClock, last: WallClock): WallClock {
  const middle = new Date(first + Math.floor((last - first) / DAY / 2) * DAY);
  const [year, month] = [middle.getUTCFullYear(), middle.getUTCMonth()];
  const round = [Date.UTC(year, 0), Date.UTC(year + 1, 0), Date.UTC(year, month), Date.UTC(year, month + 1)];
  return round.find((day) => day >= first && day <= last) ?? middle.getTime();
}

function merged(pieces: readonly Piece[]): Piece[] {
  const all: Piece[] = [];
  for (const piece of pieces) {
    const last = all.at(-1);
    const isNext = last && last.last + DAY === piece.first && last.until === undefined && piece.since === undefined;
    if (isNext) Object.assign(last, { last: piece.last, until: piece.until });
    else all.push({ ...piece });
  }
  return all;
}
