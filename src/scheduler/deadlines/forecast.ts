import { NEVER } from '../../base/duration.ts';
import { parentsFirstSlots, type Slot, slotKey } from '../../graph/slot-graph.ts';
import { typicalDuration } from '../../operations/instances/estimate.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { blockersOf } from '../decision/upstream.ts';

/** The prospects of a slot that has not succeeded. */
export interface Prospect {
  slot: Slot;
  /** Infinite if it will not finish without an operator. */
  endsAt: number;
  /** How long its node takes. Without history there is no guess, and it adds nothing to `endsAt`. */
  typical: number | undefined;
  /** The step before it on the critical path. */
  behind?: Prospect;
}

/** Predicts finishes from past durations. Each slot is worked out once, however many deadlines lie below it. */
export class Forecast {
  readonly #snapshot: Snapshot;
  readonly #prospects = new Map<string, Prospect>();
  readonly #durations = new Map<string, number | undefined>();

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
  }

  of(slot: Slot): Prospect {
    // Not by recursion: `depends_on_past` can make a path of thousands.
    const awaited = new Map<string, Slot[]>();
    const unknown = parentsFirstSlots([slot], (each) => {
      const parents = this.#awaitedBy(each);
      awaited.set(slotKey(each), parents);
      return parents.filter((parent) => !this.#prospects.has(slotKey(parent)));
    });
    const predict = (each: Slot) => this.#predict(each, awaited.get(slotKey(each)) ?? []);
    for (const ancestor of unknown.slice(0, -1)) predict(ancestor);
    return predict(slot);
  }

  #awaitedBy(slot: Slot): Slot[] {
    const instance = this.#snapshot.instanceAt(slot);
    if (instance?.state === 'running' || this.#needsOperator(slot)) return [];
    return blockersOf(this.#snapshot, slot);
  }

  #predict(slot: Slot, parents: readonly Slot[]): Prospect {
    const { now } = this.#snapshot;
    const instance = this.#snapshot.instanceAt(slot);
    const typical = this.#typical(slot.node);
    let startsAt = Math.max(now, instance?.options.early ? now : slot.scheduledAt, instance?.retryAt ?? now);
    let behind: Prospect | undefined;
    for (const parent of parents.flatMap((each) => this.#prospects.get(slotKey(each)) ?? [])) {
      if (parent.endsAt > startsAt || (parent.endsAt === startsAt && !behind))
        [startsAt, behind] = [parent.endsAt, parent];
    }
    if (instance?.state === 'running') startsAt = instance.startedAt ?? now;
    const endsAt = this.#needsOperator(slot) ? NEVER : Math.max(now, startsAt + (typical ?? 0));
    const prospect = { slot, endsAt, typical, behind };
    this.#prospects.set(slotKey(slot), prospect);
    return prospect;
  }

  #needsOperator(slot: Slot): boolean {
    const instance = this.#snapshot.instanceAt(slot);
    if (!instance) return this.#snapshot.isPaused(slot);
    if (instance.state !== 'waiting') return instance.state !== 'running';
    return instance.lane > 0 && this.#snapshot.store.backfills.byId(instance.lane)?.switch === 'paused';
  }

  #typical(name: string): number | undefined {
    if (!this.#durations.has(name)) {
      const node = this.#snapshot.graph.find(name);
      this.#durations.set(name, node && typicalDuration(this.#snapshot, node));
    }
    return this.#durations.get(name);
  }
}
