// A waiting command holds a lock named after its operation. Whichever of them is the scheduler runs the work of all.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { reachSlots, slotKey } from '../graph/slot-graph.ts';
import type { Snapshot } from '../operations/snapshot.ts';
import type { Layout } from '../project/layout.ts';
import type { Instance } from '../store/instance.ts';
import { isLocked, type Lock, tryLock } from '../store/lock.ts';
import type { Store } from '../store/store.ts';
import type { Scope } from './decision/scope.ts';

const PREFIX = 'waiter-';

export function registerWaiter(layout: Layout, operationId: number): Lock {
  const file = join(layout.locks, `${PREFIX}${operationId}`);
  const lock = tryLock(file, 1_000);
  return {
    release() {
      lock?.release();
      rmSync(file, { force: true });
    },
  };
}

export function awaitedOperations(layout: Layout, except: number): number[] {
  return (existsSync(layout.locks) ? readdirSync(layout.locks) : [])
    .filter((file) => file.startsWith(PREFIX))
    .map((file) => Number(file.slice(PREFIX.length)))
    .filter((id) => id !== except && isLocked(join(layout.locks, `${PREFIX}${id}`)));
}

/** What an operation queued, and the requested work that was waiting behind that. Never other scheduled work. */
export function workOf(snapshot: Snapshot, operationId: number): Instance[] {
  const open = snapshot.store.instances.matching({ states: ['waiting', 'running'] });
  const refills = Map.groupBy(open, ({ options }) => options.refill?.readerId);
  return reachSlots(withFollowers(snapshot, operationId, open), ({ id }) => refills.get(id) ?? []);
}

function withFollowers({ store, slots }: Snapshot, operationId: number, open: readonly Instance[]): Instance[] {
  const asked = store.instances.matching({ operationId });
  const operation = store.operations.byId(operationId);
  if (!operation || !['backfill', 'rerun', 'repair'].includes(operation.action)) return asked;

  const askedIds = new Set(asked.map(({ id }) => id));
  const isOthers = ({ id, cause }: Instance) => cause !== 'schedule' && !askedIds.has(id);
  const others = open.filter(isOthers);
  if (others.length === 0) return asked;
  const pastGaps = followersPastGaps(store, others);

  // Those that have begun since still count, so that the answer holds while the work goes on.
  const follows = (instance: Instance) =>
    isOthers(instance) && (instance.state === 'waiting' || (instance.startedAt ?? 0) >= operation.at);
  const childrenOf = slots.walker('downstream');
  return reachSlots(asked, (instance) =>
    [...childrenOf(instance), ...(pastGaps.get(slotKey(instance)) ?? []).map(({ follower }) => follower)]
      .flatMap((slot) => store.instances.at(slot) ?? [])
      .filter(follows),
  );
}

/** By `slotKey`: what waits for a slot across nodes that were left out, in the requests that these belong to. */
function followersPastGaps(store: Store, instances: readonly Instance[]) {
  const operationIds = new Set(instances.flatMap(({ operationId }) => operationId ?? []));
  const edges = [...operationIds]
    .flatMap((operationId) => store.instances.matching({ operationId }))
    .flatMap((follower) => (follower.options.after ?? []).map((leader) => ({ leader, follower })));
  return Map.groupBy(edges, ({ leader }) => slotKey(leader));
}

export function scopeOf(work: readonly Instance[]): Scope {
  return { instanceIds: new Set(work.map(({ id }) => id)), backfillIds: new Set(work.map(({ lane }) => lane)) };
}
