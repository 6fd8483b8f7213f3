import type { TableName } from '../analysis/use.ts';
import type { Name } from '../syntax/tree.ts';
import type { Shared } from './rows.ts';

const SESSION_CATALOG = 'spark_catalog';
/** No table has these in its name, so parquet.`/x` and csv.`a.csv` are files. */
const PATH_MARKS = /[/\\:.*]/;
const REFERENCES = /\$\{[^{}]*\}/g;

/** The state that a script builds up, and that gives its names their meaning. */
export class Session {
  /** By lower-case name, with `global_temp.` before a global one. */
  readonly views = new Map<string, Shared>();
  /** The tables that the script has filled whole, and from what. */
  readonly filled = new Map<TableName, Shared>();
  #catalog = SESSION_CATALOG;
  #database = 'default';
  #lastId = 0;

  /** Rises with each call, so what is defined later has the higher one. */
  nextId(): number {
    return ++this.#lastId;
  }

  useCatalog(catalog: string): void {
    if (catalog.toLowerCase() === this.#catalog) return;
    this.#catalog = catalog.toLowerCase();
    this.#database = 'default';
  }

  useDatabase({ parts }: Name): void {
    const [first, ...rest] = parts.map((part) => part.toLowerCase());
    if (first === undefined) return;
    if (rest.length > 0 || first === SESSION_CATALOG) this.useCatalog(first);
    if (rest.length > 0) this.#database = rest.join('.');
    else if (first !== SESSION_CATALOG) this.#database = first;
  }

  viewNamed(name: Name): Shared | undefined {
    return this.views.get(viewKey(name) ?? '');
  }

  /** The catalog's table of this name, even if a temporary view has it too. Undefined if it can be no table's. */
  tableNamed(name: Name): TableName | undefined {
    const parts = name.parts.map((part) => part.toLowerCase());
    const last = parts.at(-1);
    if (!last || (parts.length === 2 && parts[0] === 'global_temp') || pathNamed(name)) return undefined;
    // Hive scripts write `dw.orders` inside one pair of backticks.
    const written = parts.length === 1 && !last.includes('${') ? last.split('.') : parts;
    const full = [this.#catalog, this.#database].slice(0, Math.max(0, 3 - written.length)).concat(written);
    if (full[0] !== SESSION_CATALOG) return full.join('.');
    return full.slice(full[1] === 'default' ? 2 : 1).join('.');
  }
}

/** The `/x` of parquet.`/x`. */
export function pathNamed({ parts }: Name): string | undefined {
  const [, path, extra] = parts;
  return path && !extra && PATH_MARKS.test(path.replace(REFERENCES, '')) ? path : undefined;
}

/** The name in lower case, if it could mean a CTE or a temporary view. */
export function viewKey({ parts }: Name): string | undefined {
  const key = parts.join('.').toLowerCase();
  return parts.length === 1 || (parts.length === 2 && key.startsWith('global_temp.')) ? key : undefined;
}
