import { hasSecret } from '../../params/secrets.ts';
import { parseStatement } from '../../sql/syntax/parse.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { reportWarning } from '../source/source.ts';

const SECRET_NAME = /(?:password|secret|token|(?:access|secret)[._-]?key(?:[._-]?id)?)$/i;
/** As in a JDBC address, or in Kafka's `sasl.jaas.config`. */
const PASSWORD_WITHIN = /\bpassword\s*=\s*["']?([^\s&;"']+)/i;

/** A credential that a stream's script spells out is stored in every version, and is not masked in logs. */
export function warnOfLiteralSecrets({ statements, placeOf }: Analysis): void {
  for (const [index, text] of statements.entries()) {
    for (const { key, value, start } of settingsIn(text)) {
      const secret = SECRET_NAME.test(key) ? value : PASSWORD_WITHIN.exec(value)?.[1];
      if (!secret || hasSecret(secret)) continue;
      const remedy = 'Write ${env:NAME} in its place, and export NAME where the scheduler is started.';
      const message = `\`${key}\` holds a credential, which versions would store and logs could show. ${remedy}`;
      reportWarning(placeOf(index, start), message, 'literal-secret');
    }
  }
}

function settingsIn(text: string): { key: string; value: string; start: number }[] {
  const tree = parseStatement(text);
  if (tree.kind === 'setting') return [{ key: tree.name, value: tree.value ?? '', start: 0 }];
  const lists = 'optionLists' in tree ? tree.optionLists : 'options' in tree && tree.options ? [tree.options] : [];
  return lists
    .flatMap(({ keyword, options }) => (keyword === 'OPTIONS' ? options : []))
    .map(({ key, value }) => ({ key: key.value, value: value?.value ?? '', start: key.start }));
}
