import { NEVER } from '../../base/duration.ts';
import type { Day } from '../../calendar/schedule.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import type { Backfill } from '../../store/backfills.ts';
import type { Instance } from '../../store/instance.ts';
import { type Refill, ScratchTurns } from '../scratch/turns.ts';
import { bestFirst } from './best-first.ts';
import { Capacity } from './capacity.ts';
import { isInScope, type Scope } from './scope.ts';
import { ownWait, type Wait } from './wait.ts';

export interface Decision {
  /** Best first. */
  start: Instance[];
  /** A reader whose scratch table must be rebuilt before anything more is decided. */
  refill?: { reader: Instance; wait: Refill };
  /** By id: those that need no further look until another instance succeeds. */
  park: Map<number, number>;
  /** By id: those that lack only their input, which is to be looked for. */
  lookFor: Set<number>;
  /** When the clock alone will change the decision. */
  wakeAt: number;
}

/** What to start now. It reads the snapshot and changes nothing. */
export function decide(snapshot: Snapshot, scope?: Scope): Decision {
  return new Decider(snapshot, scope).decide();
}

/** Why any waiting instance waits, by the same rules. Undefined: it would start now. */
export function explainer(snapshot: Snapshot): (instance: Instance) => Wait | undefined {
  const decider = new Decider(snapshot);
  return (instance) => decider.explain(instance);
}

class Decider {
  readonly #snapshot: Snapshot;
  readonly #scope: Scope | undefined;
  readonly #capacity: Capacity;
  readonly #scratch: ScratchTurns;
  readonly #datesInFlight = new Map<number, Day[]>();
  readonly #decision: Decision = { start: [], park: new Map(), lookFor: new Set(), wakeAt: NEVER };
  #waitsInLine: Map<number, Wait> | undefined;

  constructor(snapshot: Snapshot, scope?: Scope) {
    this.#snapshot = snapshot;
    this.#scope = scope;
    this.#capacity = new Capacity(snapshot);
    this.#scratch = new ScratchTurns(snapshot, scope);
  }

  decide(onWait?: (instance: Instance, wait: Wait) => void): Decision {
    for (const instance of bestFirst(this.#lanes())) {
      // Virtual nodes come first and need no slot, so nothing past this one can start.
      if (this.#capacity.isFull && instance.urgency > 0) break;
      // They end at once, and what they free may have a better claim to a slot: that is for the next decision.
      if (this.#decision.start[0]?.urgency === 0 && instance.urgency > 0) break;
      if (!this.#isReady(instance)) continue;

      const wait = this.#scratch.waitFor(instance) ?? this.#capacity.admit(instance);
      if (wait?.for === 'refill') return { ...this.#decision, refill: { reader: instance, wait } };
      if (wait) onWait?.(instance, wait);
      else this.#decision.start.push(instance);
    }
    this.#noteWaitsForInput();
    return this.#decision;
  }

  /** A wait for input takes no slot, so it begins even while they are full. */
  #noteWaitsForInput(): void {
    if (!this.#capacity.isFull) return;
    const nodes = this.#snapshot.graph.nodes.filter(({ waitsForInput }) => waitsForInput).map(({ name }) => name);
    if (nodes.length > 0)
      for (const instance of this.#snapshot.store.queue.notYetWatched(nodes)) this.#isReady(instance);
  }

  explain(instance: Instance): Wait | undefined {
    const backfill = instance.lane > 0 ? this.#snapshot.store.backfills.byId(instance.lane) : undefined;
    if (backfill?.switch === 'paused') return { for: 'resume', backfillId: backfill.id };
    const wait = ownWait(this.#snapshot, instance);
    if (wait && (wait.for !== 'input' || wait.record)) return wait;
    // Its input is first looked for when its date could have a place.
    if (backfill && !this.#inFlight(backfill).includes(instance.bizdate)) {
      if (!wait || this.#inFlight(backfill).length >= backfill.parallel)
        return { for: 'date', backfillId: backfill.id };
    }
    return wait ?? this.#scratch.waitFor(instance) ?? this.#capacity.waitFor(instance) ?? this.#waitInLine(instance);
  }

  /** Only a whole decision shows who stands behind whom. */
  #waitInLine(instance: Instance): Wait | undefined {
    if (!this.#waitsInLine) {
      const waits = new Map<number, Wait>();
      new Decider(this.#snapshot).decide(({ id }, wait) => 'isInLine' in wait && wait.isInLine && waits.set(id, wait));
      this.#waitsInLine = waits;
    }
    return this.#waitsInLine.get(instance.id);
  }

  /** The main queue, and a queue for each date that a backfill has in flight. */
  #lanes(): Iterator<Instance>[] {
    const { queue, backfills } = this.#snapshot.store;
    const lanes = [queue.main()];
    for (const id of queue.backfillIds()) {
      const backfill = backfills.byId(id);
      if (!backfill || backfill.switch === 'paused' || this.#scope?.backfillIds.has(id) === false) continue;
      lanes.push(...this.#inFlight(backfill).map((bizdate) => queue.ofBackfill(id, bizdate)));
    }
    return lanes;
  }

  /** The dates that are running, then the first that have something ready. One that is held up takes no place. */
  #inFlight(backfill: Backfill): Day[] {
    const known = this.#datesInFlight.get(backfill.id);
    if (known) return known;
    const running = this.#capacity.running.filter(({ lane }) => lane === backfill.id).map(({ bizdate }) => bizdate);
    const isReady = (instance: Instance) => this.#isReady(instance);
    const hasTurn = (instance: Instance) => isReady(instance) && this.#scratch.waitFor(instance)?.for !== 'scratch';

    let dates = this.#fillWindow(backfill, running, isReady);
    // If every date in flight waits for a scratch table, the date that holds it must get a place.
    const { queue } = this.#snapshot.store;
    if (running.length === 0 && !dates.some((bizdate) => queue.ofBackfill(backfill.id, bizdate).some(hasTurn))) {
      dates = this.#fillWindow(backfill, running, hasTurn);
    }
    this.#datesInFlight.set(backfill.id, dates);
    return dates;
  }

  #fillWindow({ id, parallel, reverse }: Backfill, running: Day[], canMove: (instance: Instance) => boolean): Day[] {
    const { queue } = this.#snapshot.store;
    const dates = new Set(running);
    for (const bizdate of queue.datesOfBackfill(id, reverse)) {
      if (dates.size >= parallel) break;
      if (!dates.has(bizdate) && queue.ofBackfill(id, bizdate).some(canMove)) dates.add(bizdate);
    }
    return reverse ? [...dates].sort().reverse() : [...dates].sort();
  }

  /** For one that is not, notes when to look at it again. */
  #isReady(instance: Instance): boolean {
    if (!isInScope(this.#scope, instance)) return false;
    const wait = ownWait(this.#snapshot, instance);
    if (wait && 'until' in wait) this.#decision.wakeAt = Math.min(this.#decision.wakeAt, wait.until);
    if (wait?.for === 'input') this.#decision.lookFor.add(instance.id);
    if (wait?.for === 'upstream') {
      // The last is likely to end last, which spares a look as each of the others ends.
      const sure = wait.slots.flatMap((slot) => (!slot.isRewrite && this.#snapshot.instanceAt(slot)) || []);
      const isReversed =
        sure.length > 1 && instance.lane > 0 && this.#snapshot.store.backfills.byId(instance.lane)?.reverse;
      const last = isReversed ? sure.reduce((a, b) => (a.bizdate < b.bizdate ? a : b)) : sure.at(-1);
      if (last) this.#decision.park.set(instance.id, last.id);
    }
    return !wait;
  }
}
