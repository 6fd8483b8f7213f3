import type { Day } from '../calendar/schedule.ts';
import type { Slot } from '../graph/slot-graph.ts';
import type { SlotRange } from '../graph/slot-range.ts';
import type { Connection } from './connection.ts';
import {
  IN_RANGE,
  INSTANCE_COLUMNS,
  type Instance,
  type InstanceRow,
  rangeParams,
  type State,
  type StateCounts,
  toCounts,
  toInstance,
} from './instance.ts';

export interface InstanceFilter {
  nodes?: readonly string[];
  days?: readonly Day[];
  from?: Day;
  to?: Day;
  states?: readonly State[];
  backfillId?: number;
  /** Those that an operation touched. */
  operationId?: number;
}

/** Reads instances. `Transitions` changes them. */
export class Instances {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  byId(id: number): Instance | undefined {
    const row = this.#db.get<InstanceRow>(`SELECT ${INSTANCE_COLUMNS} FROM instances WHERE id = ?`, id);
    return row && toInstance(row);
  }

  at({ node, bizdate, scheduledAt }: Slot): Instance | undefined {
    const sql = `SELECT ${INSTANCE_COLUMNS} FROM instances WHERE node = ? AND bizdate = ? AND scheduled_at = ?`;
    const row = this.#db.get<InstanceRow>(sql, node, bizdate, scheduledAt);
    return row && toInstance(row);
  }

  timesOn(node: string, bizdate: Day): number[] {
    const sql = 'SELECT scheduled_at FROM instances WHERE node = ? AND bizdate = ? ORDER BY scheduled_at';
    return this.#db.values(sql, node, bizdate);
  }

  /** Those of a range whose state is not `success`, oldest first. Of many, only the first and the last `most`. */
  unfinishedIn(range: SlotRange, most: number): Instance[] {
    const read = (order: string) =>
      this.#db.all<InstanceRow>(
        `SELECT ${INSTANCE_COLUMNS} FROM instances INDEXED BY instances_unfinished_by_node
         WHERE (phase <> 'success' OR frozen) AND ${IN_RANGE} ORDER BY bizdate ${order}, scheduled_at ${order} LIMIT ?`,
        ...rangeParams(range),
        most,
      );
    const first = read('ASC');
    const last = first.length < most ? [] : read('DESC').filter(({ id }) => !first.some((other) => other.id === id));
    return [...first, ...last.reverse()].map(toInstance);
  }

  /** The first and the last bizdate on which a node has an instance. */
  extentOf(node: string): [first: Day, last: Day] | undefined {
    const [first, last] = ['min', 'max'].map((end) =>
      this.#db.value<Day>(`SELECT ${end}(bizdate) FROM instances WHERE node = ?`, node),
    );
    return first && last ? [first, last] : undefined;
  }

  /** For each bizdate in order, when the last of these nodes' instances ended. */
  lastEndsByDate(nodes: readonly string[]): { bizdate: Day; endedAt: number }[] {
    return this.#db.all(
      `SELECT bizdate, max(coalesce(ended_at, ?)) AS endedAt FROM instances
       WHERE node IN (SELECT value FROM json_each(?)) AND attempts > 0 GROUP BY +bizdate ORDER BY bizdate`,
      Number.MAX_SAFE_INTEGER,
      JSON.stringify(nodes),
    );
  }

  /** In no set order. With `newest`, only that many, from the latest bizdates. */
  matching(filter: InstanceFilter, newest?: number): Instance[] {
    const [where, params] = whereClause(filter);
    const cut = newest === undefined ? '' : `ORDER BY bizdate DESC, scheduled_at DESC, id DESC LIMIT ${newest}`;
    const sql = `SELECT ${INSTANCE_COLUMNS} FROM instances WHERE ${where} ${cut}`;
    return this.#db.all<InstanceRow>(sql, ...params).map(toInstance);
  }

  count(filter: InstanceFilter): StateCounts {
    const [where, params] = whereClause(filter);
    const sql = `SELECT state, count(*) AS count FROM instances WHERE ${where} GROUP BY state`;
    return toCounts(this.#db.all(sql, ...params));
  }

  /** It stops counting there. */
  hasMoreThan(count: number, filter: InstanceFilter): boolean {
    const [where, params] = whereClause(filter);
    return this.#db.value(`SELECT 1 FROM instances WHERE ${where} LIMIT 1 OFFSET ?`, ...params, count) !== undefined;
  }

  /** No id is used twice. */
  lastId(): number {
    return this.#db.value('SELECT max(id) FROM instances') ?? 0;
  }

  /** The slots of the instances that were made since `lastId` gave this. */
  madeAfter(id: number): Slot[] {
    return this.#db.all('SELECT node, bizdate, scheduled_at AS scheduledAt FROM instances WHERE id > ?', id);
  }

  /** Returns a quick way to ask which of these have since changed state, run, been asked for again or gone. */
  watch(instances: readonly Instance[]): () => Set<number> {
    const stamps = instances.map(
      ({ id, state, phase, attempts, cause, operationId }) =>
        `"${id}":"${state} ${phase} ${attempts} ${cause} ${operationId ?? 0}"`,
    );
    const json = `{${stamps.join()}}`;
    const sql = `SELECT key + 0 FROM json_each(?) LEFT JOIN instances ON instances.id = key + 0
                 WHERE value <> concat_ws(' ', state, phase, attempts, cause, coalesce(operation_id, 0))`;
    return () => new Set(this.#db.values<number>(sql, json));
  }

  countByNode(filter: InstanceFilter): Map<string, number> {
    const [where, params] = whereClause(filter);
    const sql = `SELECT node, count(*) AS count FROM instances WHERE ${where} GROUP BY +node`;
    return new Map(
      this.#db.all<{ node: string; count: number }>(sql, ...params).map(({ node, count }) => [node, count]),
    );
  }

  firstBizdate(): Day | undefined {
    return this.#db.value('SELECT min(bizdate) FROM instances');
  }

  lastBizdate(): Day | undefined {
    return this.#db.value('SELECT max(bizdate) FROM instances');
  }

  /** Each node that has an instance, deployed or not. It hops along the index, a step to a node. */
  workflowsOfNodes(): { node: string; workflow: string }[] {
    return this.#db.all(
      `WITH RECURSIVE names (name) AS (
         SELECT min(node) FROM instances
         UNION ALL SELECT (SELECT min(node) FROM instances WHERE node > name) FROM names WHERE name IS NOT NULL)
       SELECT name AS node, (SELECT workflow FROM instances WHERE node = name) AS workflow
       FROM names WHERE name IS NOT NULL`,
    );
  }

  hasHistory(node: string): boolean {
    return this.#db.value('SELECT 1 FROM instances WHERE node = ?', node) !== undefined;
  }
}

function whereClause(filter: InstanceFilter): [string, unknown[]] {
  // Spelled as the partial index is, so that a search for trouble does not read the successes.
  const unfinished = filter.states?.includes('success') === false ? "(phase <> 'success' OR frozen) AND " : '';
  const conditions: [string, unknown][] = [
    ['node IN (SELECT value FROM json_each(?))', filter.nodes && JSON.stringify(filter.nodes)],
    ['bizdate IN (SELECT value FROM json_each(?))', filter.days && JSON.stringify(filter.days)],
    ['bizdate >= ?', filter.from],
    ['bizdate <= ?', filter.to],
    [`${unfinished}state IN (SELECT value FROM json_each(?))`, filter.states && JSON.stringify(filter.states)],
    ['backfill_id = ?', filter.backfillId],
    ['id IN (SELECT instance_id FROM operation_instances WHERE operation_id = ?)', filter.operationId],
  ];
  const used = conditions.filter(([, value]) => value !== undefined);
  return [used.map(([sql]) => sql).join(' AND ') || 'true', used.map(([, value]) => value)];
}
