import { type Dependency, type GraphNode, isSameDay } from './node.ts';

/** A tangle can hold as many cycles as edges, each as long as the graph. */
const MOST_CYCLES = 100;

/** Each cycle as a path from a node through what it depends on. A dependency on earlier days closes none. */
export function findCycles(nodes: readonly GraphNode[]): string[][] {
  return walkNodes(nodes, isSameDay).cycles.map((cycle) => cycle.map(({ name }) => name));
}

/** Parents before their children, and otherwise as given. */
export function parentsFirst<Node extends GraphNode>(nodes: readonly Node[]): Node[] {
  return walkNodes(nodes, isSameDay).order;
}

/** The groups of two or more nodes that all depend on each other, on whatever days. */
export function findLoops<Node extends GraphNode>(nodes: readonly Node[]): Node[][] {
  const { order, cycles } = walkNodes(nodes, () => true);
  if (cycles.length === 0) return [];
  const edges = nodes.flatMap((child) => child.depends.map(({ node }) => ({ parent: node, child })));
  const children = Map.groupBy(edges, ({ parent }) => parent);
  const placed = new Set<Node>();
  // Kosaraju's way: from the node that was finished last, all that can be reached against the edges is one group.
  return order.reverse().flatMap((start) => {
    const group = new Set(placed.has(start) ? [] : [start]);
    for (const node of group) {
      placed.add(node);
      for (const { child } of children.get(node.name) ?? []) if (!placed.has(child)) group.add(child);
    }
    return group.size > 1 ? [[...group]] : [];
  });
}

/** Depth first with a stack of its own: a chain may be longer than the call stack is deep. */
export function walkParentsFirst<Item>(
  starts: Iterable<Item>,
  keyOf: (item: Item) => string,
  parentsOf: (item: Item) => Iterable<Item>,
) {
  const depthOnPath = new Map<string, number>();
  const entered = new Set<string>();
  const path: { item: Item; parents: Iterator<Item> }[] = [];
  const order: Item[] = [];
  const cycles: Item[][] = [];

  const enter = (item: Item) => {
    const key = keyOf(item);
    const depth = depthOnPath.get(key);
    if (depth !== undefined && cycles.length < MOST_CYCLES) cycles.push(path.slice(depth).map((step) => step.item));
    if (entered.has(key)) return;
    entered.add(key);
    depthOnPath.set(key, path.length);
    path.push({ item, parents: parentsOf(item)[Symbol.iterator]() });
  };

  for (const start of starts) {
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const parent = top.parents.next();
      if (!parent.done) enter(parent.value);
      else {
        path.pop();
        depthOnPath.delete(keyOf(top.item));
        order.push(top.item);
      }
    }
  }
  return { order, cycles };
}

function walkNodes<Node extends GraphNode>(nodes: readonly Node[], follows: (edge: Dependency) => boolean) {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const parentsOf = ({ depends }: Node) =>
    new Set(depends.flatMap((edge) => (follows(edge) && byName.get(edge.node)) || []));
  return walkParentsFirst(nodes, ({ name }) => name, parentsOf);
}
