import { type Parser, wordSet } from '../parser.ts';
import type { Alias, Expression, Join, Joins, Pivot, Relation, Table, Values } from '../tree.ts';
import { walk } from '../walk.ts';
import { call, expression, value } from './expression.ts';
import { atClause, atQuery, continuesQuery } from './lookahead.ts';

const JOIN_WORDS = wordSet('JOIN NATURAL INNER CROSS LEFT RIGHT FULL SEMI ANTI');
/** Besides the starts of clauses and joins. */
const NO_ALIASES = wordSet('ON USING WHEN SET PIVOT UNPIVOT TABLESAMPLE MAP REDUCE');
/** Of a longer VALUES list, rows that name no column or table are not kept. */
const MOST_ROWS = 100;
const CONSTANT_KINDS = wordSet('literal parameter operation cast interval call');

/** What follows FROM. */
export function fromClause(parser: Parser): Relation {
  return withJoins(parser, relation(parser), true);
}

/** A relation with the joins, lateral views and pivots that follow it. */
export function withJoins(parser: Parser, first: Relation, takesCommas: boolean): Relation {
  const steps: Joins['steps'] = [];
  for (let step = joinStep(parser, takesCommas); step; step = joinStep(parser, takesCommas)) steps.push(step);
  return steps.length > 0 ? { kind: 'joins', first, steps, ...parser.spanFrom(first.start) } : first;
}

export function relation(parser: Parser): Relation {
  const { start } = parser;
  if (parser.key() === 'LATERAL' && parser.key(1) !== 'VIEW') parser.next();
  if (parser.key() === 'VALUES') {
    const query = values(parser);
    return { kind: 'derived', query, body: query, alias: aliasOf(parser), ...parser.spanFrom(start) };
  }
  if (parser.key() === '(') return inParentheses(parser);
  if (parser.key(1) === '(' && parser.takeAny('STREAM', 'TABLE')) return inParentheses(parser);
  if (parser.key() === 'STREAM' && parser.isName(1) && parser.key(2) === '.') parser.next();
  const name = parser.tableName();
  if (parser.key() === '(') {
    return { kind: 'table function', call: call(parser, name), alias: aliasOf(parser), ...parser.spanFrom(start) };
  }
  passTableClauses(parser);
  return { kind: 'table', name, alias: aliasOf(parser), ...parser.spanFrom(start) };
}

/** The target of a MERGE, an UPDATE or a DELETE. */
export function aliasedTable(parser: Parser): Table {
  const name = parser.tableName();
  return { kind: 'table', name, alias: aliasOf(parser), ...parser.spanFrom(name.start) };
}

export function values(parser: Parser): Values {
  const { start } = parser.next();
  const rows: Expression[] = [];
  let isWhole = true;
  do {
    const row = expression(parser);
    if (rows.length < MOST_ROWS || !walk(row).every(({ kind }) => CONSTANT_KINDS.has(kind))) rows.push(row);
    else isWhole = false;
  } while (parser.take(','));
  return { kind: 'values', rows, isWhole, ...parser.spanFrom(start) };
}

export function aliasOf(parser: Parser): Alias | undefined {
  const isKeyword = () => atClause(parser) || JOIN_WORDS.has(parser.key()) || NO_ALIASES.has(parser.key());
  if (!parser.take('AS') && (!parser.isName() || isKeyword())) return undefined;
  const name = parser.identifier();
  return { name, columns: parser.key() === '(' && !atQuery(parser, 1) ? parser.identifiers() : undefined };
}

/** A condition that may end at the next join or clause. What cannot be read of it spoils nothing else. */
export function condition(parser: Parser): Expression {
  const atJoin = () => JOIN_WORDS.has(parser.key()) && (parser.key() === 'JOIN' || parser.key(1) !== '(');
  const ends = () => atClause(parser) || atJoin() || [',', '|', 'PIVOT', 'UNPIVOT'].includes(parser.key());
  return parser.orUnknown(() => expression(parser), ends);
}

function inParentheses(parser: Parser): Relation {
  const { start } = parser;
  const inner = parser.inParentheses((): Relation => {
    const { start: from } = parser;
    if (atQuery(parser) && parser.key() !== 'VALUES')
      return { kind: 'derived', query: parser.query(), body: parser.current, ...parser.spanFrom(from) };
    return parser.orUnknown(
      () => {
        const first = relation(parser);
        // Only now does `((SELECT …) UNION …)` differ from `((SELECT …) a JOIN b)`.
        if (first.kind !== 'derived' || !continuesQuery(parser)) return withJoins(parser, first, true);
        return { ...first, alias: undefined, query: parser.query(first.query) };
      },
      undefined,
      true,
    );
  });
  const body = parser.spanFrom(start);
  passTableClauses(parser);
  const alias = aliasOf(parser);
  if (inner.kind === 'derived' && !inner.alias) return { ...inner, body, alias, ...parser.spanFrom(start) };
  return alias ? { kind: 'joins', first: inner, steps: [], alias, ...parser.spanFrom(start) } : inner;
}

/** Time travel, options and samples change which rows are read, but not which table. */
function passTableClauses(parser: Parser): void {
  for (;;) {
    const ahead = parser.key() === 'FOR' ? 1 : 0;
    if (parser.key(ahead + 1) === 'AS' && parser.key(ahead + 2) === 'OF') {
      while (parser.next().key !== 'OF');
      value(parser);
    } else if (parser.key(1) === '(' && parser.takeAny('TABLESAMPLE', 'REPEATABLE', 'WITH')) parser.skip();
    else return;
  }
}

function joinStep(parser: Parser, takesCommas: boolean): Join | Pivot | undefined {
  if (takesCommas && parser.take(',')) return { type: 'inner', relation: relation(parser) };
  if (parser.take('LATERAL', 'VIEW')) return lateralView(parser);
  if (parser.takeAny('PIVOT', 'UNPIVOT')) return pivot(parser);
  if (!JOIN_WORDS.has(parser.key())) return undefined;
  const words: string[] = [];
  while (!parser.take('JOIN')) words.push(parser.takeAny(...JOIN_WORDS, 'OUTER') ?? parser.fail());
  const type = (['anti', 'semi', 'left', 'right', 'full'] as const).find((each) => words.includes(each.toUpperCase()));
  const join: Join = { type: type ?? 'inner', relation: relation(parser) };
  if (words.includes('NATURAL')) join.using = 'natural';
  else if (parser.take('ON')) join.on = condition(parser);
  else if (parser.take('USING')) join.using = parser.identifiers();
  return join;
}

function lateralView(parser: Parser): Join {
  const { start } = parser;
  const type = parser.key(1) !== '(' && parser.take('OUTER') ? 'left' : 'inner';
  const generator = call(parser, parser.name());
  // Hive lets the view's own name be left out.
  const name = parser.key() === 'AS' ? '' : parser.identifier();
  const hasColumns = parser.take('AS') || (parser.isName() && !atClause(parser) && !JOIN_WORDS.has(parser.key()));
  const alias = { name, columns: hasColumns ? parser.list(() => parser.identifier()) : undefined };
  return { type, relation: { kind: 'table function', call: generator, alias, ...parser.spanFrom(start) } };
}

/** `PIVOT (sum(x) FOR y IN (…))`. What follows FOR lists only columns and constants. */
function pivot(parser: Parser): Pivot {
  if (parser.takeAny('INCLUDE', 'EXCLUDE')) parser.expect('NULLS');
  const expressions = parser.inParentheses(() => {
    const measures = parser.list(() => {
      const measure = expression(parser);
      if (parser.take('AS') || (parser.isName() && parser.key() !== 'FOR')) parser.identifier();
      return measure;
    });
    parser.expect('FOR');
    while (parser.key() !== ')') parser.skip();
    return measures;
  });
  aliasOf(parser);
  return { type: 'pivot', expressions };
}
