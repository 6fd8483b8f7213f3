import { lineAt } from '../syntax/statements.ts';
import type { Span } from '../syntax/tree.ts';
import type { PlacedSql } from './plan.ts';

export interface Spot {
  /** Which statement, from 0. */
  statement: number;
  offset: number;
}

export interface StreamFault extends Spot {
  message: string;
}

/** One statement under translation: what is wrong with it, and what is rewritten in it. */
export class Passage {
  readonly text: string;
  readonly #line: number;
  readonly #index: number;
  readonly #faults: StreamFault[];
  readonly #edits: (Span & { text: string })[] = [];

  constructor({ text, line }: PlacedSql, index: number, faults: StreamFault[]) {
    this.text = text;
    this.#line = line;
    this.#index = index;
    this.#faults = faults;
  }

  spot(at?: Pick<Span, 'start'>): Spot {
    return { statement: this.#index, offset: at?.start ?? 0 };
  }

  fault(at: Pick<Span, 'start'> | undefined, message: string): undefined {
    this.#faults.push({ ...this.spot(at), message });
  }

  lineOf(at?: Span): number {
    return this.#line + lineAt(this.text, at?.start ?? 0) - 1;
  }

  written({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The line breaks of what it replaces are kept. */
  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text: text + '\n'.repeat(lineAt(this.text.slice(start, end), end - start) - 1) });
  }

  /** A part as it is now. Of two edits, one within the other, the outer counts. */
  rewritten(span: Span = { start: 0, end: this.text.length }): PlacedSql {
    let [text, copied] = ['', span.start];
    for (const edit of this.#edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
      if (edit.start < copied || edit.end > span.end) continue;
      text += this.text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
    }
    return { text: text + this.text.slice(copied, span.end), line: this.lineOf(span) };
  }
}
