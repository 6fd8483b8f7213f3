import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { lexemeAt } from '../../../src/sql/syntax/lexer.ts';
import { backticked, stringLiteral } from '../../../src/sql/syntax/quoting.ts';

test.each([
  [String.raw`'\u0024x'`, '$x'],
  [String.raw`'\U0001F600'`, '😀'],
  [String.raw`'a\001b'`, 'a\x01b'],
  [String.raw`'\0\b\t\Z'`, '\0\b\t\x1a'],
  [String.raw`'a\_b\%\-'`, String.raw`a\_b\%-`],
  [String.raw`'\\u0024'`, String.raw`\u0024`],
  [String.raw`r'\n'`, String.raw`\n`],
  ["'it''s'", "it's"],
  [`'a' 'b'"c"`, 'abc'],
  ["r'a''b'", 'ab'],
])('%s has the value that Spark gives it', (literal, value) => {
  expect(lexemeAt(literal, 0)).toMatchObject({ text: value, end: literal.length });
});

test('any text comes back from a string and from backticks', async () => {
  const texts = fc.string({ unit: fc.constantFrom(...'\'"`\\u01n;-\n 表') });
  await fc.assert(
    fc.property(texts, (text) => {
      for (const quoted of [stringLiteral(text), backticked(text)])
        expect(lexemeAt(quoted, 0)).toMatchObject({ text, end: quoted.length });
    }),
  );
});
