import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BoundedCache } from '../base/bounded-cache.ts';
import type { NodeDefinition, ProjectDefinition } from './definition.ts';
import { checkProject } from './load.ts';

type Part = Pick<ProjectDefinition, 'engines' | 'nodes'>;

/** What comes from a node's SQL and scripts, and not from the YAML. */
const FROM_CODE = ['sql', 'scripts', 'scriptWords', 'fingerprint'];

/** The UI's backfill form asks at each key. */
const lastCheck = new BoundedCache<string, ReturnType<typeof checkProject>>(1);

/**
 * The YAML files that now say something else about these deployed nodes. Checking a large project takes seconds, so it
 * is done only if one of their files has been saved `since` the version was taken from them.
 */
export function editedYaml(root: string, live: Part, since: number): string[] {
  const workflows = new Set(live.nodes.map(({ workflow }) => workflow));
  const saved = ['tminus', ...[...workflows].map(stemOf)]
    .flatMap((stem) => ['yaml', 'yml'].map((extension) => ({ stem, file: `${stem}.${extension}` })))
    .map((each) => ({ ...each, at: savedAt(join(root, each.file)) }))
    .filter(({ at }) => at > since);
  if (saved.length === 0) return [];

  const { definition, problems } = lastCheck.get(JSON.stringify([root, saved]), () => checkProject(root));
  const stems = new Set(
    definition && differingNodes(live, definition).flatMap(({ workflow }) => ['tminus', stemOf(workflow)]),
  );
  const broken = new Set(problems.flatMap(({ severity, file }) => (severity === 'error' ? file : [])));
  return saved.filter(({ stem, file }) => stems.has(stem) || broken.has(file)).map(({ file }) => file);
}

function differingNodes(live: Part, working: Part): NodeDefinition[] {
  const byName = new Map(working.nodes.map((node) => [node.name, node]));
  return live.nodes.filter((node) => {
    const now = byName.get(node.name);
    return !now || !isDeepStrictEqual(settingsOf(node, live), settingsOf(now, working));
  });
}

/** Through JSON, as a version is stored, which drops what is undefined. */
function settingsOf(node: NodeDefinition, { engines }: Part): unknown {
  const own = Object.fromEntries(Object.entries(node).filter(([key]) => !FROM_CODE.includes(key)));
  const depends = node.depends.filter(({ via }) => !via);
  return JSON.parse(JSON.stringify([{ ...own, depends }, 'engine' in node && engines[node.engine ?? '']]));
}

function stemOf(workflow: string): string {
  return join('workflows', workflow, 'workflow');
}

function savedAt(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    // A deployed version runs without the working files.
    return 0;
  }
}
