import { jointOf, unquote } from './quoting.ts';
import { endOf, isCode, type Token, tokenAfterSpace } from './tokenize.ts';
import type { Span } from './tree.ts';

/** A token as the grammar sees it: `log_${ds}_1` is one, and so is a run of strings. */
export interface Lexeme extends Span {
  kind: 'word' | 'parameter' | 'quoted name' | 'string' | 'number' | 'symbol' | 'end';
  /** A bare word in upper case, or a symbol. Empty for anything else. */
  key: string;
  /** With quotes and escapes removed. */
  text: string;
}

/** The next lexeme from an offset on. Comments and hints are passed over. */
export function lexemeAt(sql: string, offset: number): Lexeme {
  const token = codeTokenAt(sql, offset);
  if (!token) return { kind: 'end', key: '', text: '', start: sql.length, end: sql.length };
  const { kind, text, offset: start } = token;
  const end = endOf(token);
  if (kind === 'symbol') return { kind, key: text, text, start, end };
  if (kind === 'backtick') return { kind: 'quoted name', key: '', text: unquote(token), start, end };
  if (kind === 'string') return joinedStrings(sql, token);
  if (kind === 'reference' || sql[end] === '$') {
    const last = endOfJoinedName(sql, end);
    if (kind === 'reference' || last > end)
      return { kind: 'parameter', key: '', text: sql.slice(start, last), start, end: last };
  }
  if (kind === 'number') return { kind, key: '', text, start, end };
  return { kind: 'word', key: text.toUpperCase(), text, start, end };
}

/** The first few keys of a statement, such as `CREATE OR REPLACE VIEW`. It serves for one that does not parse too. */
export function openingOf(sql: string, length = 5): string {
  const keys: string[] = [];
  for (let next = lexemeAt(sql, 0); next.kind !== 'end' && keys.length < length; next = lexemeAt(sql, next.end))
    keys.push(next.key);
  return keys.join(' ');
}

/** The same for texts that differ only in comments, white space, quotes and the case of names. */
export function meaningOf(sql: string): string {
  const words: string[] = [];
  for (let next = lexemeAt(sql, 0); next.kind !== 'end'; next = lexemeAt(sql, next.end))
    words.push(next.kind === 'string' ? next.text : next.text.toUpperCase());
  return words.join(' ');
}

function codeTokenAt(sql: string, offset: number): Token | undefined {
  let token = tokenAfterSpace(sql, offset);
  while (token && (!isCode(token) || token.kind === 'hint')) token = tokenAfterSpace(sql, endOf(token));
  return token;
}

/** Spark joins strings that follow each other. */
function joinedStrings(sql: string, first: Token): Lexeme {
  let [last, text] = [first, unquote(first)];
  for (let next = codeTokenAt(sql, endOf(last)); next?.kind === 'string'; next = codeTokenAt(sql, endOf(last))) {
    text += jointOf(last, next) + unquote(next);
    last = next;
  }
  return { kind: 'string', key: '', text, start: first.offset, end: endOf(last) };
}

function endOfJoinedName(sql: string, from: number): number {
  let end = from;
  for (let next = tokenAfterSpace(sql, end); next?.offset === end; next = tokenAfterSpace(sql, end)) {
    const isPiece = next.kind === 'word' || next.kind === 'reference' || (next.kind === 'number' && sql[end] !== '.');
    if (!isPiece) break;
    end = endOf(next);
  }
  return end;
}
