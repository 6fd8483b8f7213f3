// Spark reserves almost no word, so only what follows one tells a keyword from a name.
import { type Parser, QUERY_STARTS, wordSet } from '../parser.ts';

export const SET_OPERATORS = wordSet('UNION EXCEPT INTERSECT MINUS');

const BY_CLAUSES = wordSet('GROUP ORDER SORT CLUSTER DISTRIBUTE');
const CLAUSES = wordSet('FROM WHERE HAVING QUALIFY LIMIT OFFSET SELECT LATERAL');
/** After one of these, the word before it was an operand. */
const AFTER_OPERAND = wordSet(', ) . = == <> != < <= > >= <=> / % || AS IS IN AND OR LIKE RLIKE BETWEEN FROM THEN END');

/** Whether a query begins here, with no parenthesis before it. */
export function atQuery(parser: Parser, ahead = 0): boolean {
  const key = parser.key(ahead);
  if (key === 'SELECT') return parser.key(ahead + 1) !== ',' && parser.key(ahead + 1) !== ')';
  if (!QUERY_STARTS.has(key) || AFTER_OPERAND.has(parser.key(ahead + 1))) return false;
  return parser.peek(ahead + 1).kind !== 'end' && (key !== 'WITH' || parser.isName(ahead + 1));
}

/** Whether a query begins here, in any number of parentheses. */
export function atQueryInParentheses(parser: Parser): boolean {
  let ahead = 0;
  while (parser.key(ahead) === '(' && ahead < 1000) ahead++;
  return atQuery(parser, ahead);
}

/** Whether another clause of a query begins here. */
export function atClause(parser: Parser): boolean {
  const key = parser.key();
  if (CLAUSES.has(key) || SET_OPERATORS.has(key) || key === '|>') return true;
  if (BY_CLAUSES.has(key)) return parser.key(1) === 'BY';
  if (key === 'WINDOW') return parser.key(2) === 'AS' || parser.key(1) === 'IDENTIFIER';
  return key === 'INSERT' && atInsert(parser);
}

export function atInsert(parser: Parser): boolean {
  return parser.key() === 'INSERT' && ['INTO', 'OVERWRITE', 'WITH'].includes(parser.key(1));
}

/** Whether what follows a query in parentheses makes it the start of a longer query. */
export function continuesQuery(parser: Parser): boolean {
  return atClause(parser) && parser.key() !== 'FROM' && parser.key() !== 'LATERAL';
}

/** Spark 4.2 also takes `|` for `|>`. */
export function atPipe(parser: Parser): boolean {
  return parser.key() === '|>' || (parser.key() === '|' && PIPE_STEPS.has(parser.key(1)));
}

const PIPE_STEPS = wordSet(`SELECT EXTEND SET DROP AS WHERE PIVOT UNPIVOT TABLESAMPLE JOIN INNER CROSS LEFT RIGHT FULL
  NATURAL SEMI ANTI UNION EXCEPT INTERSECT MINUS ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET AGGREGATE WINDOW`);
