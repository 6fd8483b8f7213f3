import { BoundedCache } from '../base/bounded-cache.ts';
import { messageOf, UsageError } from '../base/errors.ts';
import { type DateExpression, dateAt } from '../calendar/date-expression.ts';
import { templateOf } from '../calendar/date-template.ts';
import { boundNamesIn, type Part, parseBinding } from './binding.ts';
import { BUILT_IN_DATES, PROJECT_DIR } from './built-ins.ts';
import { isParamName } from './names.ts';

export interface SlotContext {
  scheduledAt: number;
  timezone: string;
  projectDir: string;
}

type Bindings = Record<string, string>;

const BUILT_IN_PARTS = [...BUILT_IN_DATES].map(
  ([name, value]) => [name, parseBinding(name, { [name]: value })] as const,
);

/** The built-ins and the bindings, for one slot. Each `${env:NAME}` stays as it is, so the result is safe to store. */
export function evaluateParams(bindings: Bindings, context: SlotContext): Record<string, string> {
  return expand(bindings, context.projectDir, (date) => dateAt(date, context.scheduledAt, context.timezone));
}

const templates = new BoundedCache<string, Readonly<Record<string, string>>>(1000);

/** The same for any slot: each date stays an expression, so `${ds}` gives `${yyyy-mm-dd}`. */
export function paramTemplates(bindings: Bindings): Readonly<Record<string, string>> {
  return templates.get(JSON.stringify(bindings), () => expand(bindings, `\${${PROJECT_DIR}}`, templateOf));
}

function expand(bindings: Bindings, projectDir: string, dateText: (date: DateExpression) => string): Bindings {
  const [problem] = findParamProblems(bindings);
  if (problem) throw new UsageError(`Parameter \`${problem.name}\`: ${problem.message}`);

  const builtIns = new Map([[PROJECT_DIR, projectDir]]);
  const bound = new Map<string, string>();
  const evaluatePart = (part: Part): string => {
    if ('text' in part) return part.text;
    if ('date' in part) return dateText(part.date);
    return 'bound' in part ? evaluateBinding(part.bound) : (builtIns.get(part.builtIn) ?? '');
  };
  const evaluateBinding = (name: string): string => {
    const value = bound.get(name) ?? parseBinding(name, bindings).map(evaluatePart).join('');
    bound.set(name, value);
    return value;
  };
  for (const [name, parts] of BUILT_IN_PARTS) builtIns.set(name, parts.map(evaluatePart).join(''));
  for (const name of Object.keys(bindings)) evaluateBinding(name);
  return Object.fromEntries([...builtIns, ...bound]);
}

/** At most one problem for each binding, and one for each cycle. */
export function findParamProblems(bindings: Bindings): { name: string; message: string }[] {
  const inReportedCycle = new Set<string>();
  return Object.keys(bindings).flatMap((name) => {
    const message = spellingProblem(name, bindings);
    if (message !== undefined) return [{ name, message }];
    const cycle = inReportedCycle.has(name) ? undefined : cycleThrough(name, bindings);
    if (!cycle) return [];
    for (const member of cycle) inReportedCycle.add(member);
    return [{ name, message: `The parameters form a cycle: ${cycle.join(' → ')}. Give one a value of its own.` }];
  });
}

/** The bound names among these, and those that their values name in turn, sorted. */
export function paramsUsedBy(names: Iterable<string>, bindings: Bindings): string[] {
  const used = new Set([...names].filter((name) => Object.hasOwn(bindings, name)));
  for (const name of used) {
    for (const other of boundNamesIn(name, bindings)) used.add(other);
  }
  return [...used].sort();
}

function spellingProblem(name: string, bindings: Bindings): string | undefined {
  if (!isParamName(name)) {
    return `\`${name}\` is not a parameter name. Use letters, digits, \`_\` and \`.\`, and start with a letter or \`_\`.`;
  }
  try {
    parseBinding(name, bindings);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The shortest chain of references that leads from a binding back to it. */
function cycleThrough(start: string, bindings: Bindings): string[] | undefined {
  const chains = new Map([[start, [start]]]);
  for (const [name, chain] of chains) {
    for (const next of boundNamesIn(name, bindings)) {
      if (next === start) return [...chain, start];
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return undefined;
}
