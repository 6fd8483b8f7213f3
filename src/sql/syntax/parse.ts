import { query } from './grammar/query.ts';
import { block, statement } from './grammar/statement.ts';
import { type ParseOptions, Parser } from './parser.ts';
import type { Statement } from './tree.ts';

/**
 * The tree of one statement of Spark SQL or Hive's dialect. It takes any text: what it cannot read becomes an unknown
 * node, as small a one as it can be.
 */
export function parseStatement(sql: string, options: ParseOptions = {}): Statement {
  const parser = new Parser(sql, query, options);
  const tree = wholeText(parser, (inner) => parseStatement(inner, options));
  return parser.hasQuotedTable && !options.quotesNames ? parseStatement(sql, { ...options, quotesNames: true }) : tree;
}

function wholeText(parser: Parser, reparse: (sql: string) => Statement): Statement {
  const { start } = parser;
  const isBlock = parser.key() === 'BEGIN' || (parser.key(1) === ':' && parser.key(2) === 'BEGIN');
  const first = isBlock ? [] : [statement(parser, reparse)];
  if (first[0] && parser.current.kind === 'end') return first[0];
  return { kind: 'block', statements: [...first, ...block(parser, reparse)], ...parser.spanFrom(start) };
}
