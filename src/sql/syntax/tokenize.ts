export type TokenKind =
  'space' | 'comment' | 'hint' | 'string' | 'backtick' | 'reference' | 'number' | 'word' | 'symbol';

export interface Token {
  kind: TokenKind;
  text: string;
  offset: number;
  /** A string, backtick, comment or hint that the text ends inside. */
  unterminated: boolean;
}

/** `${…}`, with what stands between the braces as its one group. */
export const REFERENCE = /\$\{([^{}\r\n;'"`]*)\}/;

const ASCII_SIZE = 128;
const SPACE = asciiTable(/\s/);
const WORD = asciiTable(/\w/);
const WORD_START = asciiTable(/[a-z_]/i);
const LONE_SYMBOL = asciiTable(/[,();*+]/);

const PATTERNS: [TokenKind, RegExp][] = [
  ['comment', /--[^\r\n]*/y],
  ['reference', new RegExp(REFERENCE, 'y')],
  ['number', /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?![\p{L}\p{M}\p{N}_])/iuy],
  ['word', /[\p{L}\p{M}\p{N}_]+/uy],
  ['symbol', /<=>|>>>|<>|[<>=!]=|[-=|]>|\|\||::|./suy],
];

/** Cuts Spark SQL into tokens whose texts add up to the input. Takes any text, in linear time. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < sql.length; ) {
    const token = scan(sql, offset);
    tokens.push(token);
    offset += token.text.length;
  }
  return tokens;
}

/** The same one at a time, between two offsets at which tokens begin. */
export function* tokensBetween(sql: string, start: number, end: number): Generator<Token> {
  for (let offset = start; offset < end; ) {
    const token = scan(sql, offset);
    offset += token.text.length;
    yield token;
  }
}

/** The next token from an offset on that is not white space, for readers that would only drop those. */
export function tokenAfterSpace(sql: string, from: number): Token | undefined {
  const start = endOfRun(SPACE, sql, from);
  return start < sql.length ? scan(sql, start) : undefined;
}

/** Whether Spark acts on the token. It does on a hint. */
export function isCode(token: Token): boolean {
  return token.kind !== 'space' && token.kind !== 'comment';
}

export function endOf(token: Token): number {
  return token.offset + token.text.length;
}

/** The commonest tokens come first, since `check` spends much of its time here. */
function scan(sql: string, start: number): Token {
  const code = sql.charCodeAt(start);
  if (SPACE[code]) return cut('space', sql, start, endOfRun(SPACE, sql, start));
  if (LONE_SYMBOL[code]) return cut('symbol', sql, start, start + 1);
  const first = sql.charAt(start);
  if (isQuote(first)) return cut('string', sql, start, endOfString(sql, start));
  const second = sql[start + 1];
  if ((first === 'r' || first === 'R') && isQuote(second))
    return cut('string', sql, start, after(sql, second, start + 2));
  if (WORD_START[code]) {
    const end = endOfRun(WORD, sql, start);
    if (end === sql.length || sql.charCodeAt(end) < ASCII_SIZE) return cut('word', sql, start, end);
  }
  if ((first === '.' || first === '=') && isBeforeSpaceOrWord(sql, start)) return cut('symbol', sql, start, start + 1);
  if (first === '`') return cut('backtick', sql, start, endOfBackticks(sql, start));
  if (first === '/' && second === '*') {
    return cut(sql[start + 2] === '+' ? 'hint' : 'comment', sql, start, endOfComment(sql, start));
  }
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(sql)) return cut(kind, sql, start, pattern.lastIndex);
  }
  return cut('symbol', sql, start, start + 1);
}

function asciiTable(pattern: RegExp): boolean[] {
  return Array.from({ length: ASCII_SIZE }, (_, code) => pattern.test(String.fromCharCode(code)));
}

function endOfRun(table: boolean[], sql: string, start: number): number {
  let end = start;
  while (end < sql.length && table[sql.charCodeAt(end)]) end++;
  return end;
}

function isBeforeSpaceOrWord(sql: string, index: number): boolean | undefined {
  const next = sql.charCodeAt(index + 1);
  return SPACE[next] || WORD_START[next];
}

function cut(kind: TokenKind, sql: string, offset: number, end: number | undefined): Token {
  return { kind, text: sql.slice(offset, end), offset, unterminated: end === undefined };
}

function isQuote(character: string | undefined): character is string {
  return character === "'" || character === '"';
}

function after(sql: string, character: string, from: number): number | undefined {
  const index = sql.indexOf(character, from);
  return index < 0 ? undefined : index + 1;
}

function endOfString(sql: string, start: number): number | undefined {
  for (let index = start + 1; index < sql.length; index++) {
    if (sql[index] === '\\') index++;
    else if (sql[index] === sql[start]) return index + 1;
  }
  return undefined;
}

function endOfBackticks(sql: string, start: number): number | undefined {
  let end = after(sql, '`', start + 1);
  while (end !== undefined && sql[end] === '`') end = after(sql, '`', end + 1);
  return end;
}

/** Comments nest, but as in Spark a hint inside one opens no level. */
function endOfComment(sql: string, start: number): number | undefined {
  const marks = /\/\*(?!\+)|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}
