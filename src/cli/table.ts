import stringWidth from 'string-width';
import { BoundedCache } from '../base/bounded-cache.ts';
import { printable } from '../base/terminal-text.ts';
import { type Piece, paint, textOf } from './output.ts';

const NOT_PLAIN = /[^ -~]/;
const GAP = 2;

/**
 * Rows under a header, in columns that line up whatever the script. A cell stays on its line. The lines are made as
 * they are printed, since there may be hundreds of thousands.
 */
export function* tableLines(header: readonly string[], rows: readonly (readonly Piece[])[]): Generator<Piece[]> {
  const all = [header.map((title) => paint('bold', title)), ...rows];
  // Measuring all but ASCII is slow, and most cells of a long table repeat.
  const known = new BoundedCache<string, { text: string; width: number }>(100_000);
  const shown = (given: string) => {
    if (!NOT_PLAIN.test(given)) return { text: given, width: given.length };
    return known.get(given, () => {
      const text = printable(given).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
      return { text, width: stringWidth(text) };
    });
  };
  // Nothing follows the last column, so it needs no width.
  const widths = header.slice(1).map(() => 0);
  for (const row of all)
    for (let column = 0; column < widths.length; column++)
      widths[column] = Math.max(widths[column] ?? 0, shown(textOf(row[column] ?? '')).width);

  for (const row of all) {
    const line: Piece[] = [];
    let [plain, padding] = ['', 0];
    row.forEach((cell, column) => {
      const { text, width } = shown(textOf(cell));
      if (text !== '') {
        plain += ' '.repeat(padding);
        padding = 0;
        if (typeof cell === 'string') plain += text;
        else {
          line.push(plain, paint(cell.style, text));
          plain = '';
        }
      }
      padding += Math.max((widths[column] ?? 0) - width, 0) + GAP;
    });
    yield [...line, plain];
  }
}
