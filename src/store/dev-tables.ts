import type { TableName } from '../sql/analysis/use.ts';
import type { Connection } from './connection.ts';

/** What stands for a production table or view in development. */
export interface DevTable {
  table: TableName;
  /** Its own name, with its database. */
  copy: TableName;
  /** An `input` only points at data, and a `table` owns its data. */
  kind: 'table' | 'input' | 'view';
  /** A digest of the statement that created it. */
  shape: string;
  engine: string;
  /** False from before a statement creates or drops it until that is known to have worked. */
  isReady: boolean;
}

/** What development runs have built, for each family of development databases. */
export class DevTables {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  of(family: string): DevTable[] {
    const json = this.#db.value<string>(
      'SELECT json_group_array(json(entry)) FROM dev_tables WHERE family = ?',
      family,
    );
    return JSON.parse(json ?? '[]');
  }

  save(family: string, entry: DevTable): void {
    this.#db.run('INSERT OR REPLACE INTO dev_tables VALUES (?, ?, ?)', family, entry.table, JSON.stringify(entry));
  }

  remove(family: string, table: TableName): void {
    this.#db.run('DELETE FROM dev_tables WHERE family = ? AND name = ?', family, table);
  }
}
