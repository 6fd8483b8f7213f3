import { BoundedCache } from '../base/bounded-cache.ts';
import { NEVER } from '../base/duration.ts';
import { someOf } from '../base/phrases.ts';
import type { Day } from '../calendar/schedule.ts';
import { isInTerm } from '../calendar/term.ts';
import { isoTime, slotTime } from '../calendar/time.ts';
import type { Graph } from '../graph/graph.ts';
import { type Slot, SlotGraph } from '../graph/slot-graph.ts';
import { SlotMap } from '../graph/slot-map.ts';
import type { Instance } from '../store/instance.ts';
import type { NodeOutline, Outline } from '../store/outline.ts';
import type { Store } from '../store/store.ts';
import type { Jvm, Surroundings } from './workspace.ts';

export interface Deployed {
  versionId: number;
  project: Outline;
  graph: Graph<NodeOutline>;
}

/** The project at one moment. It remembers what it has read, so take a new one after a change. */
export class Snapshot {
  readonly now: number;
  readonly store: Store;
  readonly versionId: number;
  readonly project: Outline;
  readonly graph: Graph<NodeOutline>;
  readonly slots: SlotGraph;
  readonly #surroundings: Surroundings;
  readonly #instances = new SlotMap<Instance | null>();

  readonly #extents = new BoundedCache<string, [readonly [Day, Day] | undefined]>(1000);
  /** The times of the instances of each bizdate and node that `preload` has read. */
  readonly #preloaded = new Map<Day, Map<string, number[]>>();

  constructor(surroundings: Surroundings, deployed: Deployed) {
    this.#surroundings = surroundings;
    this.now = surroundings.now();
    this.store = surroundings.store;
    this.versionId = deployed.versionId;
    this.project = deployed.project;
    this.graph = deployed.graph;
    this.slots = new SlotGraph(this.graph, {
      timesOn: (node, bizdate) =>
        this.#preloaded.get(bizdate)?.get(node) ?? this.store.instances.timesOn(node, bizdate),
      extent: (node) => this.#extents.get(node, () => [this.store.instances.extentOf(node)])[0],
    });
  }

  instanceAt(slot: Slot): Instance | undefined {
    const known = this.#instances.get(slot);
    if (known !== undefined) return known ?? undefined;
    if (this.#preloaded.get(slot.bizdate)?.has(slot.node)) return undefined;
    const instance = this.store.instances.at(slot);
    this.#instances.set(slot, instance ?? null);
    return instance;
  }

  /** Reads these nodes' instances on these dates in one query, which spares two for each slot that is then asked about. */
  preload(nodes: readonly string[], wanted: readonly Day[]): void {
    const isRead = (day: Day) => nodes.every((node) => this.#preloaded.get(day)?.has(node));
    const days = wanted.filter((day) => !isRead(day));
    if (days.length === 0) return;
    for (const day of days) {
      const times = this.#preloaded.get(day) ?? new Map<string, number[]>();
      for (const node of nodes) times.set(node, []);
      this.#preloaded.set(day, times);
    }
    const found = this.store.instances.matching({ nodes, days }).sort((a, b) => a.scheduledAt - b.scheduledAt);
    for (const { node, bizdate, scheduledAt } of found) this.#preloaded.get(bizdate)?.get(node)?.push(scheduledAt);
    this.remember(found);
  }

  /** Spares `instanceAt` a query for each of these. */
  remember(instances: readonly Instance[]): void {
    for (const each of instances) if (this.#instances.get(each) === undefined) this.#instances.set(each, each);
  }

  /** The slot's node. One that was removed while the slot runs is as the attempt found it. */
  nodeOf(slot: Slot): NodeOutline | undefined {
    const node = this.graph.find(slot.node);
    const instance = node ? undefined : this.instanceAt(slot);
    const attempt = instance?.phase === 'running' ? this.store.attempts.ofInstance(instance.id).at(-1) : undefined;
    return attempt ? this.store.versions.outline(attempt.versionId).nodes.find(({ name }) => name === slot.node) : node;
  }

  /** Whether the schedule has yet to reach this slot, and will. */
  isComing(slot: Slot): boolean {
    const schedule = this.graph.find(slot.node)?.schedule;
    if (!schedule?.cron || !isInTerm(schedule, slot.bizdate)) return false;
    return slot.scheduledAt > (this.store.schedules.cursor(slot.node) ?? NEVER);
  }

  /** Whether the schedule of its workflow is switched off. */
  isPaused({ node }: Slot): boolean {
    return this.store.schedules.paused().has(this.graph.find(node)?.workflow ?? '');
  }

  jvmOf(engineName: string | null): Jvm | undefined {
    const engine = engineName === null ? undefined : this.project.engines[engineName];
    return engine && this.#surroundings.jvmOf(engine);
  }

  get projectDir(): string {
    return this.#surroundings.layout.root;
  }

  timezoneOf(node: string): string {
    return this.graph.find(node)?.schedule.timezone ?? this.project.timezone;
  }

  /** The zone in which its time gives the hour that it renders. */
  zoneOfSlot(slot: Slot): string {
    return this.instanceAt(slot)?.timezone ?? this.timezoneOf(slot.node);
  }

  /** `dwd_log 2015-05-17`, and the time of day where the date has several slots. */
  label(slot: Slot): string {
    if (this.#isOnlySlot(slot)) return `${slot.node} ${slot.bizdate}`;
    const time = slotTime(slot.scheduledAt, this.zoneOfSlot(slot));
    return `${slot.node} ${slot.bizdate} ${time}`;
  }

  labels(slots: readonly Slot[]): string {
    return someOf(slots, 3, (slot) => this.label(slot));
  }

  /** The arguments that name just this slot in a command. */
  address(slot: Slot): string[] {
    if (this.#isOnlySlot(slot)) return [slot.node, '--date', slot.bizdate];
    return [slot.node, '--at', isoTime(slot.scheduledAt, this.zoneOfSlot(slot))];
  }

  #isOnlySlot(slot: Slot): boolean {
    return this.slots.timesOn(slot.node, slot.bizdate).length <= 1;
  }
}
