// Follows a script statement by statement, and links each name to its table, view or CTE.
import type { ScriptUses, TableDefinition, TableRead, TableUse, TableWrite } from '../analysis/use.ts';
import { formulaOf } from '../partitions/from-expression.ts';
import { parseStatement } from '../syntax/parse.ts';
import type { ParseOptions } from '../syntax/parser.ts';
import type * as Tree from '../syntax/tree.ts';
import { type Context, opaque, QueryResolver, renamed } from './query.ts';
import type { Rows, Shared } from './rows.ts';
import { pathNamed, Session, viewKey } from './session.ts';

/** Rows that a statement reads, and where they go. */
export interface Flow {
  rows: Rows;
  write?: TableWrite;
  /** The INSERT that they go to. */
  insert?: Tree.InsertTarget;
  /** The rows of the written table that a condition chooses, as in a DELETE. */
  chosen?: Rows;
}

export interface ResolvedStatement extends ScriptUses {
  text: string;
  tree: Tree.Statement;
  flows: Flow[];
  /** The CTEs and temporary views that it defines. */
  definitions: Shared[];
}

type Details = Omit<TableWrite, keyof TableUse>;

const QUOTES_NAMES = 'spark.sql.ansi.doublequotedidentifiers';
const WRITING_COMMANDS: Record<string, Details> = {
  'TRUNCATE TABLE': { kind: 'truncate' },
  'REPAIR TABLE': { kind: 'alter', effect: 'repair' },
  'ANALYZE TABLE': { kind: 'alter' },
  'COMMENT ON TABLE': { kind: 'alter' },
  'RESTORE TABLE': { kind: 'modify' },
  OPTIMIZE: { kind: 'alter' },
  VACUUM: { kind: 'alter' },
};
const READING_COMMANDS = ['SHOW TABLE', 'REFRESH TABLE', 'CACHE TABLE'];
/** These formats keep a partition column where it is declared. Others move it to the end. */
const TABLE_FORMATS = ['delta', 'iceberg', 'paimon'];

/** One at a time, so that a long script's trees need not all be in memory. Takes any text, and judges none of it. */
export function* resolveScript(
  statements: readonly string[],
  conf: Readonly<Record<string, string>> = {},
): Generator<ResolvedStatement> {
  const session = new Session();
  const options: ParseOptions = {};
  const configure = (name: string, value: string | undefined) => {
    if (name.toLowerCase() === QUOTES_NAMES && value !== undefined) options.quotesNames = /^true$/i.test(value);
  };
  for (const [name, value] of Object.entries(conf)) configure(name, value);
  for (const [index, text] of statements.entries()) {
    const tree = parseStatement(text, options);
    if (tree.kind === 'setting') configure(tree.name, tree.value);
    yield new StatementResolver(session, index, text, tree).result;
  }
}

class StatementResolver {
  readonly result: ResolvedStatement;
  readonly #session: Session;
  readonly #index: number;
  readonly #queries: QueryResolver;
  /** Under EXPLAIN a statement changes nothing. */
  #isExplained = false;
  /** Inside EXECUTE IMMEDIATE, each name is placed at that whole statement. */
  #place: Tree.Span | undefined;

  constructor(session: Session, index: number, text: string, tree: Tree.Statement) {
    this.#session = session;
    this.#index = index;
    this.#queries = new QueryResolver(session, (name) => this.#read(name));
    const definitions = this.#queries.ctes;
    this.result = { text, tree, reads: [], writes: [], paths: { reads: [], writes: [] }, flows: [], definitions };
    this.#statement(tree, {});
  }

  #statement(node: Tree.Statement, context: Context): void {
    switch (node.kind) {
      case 'with write':
        return this.#statement(node.body, this.#queries.withCtes(node, context));
      case 'insert':
        for (const target of node.targets) this.#insert(target, context);
        return;
      case 'create stream':
        return this.#insert(node.insert, context);
      case 'modify':
        return this.#modify(node, context);
      case 'load':
        this.result.paths.reads.push(this.#use(node.path.value, node.path));
        this.#write(node.table, { kind: node.overwrites ? 'overwrite' : 'append', effect: 'load' }, node.partition);
        return;
      case 'create table':
        return this.#createTable(node);
      case 'create view':
        return this.#createView(node);
      case 'create scan':
        return this.#defineView(node.name, this.#queries.named(node.table, context));
      case 'alter':
        return this.#alter(node);
      case 'command':
        return this.#command(node);
      case 'explain':
      case 'execute':
      case 'block':
        return this.#inside(node);
      case 'setting':
        return;
      default:
        this.result.flows.push({ rows: this.#queries.query(node, context) });
    }
  }

  #inside({ kind, statements, start, end }: Tree.Wrapper): void {
    const [isExplained, place] = [this.#isExplained, this.#place];
    this.#isExplained ||= kind === 'explain';
    if (kind === 'execute') this.#place ??= { start, end };
    for (const inner of statements) this.#statement(inner, {});
    [this.#isExplained, this.#place] = [isExplained, place];
  }

  #insert(insert: Tree.InsertTarget, context: Context): void {
    const { table, directory, partition, replaceWhere, overwrites } = insert;
    const details = { kind: overwrites || replaceWhere ? 'overwrite' : 'append' } as const;
    const chosen =
      table &&
      replaceWhere &&
      this.#chosenRows(
        { kind: 'table', name: table, start: table.start, end: table.end },
        { condition: replaceWhere },
        context,
      );
    const rows = this.#queries.query(insert.query, context);
    const write = table ? this.#write(table, details, partition) : directory && this.#writePath(directory, details);
    this.result.flows.push({ rows, write, insert, chosen });
    if (write && !partition) this.#noteFilled(write, rows);
  }

  #modify(node: Tree.Modify, context: Context): void {
    const rows = this.#chosenRows(node.target, node, context);
    const write = this.#write(node.target.name, {
      kind: 'modify',
      ...(node.verb === 'delete' && { effect: 'remove' }),
    });
    this.result.flows.push({ rows, write, chosen: rows });
  }

  /** As `SELECT target.* FROM target JOIN source WHERE condition`. */
  #chosenRows(target: Tree.Table, node: Partial<Tree.Modify>, context: Context): Rows {
    const { source, condition, guards = [], values = [] } = node;
    const span = { start: target.start, end: target.end };
    const qualifier = { ...span, parts: target.alias ? [target.alias.name] : target.name.parts };
    const steps = source ? [{ type: 'inner' as const, relation: source }] : [];
    const select: Tree.Select = {
      kind: 'select',
      items: [{ expression: { kind: 'star', qualifier, except: [], ...span }, aliases: [], ...span }],
      from: { kind: 'joins', first: target, steps, ...span },
      where: condition,
      // A guard may or may not drop a row, which is all that is taken from a QUALIFY.
      qualify: { kind: 'operation', operator: 'and', operands: guards, ...span },
      windows: [{ partitionBy: [], orderBy: values }],
      ...span,
    };
    return this.#queries.select(select, context, target);
  }

  #createTable(node: Tree.CreateTable): void {
    const { name, mode, query, like, modifiers } = node;
    const rows = query ? this.#queries.query(query, {}) : like ? opaque([this.#queries.named(like, {})]) : undefined;
    if (modifiers.includes('TEMPORARY')) return this.#defineView(name, rows ?? this.#filesOf(node), modifiers);
    const partitionedBy = node.partitionedBy?.map((column) => column.name.toLowerCase());
    const kind = mode === 'replace' || (query && mode === 'new') ? 'replace' : 'create';
    const write = this.#define(name, {
      kind,
      definition: definitionOf(node),
      ...locationOf(node),
      ...(partitionedBy && { partitionedBy }),
    });
    if (rows) this.result.flows.push({ rows, write: query && write });
    if (write && rows && query) this.#noteFilled(write, rows);
  }

  #createView(node: Tree.CreateView): void {
    const { name, query, columns, modifiers, mode } = node;
    const known = this.result.reads.length;
    const rows = query ? renamed(this.#queries.query(query, {}), columns) : this.#filesOf(node);
    if (modifiers.includes('TEMPORARY')) return this.#defineView(name, rows, modifiers);
    this.#define(name, { kind: mode === 'replace' ? 'replace' : 'create', ...this.#viewDetails(rows, known) });
  }

  #viewDetails(view: Rows, knownReads: number): Pick<TableWrite, 'view' | 'viewOf'> {
    this.result.flows.push({ rows: view });
    return { view, viewOf: [...new Set(this.result.reads.slice(knownReads).map(({ table }) => table))] };
  }

  /** The rows of `CREATE TEMPORARY VIEW v USING csv OPTIONS (path '/x')`. */
  #filesOf(node: Tree.Storage & Tree.Span): Rows {
    const { location } = locationOf(node);
    if (location !== undefined) this.result.paths.reads.push(this.#use(location, node));
    return opaque([]);
  }

  #defineView(name: Tree.Name, rows: Rows, modifiers: string[] = []): void {
    const view = this.#queries.shared(rows);
    const key = viewKey(name);
    this.result.definitions.push(view);
    if (key && !this.#isExplained)
      this.#session.views.set(modifiers.includes('GLOBAL') ? `global_temp.${key}` : key, view);
  }

  #alter(node: Tree.Alter): void {
    const { name, newName, query, partitions, action } = node;
    if (newName) return this.#rename(name, newName);
    const known = this.result.reads.length;
    if (query)
      return void this.#write(name, { kind: 'alter', ...this.#viewDetails(this.#queries.query(query, {}), known) });
    const place = locationOf(node);
    if (partitions.length === 0)
      this.#write(name, { kind: place.location === undefined ? 'alter' : 'relocate', ...place });
    for (const { spec, location } of partitions) {
      const own = locationOf({ location, optionLists: partitions.length === 1 ? node.optionLists : [] });
      const kind = action.startsWith('ADD ') || own.location !== undefined ? 'relocate' : 'alter';
      this.#write(name, { kind, ...own, ...(action.startsWith('DROP ') && { effect: 'remove' }) }, spec);
    }
    if (node.exchangesWith) this.#write(node.exchangesWith, { kind: 'alter' });
  }

  /** A new name with no database stays in that of the old one. */
  #rename(from: Tree.Name, to: Tree.Name): void {
    const view = this.#session.viewNamed(from);
    if (view) {
      this.#dropView(from);
      return this.#defineView(to, view);
    }
    this.#define(from, { kind: 'alter' });
    this.#define(
      { ...to, parts: from.parts.slice(0, -to.parts.length).concat(to.parts) },
      { kind: 'alter', effect: 'rename' },
    );
  }

  #command({ verb, name, partition, parts }: Tree.Command): void {
    for (const part of parts) {
      const all = isQuery(part) ? [this.#queries.query(part, {})] : this.#queries.subqueriesIn([part], {});
      this.result.flows.push(...all.map((rows) => ({ rows })));
    }
    if (!name) return;
    const details = WRITING_COMMANDS[verb];
    if (details) this.#write(name, details, partition);
    else if (READING_COMMANDS.includes(verb)) this.result.flows.push({ rows: this.#queries.named(name, {}) });
    else if (/^DROP (TEMPORARY )?(TABLE|VIEW)$/.test(verb)) {
      this.#write(name, { kind: 'drop' });
      this.#dropView(name);
    } else if (this.#isExplained) return;
    else if (verb === 'USE') this.#session.useDatabase(name);
    else if (verb === 'SET CATALOG') this.#session.useCatalog(name.parts[0] ?? '');
  }

  #dropView(name: Tree.Name): void {
    if (!this.#isExplained) this.#session.views.delete(viewKey(name) ?? '');
  }

  #noteFilled({ table, kind }: TableWrite, rows: Rows): void {
    const earlier = kind === 'append' ? this.#session.filled.get(table) : undefined;
    const all: Rows = earlier ? { kind: 'union', branches: [earlier, rows], columns: earlier.columns } : rows;
    // A list of constants leads to no table, and a long script may hold many.
    if (rows.kind !== 'listed') this.#session.filled.set(table, this.#queries.shared(all));
  }

  #read(name: Tree.Name): TableRead | undefined {
    const path = pathNamed(name);
    const table = path ?? this.#session.tableNamed(name);
    const read = table === undefined ? undefined : this.#use(table, name);
    if (read) (path ? this.result.paths : this.result).reads.push(read);
    return read;
  }

  #write(name: Tree.Name, details: Details, spec?: Tree.PartitionSpec): TableWrite | undefined {
    if (this.#session.viewNamed(name)) return undefined;
    const path = pathNamed(name);
    if (path) return this.#writePath({ ...name, value: path }, details);
    return this.#define(name, spec ? { ...details, ...partitionOf(spec) } : details);
  }

  #writePath({ value, ...span }: Pick<Tree.Text, 'value' | 'start' | 'end'>, details: Details): TableWrite | undefined {
    if (this.#isExplained || value === '') return undefined;
    const write = { ...this.#use(value, span), ...details };
    this.result.paths.writes.push(write);
    return write;
  }

  /** A write to the catalog's own table, even if a temporary view has its name. */
  #define(name: Tree.Name, details: Details): TableWrite | undefined {
    const table = this.#session.tableNamed(name);
    if (table === undefined || this.#isExplained) return undefined;
    const write = { ...this.#use(table, name), ...details };
    if (write.kind !== 'append') this.#session.filled.delete(table);
    this.result.writes.push(write);
    return write;
  }

  #use(table: string, span: Tree.Span): TableUse {
    const { start, end } = this.#place ?? span;
    return { table, statement: this.#index, start, end };
  }
}

export function isQuery(node: Tree.Node): node is Tree.Query {
  return ['select', 'set operation', 'with', 'ordered', 'values'].includes(node.kind);
}

function partitionOf({ columns }: Tree.PartitionSpec): Pick<TableWrite, 'partition' | 'rows'> {
  const partition = Object.fromEntries(columns.map(({ name, value }) => [name, value ? constantText(value) : null]));
  const fixed = columns.flatMap(({ name, value }) =>
    value && partition[name] !== null ? [[name, formulaOf(value)]] : [],
  );
  return { partition, rows: { fixed: Object.fromEntries(fixed), facts: [] } };
}

/** Null for anything but a plain constant, since that may stand for any partition. */
function constantText(value: Tree.Expression): string | null {
  if (value.kind === 'cast') return /^(DATE|TIMESTAMP)/i.test(value.type) ? constantText(value.operand) : null;
  if (value.kind === 'parameter') return value.value;
  if (value.kind !== 'literal' || value.type === 'null') return null;
  return value.type === 'boolean' ? value.value.toLowerCase() : value.value;
}

function locationOf({ location, optionLists }: Tree.Storage): Pick<TableWrite, 'location' | 'locationAt'> {
  if (location) return { location: location.value, locationAt: location.start };
  const path = optionLists.flatMap(({ options }) => options).findLast(({ key }) => key.value.toLowerCase() === 'path');
  return path?.value ? { location: path.value.value } : {};
}

function definitionOf(node: Tree.CreateTable): TableDefinition {
  const format = node.provider?.parts.join('.').toLowerCase() ?? node.format;
  const inLowerCase = ({ name, type }: Tree.ColumnDefinition) => ({
    name: name.toLowerCase(),
    type: type.toLowerCase(),
  });
  const partitions = (node.partitionedBy ?? []).filter(({ isTransformed }) => !isTransformed).map(inLowerCase);
  const declared = [...node.columns.map(inLowerCase), ...partitions.filter(({ type }) => type !== '')];
  const position = (column: Tree.ColumnDefinition) => partitions.findIndex(({ name }) => name === column.name);
  const keys = node.optionLists.flatMap(({ options }) => options.map(({ key }) => key.value));
  return {
    columns: TABLE_FORMATS.includes(format ?? '') ? declared : declared.toSorted((a, b) => position(a) - position(b)),
    format,
    isConditional: node.mode === 'if absent',
    hasPrimaryKey: node.hasPrimaryKey === true || keys.some((key) => /primary[\s_.-]?key$/i.test(key)),
  };
}
