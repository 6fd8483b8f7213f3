import type { TableRead } from '../analysis/use.ts';
import type {
  Alias,
  Expression,
  Joins,
  Name,
  Node,
  Query,
  Relation,
  Select,
  Table,
  Unknown,
  With,
} from '../syntax/tree.ts';
import { childrenOf, walk } from '../syntax/walk.ts';
import {
  type Block,
  OTHERS,
  type Output,
  type Rows,
  type Scope,
  type Shared,
  type Source,
  type SourceJoin,
} from './rows.ts';
import { type Session, viewKey } from './session.ts';

/** The CTEs in force, innermost first. */
interface Ctes {
  byName: Map<string, Shared>;
  outer: Ctes | undefined;
}

/** Where a query stands: among which CTEs, and inside which other query. */
export interface Context {
  ctes?: Ctes;
  outer?: Scope;
}

type From = Pick<Block, 'scope' | 'joins' | 'subqueries'>;

const UNKNOWN_COLUMNS = [OTHERS];
/** A chain of `SELECT * FROM c x, c y` doubles its columns at each step. */
const MOST_COLUMNS = 5000;

/** Resolves the queries of one statement. */
export class QueryResolver {
  /** Its CTEs, used or not. */
  readonly ctes: Shared[] = [];
  readonly #session: Session;
  readonly #onRead: (name: Name) => TableRead | undefined;
  /** The FROM of a multi-insert is met once for each target, and read only once. */
  readonly #known = new Map<Node, Rows>();

  constructor(session: Session, onRead: (name: Name) => TableRead | undefined) {
    this.#session = session;
    this.#onRead = onRead;
  }

  query(query: Query, context: Context): Rows {
    switch (query.kind) {
      case 'select':
        return this.select(query, context);
      case 'with':
        return this.query(query.body, this.withCtes(query, context));
      case 'set operation': {
        const branches = query.branches.map((branch) => this.query(branch, context));
        return { kind: 'union', branches, columns: branches[0]?.columns ?? [] };
      }
      case 'ordered': {
        const rows = this.query(query.query, context);
        const others = this.subqueriesIn([...query.keys, ...query.limits], context);
        if (query.limits.length + others.length === 0) return rows;
        return { kind: 'opaque', inputs: [rows, ...others], columns: rows.columns, isSubset: true };
      }
      case 'values': {
        const [first] = query.rows;
        const width = first?.kind === 'operation' && first.operator === 'row' ? first.operands.length : 1;
        const columns = Array.from({ length: width }, (_, index) => `col${index + 1}`);
        const scope = { sources: [], joined: [], outer: context.outer };
        return { kind: 'listed', node: query, scope, columns, subqueries: this.subqueriesIn(query.rows, context) };
      }
      case 'unknown':
        return this.#unknown(query, context);
    }
  }

  withCtes({ ctes, isRecursive }: Pick<With, 'ctes' | 'isRecursive'>, context: Context): Context {
    const inner = { ...context, ctes: { byName: new Map<string, Shared>(), outer: context.ctes } };
    for (const { name, columns, query } of ctes) {
      // A filter on a recursive CTE cannot move into it: later rows are made from those that it would drop.
      if (isRecursive) inner.ctes.byName.set(name.toLowerCase(), this.shared(opaque([])));
      const rows = renamed(this.query(query, inner), columns);
      const cte = this.shared(isRecursive ? { ...opaque([rows]), columns: rows.columns } : rows);
      inner.ctes.byName.set(name.toLowerCase(), cte);
      this.ctes.push(cte);
    }
    return inner;
  }

  shared(rows: Rows): Shared {
    return { kind: 'shared', order: this.#session.nextId(), rows, columns: rows.columns };
  }

  /** `target` is the table of a MERGE, an UPDATE or a DELETE, which the FROM names but does not read. */
  select(select: Select, context: Context, target?: Table): Rows {
    if (target) this.#known.set(target, opaque([]));
    const from = emptyFrom(context);
    if (select.from) this.#relation(select.from, from, context);
    const own = childrenOf(select).filter((child) => child !== select.from);
    const block = blockOf(select, from, this.subqueriesIn(own, { ...context, outer: from.scope }));
    return select.runsProgram ? opaque([block]) : block;
  }

  subqueriesIn(expressions: readonly (Node | undefined)[], context: Context): Rows[] {
    const found: Rows[] = [];
    for (const expression of expressions) {
      if (!expression || expression.kind === 'column' || expression.kind === 'literal') continue;
      for (const node of walk(expression, ({ kind }) => kind !== 'subquery')) {
        if (node.kind === 'subquery') found.push(this.#once(node, () => this.query(node.query, context)));
        else if (node.kind === 'unknown') found.push(this.#unknown(node, context));
      }
    }
    return found;
  }

  named(name: Name, { ctes }: Context): Rows {
    const key = viewKey(name);
    for (let level = ctes; level && key; level = level.outer) {
      const cte = level.byName.get(key);
      if (cte) return cte;
    }
    const view = this.#session.viewNamed(name);
    const read = view ? undefined : this.#onRead(name);
    if (!read) return view ?? opaque([]);
    return { kind: 'stored', read, origin: this.#session.filled.get(read.table), columns: UNKNOWN_COLUMNS };
  }

  /** Adds the relation's sources and joins to a FROM clause. */
  #relation(relation: Relation, from: From, context: Context): void {
    if (relation.kind === 'joins') return this.#joins(relation, from, context);
    const alias: Alias | undefined = relation.kind === 'unknown' ? undefined : relation.alias;
    const name = alias?.name ?? (relation.kind === 'table' ? relation.name.parts.at(-1)?.split('.').at(-1) : undefined);
    const rows = this.#once(relation, () => this.#rowsOf(relation, { ...context, outer: from.scope }));
    this.#addSource(from, renamed(rows, alias?.columns), name);
  }

  #rowsOf(relation: Exclude<Relation, Joins>, context: Context): Rows {
    if (relation.kind === 'table') return this.named(relation.name, context);
    if (relation.kind === 'unknown') return this.#unknown(relation, context);
    // Only what stands before it can be named from inside.
    const outer = context.outer && { ...context.outer, sources: [...context.outer.sources] };
    if (relation.kind === 'derived') return this.query(relation.query, { ...context, outer });
    const subqueries = this.subqueriesIn([relation.call], { ...context, outer });
    const scope = { sources: [], joined: [], outer };
    const columns = relation.alias?.columns?.map((_, index) => `#${index}`) ?? UNKNOWN_COLUMNS;
    return { kind: 'listed', node: relation.call, scope, subqueries, columns };
  }

  #joins({ first, steps, alias }: Joins, from: From, context: Context): void {
    const { sources, joined } = from.scope;
    const [start, firstJoin] = [sources.length, from.joins.length];
    this.#relation(first, from, context);
    for (const step of steps) {
      const left = sources.slice(start);
      const expressions: (Expression | undefined)[] = step.type === 'pivot' ? step.expressions : [step.on];
      if (step.type !== 'pivot') {
        this.#relation(step.relation, from, context);
        from.joins.push({
          type: step.type,
          on: step.on,
          using: step.using,
          left,
          right: sources.slice(start + left.length),
        });
        if (Array.isArray(step.using)) joined.push(...step.using.map((column) => column.toLowerCase()));
      }
      from.subqueries.push(...this.subqueriesIn(expressions, { ...context, outer: from.scope }));
      if (step.type !== 'pivot') continue;
      const pivoted = { scope: { ...from.scope, sources: sources.splice(start) }, joins: from.joins.splice(firstJoin) };
      const all: Select = { kind: 'select', items: [], start: first.start, end: first.end };
      this.#addSource(from, opaque([blockOf(all, { ...pivoted, subqueries: [] }, [])]), undefined);
    }
    if (alias) for (const source of sources.slice(start)) source.aliases.push(alias.name.toLowerCase());
  }

  #addSource({ scope }: From, rows: Rows, alias: string | undefined): void {
    scope.sources.push({ id: this.#session.nextId(), aliases: alias ? [alias.toLowerCase()] : [], rows });
  }

  #unknown(node: Unknown, context: Context): Rows {
    return this.#once(node, () => opaque(node.tables.map((name) => this.named(name, context))));
  }

  #once(node: Node, resolve: () => Rows): Rows {
    const rows = this.#known.get(node) ?? resolve();
    this.#known.set(node, rows);
    return rows;
  }
}

export function renamed(rows: Rows, names: readonly string[] | undefined): Rows {
  return names ? { kind: 'renamed', rows, columns: names.map((name) => name.toLowerCase()) } : rows;
}

export function opaque(inputs: Rows[]): Rows & { kind: 'opaque' } {
  return { kind: 'opaque', inputs, columns: UNKNOWN_COLUMNS };
}

function emptyFrom({ outer }: Context): From {
  return { scope: { sources: [], joined: [], outer }, joins: [], subqueries: [] };
}

function blockOf(select: Select, { scope, joins, subqueries }: From, more: Rows[]): Block {
  const named = select.items.flatMap(({ expression, aliases }): [string, Output][] => {
    if (expression.kind === 'star') {
      const qualifier = expression.qualifier?.parts.at(-1)?.toLowerCase();
      const except = expression.except.map(({ parts }) => parts.at(-1)?.toLowerCase() ?? '');
      return starOutputs(visibleSources(scope, joins, qualifier), except);
    }
    const own = expression.kind === 'column' ? (expression.parts.at(-1) ?? '') : '';
    // Hive's `(dt)?+.+` is a pattern for columns.
    if (/[*+?]/.test(own)) return [[OTHERS, { sources: scope.sources, column: OTHERS }]];
    return (aliases.length > 0 ? aliases : [own]).map((name) => [name.toLowerCase(), { expression }]);
  });
  if (named.length > MOST_COLUMNS) named.splice(0, named.length, [OTHERS, { sources: [], column: OTHERS }]);
  const seen = new Set<string>();
  const columns = named.map(([name], index) => {
    const isTaken = name === '' || (seen.has(name) && name !== OTHERS);
    seen.add(name);
    return isTaken ? `#${index}` : name;
  });
  const outputs = named.map(([, output]) => output);
  return { kind: 'block', select, scope, joins, outputs, columns, subqueries: [...subqueries, ...more] };
}

/** A semi or anti join adds no columns. */
function visibleSources({ sources }: Scope, joins: SourceJoin[], qualifier: string | undefined): Source[] {
  if (qualifier) return sources.filter(({ aliases }) => aliases.includes(qualifier));
  const hidden = joins.flatMap(({ type, right }) => (type === 'semi' || type === 'anti' ? right : []));
  return sources.filter((source) => !hidden.includes(source));
}

function starOutputs(sources: Source[], except: string[]): [string, Output][] {
  if (sources.length === 0) return [[OTHERS, { sources, column: OTHERS }]];
  return sources.flatMap((source) =>
    source.rows.columns
      .filter((column) => !except.includes(column))
      .map((column): [string, Output] => [column.startsWith('#') ? '' : column, { sources: [source], column, except }]),
  );
}
