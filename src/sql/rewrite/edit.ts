import type { Span } from '../syntax/tree.ts';

export interface Edit extends Span {
  text: string;
}

/** Applies edits that do not overlap. Every line keeps its number, so that Spark's errors still point at the file. */
export function applyEdits(statement: string, edits: readonly Edit[]): string {
  let [result, copied] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    // In FROM`t`, only the backtick parts the name from the keyword.
    const gap = (at: number) => (/\w/.test(statement.charAt(at)) && start < end ? ' ' : '');
    const lineBreaks = statement.slice(start, end).replace(/[^\n]/g, '');
    result += statement.slice(copied, start) + gap(start - 1) + text + (lineBreaks || gap(end));
    copied = end;
  }
  return result + statement.slice(copied);
}
