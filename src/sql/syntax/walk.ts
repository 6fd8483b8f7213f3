import type { Node, PartitionSpec, Window } from './tree.ts';

/**
 * A node and all below it, in the order of the text. `enters` says which nodes to look inside. It keeps its own stack,
 * since `1 + 1 + …` makes a tree as deep as it is long.
 */
export function* walk(root: Node, enters: (node: Node) => boolean = () => true): Generator<Node> {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node;
    if (!enters(node)) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) stack.push(child);
    }
  }
}

/** An expression and its parts, but not the insides of its subqueries. */
export function walkExpression(root: Node): Generator<Node> {
  return walk(root, ({ kind }) => kind !== 'subquery');
}

/** The FROM of a multi-insert is a child of each of its queries. */
export function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'call':
      return node.over || node.clauses.length > 0 ? [...node.args, ...node.clauses, ...inWindow(node.over)] : node.args;
    case 'operation':
      return node.operands;
    case 'case':
      return [node.subject, ...node.branches.flatMap(({ when, result }) => [when, result]), node.otherwise];
    case 'cast':
      return [node.operand];
    case 'interval':
      return node.terms.map(({ amount }) => amount);
    case 'lambda':
      return [node.body];
    case 'subquery':
    case 'derived':
    case 'create table':
    case 'create view':
      return [node.query];
    case 'select': {
      const { items, from, where, groupBy = [], having, windows = [], qualify } = node;
      return [
        ...items.map((item) => item.expression),
        from,
        where,
        ...groupBy,
        having,
        ...windows.flatMap(inWindow),
        qualify,
      ];
    }
    case 'set operation':
      return node.branches;
    case 'with':
    case 'with write':
      return [...node.ctes.map(({ query }) => query), node.body];
    case 'ordered':
      return [node.query, ...node.keys, ...node.limits];
    case 'values':
      return node.rows;
    case 'table function':
      return [node.call];
    case 'joins':
      return [
        node.first,
        ...node.steps.flatMap((step): (Node | undefined)[] =>
          step.type === 'pivot' ? step.expressions : [step.relation, step.on],
        ),
      ];
    case 'insert':
      return node.targets.flatMap(({ partition, replaceWhere, query }) => [...inSpec(partition), replaceWhere, query]);
    case 'modify':
      return [node.source, node.condition, ...node.guards, ...node.values];
    case 'load':
      return inSpec(node.partition);
    case 'create stream':
      return [node.insert.query];
    case 'alter':
      return [...node.partitions.flatMap(({ spec }) => inSpec(spec)), node.query];
    case 'command':
      return [...inSpec(node.partition), ...node.parts];
    case 'explain':
    case 'block':
      return node.statements;
    default:
      return [];
  }
}

function inWindow(window: Window | undefined): Node[] {
  return window ? [...window.partitionBy, ...window.orderBy] : [];
}

function inSpec(spec: PartitionSpec | undefined): (Node | undefined)[] {
  return spec?.columns.map(({ value }) => value) ?? [];
}
