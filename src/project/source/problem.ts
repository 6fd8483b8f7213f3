import { UsageError } from '../../base/errors.ts';
import { oneLine, printable } from '../../base/terminal-text.ts';

export interface Problem {
  /** A note holds nothing back. */
  severity: 'error' | 'warning' | 'note';
  /** Relative to the project. */
  file: string;
  line: number;
  column: number;
  message: string;
  /** Of a warning: the kebab-case name by which a comment silences it. */
  rule?: string;
  /** Of a warning that the first release did not give. The edition says whether it is only a note. */
  isNew?: true;
  /** The line that `line` counts to. */
  source?: string;
}

const LONGEST_HEADING = 2000;
const SHOWN_AROUND_CARET = 100;
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu;

/** As a compiler prints it: the place and the message, then the source line with a caret under the fault. */
export function formatProblem({ severity, file, line, column, message, rule, source }: Problem): string {
  const heading =
    oneLine(`${file}:${line}:${column}: ${severity}: ${message}`, LONGEST_HEADING) + (rule ? ` [${rule}]` : '');
  if (!source?.trim()) return heading;
  const caret = column - 1;
  const before = shown(source.slice(Math.max(0, caret - SHOWN_AROUND_CARET), caret));
  const after = shown(source.slice(caret, caret + SHOWN_AROUND_CARET));
  return `${heading}\n  ${before}${after}\n  ${' '.repeat(before.replace(WIDE, '  ').length)}^`;
}

/** The shape that `--json` promises. */
export function problemJson({ severity, file, line, column, message, rule, source }: Problem) {
  return { severity, file, line, column, message, rule: rule ?? null, source: source ?? null };
}

export class InvalidProjectError extends UsageError {
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    const errors = problems.filter(({ severity }) => severity === 'error');
    super(errors.map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

function shown(text: string): string {
  return printable(text.replaceAll('\t', '  '));
}
