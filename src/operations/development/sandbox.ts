import type { TableName } from '../../sql/analysis/use.ts';
import { quoteTable } from '../../sql/syntax/quoting.ts';
import type { DevTable } from '../../store/dev-tables.ts';
import { copyName } from './names.ts';

/** A table as a statement leaves it. */
export interface Change {
  entry: DevTable;
  isGone?: boolean;
}

/** The development tables as they will be after the statements that have been rewritten so far. */
export class Sandbox {
  readonly family: string;
  readonly #tables: Map<TableName, DevTable>;
  /** Tables whose definition this run has already seen. */
  readonly #declared = new Set<TableName>();
  readonly #createdDatabases = new Set<string>();
  #setUp: string[] = [];
  #changes: Change[] = [];

  constructor(family: string, tables: readonly DevTable[], declared: Iterable<TableName> = []) {
    this.family = family;
    this.#tables = new Map(tables.map((entry) => [entry.table, entry]));
    for (const table of declared) this.#declared.add(table);
  }

  get declared(): ReadonlySet<TableName> {
    return this.#declared;
  }

  built(table: TableName): DevTable | undefined {
    const entry = this.#tables.get(table);
    return entry?.isReady ? entry : undefined;
  }

  /** The copy that a CREATE … IF NOT EXISTS can leave in place: one of this shape, or that this run has accepted. */
  keep(table: TableName, kind: DevTable['kind'], shape: string): DevTable | undefined {
    const entry = this.built(table);
    const fits = entry?.kind === kind && (entry.shape === shape || this.#declared.has(table));
    this.#declared.add(table);
    return fits ? entry : undefined;
  }

  /** Makes way for a new copy. One that tminus has no record of may be there too. */
  begin(wanted: Omit<DevTable, 'copy' | 'isReady'>, { clears = true } = {}): DevTable {
    const entry = { ...wanted, copy: copyName(this.family, wanted.table, wanted.kind), isReady: true };
    const old = this.#tables.get(entry.table);
    const [database = ''] = entry.copy.split('.');
    if (!this.#hasDatabase(database)) this.prepare(this.createDatabase(database));
    if (clears && old) this.prepare(dropStatement(old));
    if (clears && old?.copy !== entry.copy) this.prepare(dropStatement(entry));
    this.#tables.set(entry.table, entry);
    this.#changes.push({ entry });
    return entry;
  }

  /** The statement that makes a development database, which the caller must send. */
  createDatabase(name: string): string {
    this.#createdDatabases.add(name);
    return `CREATE DATABASE IF NOT EXISTS ${quoteTable(name)}`;
  }

  /** Forgets a table, and gives what was known of it. */
  end(table: TableName): DevTable | undefined {
    const entry = this.#tables.get(table);
    this.#tables.delete(table);
    if (entry) this.#changes.push({ entry, isGone: true });
    return entry;
  }

  /** Asks for a statement to run before the one that is being rewritten. */
  prepare(statement: string): void {
    this.#setUp.push(statement);
  }

  /** What has been asked for and changed since the last call. */
  flush(): { setUp: string[]; changes: Change[] } {
    const pending = { setUp: this.#setUp, changes: this.#changes };
    [this.#setUp, this.#changes] = [[], []];
    return pending;
  }

  #hasDatabase(name: string): boolean {
    const isInIt = ({ copy, isReady }: DevTable) => isReady && copy.startsWith(`${name}.`);
    return this.#createdDatabases.has(name) || this.#tables.values().some(isInIt);
  }
}

/** Deletes no outside file: only an external table ever points at one. */
export function dropStatement({ kind, copy }: Pick<DevTable, 'kind' | 'copy'>): string {
  return `DROP ${kind === 'view' ? 'VIEW' : 'TABLE'} IF EXISTS ${quoteTable(copy)}`;
}
