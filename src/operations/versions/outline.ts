import { Graph } from '../../graph/graph.ts';
import { secretNamesIn } from '../../params/secrets.ts';
import { tablesByNode, usesTables, viewsIn } from '../../project/analysis/node-tables.ts';
import { type ScratchRole, scratchRoles } from '../../project/analysis/scratch.ts';
import type { NodeDefinition, ProjectDefinition } from '../../project/definition.ts';
import { needsOwnJvm } from '../../project/settings/session-conf.ts';
import { needsNoStage } from '../../sql/rewrite/stage.ts';
import type { NodeOutline, Outline } from '../../store/outline.ts';
import { digestOf } from '../../store/versions.ts';

/** What the scheduler needs of a project at every step, worked out once as it is deployed. */
export function outlineOf(project: ProjectDefinition): Outline {
  const tables = tablesByNode(project.nodes);
  const views = viewsIn(tables.values());
  const roles = scratchRoles(new Graph(project.name, project.nodes), tables, views);
  const all = project.nodes.map((node) => outlineNode(node, roles.get(node.name)));
  const nodes = all.filter(({ type }) => type !== 'stream');
  const streams = all.filter(({ type }) => type === 'stream');
  const selfOverwritable = [...tables.values()].flatMap(({ writes }) =>
    writes.filter(needsNoStage).map(({ table }) => table),
  );
  return { ...project, nodes, streams, views, selfOverwritable, secretNames: secretNamesIn(JSON.stringify(project)) };
}

function outlineNode(node: NodeDefinition, scratch: ScratchRole | undefined): NodeOutline {
  const { name, workflow, type, schedule, depends, dependsOnPast, priority, rerun, fingerprint } = node;
  const conf = node.type === 'sql' || node.type === 'shell' ? node.conf : undefined;
  return {
    ...{ name, workflow, type, schedule, depends, dependsOnPast, priority, rerun, fingerprint, scratch },
    engine: ('engine' in node && node.engine) || null,
    needsOwnJvm: conf && needsOwnJvm(conf) ? true : undefined,
    deadline: node.deadline,
    waitsForInput: node.waitFor && true,
    autoRepair: node.autoRepair,
    namesTables: node.type === 'shell' && usesTables(node) ? true : undefined,
    digest: digestOf(node),
  };
}
