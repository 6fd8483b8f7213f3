import { type Parser, wordSet } from '../parser.ts';
import { parseSetCommand } from '../set-command.ts';
import type { Command, Expression, Name, Statement } from '../tree.ts';
import { alter, cache, create, drop } from './definition.ts';
import { expression } from './expression.ts';
import { atInsert, atQueryInParentheses } from './lookahead.ts';
import { queryBody, queryOver, withClause } from './query.ts';
import { fromClause } from './relation.ts';
import { load, multiInsert, partitionSpec, write } from './write.ts';

/** The commands that name no table, by their first word. */
const OTHER_COMMANDS = wordSet(`ADD LIST RESET CLEAR CALL GRANT REVOKE RELOAD DECLARE SHOW DESCRIBE REFRESH COMMENT
  ANALYZE OPEN FETCH CLOSE LEAVE ITERATE END SIGNAL`);
/** The words that lead up to a command's table, and the one spelling that they get. */
const TABLE_COMMANDS: [words: string[], verb: string][] = [
  'TRUNCATE TABLE',
  'TRUNCATE=TRUNCATE TABLE',
  'MSCK REPAIR TABLE=REPAIR TABLE',
  'MSCK TABLE=REPAIR TABLE',
  'REPAIR TABLE',
  'ANALYZE TABLE',
  'COMMENT ON TABLE',
  'COMMENT ON VIEW=COMMENT ON TABLE',
  'OPTIMIZE',
  'VACUUM',
  'RESTORE TABLE',
  'RESTORE=RESTORE TABLE',
  'REFRESH TABLE',
  'UNCACHE TABLE IF EXISTS=UNCACHE TABLE',
  'UNCACHE TABLE',
  'SHOW PARTITIONS=SHOW TABLE',
  'SHOW TBLPROPERTIES=SHOW TABLE',
  'SHOW CREATE TABLE=SHOW TABLE',
  'SHOW COLUMNS FROM=SHOW TABLE',
  'SHOW COLUMNS IN=SHOW TABLE',
].map((entry) => {
  const [words = '', verb = words] = entry.split('=');
  return [words.split(' '), verb];
});
const LEAD_INS = ['BEGIN', 'NOT', 'ATOMIC', 'THEN', 'DO', 'ELSE', 'LOOP', 'REPEAT'];
const CONDITIONS = ['IF', 'ELSEIF', 'CASE', 'WHEN', 'WHILE', 'UNTIL'];
const HANDLER_BODIES = wordSet('BEGIN SET INSERT MERGE UPDATE DELETE SELECT WITH CREATE DROP ALTER TRUNCATE');

type Reparse = (sql: string) => Statement;

/** One statement, up to a semicolon or the end. `reparse` reads the string of an EXECUTE IMMEDIATE. */
export function statement(parser: Parser, reparse: Reparse): Statement {
  const read = parser.attempt(() => {
    const node = parser.nested(() => knownStatement(parser, reparse));
    return parser.isAtEnd ? node : parser.fail();
  });
  return read ?? parser.unknownUntil(() => false);
}

/** The statements of a BEGIN … END block in their order, whatever its branches and loops. */
export function block(parser: Parser, reparse: Reparse): Statement[] {
  const statements: Statement[] = [];
  while (parser.current.kind !== 'end') {
    const { start } = parser;
    if (parser.key(1) === ':' && parser.isName()) parser.next();
    else if (parser.takeAny(';', ':', ...LEAD_INS)) continue;
    else if (parser.key(2) === 'HANDLER' && parser.take('DECLARE')) {
      while (!parser.isAtEnd && !HANDLER_BODIES.has(parser.key())) parser.next();
    } else if (parser.takeAny('FOR', ...CONDITIONS)) {
      statements.push(command(parser, 'CONDITION', start, { parts: conditionOf(parser) }));
    } else statements.push(statement(parser, reparse));
  }
  return statements;
}

function conditionOf(parser: Parser): Command['parts'] {
  if (parser.key() === 'WHEN') return [];
  if (parser.key(1) === 'AS' && parser.isName() && parser.next()) parser.next();
  const ends = () => ['THEN', 'DO', 'WHEN', 'END'].includes(parser.key());
  const isQuery = parser.key() !== '(' && atQueryInParentheses(parser);
  parser.endWord = 'DO';
  const condition = isQuery ? parser.query() : (parser.attempt(() => expression(parser)) ?? parser.unknownUntil(ends));
  parser.endWord = undefined;
  return [condition];
}

function knownStatement(parser: Parser, reparse: Reparse): Statement {
  const { start } = parser;
  if (parser.key() === 'WITH') return withStatement(parser);
  if (parser.key() === 'FROM') return fromStatement(parser);
  if (parser.key() === '(' || ['SELECT', 'VALUES', 'TABLE', 'MAP', 'REDUCE'].includes(parser.key()))
    return parser.query();
  if (parser.take('CREATE')) return create(parser, start, false);
  if (parser.take('REPLACE')) return create(parser, start, true);
  if (parser.take('ALTER')) return alter(parser, start);
  if (parser.take('DROP')) return drop(parser, start);
  if (parser.take('CACHE')) return cache(parser, start);
  if (parser.take('LOAD', 'DATA')) return load(parser, start);
  if (parser.take('USE')) return use(parser, start);
  if (parser.take('SET')) return set(parser, start);
  if (parser.takeAny('DESC', 'DESCRIBE')) return describe(parser, start);
  if (parser.take('EXECUTE', 'IMMEDIATE')) return execute(parser, start, reparse);
  if (parser.take('EXPLAIN')) {
    parser.takeAny('LOGICAL', 'FORMATTED', 'EXTENDED', 'CODEGEN', 'COST');
    return { kind: 'explain', statements: [statement(parser, reparse)], ...parser.spanFrom(start) };
  }
  const isResource = parser.key() === 'DELETE' && /^(JAR|FILE|ARCHIVE)S?$/.test(parser.key(1));
  return (!isResource && write(parser)) || otherCommand(parser, start, isResource);
}

function withStatement(parser: Parser): Statement {
  const { start } = parser;
  const clause = withClause(parser);
  const body = parser.key() === 'FROM' ? fromStatement(parser) : (write(parser) ?? parser.query());
  if (body.kind === 'insert' || body.kind === 'modify')
    return { kind: 'with write', ...clause, body, ...parser.spanFrom(start) };
  return { kind: 'with', ...clause, body, ...parser.spanFrom(start) };
}

function fromStatement(parser: Parser) {
  const { start } = parser.next();
  const from = fromClause(parser);
  if (atInsert(parser)) return multiInsert(parser, from, start);
  return { ...queryBody(parser, queryOver(parser, from)), start };
}

function use(parser: Parser, start: number): Command {
  const isLast = parser.peek(1).kind === 'end' || parser.key(1) === ';' || parser.key(1) === '.';
  if (!isLast && parser.take('CATALOG')) return setCatalog(parser, start);
  if (!isLast) parser.takeAny('NAMESPACE', 'DATABASE', 'SCHEMA');
  return command(parser, 'USE', start, { name: parser.tableName() });
}

function setCatalog(parser: Parser, start: number): Command {
  const text = parser.current.kind === 'string' && parser.text();
  return command(parser, 'SET CATALOG', start, { name: text ? { ...text, parts: [text.value] } : parser.name() });
}

/** A setting's value is only text, but a variable's may hold a subquery. */
function set(parser: Parser, start: number): Statement {
  if (parser.key() === 'CATALOG' && !['=', '.'].includes(parser.key(1)) && parser.peek(1).kind !== 'end') {
    parser.next();
    return setCatalog(parser, start);
  }
  const parts = subqueriesInRest(parser);
  const setting = parts.length === 0 && parseSetCommand(parser.sql.slice(start, parser.end));
  return setting
    ? { kind: 'setting', ...setting, ...parser.spanFrom(start) }
    : command(parser, 'SET', start, { parts });
}

function describe(parser: Parser, start: number): Command {
  const isQuery = parser.take('QUERY') || (parser.key() !== 'TABLE' && atQueryInParentheses(parser));
  if (isQuery) return command(parser, 'DESCRIBE', start, { parts: [parser.query()] });
  if (parser.takeAny('FUNCTION', 'DATABASE', 'SCHEMA', 'NAMESPACE', 'CATALOG', 'PROCEDURE'))
    return command(parser, 'DESCRIBE', start, { parts: subqueriesInRest(parser) });
  parser.take('TABLE');
  if (parser.isName(1)) parser.takeAny('EXTENDED', 'FORMATTED');
  return command(parser, 'SHOW TABLE', start, { name: parser.tableName(), parts: subqueriesInRest(parser) });
}

/** Escapes shift the positions inside a string, so the spans of what it holds mean nothing in this statement. */
function execute(parser: Parser, start: number, reparse: Reparse): Statement {
  const text = parser.current.kind === 'string' && parser.key(1) !== '||' && parser.text();
  subqueriesInRest(parser);
  return { kind: 'execute', statements: text ? [reparse(text.value)] : [], ...parser.spanFrom(start) };
}

function otherCommand(parser: Parser, start: number, isResource: boolean): Command {
  const verb = TABLE_COMMANDS.find(([words]) => parser.take(...words))?.[1];
  if (!verb) {
    const first = isResource || OTHER_COMMANDS.has(parser.key()) ? parser.next().key : parser.fail();
    const words = first === 'ADD' || isResource ? `${first} ${parser.key().replace(/S$/, '')}` : first;
    return command(parser, words, start, { parts: subqueriesInRest(parser) });
  }
  let name: Name = parser.tableName();
  if (verb === 'SHOW TABLE' && parser.takeAny('FROM', 'IN')) {
    const database = parser.name().parts;
    if (name.parts.length === 1) name = { ...name, parts: [...database, ...name.parts] };
  }
  return command(parser, verb, start, { name, partition: partitionSpec(parser), parts: subqueriesInRest(parser) });
}

/** Passes the rest of the statement, which may be free text such as a path. */
function subqueriesInRest(parser: Parser): Expression[] {
  const found: Expression[] = [];
  while (!parser.isAtEnd) {
    const { start } = parser;
    const isQuery = parser.key() === '(' && parser.key(1) !== '(' && atQueryInParentheses(parser);
    const query = isQuery && parser.attempt(() => parser.inParentheses(parser.query));
    if (query) found.push({ kind: 'subquery', query, ...parser.spanFrom(start) });
    else parser.next();
  }
  return found;
}

function command(parser: Parser, verb: string, start: number, fields: Partial<Command>): Command {
  return { kind: 'command', verb, parts: [], ...fields, ...parser.spanFrom(start) };
}
