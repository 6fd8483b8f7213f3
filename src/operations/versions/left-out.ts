import { isDeepStrictEqual } from 'node:util';
import { someOf } from '../../base/phrases.ts';
import type { ProjectDefinition } from '../../project/definition.ts';
import { digestOf } from '../../store/versions.ts';

/** What of the working files a deployment of chosen workflows leaves undeployed. */
export function describeLeftOut(
  mix: ProjectDefinition,
  working: ProjectDefinition,
  chosen: readonly string[],
): string[] {
  const homes = new Map(working.nodes.map(({ name, workflow }) => [name, workflow]));
  const movedOut = mix.nodes.filter(({ name, workflow }) => chosen.includes(workflow) && homes.get(name) !== workflow);
  const pending = differingWorkflows(mix, working).filter((workflow) => !chosen.includes(workflow));
  const hasSettings = !isDeepStrictEqual(settingsOf(mix), settingsOf(working));
  const isInherited = mix.timezone !== working.timezone || !isDeepStrictEqual({ ...mix.params }, { ...working.params });
  return [
    ...movedOut.map(
      ({ name, workflow }) =>
        `\`${name}\` has moved to \`${homes.get(name)}\`, and stays in \`${workflow}\` until that is deployed.`,
    ),
    ...(pending.length > 0 ? [`Not deployed: the changes to ${someOf(pending, 10)}.`] : []),
    ...(hasSettings ? ['Not deployed: the changes to tminus.yaml, which go live when no workflow is named.'] : []),
    ...(isInherited ? ['The chosen nodes do inherit their `params` and `timezone` from the working tminus.yaml.'] : []),
  ];
}

export function differingWorkflows(...projects: [ProjectDefinition, ProjectDefinition]): string[] {
  // An inferred edge follows from another node's code, and is no change to this one's files.
  const written = projects
    .flatMap(({ nodes }) => nodes)
    .map((node) => ({ ...node, depends: node.depends.filter(({ via }) => !via) }));
  const unmatched = [...Map.groupBy(written, digestOf).values()].filter((same) => same.length === 1).flat();
  return [...new Set(unmatched.map(({ workflow }) => workflow))].sort();
}

/** Whether two versions come from the same files, and so differ at most in what was inferred from those. */
export function haveSameFiles(one: ProjectDefinition, other: ProjectDefinition): boolean {
  return isDeepStrictEqual(settingsOf(one), settingsOf(other)) && differingWorkflows(one, other).length === 0;
}

/** As stored, where a key that is undefined is absent. */
function settingsOf({ nodes, ...settings }: ProjectDefinition): unknown {
  return JSON.parse(JSON.stringify(settings));
}
