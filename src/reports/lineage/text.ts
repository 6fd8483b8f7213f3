import { describeWindow } from '../../graph/node.ts';
import type { LineageGraph, Side, Vertex } from './graph.ts';
import { type Branch, keyOf, lastNode, type Reach, trace } from './lineage.ts';

/** A node's name is the piece whose `role` is `node`. */
export type LineageLine = { text: string; role: 'faint' | 'node' | 'table' | 'notice' }[];

export type LineageSection = [heading: string, lines: LineageLine[]];

/** A deeper tree goes on from the margin, so that a long chain fits a terminal. */
const MOST_LEVELS = 14;

const HEADINGS = { upstream: 'Upstream', downstream: 'Downstream' };

/** A tree for each side. */
export function lineageTrees(graph: LineageGraph, root: Vertex, { sides, depth }: Reach): LineageSection[] {
  return sides.map((side) => [HEADINGS[side], treeLines(graph, trace(graph, root, side, depth)[0], side)]);
}

function treeLines(graph: LineageGraph, root: Branch, side: Side): LineageLine[] {
  if (root.children.length === 0) return [[{ text: nothingOn(side, root), role: 'faint' }]];
  const lines: LineageLine[] = [];
  const tops = [root];
  const drawn = new Set<string>();
  const add = (branch: Branch, lead: string, indent: string, level: number) => {
    const isPutOff = level === MOST_LEVELS && branch.children.length > 0;
    const ending = isPutOff ? 'continued below' : endingOf(branch, drawn);
    lines.push([{ text: lead, role: 'faint' }, ...label(graph, branch, side), ...note(ending, 'faint')]);
    if (isPutOff) return void tops.push(branch);
    if (branch.children.length > 0) drawn.add(keyOf(branch));
    for (const child of branch.children) {
      const [fork, trunk] = child === branch.children.at(-1) ? ['└─ ', '   '] : ['├─ ', '│  '];
      add(child, indent + fork, indent + trunk, level + 1);
    }
  };
  for (const top of tops) add(top, top === root ? '' : '… ', top === root ? '' : '  ', 0);
  return lines;
}

function label(graph: LineageGraph, branch: Branch, side: Side): LineageLine {
  const { kind, name, dependency, parent } = branch;
  const word = kind === 'table' && graph.isView(name) ? 'view' : kind;
  const head: LineageLine = [
    { text: `${word} `, role: 'faint' },
    { text: name, role: kind },
  ];
  if (kind === 'table') {
    const isSource = side === 'upstream' && graph.next(branch, side).length === 0;
    return [...head, ...note(isSource ? 'source: no node writes it' : '', 'notice')];
  }
  const via = dependency?.via && (parent?.kind === 'node' ? `inferred from ${dependency.via.join(', ')}` : 'inferred');
  const [workflow, last] = [name, lastNode(parent)].map((node) => graph.nodes.find(node)?.workflow);
  const place = workflow === last ? '' : `in ${workflow}`;
  return [
    ...head,
    ...note(place, 'faint'),
    ...note(dependency && describeWindow(dependency), 'faint'),
    ...note(via, 'notice'),
  ];
}

function endingOf(branch: Branch, drawn: ReadonlySet<string>): string {
  if (branch.cut !== 'repeated') return branch.cut ? '…' : '';
  for (let above = branch.parent; above; above = above.parent) if (keyOf(above) === keyOf(branch)) return 'a loop';
  return drawn.has(keyOf(branch)) ? 'see above' : 'see below';
}

function nothingOn(side: Side, { kind }: Vertex): string {
  if (kind === 'table') return side === 'upstream' ? 'It is a source: no node writes it.' : 'No node reads it.';
  return side === 'upstream' ? 'It depends on nothing.' : 'Nothing depends on it.';
}

function note(text: string | undefined, role: 'faint' | 'notice'): LineageLine {
  return text ? [{ text: `  ${text}`, role }] : [];
}
