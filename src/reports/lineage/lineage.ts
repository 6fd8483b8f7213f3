import type { Dependency } from '../../graph/node.ts';
import type { Workspace } from '../../operations/workspace.ts';
import { nodesAndStreams } from '../../store/outline.ts';
import { LineageGraph, type Side, type Vertex } from './graph.ts';

export interface Reach {
  sides: readonly Side[];
  /** The most nodes on a path, the first aside. */
  depth: number;
}

/** A place in a tree. Each node and table branches once, where it is nearest to the root. */
export interface Branch extends Vertex {
  parent: Branch | undefined;
  children: Branch[];
  /** Between this node and the last one on the way to it. */
  dependency?: Dependency | undefined;
  /** Why its children are not here, though it has some. */
  cut?: 'repeated' | 'depth';
}

export const ALL: Reach = { sides: ['upstream', 'downstream'], depth: Number.POSITIVE_INFINITY };

const deployedGraphs = new WeakMap<object, LineageGraph>();

/** All SQL is read for it, once for each version. */
export function deployedLineage(workspace: Workspace): LineageGraph {
  const { project } = workspace.deployed();
  const definitions = () => nodesAndStreams(project).map((node) => workspace.store.versions.definition(node));
  const graph = deployedGraphs.get(project) ?? new LineageGraph(project.name, definitions());
  deployedGraphs.set(project, graph);
  return graph;
}

/** What `--json` prints. */
export function reportLineage(graph: LineageGraph, root: Vertex, { sides, depth }: Reach) {
  const { name } = root;
  const { reads, writes, reads_paths, writes_paths } = graph.tablesOf(name);
  const users = (side: Side) => [...graph.usersOf([name], side)].sort();
  const own =
    root.kind === 'node'
      ? { node: name, workflow: graph.nodes.find(name)?.workflow, reads, writes, reads_paths, writes_paths }
      : { table: name, writers: users('upstream'), readers: users('downstream') };
  const reached = sides.map((side) => {
    const others = trace(graph, root, side, depth).filter((branch) => keyOf(branch) !== keyOf(root));
    const names = (kind: Vertex['kind']) => others.flatMap((each) => (each.kind === kind ? each.name : []));
    return [side, { nodes: [...new Set(names('node'))].sort(), tables: [...new Set(names('table'))].sort() }];
  });
  return { ...own, ...Object.fromEntries(reached) };
}

/** The branches of one side's tree, its root first. They number one more than the edges that it reaches. */
export function trace(graph: LineageGraph, root: Vertex, side: Side, depth: number): [Branch, ...Branch[]] {
  const all: [Branch, ...Branch[]] = [{ ...root, parent: undefined, children: [] }];
  const expanded = new Set<string>();
  let ring: Branch[] = [all[0]];
  for (let distance = 0; ring.length > 0; distance++) {
    const nextRing: Branch[] = [];
    // Tables join the ring while it is walked: only a node is a step further.
    for (const branch of ring) {
      if (expanded.has(keyOf(branch))) branch.cut = 'repeated';
      const onward = branch.cut ? [] : graph.next(branch, side);
      if (onward.length > 0 && distance >= depth) branch.cut = 'depth';
      if (branch.cut || onward.length === 0) continue;
      expanded.add(keyOf(branch));
      const dependencies = new Map(graph.dependenciesOf(lastNode(branch), side).map((each) => [each.node, each]));
      for (const vertex of onward) {
        const dependency = vertex.kind === 'node' ? dependencies.get(vertex.name) : undefined;
        const child = { ...vertex, parent: branch, children: [], dependency };
        for (const list of [branch.children, all, vertex.kind === 'node' ? nextRing : ring]) list.push(child);
      }
    }
    ring = nextRing;
  }
  return all;
}

export function keyOf({ kind, name }: Vertex): string {
  return `${kind} ${name}`;
}

/** The name of the nearest node on the way back to the root. Empty if there are only tables. */
export function lastNode(from: Branch | undefined): string {
  let branch = from;
  while (branch?.kind === 'table') branch = branch.parent;
  return branch?.name ?? '';
}
