// Turns conditions on several tables into conditions on one. For b,
// `a.dt = '03-10' AND b.dt = date_sub(a.dt, 1)` becomes `b.dt = date_sub('03-10', 1)`.
import {
  and,
  COLUMN,
  conjunctsOf,
  contains,
  type Formula,
  findAll,
  isOperation,
  isSame,
  isUnwieldy,
  OPAQUE,
  type Operation,
  operandsOf,
  or,
  replace,
  SPAN,
  UNKNOWN,
} from './formula.ts';
import { NEXT, PREVIOUS, SPELLED_LIKE } from './period.ts';

/** The days that stand for no bound. */
const EARLIEST = '1900-01-01';
export const LATEST = '2999-12-31';

const MIRRORED: Record<string, string> = { '=': '=', '<=>': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const MOST_STEPS = 200;
const MOST_BRANCHES = 64;

type IsKept = (column: Operation) => boolean;

/**
 * Conditions that follow from these, with other columns replaced wherever something says what they are. A row that
 * meets the old conditions meets the new ones. Those that still name another column are the caller's to weaken.
 */
export function eliminate(conditions: readonly Formula[], isKept: IsKept, budget = { steps: MOST_STEPS }): Formula[] {
  const isForeign = (operation: Operation) => operation[0] === COLUMN && !isKept(operation);
  const hasForeign = (formula: Formula) => contains(formula, isForeign);
  const hasKept = (formula: Formula) => contains(formula, (part) => part[0] === COLUMN && isKept(part));
  let rest = connected(conditions, isForeign, hasKept);
  while (rest.some(hasForeign) && budget.steps-- > 0) {
    const tests = rest.flatMap((condition) =>
      testsOf(condition, (side) => hasForeign(side) && !hasKept(side), hasForeign),
    );
    // `d = to_date(o.dt)` is used last, since replacing its right side would lose what is known of `o.dt`.
    const equalities = tests.filter(({ operator }) => operator === '=');
    const isLast =
      tests.every(({ value }) => hasKept(value)) && !rest.some((each) => isChoice(each, hasKept, hasForeign));
    const equality = equalities.find(({ subject, value }) => isLast || isOperation(subject, COLUMN) || !hasKept(value));
    const choice = equality ? undefined : rest.find((each) => isChoice(each, hasKept, hasForeign));
    if (choice !== undefined) {
      const others = rest.filter((each) => each !== choice);
      const branches = operandsOf(choice).map((branch) =>
        eliminate([...others, ...conjunctsOf(branch)], isKept, budget),
      );
      return factored(branches);
    }
    const subject = (equality ?? tests.find(({ value }) => !hasKept(value)))?.subject;
    if (subject === undefined) break;
    const used = equality ? [equality] : tests.filter((test) => isSame(test.subject, subject) && !hasKept(test.value));
    const value = equality ? equality.value : spanOf(used);
    rest = rest
      .filter((each) => !used.some(({ condition }) => condition === each))
      .map((each) => replace(each, (part) => (isSame(part, subject) ? value : undefined)))
      .filter((each) => !isUnwieldy(each));
  }
  return rest;
}

/** The value of a column under these conditions on it alone: exact, or a span. Undefined if they leave it open. */
export function valueUnder(subject: Formula, conditions: readonly Formula[]): Formula | undefined {
  const hasColumn = (formula: Formula) => findAll(formula, COLUMN).length > 0;
  const tests = conditions.flatMap((condition) => testsOf(condition, (side) => isSame(side, subject), hasColumn));
  const known = tests.filter(
    ({ value }) => !contains(value, ([operator]) => operator === UNKNOWN || operator === OPAQUE),
  );
  const equality = known.find(({ operator }) => operator === '=');
  return equality ? equality.value : known.length > 0 ? spanOf(known) : undefined;
}

/** A comparison, turned so that it reads `subject operator value`. */
interface Test {
  condition: Formula;
  subject: Formula;
  operator: string;
  value: Formula;
}

function testsOf(
  condition: Formula,
  isSubject: (side: Formula) => boolean,
  isOpen: (side: Formula) => boolean,
): Test[] {
  if (!isOperation(condition) || !Object.hasOwn(MIRRORED, condition[0])) return [];
  const [written, left = null, right = null] = condition;
  const mirrored = MIRRORED[written] ?? '';
  const both = [
    { condition, subject: left, operator: MIRRORED[mirrored] ?? '', value: right },
    { condition, subject: right, operator: mirrored, value: left },
  ];
  return both.filter(({ subject, value }) => isSubject(subject) && !isOpen(value));
}

function spanOf(tests: readonly Test[]): Formula {
  const bound = (sign: string, step: string, tightest: string): Formula | undefined => {
    const values = tests
      .filter(({ operator }) => operator.startsWith(sign))
      .map(({ operator, value }): Formula => (operator === sign ? [step, value] : value));
    return values.length > 1 ? [tightest, ...values] : values[0];
  };
  const [low, high] = [bound('>', NEXT, 'greatest'), bound('<', PREVIOUS, 'least')];
  return [SPAN, low ?? [SPELLED_LIKE, high ?? null, EARLIEST], high ?? [SPELLED_LIKE, low ?? null, LATEST]];
}

/** Such as `n IN (1, 7, 30)`: each branch says what another column is. */
function isChoice(
  condition: Formula,
  hasKept: (each: Formula) => boolean,
  hasForeign: (each: Formula) => boolean,
): boolean {
  if (!isOperation(condition, 'or') || condition.length > MOST_BRANCHES || hasKept(condition)) return false;
  return operandsOf(condition).every((branch) =>
    conjunctsOf(branch).some((each) => testsOf(each, hasForeign, hasForeign).length > 0),
  );
}

/** What all branches share, and an OR of the rest. */
function factored(branches: Formula[][]): Formula[] {
  const isShared = (condition: Formula) => branches.every((branch) => branch.some((each) => isSame(each, condition)));
  const rest = or(branches.map((branch) => and(branch.filter((condition) => !isShared(condition)))));
  return [...(branches[0] ?? []).filter(isShared), ...conjunctsOf(rest)];
}

/** Without the conditions on other columns that no chain of conditions links to a kept one. */
function connected(conditions: readonly Formula[], isForeign: IsKept, hasKept: (each: Formula) => boolean): Formula[] {
  const entries = conditions.map((condition) => {
    const foreign = findAll(condition, COLUMN)
      .filter(isForeign)
      .map(([, name, source]) => `${name} ${source}`);
    return { condition, foreign, isLinked: foreign.length === 0 || hasKept(condition) };
  });
  const linked = new Set(entries.flatMap(({ foreign, isLinked }) => (isLinked ? foreign : [])));
  for (let size = 0, rounds = 0; size < linked.size && rounds < MOST_STEPS; rounds++) {
    size = linked.size;
    for (const entry of entries.filter(
      ({ isLinked, foreign }) => !isLinked && foreign.some((key) => linked.has(key)),
    )) {
      entry.isLinked = true;
      for (const key of entry.foreign) linked.add(key);
    }
  }
  return entries.filter(({ isLinked }) => isLinked).map(({ condition }) => condition);
}
