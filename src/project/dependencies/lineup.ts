import { type Dependency, isSameDay } from '../../graph/node.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { Views } from '../analysis/node-tables.ts';
import type { NodeDefinition } from '../definition.ts';
import type { Edge } from './declared.ts';
import type { Need } from './need.ts';

/** The whole project, for checks that compare nodes. Each map is by node name. */
export interface Lineup {
  /** With their inferred dependencies. */
  nodes: ReadonlyMap<string, NodeDefinition>;
  declared: ReadonlyMap<string, readonly Edge[]>;
  analyses: ReadonlyMap<string, Analysis>;
  needs: ReadonlyMap<string, readonly Need[]>;
  views: Views;
}

/** Whether a chain of dependencies leads from `child` to `ancestor`. It looks at the nearest first. */
export function waitsFor(
  { nodes }: Lineup,
  child: string,
  ancestor: string,
  follows: (dependency: Dependency) => boolean = isSameDay,
): boolean {
  const reached = new Set([child]);
  for (const name of reached) {
    for (const { node } of nodes.get(name)?.depends.filter(follows) ?? []) {
      if (node === ancestor) return true;
      reached.add(node);
    }
  }
  return false;
}
