// INSERT, MERGE, UPDATE, DELETE and LOAD DATA.
import type { Parser } from '../parser.ts';
import type { Expression, Insert, InsertTarget, Load, Modify, PartitionSpec, Relation, Write } from '../tree.ts';
import { expression, expressions, value } from './expression.ts';
import { atInsert, atQuery, atQueryInParentheses } from './lookahead.ts';
import { queryOver } from './query.ts';
import { aliasedTable, condition, relation } from './relation.ts';

/** Undefined if no write begins here. */
export function write(parser: Parser): Write | undefined {
  const { start } = parser;
  if (atInsert(parser)) return { kind: 'insert', targets: [insertTarget(parser)], ...parser.spanFrom(start) };
  const verb = parser.takeAny('MERGE', 'UPDATE', 'DELETE');
  return verb === undefined ? undefined : modify(parser, verb.toLowerCase() as Modify['verb'], start);
}

/** Hive's `FROM t INSERT … SELECT … INSERT … SELECT …`, from its first INSERT on. */
export function multiInsert(parser: Parser, from: Relation, start: number): Insert {
  const targets: InsertTarget[] = [];
  while (atInsert(parser)) targets.push(insertTarget(parser, from));
  return { kind: 'insert', targets, ...parser.spanFrom(start) };
}

export function insertTarget(parser: Parser, from?: Relation): InsertTarget {
  const { start } = parser;
  parser.expect('INSERT');
  parser.take('WITH', 'SCHEMA', 'EVOLUTION');
  const overwrites = (parser.takeAny('INTO', 'OVERWRITE') ?? parser.fail()) === 'OVERWRITE';
  const head = (overwrites && directoryHead(parser)) || tableHead(parser);
  const readOver = (shared: Relation) =>
    parser.orUnknown(
      () => queryOver(parser, shared),
      () => atInsert(parser),
    );
  return { overwrites, ...head, query: from ? readOver(from) : parser.query(), ...parser.spanFrom(start) };
}

/** `PARTITION (dt = '…', region)`, if it comes next. */
export function partitionSpec(parser: Parser): PartitionSpec | undefined {
  const { start } = parser;
  if (!parser.take('PARTITION', '(')) return undefined;
  const column = () => {
    const name = parser.name().parts.join('.').toLowerCase();
    if (parser.take('=')) return { name, value: value(parser) };
    // Hive drops ranges, as in `DROP PARTITION (dt < '…')`, which may be any value.
    if (parser.takeAny('<', '<=', '>', '>=', '<>', '!=')) value(parser);
    return { name };
  };
  const columns = parser.list(() => {
    const read = parser.orUnknown(column, () => parser.key() === ',');
    return 'kind' in read ? { name: '', value: read } : read;
  });
  parser.expect(')');
  return { columns, ...parser.spanFrom(start) };
}

/** Reads what follows LOAD DATA. */
export function load(parser: Parser, start: number): Load {
  parser.take('LOCAL');
  parser.expect('INPATH');
  const path = parser.text();
  const overwrites = parser.take('OVERWRITE');
  parser.expect('INTO', 'TABLE');
  const table = parser.tableName();
  return { kind: 'load', path, overwrites, table, partition: partitionSpec(parser), ...parser.spanFrom(start) };
}

type Head = Omit<InsertTarget, 'overwrites' | 'query' | 'start' | 'end'>;

function directoryHead(parser: Parser): Head | undefined {
  const hasPath = parser.peek(1).kind === 'string' || parser.peek(1).kind === 'parameter' || parser.key(1) === 'USING';
  if (!parser.take('LOCAL', 'DIRECTORY') && !(hasPath && parser.take('DIRECTORY'))) return undefined;
  const { start } = parser;
  let directory = parser.attempt(() => parser.text());
  const atBody = () => atQueryInParentheses(parser) && !parser.at('WITH', 'SERDEPROPERTIES');
  while (!atBody() && parser.key() !== 'REDUCE') {
    if (parser.take('OPTIONS', '(')) directory = pathOption(parser) ?? directory;
    else parser.skip();
  }
  return { directory: directory ?? { value: '', isQuoted: false, start, end: start } };
}

function pathOption(parser: Parser) {
  let path: ReturnType<Parser['text']> | undefined;
  while (!parser.take(')')) {
    const isPath = parser.current.text.toLowerCase() === 'path';
    parser.skip();
    if (isPath) parser.take('=');
    if (isPath) path = parser.text();
  }
  return path;
}

function tableHead(parser: Parser): Head {
  if (parser.isName(1) || parser.peek(1).kind === 'string') parser.take('TABLE');
  const head: Head = { table: parser.tableName() };
  for (;;) {
    const partition = partitionSpec(parser);
    if (partition) {
      parser.take('IF', 'NOT', 'EXISTS');
      Object.assign(head, { partition, partitionClause: parser.spanFrom(partition.start) });
    } else if (parser.key(1) === '(' && parser.take('WITH')) {
      head.hasOptions = true;
      parser.skip();
    } else if (parser.key() === '(' && parser.key(1) !== '(' && !atQuery(parser, 1))
      head.columns = parser.identifiers();
    else if (parser.take('BY', 'NAME')) head.isByName = true;
    else if (parser.take('AS')) parser.identifier();
    else if (parser.take('REPLACE')) head.replaceWhere = replaceCondition(parser);
    else return head;
  }
}

/** `REPLACE USING (…)` and `REPLACE ON …` choose rows by the new ones, which no condition here can say. */
function replaceCondition(parser: Parser): Expression {
  const { start } = parser;
  if (parser.take('WHERE')) return expression(parser);
  if (parser.take('USING')) parser.skip();
  else if (parser.take('ON')) expression(parser);
  else parser.fail();
  return { kind: 'literal', type: 'boolean', value: 'TRUE', ...parser.spanFrom(start) };
}

function modify(parser: Parser, verb: Modify['verb'], start: number): Modify {
  parser.take('WITH', 'SCHEMA', 'EVOLUTION');
  if (verb !== 'update') parser.expect(verb === 'merge' ? 'INTO' : 'FROM');
  const node: Modify = {
    kind: 'modify',
    verb,
    target: aliasedTable(parser),
    guards: [],
    values: [],
    start,
    end: start,
  };
  const rest = parser.orUnknown(() => {
    if (verb === 'merge') readMerge(parser, node);
    if (verb === 'update' && parser.take('SET')) readAssignments(parser, node);
    if (verb !== 'merge' && parser.take('WHERE')) node.condition = condition(parser);
    return null;
  });
  return rest ? { ...node, values: [rest], end: parser.end } : { ...node, end: parser.end };
}

function readMerge(parser: Parser, node: Modify): void {
  parser.expect('USING');
  node.source = relation(parser);
  parser.expect('ON');
  node.condition = expression(parser);
  while (parser.take('WHEN')) {
    while (parser.takeAny('NOT', '!', 'MATCHED', 'BY', 'SOURCE', 'TARGET'));
    if (parser.take('AND')) node.guards.push(expression(parser));
    parser.expect('THEN');
    if (parser.take('DELETE') || parser.take('UPDATE', 'SET', '*') || parser.take('INSERT', '*')) continue;
    if (parser.take('UPDATE', 'SET')) readAssignments(parser, node);
    else {
      parser.expect('INSERT');
      if (parser.key() === '(') parser.identifiers();
      parser.expect('VALUES');
      for (const each of parser.inParentheses(() => expressions(parser))) node.values.push(each);
    }
  }
}

function readAssignments(parser: Parser, { values }: Modify): void {
  parser.list(() => {
    values.push({ kind: 'column', ...parser.name() });
    parser.expect('=');
    values.push(expression(parser));
  });
}
