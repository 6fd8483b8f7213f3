// Which of a SELECT's conditions hold for a row. A WHERE holds for all. An outer join's ON holds only for the rows that
// it matched, and so limits only the side whose other rows the join drops.
import type { Block, Output, Source, SourceJoin } from '../resolve/rows.ts';
import type { Expression } from '../syntax/tree.ts';
import {
  ANY_SOURCE,
  COLUMN,
  column,
  columnNamesIn,
  conjunctsOf,
  contains,
  type Formula,
  isOperation,
  isSame,
  isUnwieldy,
  OPAQUE,
  operandsOf,
  replace,
} from './formula.ts';
import { formulaOf } from './from-expression.ts';
import { isStrict } from './functions.ts';

/** A block's conditions as formulas. */
export class Conditions {
  /** WHERE, HAVING and QUALIFY. */
  readonly filters: Formula[];
  readonly joins: (SourceJoin & { conditions: Formula[] })[];
  readonly #block: Block;
  /** By source: the first join that may put nulls in place of its rows. */
  readonly #nulledAt = new Map<Source, number>();

  constructor(block: Block) {
    const { where, having, qualify, hasGroupingSets } = block.select;
    this.#block = block;
    const afterGrouping = this.#conjunctsOf(having).map((each) =>
      hasGroupingSets ? opaque(each) : this.#withAliases(each),
    );
    this.filters = [...this.#conjunctsOf(where), ...afterGrouping, ...this.#conjunctsOf(qualify).map(opaque)];
    this.joins = block.joins.map((join) => ({
      ...join,
      conditions: [...this.#conjunctsOf(join.on), ...this.#ofUsing(join)],
    }));
    for (const [index, { type, left, right }] of block.joins.entries()) {
      const nulled =
        type === 'full'
          ? [...left, ...right]
          : type === 'right'
            ? left
            : type === 'left' || type === 'anti'
              ? right
              : [];
      for (const source of nulled) if (!this.#nulledAt.has(source)) this.#nulledAt.set(source, index);
    }
  }

  /**
   * What holds for each row of the result that meets `more` and is made from a row of `subject`, and the sources that
   * surely gave it a row.
   */
  holding(more: readonly Formula[], subject?: Source): { conditions: Formula[]; present: Set<Source> } {
    const { sources } = this.#block.scope;
    const present = new Set(sources.filter((source) => source === subject || !this.#nulledAt.has(source)));
    const conditions: Formula[] = [];
    const add = (all: readonly Formula[], position: number) => {
      for (const condition of all) {
        const needed = this.#nulledAt.size > 0 ? sourcesNeededBy(condition) : new Set<number>();
        for (const source of this.#nulledAt.keys()) if (needed.has(source.id)) present.add(source);
        // Dropping one of the subject's rows would only put nulls in its place, which such a condition lets through.
        const takesNulls =
          subject &&
          (this.#nulledAt.get(subject) ?? position) < position &&
          !needed.has(subject.id) &&
          !needed.has(ANY_SOURCE);
        conditions.push(takesNulls && mentions(condition, subject) ? opaque(condition) : condition);
      }
    };
    add([...this.filters, ...more], this.joins.length);
    const open = new Set(this.joins);
    for (let size = 0; size !== open.size; ) {
      size = open.size;
      for (const join of [...open].filter((each) => hasMatched(each, present))) {
        open.delete(join);
        add(join.conditions, this.joins.indexOf(join));
      }
    }
    return { conditions, present };
  }

  /** What one of the block's columns is made from. */
  formulaFor(output: Output): Formula {
    if ('expression' in output) return formulaOf(output.expression, this.#block.scope);
    const [source, rival] = output.sources;
    return source ? column(output.column, rival ? ANY_SOURCE : source.id) : [OPAQUE];
  }

  #conjunctsOf(condition: Expression | undefined): Formula[] {
    return condition ? conjunctsOf(formulaOf(condition, this.#block.scope)).filter((each) => !isUnwieldy(each)) : [];
  }

  /** HAVING may name an item of the select list, as in `max(dt) AS dt … HAVING dt = …`. */
  #withAliases(condition: Formula): Formula {
    const { columns, outputs } = this.#block;
    return replace(condition, (part) => {
      const output = part[0] === COLUMN ? outputs[columns.indexOf(String(part[1]))] : undefined;
      const formula = output && this.formulaFor(output);
      return formula === undefined || isSame(formula, part) ? undefined : opaque(formula);
    });
  }

  /** A NATURAL JOIN shares whichever columns both sides have, and only those that a filter names matter here. */
  #ofUsing({ using = [], left, right }: SourceJoin): Formula[] {
    const names =
      using === 'natural' ? new Set(this.filters.flatMap(columnNamesIn)) : using.map((name) => name.toLowerCase());
    return [...names].flatMap((name): Formula[] => {
      const [a, b] = [left, right].map((side) => side.find(({ rows }) => rows.columns.includes(name)) ?? side[0]);
      return a && b ? [['=', column(name, a.id), column(name, b.id)]] : [];
    });
  }
}

export function opaque(formula: Formula): Formula {
  return [OPAQUE, formula];
}

export function isOf(source: Source, [operator, , id]: readonly Formula[]): boolean {
  return operator === COLUMN && (id === source.id || id === ANY_SOURCE);
}

export function mentions(formula: Formula, source: Source): boolean {
  return contains(formula, (part) => isOf(source, part));
}

function hasMatched({ type, left, right }: SourceJoin, present: ReadonlySet<Source>): boolean {
  const [hasLeft, hasRight] = [left, right].map((side) => side.some((source) => present.has(source)));
  if (type === 'inner' || type === 'semi') return Boolean(hasLeft || hasRight);
  return Boolean(type === 'full' ? hasLeft && hasRight : type === 'right' ? hasLeft : hasRight);
}

/** The ids of the sources without whose row a condition cannot be true. */
function sourcesNeededBy(condition: Formula): Set<number> {
  const [first = null] = operandsOf(condition);
  if (isOperation(condition, 'or'))
    return operandsOf(condition)
      .map(sourcesNeededBy)
      .reduce((shared, ids) => shared.intersection(ids));
  if (isOperation(condition, 'and'))
    return new Set(operandsOf(condition).flatMap((part) => [...sourcesNeededBy(part)]));
  if (!isOperation(condition, 'not')) return new Set(nullWith(condition));
  return new Set(nullWith(isOperation(first, 'is null') ? (first[1] ?? null) : first));
}

/** The ids of the sources whose missing row makes a value null. */
function nullWith(value: Formula): number[] {
  if (!isOperation(value)) return [];
  return value[0] === COLUMN ? [Number(value[2])] : isStrict(value[0]) ? operandsOf(value).flatMap(nullWith) : [];
}
