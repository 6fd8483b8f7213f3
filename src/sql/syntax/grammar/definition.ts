// CREATE, ALTER and DROP.
import type { Parser } from '../parser.ts';
import type { Alter, ColumnDefinition, Command, CreateMode, CreateTable, Statement, Storage } from '../tree.ts';
import { dataType, expression } from './expression.ts';
import { atQueryInParentheses } from './lookahead.ts';
import { optionList } from './options.ts';
import { insertTarget, partitionSpec } from './write.ts';

const MODIFIERS = ['GLOBAL', 'TEMP', 'TEMPORARY', 'EXTERNAL', 'MATERIALIZED', 'STREAMING', 'TRANSACTIONAL'];
const DATABASE = ['DATABASE', 'SCHEMA', 'NAMESPACE'];

/** Reads what follows CREATE, or REPLACE where that opens a statement. */
export function create(parser: Parser, start: number, opensWithReplace: boolean): Statement {
  const replaces = opensWithReplace || parser.take('OR', 'REPLACE');
  const modifiers = modifiersOf(parser);
  const object = parser.next().key;
  const isConditional = parser.take('IF', 'NOT', 'EXISTS');
  const mode: CreateMode = replaces ? 'replace' : isConditional ? 'if absent' : 'new';
  if (object === 'TABLE') return createTable(parser, { mode, modifiers, start });
  if (object === 'VIEW') return createView(parser, { mode, modifiers, start });
  if (object === 'SCAN') return createScan(parser, start);
  if (object === 'STREAM') {
    const name = parser.at('OPTIONS', '(') || parser.key() === 'INSERT' ? parser.fail() : parser.name();
    const options = optionList(parser);
    return { kind: 'create stream', name, options, insert: insertTarget(parser), ...parser.spanFrom(start) };
  }
  const verb = verbOf('CREATE', modifiers, object);
  const name = parser.name();
  while (!parser.isAtEnd && !parser.take('RETURN')) parser.skip();
  const parts = parser.isAtEnd
    ? []
    : [atQueryInParentheses(parser) && parser.key() !== '(' ? parser.query() : expression(parser)];
  return { kind: 'command', verb, name, isConditional, parts, ...parser.spanFrom(start) };
}

/** Reads what follows DROP. */
export function drop(parser: Parser, start: number): Command {
  const modifiers = modifiersOf(parser);
  const verb = verbOf('DROP', modifiers, parser.next().key);
  const isConditional = parser.take('IF', 'EXISTS');
  const name = parser.tableName();
  if (verb === 'DROP TABLE' || verb === 'DROP VIEW') parser.take('PURGE');
  else while (!parser.isAtEnd) parser.skip();
  return { kind: 'command', verb, name, isConditional, parts: [], ...parser.spanFrom(start) };
}

/** Reads what follows ALTER. */
export function alter(parser: Parser, start: number): Alter | Command {
  const object = parser.next().key;
  parser.take('IF', 'EXISTS');
  const name = parser.tableName();
  if (object !== 'TABLE' && object !== 'VIEW') {
    while (!parser.isAtEnd) parser.skip();
    return { kind: 'command', verb: verbOf('ALTER', [], object), name, parts: [], ...parser.spanFrom(start) };
  }
  const spec = partitionSpec(parser);
  const partitions = spec ? [{ spec }] : [];
  const action = `${parser.key()} ${parser.key(1)}`;
  const node: Alter = {
    kind: 'alter',
    isView: object === 'VIEW',
    name,
    action,
    partitions,
    optionLists: [],
    start,
    end: start,
  };
  if (!spec && parser.take('RENAME', 'TO')) node.newName = parser.tableName();
  else if (parser.take('AS') || (node.isView && atBody(parser))) node.query = parser.query();
  while (!parser.isAtEnd) readChange(parser, node);
  return { ...node, end: parser.end };
}

/** The view that `CACHE TABLE v AS …` makes, or the command that caches a table. */
export function cache(parser: Parser, start: number): Statement {
  parser.take('LAZY');
  parser.expect('TABLE');
  const name = parser.tableName();
  optionList(parser);
  if (parser.isAtEnd) return { kind: 'command', verb: 'CACHE TABLE', name, parts: [], ...parser.spanFrom(start) };
  parser.take('AS');
  const view = { name, mode: 'new' as const, modifiers: ['CACHE', 'TEMPORARY'], optionLists: [] };
  return { kind: 'create view', ...view, query: parser.query(), ...parser.spanFrom(start) };
}

type Opening = Pick<CreateTable, 'mode' | 'modifiers' | 'start'>;

function modifiersOf(parser: Parser): string[] {
  const modifiers: string[] = [];
  while (MODIFIERS.includes(parser.key())) modifiers.push(parser.next().key.replace(/^TEMP$/, 'TEMPORARY'));
  return modifiers;
}

function verbOf(first: string, modifiers: string[], object: string): string {
  const noun = DATABASE.includes(object) ? 'DATABASE' : object === 'VAR' ? 'VARIABLE' : object;
  return [first, ...modifiers.filter((word) => word === 'TEMPORARY'), noun].join(' ');
}

function createTable(parser: Parser, opening: Opening): CreateTable {
  const name = parser.tableName();
  const node: CreateTable = { kind: 'create table', ...opening, name, columns: [], optionLists: [], end: name.end };
  parser.takeAny('SHALLOW', 'DEEP');
  node.isClone = parser.key() === 'CLONE';
  if (parser.takeAny('LIKE', 'CLONE')) node.like = parser.tableName();
  if (parser.key() === '(' && !atBody(parser)) {
    node.columns = definitionsIn(parser, () => {
      node.hasPrimaryKey = true;
    });
  }
  while (!parser.isAtEnd && !node.query) {
    if (parser.take('PARTITIONED', 'BY')) node.partitionedBy = definitionsIn(parser);
    else if (parser.take('AS') || atBody(parser)) node.query = parser.query();
    else if (!readStorage(parser, node)) parser.skip();
  }
  return { ...node, end: parser.end };
}

function createView(parser: Parser, opening: Opening): Statement {
  const name = parser.tableName();
  const hasColumns = parser.key() === '(' && !atBody(parser);
  const columns = hasColumns ? definitionsIn(parser).map((column) => column.name) : undefined;
  const storage: Storage = { optionLists: [] };
  while (!parser.isAtEnd && !parser.take('AS') && !atBody(parser)) if (!readStorage(parser, storage)) parser.skip();
  const query = parser.isAtEnd ? undefined : parser.query();
  return { kind: 'create view', ...opening, name, columns, ...storage, query, end: parser.end };
}

function createScan(parser: Parser, start: number): Statement {
  const name = parser.name();
  parser.expect('ON');
  const table = parser.tableName();
  parser.expect('USING');
  const isStreaming = (parser.takeAny('STREAM', 'BATCH') ?? parser.fail()) === 'STREAM';
  return { kind: 'create scan', name, table, isStreaming, options: optionList(parser), ...parser.spanFrom(start) };
}

/** The AS before a query is optional. A list of columns may start with one called `values` or `table`. */
function atBody(parser: Parser): boolean {
  if (parser.key() === 'WITH') return !['SERDEPROPERTIES', 'SCHEMA', 'METRICS'].includes(parser.key(1));
  const isColumn = parser.key() === '(' && parser.key(1) !== 'SELECT' && TYPE.test(parser.key(2));
  return atQueryInParentheses(parser) && !isColumn;
}

const TYPE =
  /^(?:STRING|(?:VAR)?CHAR|(?:BIG|SMALL|TINY)?INT|DOUBLE|FLOAT|DECIMAL|BOOLEAN|DATE|TIMESTAMP|ARRAY|MAP|STRUCT)$/;

/** A list of columns, or of partition columns and transforms. Constraints are passed over. */
function definitionsIn(parser: Parser, onPrimaryKey?: () => void): NonNullable<CreateTable['partitionedBy']> {
  const atNext = () => parser.key() === ',' || parser.key() === ')';
  const definition = (): ColumnDefinition[] => {
    const isConstraint =
      parser.key(1) === 'KEY' ||
      parser.key() === 'CONSTRAINT' ||
      (parser.key(1) === '(' && ['CHECK', 'UNIQUE'].includes(parser.key()));
    if (isConstraint || atNext()) return [];
    const name = parser.name().parts.join('.');
    if (parser.key() === '(') return [{ name: transformedColumn(parser), type: '', ...{ isTransformed: true } }];
    return [{ name, type: atNext() || parser.key() === 'COMMENT' ? '' : dataType(parser) }];
  };
  return parser.inParentheses(() =>
    parser
      .list(() => {
        const found = definition();
        for (; !atNext(); parser.skip()) if (parser.at('PRIMARY', 'KEY')) onPrimaryKey?.();
        return found;
      })
      .flat(),
  );
}

/** The `id` of `bucket(8, id)`. */
function transformedColumn(parser: Parser): string {
  const args = parser.inParentheses(() => parser.list(() => expression(parser)));
  return args.findLast((arg) => arg.kind === 'column')?.parts.join('.') ?? '';
}

/** Reads one clause about where the rows are kept, if one comes next. */
function readStorage(parser: Parser, storage: Storage): boolean {
  const options = optionList(parser);
  if (options) storage.optionLists.push(options);
  else if (parser.isName(1) && parser.take('USING')) storage.provider = parser.name();
  else if (parser.take('STORED', 'BY')) storage.hasHandler = true;
  else if (parser.take('STORED', 'AS')) storage.format = parser.next().text.toLowerCase();
  else if (parser.take('OUTPUTFORMAT')) storage.format = parser.next().text;
  else if (['string', 'parameter'].includes(parser.peek(1).kind) && parser.take('LOCATION'))
    storage.location = parser.text();
  else return parser.take('DEFINED', 'AS') || parser.take('WITH', 'SCHEMA');
  return true;
}

function readChange(parser: Parser, node: Alter): void {
  const spec = partitionSpec(parser);
  const { location } = node;
  if (spec) node.partitions.push({ spec });
  else if (parser.take('WITH', 'TABLE')) node.exchangesWith = parser.tableName();
  else if (parser.take('PURGE')) node.purges = true;
  else if (!readStorage(parser, node)) parser.skip();
  const last = node.partitions.at(-1);
  if (last && node.location !== location) last.location = node.location;
}
