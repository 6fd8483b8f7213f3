import type { Parser } from '../parser.ts';
import { jointOf, unquote } from '../quoting.ts';
import { endOf, isCode, tokenize } from '../tokenize.ts';
import type { OptionList, Text } from '../tree.ts';

/**
 * `OPTIONS (key = 'value', …)`, if it comes next. It is read as freely as EMR's examples write it: the equals sign, the
 * comma and the quotes may each be missing.
 */
export function optionList(parser: Parser): OptionList | undefined {
  const keyword = parser.key(1) === '(' && parser.takeAny('OPTIONS', 'TBLPROPERTIES', 'SERDEPROPERTIES');
  if (!keyword) return undefined;
  const { start } = parser;
  parser.skip();
  const words = wordsOf(parser.sql.slice(start + 1, parser.end - 1), start + 1).reverse();
  const takeMark = (mark: string) => (isMark(words.at(-1), mark) ? words.pop() : undefined);
  const options: OptionList['options'] = [];
  for (let key = words.pop(); key; key = words.pop()) {
    takeMark('=');
    const value = isMark(words.at(-1), ',') || isMark(key, ',') ? undefined : words.pop();
    options.push({ key, value, comma: takeMark(',') });
  }
  return { keyword, options, ...parser.spanFrom(start) };
}

function isMark(word: Text | undefined, mark: string): boolean {
  return word?.value === mark && !word.isQuoted;
}

/** Tokens with nothing between them make one word, as in `kafka.bootstrap.servers`, and so does a call. */
function wordsOf(text: string, base: number): Text[] {
  const words: Text[] = [];
  const tokens = tokenize(text).filter(isCode);
  let open = 0;
  for (const [index, token] of tokens.entries()) {
    const isQuoted = token.kind === 'string';
    const word = { value: unquote(token), isQuoted, start: base + token.offset, end: base + endOf(token) };
    const last = words.at(-1);
    const isJoined = last?.end === word.start && last.isQuoted === isQuoted;
    if (last && (open > 0 || (isJoined && ![last, word].some((each) => isMark(each, ',') || isMark(each, '='))))) {
      last.value += jointOf(tokens[index - 1] ?? token, token) + word.value;
      last.end = word.end;
    } else words.push(word);
    open += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
  }
  return words;
}
