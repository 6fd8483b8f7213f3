import { UsageError } from '../../base/errors.ts';
import { commandLine, someOf } from '../../base/phrases.ts';
import { didYouMean } from '../../base/suggest.ts';
import { findCycles } from '../../graph/cycles.ts';
import type { NodeDefinition, ProjectDefinition } from '../../project/definition.ts';
import { inferAgain } from '../../project/dependencies/infer.ts';
import { foldName } from '../../project/names.ts';
import type { Problem } from '../../project/source/problem.ts';
import { describeLeftOut } from './left-out.ts';
import type { WorkingFiles } from './working-files.ts';

/** The live project with just the chosen workflows taken from the working files, and the warnings about those. */
export function mixIn(live: ProjectDefinition | undefined, files: WorkingFiles, chosen: readonly string[]) {
  const working = files.project;
  assertWorkflowsExist(chosen, [live, working]);
  const incoming = working.nodes.filter(({ workflow }) => chosen.includes(workflow));
  const workingHomes = new Map(working.nodes.map(({ name, workflow }) => [foldName(name), workflow]));
  // A node that has moved goes with the workflow that it is in now.
  const staying = (live?.nodes ?? []).filter(({ name, workflow }) => {
    const home = workingHomes.get(foldName(name));
    return !chosen.includes(home ?? workflow);
  });
  const nodes = inferAgain([...staying, ...incoming]);
  assertParentsLive(incoming, nodes, working, chosen);
  assertNoCycle(nodes, chosen);

  const settings = live ?? working;
  const needed = new Set(incoming.flatMap((node) => ('engine' in node && node.engine) || []));
  const newEngines = Object.entries(working.engines).filter(([name]) => needed.has(name));
  const project = { ...settings, engines: { ...Object.fromEntries(newEngines), ...settings.engines }, nodes };
  return {
    project,
    warnings: files.warnings.filter((warning) => concerns(warning, incoming)),
    notes: describeLeftOut(project, working, chosen),
  };
}

export function assertWorkflowsExist(names: readonly string[], projects: (ProjectDefinition | undefined)[]): void {
  const known = new Set(projects.flatMap((project) => project?.nodes.map(({ workflow }) => workflow) ?? []));
  const unknown = names.find((name) => !known.has(name));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known) || ` There are: ${someOf([...known].sort(), 20) || 'none'}.`;
  throw new UsageError(`There is no workflow named \`${unknown}\`.${hint}`);
}

/** Edges that the working files infer count too: without its writer a reader would run on nothing. */
function assertParentsLive(
  incoming: readonly NodeDefinition[],
  nodes: readonly NodeDefinition[],
  working: ProjectDefinition,
  chosen: readonly string[],
): void {
  const present = new Map(nodes.map((node) => [node.name, node]));
  const absent = new Map(working.nodes.filter(({ name }) => !present.has(name)).map((node) => [node.name, node]));
  const gaps = incoming.flatMap(({ name, depends }) => {
    const supplied = new Set(present.get(name)?.depends.flatMap(({ via }) => via ?? []));
    return depends.flatMap(({ node, via }) => {
      const parent = absent.get(node);
      return parent && !via?.every((table) => supplied.has(table)) ? { name, parent } : [];
    });
  });
  const [first] = gaps;
  if (!first) return;
  const command = commandLine(['tminus', 'deploy', ...chosen, ...new Set(gaps.map(({ parent }) => parent.workflow))]);
  throw new UsageError(
    `\`${first.name}\` depends on \`${first.parent.name}\`, which is not live. Deploy its workflow too: \`${command}\`.`,
  );
}

function assertNoCycle(nodes: readonly NodeDefinition[], chosen: readonly string[]): void {
  const [cycle] = findCycles(nodes);
  if (!cycle) return;
  const others = nodes.filter(({ name }) => cycle.includes(name)).map(({ workflow }) => workflow);
  const command = commandLine(['tminus', 'deploy', ...new Set([...chosen, ...others])]);
  throw new UsageError(
    `With what is live this makes a cycle: ${[...cycle, cycle[0]].join(' → ')}. Deploy its workflows together: \`${command}\`.`,
  );
}

function concerns({ file }: Problem, nodes: readonly NodeDefinition[]): boolean {
  return nodes.some((node) => file.startsWith(`workflows/${node.workflow}/`) || ('file' in node && node.file === file));
}
