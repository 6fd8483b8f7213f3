import { plainTwinOf } from '../../base/lookalikes.ts';
import { readScript } from '../syntax/statements.ts';
import { endOf, type Token, tokenize } from '../syntax/tokenize.ts';
import { findHazards } from './hazards.ts';

/** What can be read of a script with errors, all of it at its old offset. Not whole if a statement was left out. */
export function salvage(sql: string): { sql: string; isWhole: boolean } {
  const plain = tokenize(sql)
    .map(plainText)
    .join('')
    .replace(/(?<=^|\s)\/\/(?=\s)/g, '--');
  const splittable = plain.slice(0, endOfSplittable(plain));
  const faults = [...findHazards(splittable).map(({ offset }) => offset), ...brokenWordsIn(sql)];
  const sound = withoutStatementsAt(splittable, faults);
  return { sql: sound, isWhole: sound === plain };
}

/** With blanks in place of the statements that hold these offsets. */
export function withoutStatementsAt(sql: string, offsets: readonly number[]): string {
  const ahead = offsets.toSorted((left, right) => right - left);
  let result = '';
  for (const { offset, text } of readScript(sql).statements) {
    while ((ahead.at(-1) ?? Infinity) < offset) ahead.pop();
    if ((ahead.at(-1) ?? Infinity) >= offset + text.length) continue;
    result += sql.slice(result.length, offset) + text.replace(/[^\n]/g, ' ');
  }
  return result + sql.slice(result.length);
}

function plainText({ kind, text }: Token): string {
  return (kind === 'symbol' && plainTwinOf(text)?.padEnd(text.length)) || text;
}

/** A space in place of an invisible character would make two words of one. */
function brokenWordsIn(sql: string): number[] {
  return tokenize(sql)
    .filter((token) => token.kind === 'symbol' && /^\w\p{Cf}\w/u.test(sql.slice(token.offset - 1, endOf(token) + 1)))
    .map(({ offset }) => offset);
}

/** A missing quote turns the rest inside out, from the first string that runs over a line or a statement's end. */
function endOfSplittable(sql: string): number {
  const { unterminated, statements } = readScript(sql);
  if (!unterminated) return sql.length;
  const tokens = tokenize(sql);
  const isSuspect = ({ kind, text, unterminated }: Token) =>
    unterminated || ((kind === 'string' || kind === 'backtick') && /[\n;]/.test(text));
  const start = tokens.find(isSuspect)?.offset ?? 0;
  const ended = tokens.findLast(({ text, offset }) => text === ';' && offset < start)?.offset ?? 0;
  return Math.min(start, statements.find(({ offset, text }) => offset + text.length > ended)?.offset ?? start);
}
