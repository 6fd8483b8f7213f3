import type { Day } from '../calendar/schedule.ts';
import type { SlotRange } from '../graph/slot-range.ts';
import type { Connection } from './connection.ts';
import { IN_RANGE, INSTANCE_COLUMNS, type Instance, type InstanceRow, rangeParams, toInstance } from './instance.ts';

/** The first-hand causes of stale data. What follows from them is worked out when it is read. */
export class Freshness {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  hasOutOfDate(): boolean {
    const sql =
      'SELECT 1 FROM instances INDEXED BY instances_out_of_date WHERE code_changed OR outdated_by IS NOT NULL';
    return this.#db.value(sql) !== undefined;
  }

  outOfDate(from: Day, to: Day): Instance[] {
    const sql = `SELECT ${INSTANCE_COLUMNS} FROM instances INDEXED BY instances_out_of_date
                 WHERE (code_changed OR outdated_by IS NOT NULL) AND bizdate BETWEEN ? AND ?`;
    return this.#db.all<InstanceRow>(sql, from, to).map(toInstance);
  }

  /** Of these nodes, the successes whose upstream has run since, on unchanged code. */
  outdatedAmong(nodes: readonly string[]): Instance[] {
    const sql = `SELECT ${INSTANCE_COLUMNS} FROM instances INDEXED BY instances_out_of_date
                 WHERE (code_changed OR outdated_by IS NOT NULL) AND NOT code_changed AND state = 'success'
                   AND node IN (SELECT value FROM json_each(?))`;
    return this.#db.all<InstanceRow>(sql, JSON.stringify(nodes)).map(toInstance);
  }

  /** For each slot that holds data, or is making it, notes that `upstreamId` has run since. */
  outdate(range: SlotRange, upstreamId: number): void {
    this.#db.run(
      `UPDATE instances SET outdated_by = ? WHERE ${IN_RANGE} AND fingerprint IS NOT NULL AND outdated_by IS NULL`,
      [upstreamId, ...rangeParams(range)],
    );
  }

  /** Works both ways: going back to the code that made the data makes it fresh again. */
  compareCode(node: string, fingerprint: string): void {
    this.#db.run(
      `UPDATE instances SET code_changed = NOT code_changed
       WHERE node = ? AND fingerprint IS NOT NULL AND code_changed <> (fingerprint <> ?)`,
      [node, fingerprint],
    );
  }

  /** Takes its data as good for this code and for its upstream as it now is. */
  accept(id: number, fingerprint: string | null): void {
    this.#db.run(
      'UPDATE instances SET fingerprint = ?, code_changed = 0, outdated_by = NULL WHERE id = ?',
      fingerprint,
      id,
    );
  }
}
