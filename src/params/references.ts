import type { SqlProblem } from '../sql/faults/hazards.ts';
import { tokensWithReferences } from '../sql/syntax/embedded.ts';
import { parseSetCommand } from '../sql/syntax/set-command.ts';
import { tokenizeStatements } from '../sql/syntax/statements.ts';
import { isCode, REFERENCE, type Token } from '../sql/syntax/tokenize.ts';
import { BUILT_IN_NAMES } from './built-ins.ts';
import { isSecretName, referencedName, unknownNameMessage } from './names.ts';

interface Reference {
  name: string;
  offset: number;
  end: number;
}

const REFERENCES = new RegExp(REFERENCE, 'g');

/** The parameters that a script needs: not those in comments, secrets, or names that an earlier SET defines. */
export function referencesIn(sql: string): { name: string; offset: number }[] {
  const defined = new Set<string>();
  return tokenizeStatements(sql).flatMap((statement) => {
    const needed = tokensWithReferences(statement)
      .flatMap(referencesInToken)
      .filter(({ name }) => !isSecretName(name) && !defined.has(name));
    const set = parseSetCommand(statement.text);
    if (set?.value !== undefined) defined.add(set.name);
    return needed.map(({ name, offset }) => ({ name, offset }));
  });
}

export function findUnknownReferences(sql: string, bindings: Record<string, string>): SqlProblem[] {
  const known = new Set([...Object.keys(bindings), ...BUILT_IN_NAMES]);
  return referencesIn(sql)
    .filter(({ name }) => !known.has(name))
    .map(({ name, offset }) => ({ offset, message: unknownNameMessage(name, known) }));
}

export function referencesInToken(token: Token): Reference[] {
  if (!isCode(token) || !token.text.includes('${')) return [];
  // In a string, `\$` is a dollar sign. Blanking every escape leaves only the true references, in their places.
  const hasEscapes = token.kind === 'string' && !/^r/i.test(token.text);
  const text = hasEscapes ? token.text.replace(/\\[\\$]/g, '\\\\') : token.text;
  const references: Reference[] = [];
  for (let match = REFERENCES.exec(text); match; match = REFERENCES.exec(text)) {
    const offset = token.offset + match.index;
    references.push({ name: referencedName(match[1] ?? ''), offset, end: offset + match[0].length });
  }
  return references;
}
