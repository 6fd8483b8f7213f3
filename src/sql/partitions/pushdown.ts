// Carries each filter down to the tables that it limits. In
// `WITH v AS (SELECT dt AS d FROM t) SELECT * FROM v WHERE d = '${ds}'`, the rows of t that count have `dt = '${ds}'`.
import type { ReadFilter, TableRead } from '../analysis/use.ts';
import { type Block, OTHERS, type Rows, type Shared, type Source } from '../resolve/rows.ts';
import type { Window } from '../syntax/tree.ts';
import { walkExpression } from '../syntax/walk.ts';
import { isOf, mentions, opaque } from './conditions.ts';
import { eliminate } from './eliminate.ts';
import { conditionsOf, factsOfSources, repositioned } from './facts.ts';
import {
  and,
  COLUMN,
  column,
  columnNamesIn,
  conjunctsOf,
  contains,
  distinct,
  type Formula,
  findAll,
  isSame,
  isUnwieldy,
  OPAQUE,
  type Operation,
  OTHER,
  or,
  replace,
} from './formula.ts';
import { formulaOf } from './from-expression.ts';

export type Found = (read: TableRead, filter: Omit<ReadFilter, 'write'>) => void;

/** A CTE that is used in more ways than this is taken to be used in one, which covers them all. */
const MOST_USES = 16;
/** In a larger join, no filter is carried from one table to another. */
const MOST_SOURCES = 64;

/** Tells `found` of each table behind the rows, given the conditions that the rows must meet to count. */
export function pushDown(rows: Rows, conditions: readonly Formula[], found: Found): void {
  new Pushdown(found).run(rows, conditions);
}

/** Names one read within its script. */
export function keyOfRead({ statement, start }: TableRead): string {
  return `${statement}:${start}`;
}

class Pushdown {
  readonly #found: Found;
  /** Each CTE or view is entered after all that use it, which keeps a long chain of them linear. */
  readonly #waiting = new Map<Shared, Formula[]>();

  /** What the tables that were met were filled from. */
  readonly #origins: [Shared, Formula][] = [];
  #isThroughTable = false;

  constructor(found: Found) {
    this.#found = found;
  }

  run(rows: Rows, conditions: readonly Formula[]): void {
    this.#enter(rows, conditions, []);
    while (this.#waiting.size + this.#origins.length > 0) {
      this.#isThroughTable ||= this.#waiting.size === 0;
      if (this.#isThroughTable)
        for (const [origin, condition] of this.#origins.splice(0)) this.#enter(origin, [condition], []);
      const [shared, all] = this.#waiting.entries().reduce((a, b) => (a[0].order > b[0].order ? a : b));
      this.#waiting.delete(shared);
      const uses = distinct(all);
      for (const use of uses.length > MOST_USES ? [or(uses)] : uses) this.#enter(shared.rows, conjunctsOf(use), []);
    }
  }

  /** `outer` is what holds in the queries around these rows, for a correlated subquery to draw on. */
  #enter(
    rows: Rows,
    all: readonly Formula[],
    outer: readonly Formula[],
    origin = { isDirect: false, testedInVain: [] as string[] },
  ): void {
    const conditions = all.filter((condition) => !isUnwieldy(condition));
    switch (rows.kind) {
      case 'stored':
        this.#found(rows.read, { condition: and(conditions), ...origin, isThroughTable: this.#isThroughTable });
        if (rows.origin) this.#origins.push([rows.origin, and(conditions)]);
        return;
      case 'shared':
        this.#waiting.set(rows, [...(this.#waiting.get(rows) ?? []), and(conditions)]);
        return;
      case 'renamed':
        return this.#enter(rows.rows, repositioned(conditions, rows.columns, rows.rows.columns), outer);
      case 'union':
        for (const branch of rows.branches)
          this.#enter(branch, repositioned(conditions, rows.columns, branch.columns), outer);
        return;
      case 'opaque':
        for (const input of rows.inputs)
          this.#enter(input, input === rows.inputs[0] && rows.isSubset ? conditions.map(opaque) : [], outer);
        return;
      case 'listed':
        for (const subquery of rows.subqueries) this.#enter(subquery, [], outer);
        return;
      case 'block':
        return this.#enterBlock(rows, conditions, outer);
    }
  }

  #enterBlock(block: Block, wanted: readonly Formula[], outer: readonly Formula[]): void {
    const own = conditionsOf(block);
    const { sources } = block.scope;
    const fromAbove = wanted.length > 0 ? inside(block, wanted) : [];
    const holdingFor = (source?: Source) => {
      if (sources.length > MOST_SOURCES) return [];
      const { conditions, present } = own.holding(fromAbove, source);
      return [...conditions, ...factsOfSources([...present].filter((other) => other !== source)), ...outer];
    };
    for (const source of sources) {
      const holding = holdingFor(source);
      const conditions = [...onSource(holding, source, block), ...onlyColumnAsked(block, source)];
      const unused = own.joins.flatMap((join) => join.conditions).filter((each) => !holding.includes(each));
      const inVain = unused.filter((each) => findAll(each, COLUMN).every((part) => isOf(source, part)));
      const isDirect = !fromAbove.some((each) => mentions(each, source));
      const around = source.rows.kind === 'stored' ? [] : holding.filter((each) => !mentions(each, source));
      this.#enter(source.rows, conditions, around, { isDirect, testedInVain: inVain.flatMap(columnNamesIn) });
    }
    const holding = block.subqueries.length > 0 ? holdingFor() : [];
    for (const subquery of block.subqueries) this.#enter(subquery, [], holding);
  }
}

/** Conditions on a block's columns, as conditions on what those are made from. */
function inside(block: Block, conditions: readonly Formula[]): Formula[] {
  const { columns, outputs, select, scope } = block;
  const own = conditionsOf(block);
  const madeFrom = (name: string): Formula => {
    const output = outputs[columns.indexOf(name)];
    if (output) return own.formulaFor(output);
    const stars = outputs.flatMap((each) =>
      'sources' in each && each.column === OTHERS && !each.except?.includes(name) ? each.sources : [],
    );
    return own.formulaFor({ sources: stars, column: name });
  };
  // A window function looks at rows that the filter drops, unless the filter keeps or drops its partitions whole.
  const windows = windowsOf(block).map(({ partitionBy }) => partitionBy.map((key) => formulaOf(key, scope)));
  const isInEveryWindow = (part: Formula) => windows.every((keys) => keys.some((key) => isSame(key, part)));
  return conditions.map((condition) => {
    const inner = replace(condition, ([operator, name]) => (operator === COLUMN ? madeFrom(String(name)) : undefined));
    return select.hasGroupingSets || !findAll(inner, COLUMN).every(isInEveryWindow) ? opaque(inner) : inner;
  });
}

function windowsOf({ select: { items, qualify, windows = [] } }: Block): Window[] {
  return [...items.map(({ expression }) => expression), ...(qualify ? [qualify] : [])].flatMap((expression) =>
    [...walkExpression(expression)].flatMap((node) => {
      const over = node.kind === 'call' ? node.over : undefined;
      return over ? (windows.find(({ name }) => name === over.name) ?? over) : [];
    }),
  );
}

/** The conditions that follow for one source's own columns. */
function onSource(conditions: readonly Formula[], source: Source, { scope }: Block): Formula[] {
  const isOwn = (part: Operation) => isOf(source, part);
  const isForeign = (part: Operation) => part[0] === COLUMN && !isOwn(part);
  const mentionsOthers = conditions.some((condition) => contains(condition, isForeign));
  // A tie to another table is kept even when it says nothing, since it shows that the column was not forgotten.
  const ties = conditions.filter((each) => contains(each, isForeign) && mentions(each, source)).map(opaque);
  const carried = mentionsOthers ? [...eliminate(conditions, isOwn), ...ties] : conditions;
  const keyOfSource = (id: Formula | undefined) => {
    const rows = scope.sources.find((each) => each.id === id)?.rows;
    return rows?.kind === 'stored' ? keyOfRead(rows.read) : null;
  };
  return carried
    .filter((condition) => mentions(condition, source) || !contains(condition, isForeign))
    .map((condition) =>
      replace(condition, (part) => {
        if (part[0] !== COLUMN) return undefined;
        return isOwn(part) ? column(String(part[1])) : [OTHER, part[1] ?? null, keyOfSource(part[2])];
      }),
    );
}

/** `SELECT max(dt)` and `SELECT DISTINCT dt` ask which dates there are, and so need no filter on them. */
function onlyColumnAsked(block: Block, source: Source): Formula[] {
  if (block.outputs.length > 3 || block.columns.includes(OTHERS)) return [];
  const asked = block.outputs.map((output) => distinct(findAll(conditionsOf(block).formulaFor(output), COLUMN)));
  const [only, second] = distinct(asked.flat());
  const isOnly = Array.isArray(only) && !second && isOf(source, only) && asked.every((used) => used.length > 0);
  return isOnly ? [[OPAQUE, column(String(only[1]))]] : [];
}
