import { tokenizeStatements } from '../syntax/statements.ts';
import { endOf, isCode, type Token, tokenize } from '../syntax/tokenize.ts';

/** A string that is built from millions of pieces keeps them all in memory. */
const PIECES_IN_CHUNK = 10_000;

/** The same text for scripts that differ only in comments and white space. For fingerprints, not for running. */
export function normalizeSql(sql: string): string {
  return tokenizeStatements(sql)
    .map(({ tokens }) => joinCode(tokens))
    .join(';\n');
}

function joinCode(tokens: Iterable<Token>, inHint = false): string {
  const chunks: string[] = [];
  let pieces: string[] = [];
  let previous: Token | undefined;
  for (const token of tokens) {
    if (!isCode(token)) continue;
    const text = token.kind === 'hint' && !inHint ? `/*+ ${joinCode(tokenize(token.text.slice(3)), true)}` : token.text;
    if (previous && !formOneName(previous, token)) pieces.push(' ');
    if (pieces.push(text) > PIECES_IN_CHUNK) {
      chunks.push(pieces.join(''));
      pieces = [];
    }
    previous = token;
  }
  return chunks.join('') + pieces.join('');
}

/** `log_${ds}` is one name, and `log_ ${ds}` is two. */
function formOneName(left: Token, right: Token): boolean {
  if (left.kind !== 'reference' && right.kind !== 'reference') return false;
  return endOf(left) === right.offset && left.kind !== 'symbol' && right.kind !== 'symbol';
}
