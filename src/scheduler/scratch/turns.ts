// A reader of a scratch table never starts unless the table holds its date; if it does not, the writer runs again.
// That alone makes the data right. Holding the table for a date's readers only spares those extra runs, so a hold
// gives way wherever it could deadlock.

import { reachSlots, type Slot, slotKey } from '../../graph/slot-graph.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { isSame, type Scratch, type ScratchInput } from '../../project/analysis/scratch.ts';
import type { Instance } from '../../store/instance.ts';
import { canProgress } from '../decision/outlook.ts';
import type { Scope } from '../decision/scope.ts';
import { blockersOf } from '../decision/upstream.ts';
import { ownWait, type Wait } from '../decision/wait.ts';
import { lacksInput } from '../inputs/wait.ts';
import { scratchInputsOf, scratchWriters } from './writers.ts';

export type Refill = Extract<Wait, { for: 'refill' }>;

/** Whose turn it is on each scratch table, at one moment. */
export class ScratchTurns {
  readonly #snapshot: Snapshot;
  readonly #scope: Scope | undefined;
  readonly #readers = new Map<string, Instance[]>();
  readonly #asking = new Set<number>();

  constructor(snapshot: Snapshot, scope: Scope | undefined) {
    this.#snapshot = snapshot;
    this.#scope = scope;
  }

  /** For an instance whose upstream is met. */
  waitFor(instance: Instance): Wait | undefined {
    const refill = this.#refillFor(instance);
    return refill ? (this.#holdAgainst(refill.writer) ?? refill) : this.#holdAgainst(instance);
  }

  #refillFor(reader: Instance): Refill | undefined {
    for (const input of scratchInputsOf(this.#snapshot, reader)) {
      const writer = this.#firstMissingWriter(reader, input);
      if (writer) return { for: 'refill', table: input.table, writer };
    }
    return undefined;
  }

  #firstMissingWriter(reader: Instance, input: ScratchInput): Slot | undefined {
    const snapshot = this.#snapshot;
    const [first, ...adders] = scratchWriters(snapshot, reader, input);
    const rebuilder = first && snapshot.instanceAt(first);
    if (!rebuilder || snapshot.store.scratch.of(input) !== rebuilder.id) return first;
    const lastAttemptOf = (slot: Slot) => {
      const instance = snapshot.instanceAt(slot);
      return (instance && snapshot.store.attempts.ofInstance(instance.id).at(-1)?.id) ?? 0;
    };
    return adders.find((adder) => lastAttemptOf(adder) < lastAttemptOf(rebuilder));
  }

  #holdAgainst(taker: Slot): Wait | undefined {
    for (const scratch of this.#snapshot.graph.find(taker.node)?.scratch?.takes ?? []) {
      const holderId = this.#snapshot.store.scratch.of(scratch);
      const holder = holderId === undefined ? undefined : this.#snapshot.store.instances.byId(holderId);
      if (holder?.state !== 'success' || slotKey(holder) === slotKey(taker)) continue;
      const holders = this.#openReadersOf(holder, scratch).filter((reader) => this.#keepsHold(reader, holder, taker));
      if (holders.length > 0) return { for: 'scratch', table: scratch.table, holders };
    }
    return undefined;
  }

  /** A later slot waits for any reader that will run. An earlier one only for a reader that could run now. */
  #keepsHold(reader: Instance, holder: Instance, taker: Slot): boolean {
    const snapshot = this.#snapshot;
    if (reader.state === 'running') return true;
    if (!canProgress(snapshot, [reader], this.#scope)) return false;
    const ahead = reachSlots<Slot>([reader], (slot) => blockersOf(snapshot, slot));
    if (ahead.some((slot) => slotKey(slot) === slotKey(taker))) return false;
    if (ahead.some((slot) => lacksInput(snapshot, snapshot.instanceAt(slot)))) return false;
    const isLater =
      taker.bizdate === holder.bizdate ? taker.scheduledAt > holder.scheduledAt : taker.bizdate > holder.bizdate;
    return isLater || this.#couldRunNow(reader);
  }

  #couldRunNow(reader: Instance): boolean {
    // Holds that lead back to the same reader are a ring, which has to break somewhere.
    if (this.#asking.has(reader.id)) return false;
    this.#asking.add(reader.id);
    const couldRun = !ownWait(this.#snapshot, reader) && !this.waitFor(reader);
    this.#asking.delete(reader.id);
    return couldRun;
  }

  #openReadersOf(holder: Instance, scratch: Scratch): Instance[] {
    const key = `${scratch.table} ${scratch.part}`;
    const snapshot = this.#snapshot;
    const readers =
      this.#readers.get(key) ??
      snapshot.graph.nodes.flatMap(({ name, scratch: role }) => {
        const input = role?.needs.find((need) => isSame(need, scratch) && need.writers[0] === holder.node);
        if (!input) return [];
        return snapshot.store.instances
          .matching({ nodes: [name], days: [holder.bizdate], states: ['waiting', 'running'] })
          .filter((reader) => scratchWriters(snapshot, reader, input)[0]?.scheduledAt === holder.scheduledAt);
      });
    this.#readers.set(key, readers);
    return readers;
  }
}
