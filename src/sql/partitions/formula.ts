// An expression as plain data: `dt = date_sub('${ds}', 7)` is
// ['=', ['@column', 'dt'], ['date_sub', ['@text', '${yyyy-mm-dd}'], 7]].
// Versions store formulas, so what an operator means never changes. Those with no `@` are Spark's own.

export type Formula = Constant | Operation;
type Constant = string | number | boolean | null;
export type Operation = readonly [operator: string, ...operands: Formula[]];

/** `['@column', name, source]`. With no source it is a column of the rows in hand. */
export const COLUMN = '@column';
/** The source of a column that could be any of a block's. In valid SQL only one has a column of that name. */
export const ANY_SOURCE = -1;
/** `['@text', template]` is a string with the slot's dates in it, and `['@number', template]` the same without quotes. */
export const TEXT = '@text';
export const NUMBER = '@number';
/** A value that only Spark can work out: a subquery, a UDF or the clock. Its operands are what it is made from. */
export const UNKNOWN = '@unknown';
/** A value that depends on other rows, such as an aggregate. Its operands are what it is made from. */
export const OPAQUE = '@opaque';
/** `['@other', name, key]` is a column of another table, of which nothing is known. `key` tells which read it is. */
export const OTHER = '@other';
/** `['@span', low, high]` is some value between two others. */
export const SPAN = '@span';

export function isOperation(formula: Formula | undefined, operator?: string): formula is Operation {
  return Array.isArray(formula) && (operator === undefined || formula[0] === operator);
}

export function operandsOf(formula: Formula | undefined): Formula[] {
  return isOperation(formula) ? formula.slice(1) : [];
}

export function column(name: string, source?: number): Operation {
  return source === undefined ? [COLUMN, name] : [COLUMN, name, source];
}

export function and(parts: readonly Formula[]): Formula {
  const all = parts.flatMap(conjunctsOf);
  return all.length > 1 ? ['and', ...all] : all[0] === undefined ? true : all[0];
}

export function or(parts: readonly Formula[]): Formula {
  const all = distinct(parts.flatMap((part) => (isOperation(part, 'or') ? operandsOf(part) : [part])));
  if (all.includes(true)) return true;
  return all.length > 1 ? ['or', ...all] : all[0] === undefined ? false : all[0];
}

/** The parts that AND joins. */
export function conjunctsOf(formula: Formula): Formula[] {
  if (formula === true) return [];
  return isOperation(formula, 'and') ? operandsOf(formula).flatMap(conjunctsOf) : [formula];
}

/** Whether the formula, or any operation inside it, passes the test. */
export function contains(formula: Formula, test: (operation: Operation) => boolean): boolean {
  if (!isOperation(formula)) return false;
  if (test(formula)) return true;
  for (let index = 1; index < formula.length; index++) if (contains(formula[index] ?? null, test)) return true;
  return false;
}

export function findAll(formula: Formula, operator: string): Operation[] {
  const found: Operation[] = [];
  contains(formula, (operation) => operation[0] === operator && found.push(operation) < 0);
  return found;
}

export function columnNamesIn(formula: Formula): string[] {
  return findAll(formula, COLUMN).map(([, name]) => String(name));
}

/** The date templates in it. */
export function templatesIn(formula: Formula): string[] {
  return [...findAll(formula, TEXT), ...findAll(formula, NUMBER)].map(([, template]) => String(template));
}

/** With each outermost operation for which `replacement` gives a formula replaced by that. */
export function replace(formula: Formula, replacement: (operation: Operation) => Formula | undefined): Formula {
  if (!isOperation(formula)) return formula;
  const replaced = replacement(formula);
  if (replaced !== undefined) return replaced;
  const copy: [string, ...Formula[]] = [formula[0]];
  for (let index = 1; index < formula.length; index++) copy.push(replace(formula[index] ?? null, replacement));
  return copy;
}

export function isSame(left: Formula | undefined, right: Formula | undefined): boolean {
  if (!isOperation(left) || !isOperation(right)) return left === right;
  return left.length === right.length && left.every((part, index) => isSame(part, right[index]));
}

export function distinct(formulas: readonly Formula[]): Formula[] {
  return formulas.length < 2
    ? [...formulas]
    : [...new Map(formulas.map((each) => [JSON.stringify(each), each])).values()];
}

/** Formulas are read by recursion, and grow as they are put into each other. One that is this large is given up. */
export function isUnwieldy(formula: Formula, largest = 5000): boolean {
  return sizeOf(formula, largest, 0) > largest;
}

/** It stops counting past `most`. */
function sizeOf(formula: Formula, most: number, depth: number): number {
  if (!isOperation(formula)) return 0;
  if (depth > 150) return most + 1;
  let size = 1;
  for (let index = 1; index < formula.length && size <= most; index++)
    size += sizeOf(formula[index] ?? null, most - size, depth + 1);
  return size;
}
