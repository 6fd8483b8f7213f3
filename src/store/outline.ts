import type { GraphNode } from '../graph/node.ts';
import type { Views } from '../project/analysis/node-tables.ts';
import type { ScratchRole } from '../project/analysis/scratch.ts';
import type { NodeDefinition, ProjectDefinition } from '../project/definition.ts';

/** A node without its code: enough to schedule and draw it. */
export interface NodeOutline extends GraphNode, Pick<NodeDefinition, 'type' | 'priority' | 'rerun' | 'fingerprint'> {
  engine: string | null;
  /** Its `conf` is more than a session can take, so it runs through spark-sql even on a warm engine. */
  needsOwnJvm?: true;
  deadline?: NodeDefinition['deadline'];
  waitsForInput?: true;
  autoRepair?: true;
  /** A shell node with `reads` or `writes`. */
  namesTables?: true;
  scratch?: ScratchRole;
  /** The key of its whole definition. */
  digest: string;
}

export interface Outline extends Omit<ProjectDefinition, 'nodes'> {
  /** Those that are scheduled: all but the streams. */
  nodes: NodeOutline[];
  streams: NodeOutline[];
  views: Views;
  /** The tables whose format lets a statement overwrite what it reads. */
  selfOverwritable?: string[];
  /** The environment variables that any part of the project reads as secrets. */
  secretNames: string[];
}

export function nodesAndStreams({ nodes, streams }: Outline): NodeOutline[] {
  return [...nodes, ...streams];
}
