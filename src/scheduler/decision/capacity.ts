import type { Snapshot } from '../../operations/snapshot.ts';
import type { Claim } from '../../store/attempts.ts';
import type { Instance } from '../../store/instance.ts';
import { claimOf, embeddedJvmOf, OWN_JVM } from './claims.ts';
import type { Wait } from './wait.ts';

interface Holder {
  instance: Instance;
  claim: Claim | null;
  /** It is being stopped so that a rerun can begin. */
  isMakingWay?: boolean;
}

/** What running attempts hold, and so what else can start. */
export class Capacity {
  readonly #snapshot: Snapshot;
  readonly #holders: Holder[];
  /** Those that wait for a table or the metastore, best first. Lesser work that kept taking it would starve them. */
  readonly #inLine: Holder[] = [];

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
    this.#holders = snapshot.store.attempts.live().flatMap(({ instanceId, claim, stop }) => {
      const instance = snapshot.store.instances.byId(instanceId);
      return instance ? { instance, claim, isMakingWay: stop === 'requeue' } : [];
    });
  }

  get running(): Instance[] {
    return instancesOf(this.#holders);
  }

  get isFull(): boolean {
    return this.#holders.length >= this.#snapshot.project.slots;
  }

  /** Takes what the instance needs and returns nothing, or else returns what it waits for. Ask best first. */
  admit(instance: Instance): Wait | undefined {
    const wait = this.waitFor(instance);
    const isVirtual = this.#snapshot.graph.find(instance.node)?.type === 'virtual';
    if (!wait && !isVirtual) this.#holders.push({ instance, claim: claimOf(this.#snapshot, instance) });
    if (wait && this.#deservesPlaceInLine(wait))
      this.#inLine.push({ instance, claim: claimOf(this.#snapshot, instance) });
    return wait;
  }

  waitFor(instance: Instance): Wait | undefined {
    const { project, graph } = this.#snapshot;
    const stopping = this.#holders.filter(
      (holder) => holder.isMakingWay && holder.instance.operationId === instance.operationId,
    );
    if (stopping.length > 0) return { for: 'stop', holders: instancesOf(stopping) };

    const node = graph.find(instance.node);
    if (!node || node.type === 'virtual') return undefined;
    if (this.isFull) return { for: 'slot', holders: this.running };
    const { engine } = node;
    if (engine === null) return node.namesTables && this.#waitForTable(instance);

    const onEngine = this.#holders.filter(({ claim }) => claim?.engine === engine);
    if (onEngine.length >= (project.engines[engine]?.slots ?? project.slots)) {
      return { for: 'engine', engine, holders: instancesOf(onEngine) };
    }
    return this.#waitForMetastore(embeddedJvmOf(this.#snapshot, node)) ?? this.#waitForTable(instance);
  }

  #waitForMetastore(jvm: string | null): Wait | undefined {
    if (jvm === null) return undefined;
    const isInTheWay = ({ claim }: Holder) =>
      (claim?.embeddedJvm ?? null) !== null && (jvm === OWN_JVM || claim?.embeddedJvm !== jvm);
    const rivals = this.#rivals(isInTheWay);
    return rivals && { for: 'metastore', ...rivals };
  }

  /** One writer to a table, and no reader beside it: Spark lets them spoil each other's work, even across partitions. */
  #waitForTable(instance: Instance): Wait | undefined {
    const { reads = [], writes = [] } = claimOf(this.#snapshot, instance) ?? {};
    for (const table of [...writes, ...reads]) {
      const isWriting = writes.includes(table);
      const rivals = this.#rivals(
        ({ claim }) => claim !== null && (claim.writes.includes(table) || (isWriting && claim.reads.includes(table))),
      );
      if (rivals) return { for: 'table', table, ...rivals };
    }
    return undefined;
  }

  #rivals(isInTheWay: (holder: Holder) => boolean): { holders: Instance[]; isInLine: boolean } | undefined {
    const running = this.#holders.filter(isInTheWay);
    const holders = running.length > 0 ? running : this.#inLine.filter(isInTheWay);
    return holders.length > 0 ? { holders: instancesOf(holders), isInLine: running.length === 0 } : undefined;
  }

  /** Only for one held up by running work, and only the first few: the line is there against starvation, not for order. */
  #deservesPlaceInLine(wait: Wait): boolean {
    return 'isInLine' in wait && !wait.isInLine && this.#inLine.length < this.#snapshot.project.slots;
  }
}

function instancesOf(holders: readonly Holder[]): Instance[] {
  return holders.map(({ instance }) => instance);
}
