import type { Graph } from '../../graph/graph.ts';
import { type Dependency, daysOf, type GraphNode, isSameDay } from '../../graph/node.ts';
import type { DagEdge, DagNode } from '../dag/drawing.ts';

export interface WorkflowGraph {
  nodes: DagNode[];
  edges: DagEdge[];
  /** By the id of a window's label: the node that it reads, and the last date read, in days from the child's. */
  windows: Map<string, { node: string; days: number }>;
}

/**
 * A workflow with its neighbours in other workflows, which read `workflow/node`. `↺` follows a node that waits for
 * its own past. A window of dates is a label on its edge; one wholly in the past stands alone, as it may close a loop.
 */
export function workflowGraph(graph: Graph, workflow: string | undefined): WorkflowGraph {
  const isOwn = (name: string) => graph.find(name)?.workflow === workflow;
  const nameOf = (name: string) => (isOwn(name) ? name : `${graph.find(name)?.workflow}/${name}`);
  const edges: DagEdge[] = [];
  const labels: DagNode[] = [];
  const windows: WorkflowGraph['windows'] = new Map();

  const link = (child: GraphNode, parent: Dependency) => {
    const days = daysOf(parent);
    if (!days) return void edges.push({ from: parent.node, to: child.name });
    const hours = parent.hours ?? parent.partitions?.hours;
    const [first, last] = hours ?? days;
    const dates = `[${first === last ? last : `${first ?? ''}..${last}`}${hours ? 'h' : 'd'}]`;
    const id = [child.name, parent.node, dates].join('\0');
    labels.push({ id, label: isSameDay(parent) ? dates : `${nameOf(parent.node)} ${dates}`, stubOf: child.name });
    windows.set(id, { node: parent.node, days: days[1] });
    edges.push({ from: id, to: child.name });
    if (isSameDay(parent)) edges.push({ from: parent.node, to: id });
  };
  for (const child of graph.nodes) {
    for (const parent of child.depends) if (child.workflow === workflow || isOwn(parent.node)) link(child, parent);
  }

  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const nodes = graph.nodes
    .filter((node) => node.workflow === workflow || linked.has(node.name))
    .map(({ name, dependsOnPast }) => ({ id: name, label: nameOf(name) + (dependsOnPast ? ' ↺' : '') }));
  return { nodes: [...nodes, ...labels], edges, windows };
}
