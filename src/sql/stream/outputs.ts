import { isAggregate } from '../partitions/from-expression.ts';
import type { Expression, Node, SelectItem } from '../syntax/tree.ts';
import { childrenOf, walk, walkExpression } from '../syntax/walk.ts';

/** One item of a select list. */
export interface Output {
  expression: Expression;
  /** In lower case. Empty where Spark makes one up. */
  name: string;
}

export function outputOf({ expression, aliases }: SelectItem): Output {
  const own = expression.kind === 'column' ? expression.parts.at(-1) : undefined;
  return { expression, name: aliases.length > 1 ? '' : (aliases[0] ?? own ?? '').toLowerCase() };
}

/** A subquery's aggregates are its own. */
export function aggregates(expression: Expression): boolean {
  return walkExpression(expression).some((node) => node.kind === 'call' && isAggregate(node));
}

/** Whether one expression stands within another. */
export function contains(whole: Expression, part: Expression): boolean {
  return walk(whole).some((node) => isSame(node, part));
}

/** Whether it uses a column, or a field of it as in `window.start`. */
export function usesColumn(expression: Expression, column: string): boolean {
  return walk(expression).some(
    (node) => node.kind === 'column' && node.parts.some((part) => part.toLowerCase() === column),
  );
}

/** `o.id` and `id` are the same column. */
function isSame(left: Node, right: Node): boolean {
  const others = walk(right);
  return walk(left).every((node) => {
    const other: Node | undefined = others.next().value;
    if (node.kind !== 'column' || other?.kind !== 'column')
      return other !== undefined && labelOf(node) === labelOf(other);
    const shared = Math.min(node.parts.length, other.parts.length);
    return node.parts.slice(-shared).join('.').toLowerCase() === other.parts.slice(-shared).join('.').toLowerCase();
  });
}

/** All that a node says by itself, without its children. */
function labelOf(node: Node): string {
  const words = [
    node.kind === 'call' && node.name.parts,
    'operator' in node && node.operator,
    'type' in node && node.type,
  ];
  return `${node.kind} ${childrenOf(node).length} ${words.join().toLowerCase()} ${'value' in node && node.value}`;
}
