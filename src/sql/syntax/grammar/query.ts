import { type Parser, wordSet } from '../parser.ts';
import type { Cte, Expression, Query, Relation, Select, SelectItem, Star, With } from '../tree.ts';
import { expression, expressions, passSortOrder, selectAllFrom, sortKeys, windowSpec } from './expression.ts';
import { atClause, atInsert, atPipe, atQuery, SET_OPERATORS } from './lookahead.ts';
import { aliasOf, condition, fromClause, values, withJoins } from './relation.ts';

/** What may follow the list of a TRANSFORM. */
const PROGRAM_CLAUSES = wordSet('USING ROW RECORDWRITER');

/** A query that ends its statement or its parentheses. With `first`, the rest of one. */
export function query(parser: Parser, first?: Query): Query {
  if (first || parser.key() !== 'WITH') return parser.orUnknown(() => queryBody(parser, first));
  return parser.orUnknown((): Query => {
    const { start } = parser;
    return { kind: 'with', ...withClause(parser), body: query(parser), ...parser.spanFrom(start) };
  });
}

export function withClause(parser: Parser): Pick<With, 'isRecursive' | 'ctes'> {
  parser.expect('WITH');
  const isRecursive = parser.key(1) !== 'AS' && parser.isName(1) && parser.take('RECURSIVE');
  const ctes = parser.list((): Cte => {
    const name = parser.identifier();
    const hasColumns = parser.key() === '(' && parser.key(1) !== '(' && !atQuery(parser, 1);
    const columns = hasColumns ? parser.identifiers() : undefined;
    if (parser.take('MAX', 'RECURSION', 'LEVEL')) parser.next();
    parser.take('AS');
    const { start } = parser;
    return { name, columns, query: parser.inParentheses(parser.query), body: parser.spanFrom(start) };
  });
  return { isRecursive, ctes };
}

/** What follows a FROM that comes first: a SELECT without a FROM of its own. */
export function queryOver(parser: Parser, from: Relation): Query {
  const hasList = parser.key() === 'SELECT' || parser.key() === 'MAP' || parser.key() === 'REDUCE';
  return hasList ? ordered(parser, select(parser, from)) : selectAll(parser, from);
}

/** Set operations, ORDER BY and pipes that follow a first branch. */
export function queryBody(parser: Parser, first = branch(parser)): Query {
  let result = ordered(parser, setOperation(parser, first));
  while (atPipe(parser)) {
    parser.descend();
    parser.next();
    result = pipeStep(parser, result);
  }
  return result;
}

function setOperation(parser: Parser, first: Query): Query {
  const [branches, operators] = [[first], [] as string[]];
  while (SET_OPERATORS.has(parser.key())) {
    const words = [parser.next().key, parser.takeAny('ALL', 'DISTINCT')];
    operators.push(words.join(' ').trim().toLowerCase());
    branches.push(branch(parser));
  }
  return operators.length > 0 ? { kind: 'set operation', branches, operators, ...parser.spanFrom(first.start) } : first;
}

function branch(parser: Parser): Query {
  const { start } = parser;
  if (parser.key() === '(') return { ...parser.inParentheses(parser.query), ...parser.spanFrom(start) };
  if (parser.take('TABLE')) return { ...selectAllFrom(parser.tableName()), start };
  if (parser.take('FROM')) return { ...queryOver(parser, fromClause(parser)), start };
  if (parser.key() !== 'VALUES') return select(parser);
  const rows = values(parser);
  const alias = aliasOf(parser);
  return alias
    ? selectAll(parser, { kind: 'derived', query: rows, body: rows, alias, ...parser.spanFrom(start) })
    : rows;
}

function select(parser: Parser, sharedFrom?: Relation): Select {
  const { start } = parser;
  const node: Select = { kind: 'select', items: [], from: sharedFrom, start, end: start };
  if (parser.take('SELECT')) readSelectList(parser, node);
  else if (parser.takeAny('MAP', 'REDUCE')) node.items = expressions(parser).map((each) => itemOf(each));
  else parser.fail();
  if (PROGRAM_CLAUSES.has(parser.key())) {
    node.runsProgram = true;
    while (!parser.isAtEnd && parser.key() !== ')' && !atClause(parser)) parser.skip();
  }
  if (!sharedFrom && parser.take('FROM')) node.from = fromClause(parser);
  else if (parser.at('LATERAL', 'VIEW')) {
    const oneRow: Query = { kind: 'select', items: [], start, end: start };
    node.from = withJoins(parser, sharedFrom ?? asRelation(oneRow), false);
  }
  if (parser.take('WHERE')) node.where = condition(parser);
  readGroupBy(parser, node);
  if (parser.take('HAVING')) node.having = condition(parser);
  readWindows(parser, node);
  if (parser.take('QUALIFY')) node.qualify = condition(parser);
  node.end = parser.end;
  return node;
}

function readSelectList(parser: Parser, node: Select): void {
  if (parser.key(1) !== ',' && (parser.key(1) !== 'FROM' || parser.key(2) === 'FROM'))
    parser.takeAny('DISTINCT', 'ALL');
  node.items = selectItems(parser);
}

function selectItems(parser: Parser): SelectItem[] {
  const ends = () => ['|', ','].includes(parser.key()) || atClause(parser) || PROGRAM_CLAUSES.has(parser.key());
  return parser.list(() => {
    const item = parser.orUnknown(() => selectItem(parser), ends);
    return 'kind' in item ? itemOf(item) : item;
  });
}

function selectItem(parser: Parser): SelectItem {
  const { start } = parser;
  const item = expression(parser);
  // A keyword right before a comma or FROM can only be an alias.
  const isLast = () => [',', ')', 'FROM'].includes(parser.key(1)) && !SET_OPERATORS.has(parser.key());
  const isKeyword = () => atClause(parser) || PROGRAM_CLAUSES.has(parser.key());
  const hasAlias = parser.take('AS') || parser.key() === '(' || (parser.isName() && (!isKeyword() || isLast()));
  const aliases = !hasAlias ? [] : parser.key() === '(' ? parser.identifiers() : [parser.identifier()];
  return { expression: item, aliases, start, end: parser.end };
}

function itemOf(item: Expression): SelectItem {
  return { expression: item, aliases: [], start: item.start, end: item.end };
}

function readGroupBy(parser: Parser, node: Select): void {
  if (!parser.take('GROUP', 'BY')) return;
  const group = (): Expression[] => {
    const isSet = parser.take('GROUPING', 'SETS') || (parser.key(1) === '(' && parser.takeAny('ROLLUP', 'CUBE'));
    if (!isSet) return listedIn(expression(parser));
    node.hasGroupingSets = true;
    return parser.nested(() => parser.inParentheses(() => parser.list(group).flat()));
  };
  node.groupBy = parser.list(group).flat();
  if (parser.at('GROUPING', 'SETS')) group();
  if (parser.take('WITH', 'ROLLUP') || parser.take('WITH', 'CUBE')) node.hasGroupingSets = true;
}

function listedIn(group: Expression): Expression[] {
  const isList = group.kind === 'operation' && (group.operator === 'row' || group.operator === 'parentheses');
  return isList ? group.operands.flatMap(listedIn) : [group];
}

function readWindows(parser: Parser, node: Pick<Select, 'windows'>): void {
  if (!parser.take('WINDOW')) return;
  node.windows = parser.list(() => {
    const name = parser.identifier().toLowerCase();
    parser.expect('AS');
    return { ...windowSpec(parser), name };
  });
}

function ordered(parser: Parser, inner: Query): Query {
  const [keys, limits]: [Expression[], Expression[]] = [[], []];
  while (parser.key(1) === 'BY' && parser.takeAny('ORDER', 'CLUSTER', 'DISTRIBUTE', 'SORT') && parser.take('BY'))
    for (const key of sortKeys(parser)) keys.push(key);
  readWindows(parser, inner.kind === 'select' ? inner : {});
  // Hive writes an offset as `LIMIT 10, 5`.
  if (parser.take('LIMIT') && !parser.take('ALL')) limits.push(...expressions(parser).slice(0, 2));
  if (parser.take('OFFSET')) limits.push(expression(parser));
  if (keys.length + limits.length === 0) return inner;
  return { kind: 'ordered', query: inner, keys, limits, ...parser.spanFrom(inner.start) };
}

/** What follows `|>`, as a query over the one before it. */
function pipeStep(parser: Parser, input: Query): Query {
  // The aliases of a plain FROM can still be named in the next step.
  const isPlain = input.kind === 'select' && input.items[0]?.end === input.items[0]?.start && input.items.length === 1;
  const from = (isPlain && !input.where && input.from) || asRelation(input);
  const node = selectAll(parser, from);
  const all = (except: Star['except']) => itemOf({ kind: 'star', except, start: input.end, end: input.end });
  if (parser.key() === 'SELECT') return { ...select(parser, from), start: input.start };
  if (parser.take('EXTEND')) node.items = [all([]), ...selectItems(parser)];
  else if (parser.take('DROP')) node.items = [all(parser.list(() => parser.name()))];
  else if (parser.take('SET')) {
    const assignments = parser.list(() => {
      const name = parser.name();
      parser.expect('=');
      return { name, item: { ...itemOf(expression(parser)), aliases: name.parts } };
    });
    node.items = [all(assignments.map(({ name }) => name)), ...assignments.map(({ item }) => item)];
  } else if (parser.key() === 'AS') node.from = { ...asRelation(input), alias: aliasOf(parser) };
  else if (parser.take('WHERE')) node.where = condition(parser);
  else if (parser.take('AGGREGATE')) readAggregate(parser, node);
  else if (parser.takeAny('TABLESAMPLE')) {
    do parser.skip();
    while (parser.take('REPEATABLE'));
  } else if (SET_OPERATORS.has(parser.key())) return setOperation(parser, input);
  else if (atClause(parser) && !atInsert(parser) && parser.key() !== 'LATERAL') return ordered(parser, input);
  else node.from = withJoins(parser, from, false);
  return { ...node, end: parser.end };
}

function readAggregate(parser: Parser, node: Select): void {
  const items = () =>
    parser.list(() => {
      const item = selectItem(parser);
      passSortOrder(parser);
      return item;
    });
  const measures = parser.at('GROUP', 'BY') ? [] : items();
  const groups = parser.take('GROUP', 'BY') ? items() : [];
  node.items = [...groups, ...measures];
  node.groupBy = groups.map((item) => item.expression);
}

function selectAll(parser: Parser, from: Relation): Select {
  const { start } = from;
  const items = [itemOf({ kind: 'star', except: [], start, end: start })];
  return { kind: 'select', items, from, start, end: parser.end };
}

function asRelation(inner: Query) {
  const { start, end } = inner;
  return { kind: 'derived' as const, query: inner, body: { start, end }, start, end };
}
