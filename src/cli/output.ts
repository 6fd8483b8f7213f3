// All that the CLI prints passes through here, so no text from a file, a log or a table can drive the terminal.
import { styleText } from 'node:util';
import { printable } from '../base/terminal-text.ts';

type Style = Extract<Parameters<typeof styleText>[0], string>;
export type Piece = string | { style: Style; text: string };
export type Line = Piece | readonly Piece[];

const BATCH_CHARS = 65_536;

export function paint(style: Style, text: string): Piece {
  return { style, text };
}

/** A result, on stdout. */
export function print(...lines: Line[]): void {
  printAll(lines);
}

export function printAll(lines: Iterable<Line>): void {
  writeLines(lines, process.stdout);
}

/** Progress or an error, on stderr. */
export function say(...lines: Line[]): void {
  writeLines(lines, process.stderr);
}

export function warn(...texts: string[]): void {
  say(...texts.map((text) => [paint('yellow', 'warning:'), ` ${text}`]));
}

export function printJson(value: unknown): void {
  // JSON allows these raw, and terminals act on them.
  const escaped = JSON.stringify(value, null, 2).replace(
    /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  process.stdout.write(`${escaped}\n`);
}

/** A list with nothing in it is no fault. It leaves stdout empty, or is `[]`, so that a script needs no special case. */
export function printNone(explanation: string, { json }: { json?: boolean }): void {
  if (json) printJson([]);
  else say(explanation);
}

export function textOf(piece: Piece): string {
  return typeof piece === 'string' ? piece : piece.text;
}

function writeLines(lines: Iterable<Line>, stream: NodeJS.WriteStream): void {
  // Asked once, since the answer takes several looks at the environment.
  const hasColor = styleText('bold', 'x', { stream }) !== 'x';
  const render = (piece: Piece) => {
    const text = printable(textOf(piece));
    return hasColor && typeof piece !== 'string' ? styleText(piece.style, text, { validateStream: false }) : text;
  };
  let batch = '';
  for (const line of lines) {
    for (const piece of isPieces(line) ? line : [line]) batch += render(piece);
    batch += '\n';
    if (batch.length < BATCH_CHARS) continue;
    stream.write(batch);
    batch = '';
  }
  stream.write(batch);
}

function isPieces(line: Line): line is readonly Piece[] {
  return Array.isArray(line);
}
