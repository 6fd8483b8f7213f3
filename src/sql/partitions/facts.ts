// What every row of a query meets. For `SELECT dt AS d FROM t WHERE dt = '${ds}'` that is `d = '${ds}'`.
import { type Block, type Listed, OTHERS, type Rows, type Source, samePosition } from '../resolve/rows.ts';
import { Conditions } from './conditions.ts';
import { eliminate } from './eliminate.ts';
import {
  ANY_SOURCE,
  and,
  COLUMN,
  column,
  conjunctsOf,
  contains,
  type Formula,
  findAll,
  isOperation,
  isUnwieldy,
  OPAQUE,
  operandsOf,
  or,
  replace,
  UNKNOWN,
} from './formula.ts';
import { formulaOf } from './from-expression.ts';

/** A longer chain of CTEs gives no facts, so that it cannot overflow the stack. */
const DEEPEST = 100;
const MOST_ROWS = 60;

const knownFacts = new WeakMap<Rows, Formula[]>();
const knownConditions = new WeakMap<Block, Conditions>();

export function factsOf(rows: Rows, depth = 0): Formula[] {
  if (rows.kind === 'stored' || depth > DEEPEST) return [];
  const facts = knownFacts.get(rows) ?? workOut(rows, depth + 1).filter((fact) => !isUnwieldy(fact));
  knownFacts.set(rows, facts);
  return facts;
}

export function conditionsOf(block: Block): Conditions {
  const conditions = knownConditions.get(block) ?? new Conditions(block);
  knownConditions.set(block, conditions);
  return conditions;
}

/** The facts of these sources, as conditions of the block that lists them. */
export function factsOfSources(sources: Iterable<Source>, depth = 0): Formula[] {
  return [...sources].flatMap(({ id, rows }) =>
    factsOf(rows, depth).map((fact) =>
      replace(fact, ([operator, name]) => (operator === COLUMN ? column(String(name), id) : undefined)),
    ),
  );
}

/** Conditions on one list of columns, as conditions on another that holds the same by position. */
export function repositioned(conditions: readonly Formula[], from: Rows['columns'], to: Rows['columns']): Formula[] {
  return conditions.map((condition) =>
    replace(condition, ([operator, name]) => {
      if (operator !== COLUMN) return undefined;
      const other = samePosition(String(name), from, to);
      return other === undefined ? [OPAQUE] : column(other);
    }),
  );
}

function workOut(rows: Exclude<Rows, { kind: 'stored' }>, depth: number): Formula[] {
  const through = (inner: Rows) => repositioned(factsOf(inner, depth), inner.columns, rows.columns);
  switch (rows.kind) {
    case 'shared':
      return factsOf(rows.rows, depth);
    case 'renamed':
      return through(rows.rows);
    case 'opaque':
      return rows.isSubset && rows.inputs[0] ? factsOf(rows.inputs[0], depth) : [];
    case 'union':
      return conjunctsOf(or(rows.branches.map((branch) => and(through(branch)))));
    case 'listed':
      return ofList(rows).filter(isAboutOwnColumns);
    case 'block':
      return ofBlock(rows, depth);
  }
}

function ofBlock(block: Block, depth: number): Formula[] {
  // ROLLUP adds rows with nulls, which meet nothing.
  if (block.select.hasGroupingSets) return [];
  const own = conditionsOf(block);
  const { conditions, present } = own.holding([]);
  const known = [...conditions, ...factsOfSources(present, depth)].filter((each) => !isOperation(each, OPAQUE));
  const limited = known.flatMap((each) => findAll(each, COLUMN));
  const names = new Set(limited.map(([, name]) => name));
  const definitions = block.outputs.flatMap((output, index): Formula[] => {
    const name = block.columns[index] ?? OTHERS;
    if (name === OTHERS) return [];
    const formula = own.formulaFor(output);
    return findAll(formula, COLUMN).every(([, used]) => names.has(used)) ? [['=', column(name), formula]] : [];
  });
  // A star passes on columns by name. Of two with one name, an INSERT takes its partition from the last.
  const starred = block.outputs.flatMap((output) =>
    'sources' in output && output.column === OTHERS ? output.sources : [],
  );
  const rank = ([, , id]: readonly Formula[]) =>
    id === ANY_SOURCE && starred.length > 0 ? 0 : starred.findIndex((each) => each.id === id);
  const passed = new Map(
    limited
      .filter((each) => rank(each) >= 0 && !block.columns.includes(String(each[1])))
      .sort((a, b) => rank(a) - rank(b))
      .map((each): [Formula, Formula] => [each[1] ?? null, ['=', column(String(each[1])), each]]),
  );
  const facts = eliminate(
    [...passed.values(), ...definitions.filter(isWorkedOut), ...known],
    (each) => each.length === 2,
  );
  return facts.map(weakened).flatMap(conjunctsOf);
}

/** Without the parts that name columns from inside the block. */
function weakened(fact: Formula): Formula {
  if (isOperation(fact, 'or')) return or(operandsOf(fact).map(weakened));
  if (isOperation(fact, 'and')) return and(operandsOf(fact).map(weakened));
  return isAboutOwnColumns(fact) ? fact : true;
}

function isAboutOwnColumns(fact: Formula): boolean {
  return !contains(fact, (part) => part[0] === COLUMN && part.length > 2);
}

function isWorkedOut(formula: Formula): boolean {
  return !contains(formula, ([operator]) => operator === OPAQUE || operator === UNKNOWN);
}

function ofList({ node, scope, columns }: Listed): Formula[] {
  const rowIs = (row: Formula) => {
    const values = isOperation(row, 'row') ? operandsOf(row) : [row];
    return and(values.map((value, index) => ['=', column(columns[index] ?? ''), value]));
  };
  if (node.kind === 'values') {
    const isShort = node.isWhole && node.rows.length <= MOST_ROWS;
    return isShort ? conjunctsOf(or(node.rows.map((row) => rowIs(formulaOf(row, scope))))) : [];
  }
  const [argument] = node.args;
  if (!argument || columns.length !== 1 || node.name.parts.join('.').toLowerCase() !== 'explode') return [];
  const list = formulaOf(argument, scope);
  const own = column(columns[0] === OTHERS ? 'col' : (columns[0] ?? ''));
  if (isOperation(list, 'array')) return conjunctsOf(or(operandsOf(list).map((item) => ['=', own, item])));
  const ends = operandsOf(list).slice(0, 2);
  // A sequence may run either way.
  return isOperation(list, 'sequence')
    ? [
        ['>=', own, ['least', ...ends]],
        ['<=', own, ['greatest', ...ends]],
      ]
    : [];
}
