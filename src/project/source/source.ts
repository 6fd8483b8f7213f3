import { UsageError } from '../../base/errors.ts';
import type { Problem } from './problem.ts';

/** Somewhere in a file that a problem can be reported. */
export interface Place {
  source: Source;
  offset: number;
}

type Finding = Pick<Problem, 'severity' | 'message' | 'rule' | 'isNew'>;

/** A file's text, and what is wrong with it. */
export class Source {
  readonly file: string;
  readonly text: string;
  readonly #found = new Map<number, Finding[]>();
  #hasError = false;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
  }

  get hasError(): boolean {
    return this.#hasError;
  }

  at(offset: number): Place {
    return { source: this, offset };
  }

  /** A place keeps one error, or one warning of each rule, so a setting that many nodes inherit is reported once. */
  report(offset: number, finding: Finding): void {
    const { severity, rule, isNew } = finding;
    const known = this.#found.get(offset) ?? [];
    if (known[0]?.severity === 'error' || (isNew && known.some((other) => other.rule === rule))) return;
    const kept = severity === 'error' ? [] : known.filter((other) => other.rule !== rule);
    this.#found.set(offset, [...kept, finding]);
    this.#hasError ||= severity === 'error';
  }

  /** From top to bottom. */
  problems(): Problem[] {
    if (this.#found.size === 0) return [];
    const lines = this.text.split('\n');
    let index = 0;
    let lineStart = 0;
    return [...this.#found]
      .sort(([left], [right]) => left - right)
      .flatMap(([offset, found]) => found.map((problem) => ({ offset, ...problem })))
      .map(({ offset, severity, message, rule, isNew }) => {
        while (index < lines.length - 1 && offset > lineStart + (lines[index]?.length ?? 0)) {
          lineStart += (lines[index++]?.length ?? 0) + 1;
        }
        const column = offset - lineStart + 1;
        return {
          severity,
          file: this.file,
          line: index + 1,
          column,
          message,
          rule,
          source: lines[index],
          ...(isNew && { isNew }),
        };
      });
  }
}

export function reportError({ source, offset }: Place, message: string): undefined {
  source.report(offset, { severity: 'error', message });
}

export function reportWarning({ source, offset }: Place, message: string, rule: string): undefined {
  source.report(offset, { severity: 'warning', message, rule });
}

/** For a new rule, or a case that its rule did not cover in the first release. */
export function reportNewWarning({ source, offset }: Place, message: string, rule: string): undefined {
  source.report(offset, { severity: 'warning', message, rule, isNew: true });
}

export function reportNote({ source, offset }: Place, message: string, rule: string): undefined {
  source.report(offset, { severity: 'note', message, rule });
}

/** The result of `work`, or undefined once its complaint has been reported. */
export function reportRefusal<T>(place: Place, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return reportError(place, error.message);
  }
}
