// Where in a script there is something other than plain code, for callers that need no tree.
import type { Statement, TokenizedStatement } from './statements.ts';
import { isCode, type Token, tokenize } from './tokenize.ts';

/** The strings, names and hints that hold a `${`, and the references that stand alone. */
export function tokensWithReferences({ text, tokens }: TokenizedStatement): Token[] {
  const found: Token[] = [];
  if (text.includes('${'))
    for (const token of tokens) if (isCode(token) && token.text.includes('${')) found.push(token);
  return found;
}

export function commentsIn(sql: string): Pick<Statement, 'text' | 'offset'>[] {
  return tokenize(sql).filter(({ kind }) => kind === 'comment');
}

/** With blanks in place of comments and of the text of `COMMENT '…'`. */
export function withoutProse(sql: string): string {
  let lastWord = '';
  return tokenize(sql)
    .map(({ kind, text }) => {
      const isProse = kind === 'comment' || (kind === 'string' && lastWord.toUpperCase() === 'COMMENT');
      if (kind !== 'space') lastWord = text;
      return isProse ? ' '.repeat(text.length) : text;
    })
    .join('');
}

/** Whether each parenthesis is closed, and none lies more than `deepest` levels down. */
export function hasSoundParentheses(sql: string, deepest: number): boolean {
  let open = 0;
  for (const { text } of tokenize(sql)) {
    open += text === '(' ? 1 : text === ')' ? -1 : 0;
    if (open < 0 || open > deepest) return false;
  }
  return open === 0;
}
