import { oneLine } from '../../base/terminal-text.ts';

const LOGGED = /^\S+ \d\d:\d\d:\d\d\S* +(TRACE|DEBUG|INFO|WARN|ERROR)\b/;
const ERROR_CLASS = /(?:^|(?:Exception|Error|: query):? )(\[[A-Z][A-Z\d_]{3,}(?:\.[A-Z\d_]+)*\] .*)/;
const EXCEPTION = /(?:[a-z]\w*\.)+(\w*(?:Exception|Error)\b(?::.*|$))/;
const POSITION = /; line (\d+) pos \d+|\(line (\d+), pos(?:ition)? \d+\)/;
/** These say only where something else went wrong. */
const WRAPPER = /^\[(TASK_WRITE_FAILED|FAILED_EXECUTE_UDF|FAILED_READ_FILE\.NO_HINT|INTERNAL_ERROR)|^Job aborted/;
const JAVA_CLASS = /^(?:[a-z]\w*\.)+[A-Z]/;
const MOST_DETAILS = 2;
const MOST_REPORTS = 100;

/** One error as Spark printed it, with the lines that followed it. */
interface Report {
  /** From its `[ERROR_CLASS]` on, or else from the exception's name on. */
  headline: string;
  isClassed: boolean;
  /** A logger printed it, on behalf of some thread. Otherwise it is what the statement itself threw. */
  isLogged: boolean;
  /** The lines that finish a headline which ends in a colon. */
  details: string[];
  /** The last `Caused by`. */
  root?: string;
  line?: number;
}

/**
 * Finds why one statement failed, in what spark-sql printed on stderr since that statement began. When one task fails,
 * Spark cancels the others, and they log errors of their own before or after the statement's.
 */
export class CauseFinder {
  #current: Report | undefined;
  /** The latest of the statement's own reports. With none, the latest that was logged. */
  #chosen: Report | undefined;
  /** By headline, the first that was logged: spark-sql may print its own copy without the stack trace. */
  readonly #logged = new Map<string, Report>();
  #plain: string | undefined;
  #loggedMessage: string | undefined;
  #line: number | undefined;
  #followsLogLine = false;
  #isQuotingSql = false;
  #detailsToCome = 0;

  read(text: string): void {
    const line = text.slice(0, 4000);
    const level = line.match(LOGGED)?.[1];
    if (level) {
      if (level === 'ERROR') this.#loggedMessage = line.replace(LOGGED, '');
      this.#plain = undefined;
      this.#isQuotingSql = false;
    } else if (/^\S/.test(line)) {
      this.#readReport(line);
    }
    this.#followsLogLine = level !== undefined && !line.includes(' SparkSQLDriver: ');
  }

  /** Within the statement, from 1. */
  get line(): number | undefined {
    return this.#chosen?.line ?? this.#line;
  }

  get cause(): string | undefined {
    const report = this.#chosen;
    const root = report && (this.#logged.get(report.headline)?.root ?? report.root);
    const cause = report?.isClassed
      ? [report.headline, ...report.details].join(' ')
      : (root ?? report?.headline ?? this.#plain ?? this.#loggedMessage);
    if (!cause || !root || cause === root || !WRAPPER.test(cause)) return cause && tidy(cause);
    return tidy(root.match(ERROR_CLASS)?.[1] ?? `${tidy(cause)} ${root}`);
  }

  #readReport(line: string): void {
    const classed = line.match(ERROR_CLASS)?.[1];
    const exception = line.match(EXCEPTION)?.[1];
    const headline = classed ?? (this.#isQuotingSql ? undefined : exception);
    if (line.startsWith('Caused by: ')) {
      const root = exception ?? line.slice('Caused by: '.length);
      (this.#current ?? this.#begin(root, false, false)).root = root;
    } else if (headline) {
      this.#begin(headline, classed !== undefined, this.#followsLogLine && JAVA_CLASS.test(line));
    } else if (this.#detailsToCome > 0 && !line.startsWith('== SQL')) {
      this.#current?.details.push(line);
      this.#detailsToCome = line.includes('SQLSTATE') ? 0 : this.#detailsToCome - 1;
    } else if (!this.#isQuotingSql) this.#plain ??= line;
    const position = line.match(POSITION);
    if (position) this.#line = Number(position[1] ?? position[2]);
    if (position && this.#current) this.#current.line = this.#line;
    if (line.startsWith('== SQL')) this.#isQuotingSql = true;
  }

  #begin(headline: string, isClassed: boolean, isLogged: boolean): Report {
    const report: Report = { headline, isClassed, isLogged, details: [] };
    if (headline === this.#chosen?.headline) report.root = this.#chosen.root;
    if (isLogged && !this.#logged.has(headline) && this.#logged.size < MOST_REPORTS) this.#logged.set(headline, report);
    if (!isLogged || (this.#chosen?.isLogged ?? true)) this.#chosen = report;
    this.#current = report;
    this.#detailsToCome = isClassed && headline.endsWith(':') ? MOST_DETAILS : 0;
    return report;
  }
}

function tidy(cause: string): string {
  const text = cause
    .replace(/^.*most recent failure: .*?\): (?:[a-z]\w*\.)*/, '')
    .replace(/ SQLSTATE: \w{5}/g, '')
    .replace(POSITION, '');
  return oneLine(text).replace(/[;\s]+$/, '');
}
