import { endOf, type Token } from './tokenize.ts';

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([01][0-7]{2})|(.))/gs;
/** Before any other character a backslash is dropped. It stays before LIKE's wildcards. */
const ESCAPED: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

export function stringLiteral(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export function backticked(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** In backticks only if it is not a plain word, for SQL that people read. */
export function quoteName(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : backticked(name);
}

/** Quotes each part of a name such as `dw.orders`. */
export function quoteTable(table: string, quote = quoteName): string {
  return table.split('.').map(quote).join('.');
}

/** What a string or a name in backticks stands for, as Spark reads it. Any other token is its own text. */
export function unquote({ kind, text }: Token): string {
  if (kind === 'backtick') return text.slice(1, -1).replaceAll('``', '`');
  if (kind !== 'string') return text;
  if (/^r/i.test(text)) return text.slice(2, -1);
  return text.slice(1, -1).replace(ESCAPE, (_, short, long, octal, other) => {
    if (other) return ESCAPED[other] ?? other;
    return String.fromCodePoint(octal ? Number.parseInt(octal, 8) : Number.parseInt(short ?? long, 16));
  });
}

/** What stands between two strings that Spark joins: the quote in `'it''s'`, as Spark 4 reads it, and else nothing. */
export function jointOf(left: Token, right: Token): string {
  const quote = left.text.charAt(0);
  return /['"]/.test(quote) && right.text.startsWith(quote) && endOf(left) === right.offset ? quote : '';
}

export function isSameName(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}
