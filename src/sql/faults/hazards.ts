import { describeLookalike } from '../../base/lookalikes.ts';
import { parseSetCommand } from '../syntax/set-command.ts';
import { readScript, type TokenizedStatement } from '../syntax/statements.ts';
import { isCode, type Token, tokenize } from '../syntax/tokenize.ts';

export interface SqlProblem {
  offset: number;
  message: string;
}

const ENDS_EARLY = 'would end the script early and report success. Remove it.';
const RUNS_OUTSIDE = 'runs outside Spark, where a failure passes for success. Move it to a shell node.';
const CLIENT_COMMANDS = new Map([
  ['quit', ENDS_EARLY],
  ['exit', ENDS_EARLY],
  ['source', 'reports success even when its file fails. Make that file a node of its own.'],
  ['dfs', RUNS_OUTSIDE],
  ['!', RUNS_OUTSIDE],
]);

const REFUSED_SETTINGS = new Map([
  ['hive.cli.errors.ignore', 'would report success after a failed statement. Remove it.'],
  ['spark.sql.variable.substitute', 'would let Spark blank unknown names. Remove it: tminus fills in the parameters.'],
]);

const MAX_NESTING = 1000;
const UNCLOSED_REFERENCE = /\\[\\$]|\$\{(?=[\p{L}_][^{}]*(?:\$\{|$))/gu;

/** What would make Spark fail obscurely, or report success for work that it did not do. In order of position. */
export function findHazards(sql: string): SqlProblem[] {
  const { unterminated, statements } = readScript(sql);
  const problems = statements.flatMap((statement) => [
    ...at(statement, commandHazard(statement.text)),
    ...codeHazards(statement, sql),
  ]);
  if (unterminated) problems.push({ offset: unterminated.offset, message: neverClosed(unterminated) });
  if (statements.length === 0 && problems.length === 0) {
    return [{ offset: 0, message: 'The script has no statement. Write one, or give the node `type: virtual`.' }];
  }
  return problems.sort((a, b) => a.offset - b.offset);
}

/** Why a statement is refused as a whole, if it is. */
export function commandHazard(statement: string): string | undefined {
  const text = fromFirstCode(statement);
  const command = /^(?:[\p{L}\p{M}\p{N}_]+|!(?!=))/u.exec(text)?.[0].toLowerCase() ?? '';
  if (CLIENT_COMMANDS.has(command)) return `\`${command}\` ${CLIENT_COMMANDS.get(command)}`;
  const setting = parseSetCommand(text)?.name.toLowerCase() ?? '';
  return REFUSED_SETTINGS.has(setting) ? `Setting \`${setting}\` ${REFUSED_SETTINGS.get(setting)}` : undefined;
}

function fromFirstCode(text: string): string {
  return /^\w/.test(text) ? text : text.slice(tokenize(text).find(isCode)?.offset ?? text.length);
}

function at({ offset }: { offset: number }, message: string | undefined): SqlProblem[] {
  return message === undefined ? [] : [{ offset, message }];
}

function codeHazards({ text, tokens }: TokenizedStatement, sql: string): SqlProblem[] {
  // A setting's value and a path are free text, in which any punctuation may be meant.
  const isFreeText = /^(?:SET|ADD)\b/i.test(text);
  const problems: SqlProblem[] = [];
  let previous: Token | undefined;
  let depth = 0;
  for (const token of tokens) {
    if (token.text === ')') depth--;
    else if (token.text === '(') {
      if (++depth > MAX_NESTING) return at(token, 'Parentheses nest more than 1,000 deep here. Split the query.');
    } else if (token.kind === 'symbol') problems.push(...at(token, symbolHazard(token, previous, sql, isFreeText)));
    else if (token.kind === 'comment') problems.push(...at(token, continuedComment(token)));
    else if (token.kind === 'string' || token.kind === 'backtick') problems.push(...unclosedReference(token));
    previous = token;
  }
  return [...problems, ...closingBackslash(previous)];
}

function symbolHazard(token: Token, previous: Token | undefined, sql: string, isFreeText: boolean): string | undefined {
  const { text, offset } = token;
  if (text === previous?.text) return undefined;
  if (text === '；') return 'A full-width semicolon does not end a statement. Write `;`.';
  if (text > '~') return isFreeText && /[\p{P}\p{S}]/u.test(text) ? undefined : describeLookalike(text);
  if (text === '$' && sql[offset + 1] === '{' && !isFreeText)
    return 'This `${` is never closed. End the name with `}`.';
  if (!sql.startsWith('//', offset)) return undefined;
  // Unquoted addresses and paths, as after ADD JAR or SET, have their slashes in the middle of other text.
  const standsApart = previous === undefined || previous.kind === 'space' || /[;,)'"]$/.test(previous.text);
  return standsApart ? '`//` does not start a comment in SQL. Write `--`.' : undefined;
}

/** Hive's way to keep a `;` in a value. spark-sql would take the next statement for the rest of this one. */
function closingBackslash(last: Token | undefined): SqlProblem[] {
  if (last?.text !== '\\') return [];
  return at(last, 'A statement cannot end in a backslash. Put a value that holds `;` or ends in `\\` in backticks.');
}

function unclosedReference({ text, offset, unterminated }: Token): SqlProblem[] {
  if (unterminated || !text.includes('${') || text.search(UNCLOSED_REFERENCE) < 0) return [];
  const found = text.matchAll(UNCLOSED_REFERENCE).find(([mark]) => mark === '${');
  const message = 'This `${` is never closed. End the name with `}`, or write `\\${` for the characters themselves.';
  return found ? [{ offset: offset + found.index, message }] : [];
}

function neverClosed({ kind, text }: Token): string {
  if (kind === 'string') return `This string is never closed. End it with ${text.replace(/^r/i, '')[0]}.`;
  if (kind === 'backtick') return 'This quoted name is never closed. End it with a backtick.';
  return `This ${kind} is never closed. End it with \`*/\`, once for each \`/*\` in it.`;
}

function continuedComment({ text }: Token): string | undefined {
  if (!text.endsWith('\\')) return undefined;
  return 'This comment ends in a backslash, so Spark would ignore the next line too. Remove the backslash.';
}
