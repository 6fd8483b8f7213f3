import { type Parser, wordSet } from '../parser.ts';
import type { Call, Case, Expression, Interval, Name, Operation, Query, Star, Window } from '../tree.ts';
import { atPipe, atQuery, continuesQuery } from './lookahead.ts';

/** Binary operators, loosest first. */
const PRECEDENCE = new Map(
  ['= == <=> <> != < <= > >=', '|', '^', '&', '<< >> >>>', '+ - ||', '* / % DIV'].flatMap((level, index) =>
    level.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);
const SPELLINGS: Record<string, string> = { '==': '=', '!=': '<>', DIV: 'div', REGEXP: 'rlike' };
const PATTERN_TESTS = wordSet('LIKE ILIKE RLIKE REGEXP');
const TYPED_LITERALS = wordSet('DATE TIMESTAMP TIMESTAMP_NTZ TIMESTAMP_LTZ TIME X');
/** The words that part the arguments of `extract(DAY FROM d)`, `trim(BOTH ' ' FROM s)` and their like. */
const ARGUMENT_WORDS = wordSet('FROM FOR PLACING');
/** Their first argument is a unit, and not a column. */
const TAKE_UNITS = wordSet('EXTRACT TIMESTAMPADD TIMESTAMPDIFF DATEADD DATEDIFF DATE_ADD DATE_DIFF TIMEDIFF');
const UNIT = /^(?:YEAR|QUARTER|MONTH|WEEK|DAY|DAYOFYEAR|HOUR|MINUTE|(?:MILLI|MICRO|NANO)?SECOND)S?$/;

export function expression(parser: Parser): Expression {
  return parser.nested(() => chain(parser, 'OR', () => chain(parser, 'AND', () => negation(parser))));
}

export function expressions(parser: Parser): Expression[] {
  return parser.list(() => expression(parser));
}

/** The keys of an ORDER BY. */
export function sortKeys(parser: Parser): Expression[] {
  return parser.list(() => {
    const key = expression(parser);
    passSortOrder(parser);
    return key;
  });
}

export function passSortOrder(parser: Parser): void {
  parser.takeAny('ASC', 'DESC');
  if (parser.take('NULLS')) parser.next();
}

/** A type such as `DECIMAL(10, 2)` or `MAP<STRING, INT>`, as it is written. */
export function dataType(parser: Parser): string {
  const { start } = parser;
  const first = parser.key();
  parser.identifier();
  if (parser.key() === '(') parser.skip();
  parser.take('<>');
  for (let open = parser.take('<') ? 1 : 0; open > 0; parser.skip()) {
    if (/^[<>]+$/.test(parser.key())) for (const mark of parser.key()) open += mark === '<' ? 1 : -1;
  }
  if (first === 'INTERVAL') while (UNIT.test(parser.key()) || parser.key() === 'TO') parser.next();
  if (parser.at('WITH', 'LOCAL') || parser.at('WITHOUT', 'TIME')) while (parser.takeAny(...ZONE_WORDS));
  if (parser.take('COLLATE')) parser.name();
  return parser.sql.slice(start, parser.end);
}

const ZONE_WORDS = ['WITH', 'WITHOUT', 'LOCAL', 'TIME', 'ZONE'];

/** What follows OVER, or a name and AS in a WINDOW clause. */
export function windowSpec(parser: Parser): Window {
  if (!parser.take('(')) return { name: parser.identifier().toLowerCase(), partitionBy: [], orderBy: [] };
  const window: Window = { partitionBy: [], orderBy: [] };
  if (parser.isName() && parser.key(1) === ')') window.name = parser.identifier().toLowerCase();
  if (parser.takeAny('PARTITION', 'DISTRIBUTE', 'CLUSTER') && parser.take('BY'))
    window.partitionBy = expressions(parser);
  if (parser.takeAny('ORDER', 'SORT') && parser.take('BY')) window.orderBy = sortKeys(parser);
  if (parser.takeAny('ROWS', 'RANGE')) while (parser.key() !== ')') parser.skip();
  parser.expect(')');
  return window;
}

/** Reads the arguments that follow a function's name, and the clauses after them. */
export function call(parser: Parser, name: Name): Call {
  const node: Call = { kind: 'call', name, args: [], clauses: [], start: name.start, end: name.end };
  parser.inParentheses(() => readArguments(parser, node));
  for (;;) {
    if (parser.take('WITHIN', 'GROUP', '(', 'ORDER', 'BY')) node.clauses.push(...sortKeys(parser));
    else if (parser.take('FILTER', '(', 'WHERE')) node.clauses.push(expression(parser));
    else if (passNullTreatment(parser)) continue;
    else break;
    parser.expect(')');
  }
  if (parser.key() === 'OVER' && parser.key(1) !== 'FROM' && (parser.key(1) === '(' || parser.isName(1))) {
    parser.next();
    node.over = windowSpec(parser);
  }
  node.end = parser.end;
  return node;
}

function operation(parser: Parser, operator: string, operands: Expression[], start: number): Operation {
  return { kind: 'operation', operator, operands, start, end: parser.end };
}

/** A run of ANDs or ORs is one node, so that thousands of them make no deep tree. */
function chain(parser: Parser, word: string, operand: () => Expression): Expression {
  const { start } = parser;
  const first = operand();
  if (parser.key() !== word) return first;
  const operands = [first];
  while (parser.take(word)) operands.push(operand());
  return operation(parser, word.toLowerCase(), operands, start);
}

function negation(parser: Parser): Expression {
  const { start } = parser;
  if (!parser.takeAny('NOT', '!')) return predicate(parser);
  return operation(parser, 'not', [parser.nested(() => negation(parser))], start);
}

function predicate(parser: Parser): Expression {
  const { start } = parser;
  const left = value(parser);
  const isTest = (key: string) => key === 'BETWEEN' || key === 'IN' || PATTERN_TESTS.has(key);
  const hasIs = parser.take('IS');
  const isNegated = (parser.key() === 'NOT' || parser.key() === '!') && (hasIs || isTest(parser.key(1)));
  if (isNegated) parser.next();
  // In `position('a' IN s)` the word parts two arguments.
  if (!hasIs && (!isTest(parser.key()) || (parser.key() === 'IN' && parser.key(1) !== '('))) return left;
  const test = hasIs ? isTestOf(parser, left, start) : otherTestOf(parser, left, start);
  return isNegated ? operation(parser, 'not', [test], start) : test;
}

function isTestOf(parser: Parser, left: Expression, start: number): Expression {
  if (parser.take('DISTINCT', 'FROM'))
    return operation(parser, 'not', [operation(parser, '<=>', [left, value(parser)], start)], start);
  const word = parser.takeAny('NULL', 'UNKNOWN', 'TRUE', 'FALSE') ?? parser.fail();
  return operation(parser, word === 'UNKNOWN' ? 'is null' : `is ${word.toLowerCase()}`, [left], start);
}

function otherTestOf(parser: Parser, left: Expression, start: number): Expression {
  const word = parser.next().key;
  if (word === 'BETWEEN') {
    const low = value(parser);
    parser.expect('AND');
    return operation(parser, 'between', [left, low, value(parser)], start);
  }
  if (word === 'IN') return operation(parser, 'in', [left, ...listInParentheses(parser)], start);
  const operator = SPELLINGS[word] ?? word.toLowerCase();
  const quantifier = parser.key(1) === '(' && parser.takeAny('ANY', 'SOME', 'ALL');
  if (quantifier) {
    const patterns = listInParentheses(parser);
    return operation(parser, `${operator} ${quantifier === 'ALL' ? 'all' : 'any'}`, [left, ...patterns], start);
  }
  const operands = [left, value(parser)];
  if (parser.take('ESCAPE')) operands.push(primary(parser));
  return operation(parser, operator, operands, start);
}

/** An expression with no AND, OR or test such as IN at its top. */
export function value(parser: Parser, loosest = 1): Expression {
  const { start } = parser;
  let left = signed(parser);
  for (;;) {
    const key = parser.key();
    // The tokenizer leaves `<<` and `>>` in two, since they also close nested types.
    const isShift = (key === '<' || key === '>') && parser.sql[parser.start + 1] === key;
    const operator = isShift ? key + key : key;
    const precedence = PRECEDENCE.get(operator) ?? 0;
    if (precedence < loosest || (key === '|' && atPipe(parser))) return left;
    if (isShift) parser.next();
    parser.next();
    const right = value(parser, precedence + 1);
    left = operation(parser, SPELLINGS[operator] ?? operator, [left, right], start);
  }
}

function signed(parser: Parser): Expression {
  const { start } = parser;
  const sign = parser.takeAny('-', '+', '~');
  if (!sign) return withSuffixes(parser, primary(parser));
  const operand = parser.nested(() => signed(parser));
  if (sign === '+') return operand;
  const isNumber = sign === '-' && operand.kind === 'literal' && operand.type === 'number' && operand.value[0] !== '-';
  if (isNumber) return { ...operand, value: `-${operand.value}`, start };
  return operation(parser, sign === '-' ? 'negative' : sign, [operand], start);
}

function withSuffixes(parser: Parser, first: Expression): Expression {
  const { start } = first;
  for (let operand = first; ; ) {
    const suffix = parser.takeAny('[', '.', '::', ':', 'COLLATE');
    if (!suffix) return operand;
    if (suffix === '::') operand = { kind: 'cast', operand, type: dataType(parser), ...parser.spanFrom(start) };
    else if (suffix === '[' || (suffix === ':' && parser.take('['))) {
      const index = expression(parser);
      parser.expect(']');
      operand = operation(parser, 'element', [operand, index], start);
    } else {
      if (!parser.take('*')) parser.name();
      operand = operation(parser, suffix === 'COLLATE' ? 'collate' : 'field', [operand], start);
    }
  }
}

function primary(parser: Parser): Expression {
  const { kind, key, text, start, end } = parser.current;
  const isPartOfName = () => parser.key(1) === '.' || parser.key(1) === '(';
  if (kind === 'number' && parser.options.hasBareIntervals && UNIT.test(parser.key(1))) return interval(parser);
  if (kind === 'number') return number(parser);
  const isString = kind === 'string' && !parser.isName() && (parser.sql[start] !== '"' || parser.key(1) !== '.');
  if (isString || (kind === 'parameter' && !isPartOfName())) {
    parser.next();
    if (text.includes('${')) return { kind: 'parameter', value: text, isQuoted: isString, start, end };
    return { kind: 'literal', type: 'string', value: text, start, end };
  }
  if (key === '(') return parenthesized(parser);
  if (key === '*') return star(parser, undefined, start);
  if (key === '?' || key === ':') {
    if (parser.next().key === ':') parser.identifier();
    return operation(parser, 'marker', [], start);
  }
  return (kind === 'word' && keywordForm(parser)) || named(parser);
}

function keywordForm(parser: Parser): Expression | undefined {
  const { key, start, end } = parser.current;
  if (key === 'NULL' || key === 'TRUE' || key === 'FALSE') {
    return { kind: 'literal', type: key === 'NULL' ? 'null' : 'boolean', value: parser.next().key, start, end };
  }
  // A column may be called `case` or `interval`.
  if (key === 'CASE') return parser.key(1) === 'WHEN' || !endsOperand(parser) ? caseOf(parser) : undefined;
  if (key === 'INTERVAL') return parser.attempt(() => interval(parser));
  if ((key === 'CAST' || key === 'TRY_CAST') && parser.take(key, '(')) {
    const operand = expression(parser);
    parser.expect('AS');
    const type = dataType(parser);
    parser.expect(')');
    return { kind: 'cast', operand, type, ...parser.spanFrom(start) };
  }
  if (TYPED_LITERALS.has(key) && parser.peek(1).kind === 'string' && !parser.isName(1)) {
    parser.next();
    return { kind: 'cast', operand: primary(parser), type: key, ...parser.spanFrom(start) };
  }
  if (key !== 'EXISTS' || parser.key(1) !== '(' || !atQuery(parser, 2)) return undefined;
  parser.next();
  return operation(parser, 'exists', [parenthesized(parser)], start);
}

function endsOperand(parser: Parser): boolean {
  return parser.peek(1).kind === 'end' || [',', ')', '.', '=', 'FROM', 'AS'].includes(parser.key(1));
}

/** A column, a call, `t.*` or a lambda of one parameter. */
function named(parser: Parser): Expression {
  const name = parser.name();
  if (parser.key() === '(') return call(parser, name);
  if (parser.take('.')) return star(parser, name, name.start);
  if (parser.key() === '->') return lambda(parser, name.parts, name.start);
  return { kind: 'column', parts: name.parts, start: name.start, end: name.end };
}

function star(parser: Parser, qualifier: Name | undefined, start: number): Star {
  parser.expect('*');
  const hasExcept = parser.at('EXCEPT', '(') && !atQuery(parser, 2) && parser.key(2) !== '(' && parser.take('EXCEPT');
  const except = hasExcept ? parser.inParentheses(() => parser.list(() => parser.name())) : [];
  return { kind: 'star', qualifier, except, ...parser.spanFrom(start) };
}

function lambda(parser: Parser, parameters: string[], start: number): Expression {
  parser.expect('->');
  return { kind: 'lambda', parameters, body: expression(parser), ...parser.spanFrom(start) };
}

/** `(a)`, `(a, b)`, `(SELECT …)` or `(a, b) -> …`. */
function parenthesized(parser: Parser): Expression {
  const { start } = parser;
  const items = listInParentheses(parser);
  const [only, second] = items;
  if (parser.key() === '->') {
    const names = items.map((item) => (item.kind === 'column' ? item.parts.join('.') : parser.fail()));
    return lambda(parser, names, start);
  }
  if (only?.kind === 'subquery' && !second) return { ...only, ...parser.spanFrom(start) };
  return operation(parser, only && !second ? 'parentheses' : 'row', items, start);
}

function listInParentheses(parser: Parser): Expression[] {
  const { start } = parser;
  const subquery = (query: Query): Expression[] => [{ kind: 'subquery', query, start, end: parser.current.end }];
  return parser.inParentheses(() => {
    if (atQuery(parser)) return subquery(parser.query());
    if (parser.key() === ')') return [];
    const items = parser.list(() => aliased(parser));
    const [first] = items;
    // Only now does `((SELECT …) UNION …)` differ from `((SELECT …) + 1)`.
    return first?.kind === 'subquery' && continuesQuery(parser) ? subquery(parser.query(first.query)) : items;
  });
}

/** The fields of a row or a struct may have names. */
function aliased(parser: Parser): Expression {
  const item = expression(parser);
  const isBare = parser.isName() && (parser.key(1) === ',' || parser.key(1) === ')') && !continuesQuery(parser);
  if (parser.take('AS') || isBare) parser.identifier();
  return item;
}

function readArguments(parser: Parser, { name, args }: Call): void {
  if (parser.key() === ')') return;
  const callee = name.parts.length === 1 ? (name.parts[0] ?? '').toUpperCase() : '';
  if (parser.key(1) !== ',' && parser.key(1) !== ')') parser.takeAny('DISTINCT', 'ALL');
  if (callee === 'TRIM' && parser.key(1) !== ')') {
    // The side is kept as an argument, so that the call is not taken for a plain trim.
    if (['BOTH', 'LEADING', 'TRAILING'].includes(parser.key())) args.push(wordAsText(parser));
    if (parser.take('FROM') && parser.key() === ')') parser.fail();
  }
  const hasUnit = parser.key(1) === 'FROM' || (parser.key(1) === ',' && UNIT.test(parser.key()) && hasThird(parser));
  if (TAKE_UNITS.has(callee) && parser.isName() && hasUnit) {
    args.push(wordAsText(parser));
    parser.next();
  }
  do {
    args.push(argument(parser));
    passNullTreatment(parser);
  } while (parser.take(',') || ((ARGUMENT_WORDS.has(parser.key()) || parser.key() === 'IN') && parser.next()));
}

/** In `date_add(day, 1)` the word is a column, and in `date_add(day, 1, d)` a unit. */
function hasThird(parser: Parser): boolean {
  for (let [ahead, open] = [2, 0]; open >= 0 && ahead < 1000; ahead++) {
    const key = parser.key(ahead);
    if (key === ',' && open === 0) return true;
    open += key === '(' ? 1 : key === ')' ? -1 : 0;
  }
  return false;
}

function argument(parser: Parser): Expression {
  const { start } = parser;
  if (parser.key(1) === '=>') {
    parser.identifier();
    parser.next();
    return operation(parser, 'named argument', [parser.nested(() => argument(parser))], start);
  }
  if (parser.key() === 'TABLE' && atQuery(parser)) return tableArgument(parser);
  if (parser.key() !== 'SELECT' || !atQuery(parser)) return aliased(parser);
  return { kind: 'subquery', query: parser.query(), ...parser.spanFrom(start) };
}

/** `TABLE t`, `TABLE (t)` or `TABLE (SELECT …)`, with what it says about partitions. */
function tableArgument(parser: Parser): Expression {
  const { start } = parser.next();
  const query = parser.key() === '(' ? parser.inParentheses(inner) : inner();
  function inner(): Query {
    return atQuery(parser) || parser.key() === '(' ? parser.query() : selectAllFrom(parser.tableName());
  }
  while (parser.key() !== ',' && parser.key() !== ')') parser.skip();
  return { kind: 'subquery', query, ...parser.spanFrom(start) };
}

/** `TABLE t` as `SELECT * FROM t`. */
export function selectAllFrom(name: Name): Query {
  const { start, end } = name;
  const items = [
    { expression: { kind: 'star' as const, except: [], start, end: start }, aliases: [], start, end: start },
  ];
  return { kind: 'select', items, from: { kind: 'table', name, start, end }, start, end };
}

function wordAsText(parser: Parser): Expression {
  const { text, start, end } = parser.next();
  return { kind: 'literal', type: 'string', value: text, start, end };
}

function passNullTreatment(parser: Parser): boolean {
  return parser.take('IGNORE', 'NULLS') || parser.take('RESPECT', 'NULLS');
}

function caseOf(parser: Parser): Case {
  const { start } = parser.next();
  const subject = parser.key() === 'WHEN' ? undefined : expression(parser);
  const branches: Case['branches'] = [];
  do {
    parser.expect('WHEN');
    const when = expression(parser);
    parser.expect('THEN');
    branches.push({ when, result: expression(parser) });
  } while (parser.key() === 'WHEN');
  const otherwise = parser.take('ELSE') ? expression(parser) : undefined;
  parser.expect('END');
  return { kind: 'case', subject, branches, otherwise, ...parser.spanFrom(start) };
}

function number(parser: Parser): Expression {
  const { text, start, end } = parser.next();
  return { kind: 'literal', type: 'number', value: text, start, end };
}

function interval(parser: Parser): Interval {
  const { start } = parser;
  parser.take('INTERVAL');
  const terms: Interval['terms'] = [];
  const isAmount = (ahead: number) => ['number', 'string', 'parameter'].includes(parser.peek(ahead).kind);
  const atTerm = () => {
    const ahead = parser.key() === '-' || parser.key() === '+' ? 1 : 0;
    return isAmount(ahead) && (UNIT.test(parser.key(ahead + 1)) || (terms.length === 0 && ahead === 0));
  };
  while (atTerm()) {
    const amount = parser.current.kind === 'number' ? number(parser) : signed(parser);
    let unit = UNIT.test(parser.key()) ? parser.next().key : '';
    if (unit && parser.take('TO')) unit += ` TO ${parser.next().key}`;
    terms.push({ amount, unit: unit.toLowerCase() });
  }
  return terms.length > 0 ? { kind: 'interval', terms, ...parser.spanFrom(start) } : parser.fail();
}
