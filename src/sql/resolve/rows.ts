// A query with its names resolved: each table, CTE and view that it names is linked to what it stands for.
import type { TableRead } from '../analysis/use.ts';
import type { Call, Expression, Join, Select, Values } from '../syntax/tree.ts';

export type Rows = Stored | Shared | Renamed | Block | Union | Listed | Opaque;

/** In a list of columns, any number of others whose names are not known. */
export const OTHERS = '*';

interface Base {
  /** In lower case. One with no name, or with that of an earlier one, is called `#` and its position. */
  columns: readonly string[];
}

/** A table, a permanent view or a path. */
interface Stored extends Base {
  kind: 'stored';
  read: TableRead;
  /** What the script filled it from, if it did. */
  origin?: Shared;
}

/** A CTE or a temporary view, which may be used in many places. It uses only those with a lower `order`. */
export interface Shared extends Base {
  kind: 'shared';
  order: number;
  rows: Rows;
}

/** Under a list of new column names. */
interface Renamed extends Base {
  kind: 'renamed';
  rows: Rows;
}

/** One SELECT. */
export interface Block extends Base {
  kind: 'block';
  select: Select;
  scope: Scope;
  joins: SourceJoin[];
  /** One for each of `columns`. */
  outputs: Output[];
  /** Those in its expressions. */
  subqueries: Rows[];
}

export type Output = { expression: Expression } | { sources: Source[]; column: string; except?: string[] };

interface Union extends Base {
  kind: 'union';
  branches: Rows[];
}

/** VALUES, or a generator such as `explode(…)`. */
export interface Listed extends Base {
  kind: 'listed';
  node: Values | Call;
  scope: Scope;
  subqueries: Rows[];
}

/** Rows that no filter further out can be moved into: those of a LIMIT, a PIVOT, a program or an unknown node. */
interface Opaque extends Base {
  kind: 'opaque';
  inputs: Rows[];
  /** They are some of the first input's rows, unchanged. */
  isSubset?: boolean;
}

/** What a block's expressions can name. */
export interface Scope {
  sources: Source[];
  /** The columns of USING, which belong to both sides. */
  joined: string[];
  outer: Scope | undefined;
}

export interface Source {
  /** Above 0, and unique in its script. */
  id: number;
  aliases: string[];
  rows: Rows;
}

export interface SourceJoin extends Pick<Join, 'type' | 'on' | 'using'> {
  left: Source[];
  right: Source[];
}

/** The sources that a column may belong to, and its name. `isField` if the parts go on into a struct. */
export function ownersOf(parts: readonly string[], scope: Scope | undefined) {
  const names = parts.map((part) => part.toLowerCase());
  for (let level = scope; level && names.length > 1; level = level.outer) {
    for (let length = names.length - 1; length > 0; length--) {
      const source = level.sources.find(({ aliases }) => aliases.includes(names[length - 1] ?? ''));
      if (source) return { sources: [source], name: names[length] ?? '', isField: length < names.length - 1 };
    }
  }
  const [name = ''] = names;
  for (let level = scope; level; level = level.outer) {
    const known = level.sources.filter(({ rows }) => rows.columns.includes(name));
    const possible = level.sources.filter(({ rows }) => rows.columns.includes(OTHERS));
    const sources = known.length > 0 && !level.joined.includes(name) ? known : [...new Set([...known, ...possible])];
    if (sources.length > 0) return { sources, name, isField: names.length > 1 };
  }
  return { sources: [], name, isField: false };
}

/** The column of `to` that stands where `name` does in `from`. Past columns that are not known, it goes by name. */
export function samePosition(name: string, from: readonly string[], to: readonly string[]): string | undefined {
  const index = from.indexOf(name);
  const isKnownUpTo = (columns: readonly string[], start: number, end?: number) =>
    !columns.slice(start, end).includes(OTHERS);
  if (index >= 0 && isKnownUpTo(from, 0, index) && isKnownUpTo(to, 0, index + 1)) return to[index];
  const fromEnd = index - from.length;
  if (index >= 0 && isKnownUpTo(from, fromEnd) && isKnownUpTo(to, fromEnd)) return to.at(fromEnd);
  return to.includes(name) || to.includes(OTHERS) ? name : undefined;
}
