import { type Lexeme, lexemeAt } from './lexer.ts';
import type { Name, Query, Span, Text, Unknown } from './tree.ts';

/** Thrown where the text does not fit the grammar. It is made once, since a stack trace would be most of its cost. */
const MISMATCH = new Error('The SQL does not fit the grammar.');
/** Readers of the tree recurse into nested queries, so what lies deeper than this becomes an unknown node. */
const DEEPEST = 250;

export interface ParseOptions {
  /** Whether `"x"` in an expression is a column, as under `spark.sql.ansi.doubleQuotedIdentifiers`. */
  quotesNames?: boolean;
  /** Whether `2 minutes` is an interval, as in EMR's streams. Elsewhere it is a number and its alias. */
  hasBareIntervals?: boolean;
}

/** A position in one statement, and the steps that all rules of the grammar are made of. */
export class Parser {
  readonly sql: string;
  /** Reads a query, or the rest of one whose first branch is given. Passed in, as queries and expressions hold each other. */
  readonly query: (first?: Query) => Query;
  readonly options: ParseOptions;
  /** Whether a table was named in double quotes, which only works where they always quote names. */
  hasQuotedTable = false;
  /** A word that ends what is being read, as DO ends the query of a FOR loop. */
  endWord: string | undefined;
  current: Lexeme;
  /** Where the last lexeme that was passed ends. */
  end = 0;
  #ahead: Lexeme[] = [];
  #depth = 0;
  #hasUnclosedParenthesis = false;

  constructor(sql: string, query: (parser: Parser, first?: Query) => Query, options: ParseOptions) {
    this.sql = sql;
    this.query = (first) => query(this, first);
    this.options = options;
    this.current = lexemeAt(sql, 0);
  }

  get start(): number {
    return this.current.start;
  }

  get isAtEnd(): boolean {
    return this.current.kind === 'end' || this.current.key === ';' || this.current.key === this.endWord;
  }

  peek(ahead: number): Lexeme {
    if (ahead === 0) return this.current;
    while (this.#ahead.length < ahead) this.#ahead.push(lexemeAt(this.sql, (this.#ahead.at(-1) ?? this.current).end));
    return this.#ahead[ahead - 1] ?? this.current;
  }

  key(ahead = 0): string {
    return this.peek(ahead).key;
  }

  next(): Lexeme {
    const passed = this.current;
    this.end = passed.end;
    this.current = (this.#ahead.length > 0 && this.#ahead.shift()) || lexemeAt(this.sql, passed.end);
    return passed;
  }

  /** Whether these keys come next, in this order. */
  at(...keys: string[]): boolean {
    return this.#isAt(keys);
  }

  take(...keys: string[]): boolean {
    if (!this.#isAt(keys)) return false;
    for (let count = keys.length; count > 0; count--) this.next();
    return true;
  }

  /** Passes one of these keys, if it comes next, and returns it. */
  takeAny(...keys: string[]): string | undefined {
    return keys.includes(this.current.key) ? this.next().key : undefined;
  }

  expect(...keys: string[]): void {
    if (!this.take(...keys)) this.fail();
  }

  fail(): never {
    throw MISMATCH;
  }

  spanFrom(start: number): Span {
    return { start, end: this.end };
  }

  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  inParentheses<Inner>(inner: () => Inner): Inner {
    this.expect('(');
    const result = inner();
    this.expect(')');
    return result;
  }

  /** Runs a rule that may contain itself. */
  nested<Result>(rule: () => Result): Result {
    const depth = this.#depth;
    this.descend();
    const result = rule();
    this.#depth = depth;
    return result;
  }

  /** Counts one more level until the enclosing `nested` ends, for a rule that wraps its result again and again. */
  descend(): void {
    if (++this.#depth > DEEPEST) this.fail();
  }

  /** Spark reserves almost no word, so any can be a name. */
  isName(ahead = 0): boolean {
    const { kind, key, start } = this.peek(ahead);
    if (key === this.endWord) return false;
    if (kind === 'string') return this.options.quotesNames === true && this.sql[start] === '"';
    return kind === 'word' || kind === 'quoted name' || kind === 'parameter';
  }

  identifier(): string {
    if (this.at('IDENTIFIER', '(')) return this.name().parts.join('.');
    // Where only a name can stand, double quotes are read as they are meant.
    const isDoubleQuoted = this.current.kind === 'string' && this.sql[this.start] === '"';
    return this.isName() || isDoubleQuoted ? this.next().text : this.fail();
  }

  identifiers(): string[] {
    return this.inParentheses(() => this.list(() => this.name().parts.join('.')));
  }

  /** A name of any number of parts. It stops before `.*`. */
  name(): Name {
    const name: Name = { parts: [], start: this.start, end: this.start };
    this.#namePart(name);
    for (;;) {
      const { kind, text, start } = this.current;
      // The tokenizer takes the end of `dw.7d` for a number.
      if (kind === 'number' && start === this.end && text.startsWith('.')) name.parts.push(this.next().text.slice(1));
      else if (this.key() === '.' && this.key(1) !== '*' && this.take('.')) this.#namePart(name);
      else break;
    }
    name.end = this.end;
    if (name.parts.includes('')) name.parts = [];
    return name;
  }

  tableName(): Name {
    const name = this.name();
    if (!name.isComputed && /(?:^|\.\s*)"/.test(this.sql.slice(name.start, name.end))) this.hasQuotedTable = true;
    return name;
  }

  text(): Text {
    const { kind, text, start, end } = this.current;
    if (kind !== 'string' && kind !== 'parameter') this.fail();
    this.next();
    return { value: text, isQuoted: kind === 'string', start, end };
  }

  /** Passes one lexeme, or a pair of parentheses with all that is between them. */
  skip(): void {
    let open = 0;
    do {
      if (this.current.kind === 'end') this.fail();
      const { key } = this.next();
      if (key === '(') open++;
      else if (key === ')' && --open < 0) this.fail();
    } while (open > 0);
  }

  /** What the rule reads. If the text does not fit it, the parser goes back and the result is undefined. */
  attempt<Result>(rule: () => Result): Result | undefined {
    const [current, end, depth] = [this.current, this.end, this.#depth];
    try {
      return rule();
    } catch (error) {
      if (error !== MISMATCH) throw error;
      [this.current, this.end, this.#depth, this.#ahead] = [current, end, depth, []];
      return undefined;
    }
  }

  /**
   * What the rule reads, if that ends at a closing parenthesis, at the end of the statement or where `stops` says.
   * Otherwise all the text up to there is an unknown node.
   */
  orUnknown<Result>(rule: () => Result, stops: () => boolean = () => false, isRelation = false): Result | Unknown {
    const isOver = () => this.isAtEnd || this.key() === ')' || stops();
    const result = this.attempt(() => {
      const read = this.nested(rule);
      return isOver() ? read : this.fail();
    });
    if (result !== undefined) return result;
    // Every enclosing rule would search to the end again, in vain.
    if (this.#hasUnclosedParenthesis && this.#depth > 0) this.fail();
    return this.unknownUntil(isOver, isRelation);
  }

  unknownUntil(isOver: () => boolean, isRelation = false): Unknown {
    const { start } = this;
    const tables: Name[] = [];
    let [open, expectsTable] = [0, isRelation];
    while (!this.isAtEnd && (open > 0 || !isOver())) {
      const key = this.key();
      const table = expectsTable && !QUERY_STARTS.has(key) && this.isName() && this.attempt(() => this.name());
      if (table && this.key() !== '(') tables.push(table);
      if (!table) this.next();
      if (key === '(') open++;
      else expectsTable = !table && (key === 'FROM' || key === 'JOIN');
      if (key === ')') open--;
    }
    this.#hasUnclosedParenthesis ||= open > 0;
    return { kind: 'unknown', tables, start, end: Math.max(start, this.end) };
  }

  #isAt(keys: readonly string[]): boolean {
    if (this.current.key !== keys[0]) return false;
    for (let ahead = 1; ahead < keys.length; ahead++) if (this.key(ahead) !== keys[ahead]) return false;
    return true;
  }

  /** An empty part stands for an IDENTIFIER(…) of anything but constants. */
  #namePart(name: Name): void {
    if (!this.at('IDENTIFIER', '(')) return void name.parts.push(this.identifier());
    name.isComputed = true;
    this.next();
    const spelled = this.attempt(() =>
      this.inParentheses(() => {
        let { value } = this.text();
        while (this.take('||')) value += this.text().value;
        return value;
      }),
    );
    if (spelled === undefined) this.skip();
    const parts = spelled?.match(/`[^`]*`|(?:\$\{[^${}]*\}|[^.`\s])+/g) ?? [''];
    name.parts.push(...parts.map((part) => part.replaceAll('`', '')));
  }
}

export const QUERY_STARTS = wordSet('SELECT WITH FROM VALUES TABLE');

export function wordSet(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}
