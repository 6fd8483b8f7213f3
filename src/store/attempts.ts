import type { Connection } from './connection.ts';

/** Why an attempt is being ended. Its instance waits again after `requeue`, and after an `interrupt` that came in time. */
export type Stop = 'kill' | 'timeout' | 'requeue' | 'interrupt';

/** What an attempt holds while it runs. */
export interface Claim {
  /** Null for a shell node that only names its tables. */
  engine: string | null;
  /** Null if it does not use the embedded metastore. Else the engine whose server it shares, or empty for none. */
  embeddedJvm: string | null;
  reads: string[];
  writes: string[];
}

export interface NewAttempt {
  instanceId: number;
  number: number;
  /** Marks its processes and names its Spark application. */
  key: string;
  /** `schedule`, `retry`, or the operator's action. */
  cause: string;
  versionId: number;
  /** With secrets by name only. */
  params: Record<string, string>;
  /** Null unless it runs on Spark or names its tables. */
  claim: Claim | null;
  /** Relative to the folder of logs. */
  log: string;
  startedAt: number;
  timeoutAt: number | null;
}

export interface Attempt extends NewAttempt {
  id: number;
  state: 'running' | 'success' | 'failed' | 'killed' | 'lost';
  reason: string | null;
  endedAt: number | null;
  stop: Stop | null;
  stopReason: string | null;
  progress: { note: string; fraction?: number; application?: { id: string; url?: string } } | null;
  /** How many it wrote, where the engine tells. */
  rows: number | null;
}

type Row = Omit<Attempt, 'params' | 'claim' | 'progress'> & {
  params: string;
  claim: string | null;
  progress: string | null;
};

export class Attempts {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  add(attempt: NewAttempt): Attempt {
    const id = this.#db.run(
      `INSERT INTO attempts (instance_id, number, key, cause, version_id, params, claim, log, started_at, timeout_at)
       VALUES (:instanceId, :number, :key, :cause, :versionId, :params, :claim, :log, :startedAt, :timeoutAt)`,
      { ...attempt, params: JSON.stringify(attempt.params), claim: attempt.claim && JSON.stringify(attempt.claim) },
    );
    return {
      ...attempt,
      id,
      state: 'running',
      reason: null,
      endedAt: null,
      stop: null,
      stopReason: null,
      progress: null,
      rows: null,
    };
  }

  end(id: number, state: Attempt['state'], reason: string | null, at: number): void {
    this.#db.run('UPDATE attempts SET state = ?, reason = ?, ended_at = ? WHERE id = ?', state, reason, at, id);
  }

  /** Asks whichever scheduler watches the instance's live attempt to end it. */
  requestStop(instanceId: number, stop: Stop, reason: string): void {
    const sql = "UPDATE attempts SET stop = ?, stop_reason = ? WHERE instance_id = ? AND state = 'running'";
    this.#db.run(sql, stop, reason, instanceId);
  }

  /** For the next part of its work, which runs as processes of its own. */
  setKey(id: number, key: string): void {
    this.#db.run('UPDATE attempts SET key = ? WHERE id = ?', key, id);
  }

  setProgress(id: number, progress: Attempt['progress']): void {
    this.#db.run('UPDATE attempts SET progress = ? WHERE id = ?', JSON.stringify(progress), id);
  }

  /** On the instance too, so that a table of instances needs no join. */
  setRows({ id, instanceId }: Attempt, rows: number): void {
    this.#db.run('UPDATE attempts SET rows = ? WHERE id = ?', rows, id);
    this.#db.run('UPDATE instances SET rows = ? WHERE id = ?', rows, instanceId);
  }

  byId(id: number): Attempt | undefined {
    return this.#select('WHERE id = ?', id)[0];
  }

  live(): Attempt[] {
    return this.#select("INDEXED BY one_live_attempt WHERE state = 'running'");
  }

  ofInstance(instanceId: number): Attempt[] {
    return this.#select('WHERE instance_id = ? ORDER BY number', instanceId);
  }

  after(id: number): Attempt[] {
    return this.#select('WHERE id > ? ORDER BY id', id);
  }

  lastId(): number {
    return this.#db.value('SELECT max(id) FROM attempts') ?? 0;
  }

  /** How long the node's successes took, from its latest bizdate back. */
  recentDurations(node: string, most: number): number[] {
    return this.#db.values(
      `SELECT a.ended_at - a.started_at FROM instances i JOIN attempts a ON a.instance_id = i.id
       WHERE i.node = ? AND a.state = 'success' ORDER BY i.bizdate DESC, i.scheduled_at DESC LIMIT ?`,
      [node, most],
    );
  }

  #select(rest: string, ...params: unknown[]): Attempt[] {
    const sql = `SELECT id, instance_id AS instanceId, number, key, cause, version_id AS versionId, params, claim, log,
                   state, reason, started_at AS startedAt, timeout_at AS timeoutAt, ended_at AS endedAt, stop,
                   stop_reason AS stopReason, progress, rows
                 FROM attempts ${rest}`;
    return this.#db.all<Row>(sql, ...params).map((row) => ({
      ...row,
      params: JSON.parse(row.params),
      claim: JSON.parse(row.claim ?? 'null'),
      progress: JSON.parse(row.progress ?? 'null'),
    }));
  }
}
