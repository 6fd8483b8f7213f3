import { UsageError } from '../base/errors.ts';
import { commandHazard } from '../sql/faults/hazards.ts';
import { breakoutFrom, escapeFor, joinApart } from '../sql/rewrite/embed.ts';
import { tokensWithReferences } from '../sql/syntax/embedded.ts';
import { parseSetCommand } from '../sql/syntax/set-command.ts';
import { lineAt, type TokenizedStatement, tokenizeStatements } from '../sql/syntax/statements.ts';
import { endOf, isCode, REFERENCE, type Token, tokenize } from '../sql/syntax/tokenize.ts';
import { isSecretName, referencedName, unknownNameMessage } from './names.ts';
import { referencesInToken } from './references.ts';
import { hideSecrets, type Secrets } from './secrets.ts';

export interface RenderedSql {
  /** The whole script, comments included. */
  text: string;
  /** Each with the line on which it starts in the source. */
  statements: { text: string; line: number }[];
}

interface Scope {
  sql: string;
  values: Map<string, string>;
  secrets: Secrets | undefined;
  /** A secret, or a name with no value, stays as it is written. */
  isTemplate?: boolean;
}

/** Fills in a script's parameters. It is split first, so no value can change where a statement ends. */
export function renderSql(sql: string, values: Record<string, string>, secrets?: Secrets): RenderedSql {
  const scope: Scope = { sql, values: new Map(Object.entries(values)), secrets };
  const rendered: RenderedSql = { text: '', statements: [] };
  let copied = 0;
  for (const { statement, text, isSent } of renderStatements(scope)) {
    if (isSent) rendered.statements.push({ text, line: statement.line });
    rendered.text += sql.slice(copied, statement.offset) + text;
    copied = statement.offset + statement.text.length;
  }
  rendered.text += sql.slice(copied);
  return rendered;
}

/** A script's statements for any slot, given the templates of its parameters. */
export function renderTemplates(sql: string, templates: Readonly<Record<string, string>>): string[] {
  return [...renderStatements(templateScope(sql, templates))].flatMap(({ text, isSent }) => (isSent ? text : []));
}

/** From an offset in one of those statements to the offset in the script. */
export type SourceMap = (statement: number, offset: number) => number;

/** What a value put there maps to the start of its reference. */
export function sourceMapOf(sql: string, templates: Readonly<Record<string, string>>): SourceMap {
  const statements = [...renderStatements(templateScope(sql, templates))]
    .filter(({ isSent }) => isSent)
    .map(({ text, pieces }) => {
      let end = 0;
      return pieces.map((piece) => {
        const start = text.indexOf(piece.text, end);
        end = start + piece.text.length;
        return { ...piece, start };
      });
    });
  return (statement, offset) => {
    const piece = statements[statement]?.findLast(({ start }) => start <= offset);
    return piece ? Math.min(piece.offset + offset - piece.start, piece.limit) : 0;
  };
}

function templateScope(sql: string, templates: Readonly<Record<string, string>>): Scope {
  return { sql, values: new Map(Object.entries(templates)), secrets: undefined, isTemplate: true };
}

/** Fills in text that is not SQL, such as a path or a setting. Each `${env:NAME}` stays as it is. */
export function fillText(text: string, values: Record<string, string>): string {
  return text.replace(new RegExp(REFERENCE, 'g'), (written, inside: string) => {
    const name = referencedName(inside);
    if (isSecretName(name)) return written;
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (value === undefined) throw new UsageError(unknownNameMessage(name, Object.keys(values)));
    return value;
  });
}

/** A statement's own SET takes effect when the next is asked for. */
function* renderStatements(scope: Scope) {
  for (const statement of tokenizeStatements(scope.sql)) {
    const pieces = piecesOf(statement, scope);
    const text = joinApart(pieces.map((piece) => piece.text));
    // A value can spell a command, such as `quit`, that a check of the script alone could not see.
    const hazard = statement.text.includes('${') && commandHazard(text);
    if (hazard) throw errorAt(statement.offset, hazard, scope);
    yield {
      statement,
      text,
      pieces,
      isSent: text === statement.text || /^\w/.test(text) || tokenize(text).some(isCode),
    };
    const set = parseSetCommand(text);
    if (set?.value !== undefined) scope.values.set(set.name, set.value);
  }
}

/** Plain text and rendered tokens by turns, each with its offset in the script and how far the two run alike. */
function piecesOf(statement: TokenizedStatement, scope: Scope): { text: string; offset: number; limit: number }[] {
  let copied = statement.offset;
  const plainUpTo = (limit: number) => ({ text: scope.sql.slice(copied, limit), offset: copied, limit });
  const pieces = tokensWithReferences(statement).flatMap((token) => {
    const before = plainUpTo(token.offset);
    copied = endOf(token);
    const limit = referencesInToken(token)[0]?.offset ?? copied;
    return [before, { text: renderToken(token, scope), offset: token.offset, limit }];
  });
  return [...pieces, plainUpTo(statement.offset + statement.text.length)];
}

function renderToken(token: Token, scope: Scope): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const { name, offset, end } of referencesInToken(token)) {
    pieces.push(token.text.slice(copied, offset - token.offset), renderValue(name, offset, token, scope));
    copied = end - token.offset;
  }
  pieces.push(token.text.slice(copied));
  return pieces.join('');
}

function renderValue(name: string, offset: number, token: Token, scope: Scope): string {
  const stored = isSecretName(name) ? `\${${name}}` : scope.values.get(name);
  if (stored === undefined && scope.isTemplate) return `\${${name}}`;
  if (stored === undefined) throw errorAt(offset, unknownNameMessage(name, scope.values.keys()), scope);
  const value = scope.secrets?.reveal(stored) ?? (scope.isTemplate ? stored : hideSecrets(stored));
  const breakout = breakoutFrom(token, value);
  if (breakout) {
    const remedy = `Change the value, or put it in quotes: '\${${name}}'.`;
    throw errorAt(offset, `The value of \`\${${name}}\` would ${breakout}. ${remedy}`, scope);
  }
  scope.secrets?.noteRewritten(value, (secret) => escapeFor(token, secret));
  return escapeFor(token, value);
}

function errorAt(offset: number, message: string, { sql }: Scope): UsageError {
  return Object.assign(new UsageError(`line ${lineAt(sql, offset)}: ${message}`), { offset });
}
