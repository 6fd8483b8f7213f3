import { blockDepthAfter } from './compound.ts';
import { endOf, isCode, type Token, tokenize, tokensBetween } from './tokenize.ts';

export interface Statement {
  /** From its first code token to its last, without the closing `;`. */
  text: string;
  line: number;
  offset: number;
}

export interface TokenizedStatement extends Statement {
  tokens: Iterable<Token>;
}

export function splitStatements(sql: string): Statement[] {
  return tokenizeStatements(sql).map(({ text, line, offset }) => ({ text, line, offset }));
}

export function tokenizeStatements(sql: string): readonly TokenizedStatement[] {
  return readScript(sql).statements;
}

interface Script {
  sql: string;
  statements: readonly TokenizedStatement[];
  /** The string or comment that the script ends inside. */
  unterminated: Token | undefined;
}

/** Tokens take some 70 times the memory of their text, so those of a longer script are cut again when asked for. */
const LONGEST_KEPT = 500_000;
/** `label: BEGIN` */
const TOKENS_BEFORE_BLOCK = 3;

let lastScript: Script | undefined;

/** One script goes through several checks in a row, so the last result is kept. It must not be changed. */
export function readScript(sql: string): Script {
  if (lastScript?.sql !== sql) lastScript = scanScript(sql);
  return lastScript;
}

export function lineAt(sql: string, offset: number): number {
  return 1 + countLineBreaks(sql.slice(0, offset));
}

function scanScript(sql: string): Script {
  const kept = sql.length <= LONGEST_KEPT ? tokenize(sql) : undefined;
  const statements: TokenizedStatement[] = [];
  let [line, counted, depth, count] = [1, 0, 0, 0];
  let open: { start: number; end: number; from: number; to: number } | undefined;
  /** Since the last semicolon, as far as it can open or close a block. */
  let code: Token[] = [];
  let [mayBeBlock, unterminated] = [false, undefined as Token | undefined];
  const close = () => {
    if (!open) return;
    const { start, end, from, to } = open;
    line += countLineBreaks(sql.slice(counted, start));
    const tokens = kept?.slice(from, to) ?? { [Symbol.iterator]: () => tokensBetween(sql, start, end) };
    statements.push({ text: sql.slice(start, end), line, offset: start, tokens });
    [counted, open] = [start, undefined];
  };
  for (const token of kept ?? tokensBetween(sql, 0, sql.length)) {
    count++;
    if (token.unterminated) unterminated = token;
    if (!isCode(token)) continue;
    if (token.text === ';') {
      depth = blockDepthAfter(code, depth);
      [code, mayBeBlock] = [[], depth > 0];
    } else if (mayBeBlock || code.length < TOKENS_BEFORE_BLOCK) {
      code.push(token);
      mayBeBlock ||= /^BEGIN$/i.test(token.text);
    }
    if (token.text === ';' && depth === 0) close();
    else {
      open ??= { start: token.offset, end: 0, from: count - 1, to: 0 };
      open.end = endOf(token);
      open.to = count;
    }
  }
  close();
  return { sql, statements, unterminated };
}

function countLineBreaks(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
