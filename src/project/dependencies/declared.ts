import { didYouMean } from '../../base/suggest.ts';
import { findCycles } from '../../graph/cycles.ts';
import { type Dependency, isSameDay } from '../../graph/node.ts';
import { type NodeDraft, typeOf } from '../nodes/draft.ts';
import { DEPENDENCY } from '../schema.ts';
import { type Place, reportError } from '../source/source.ts';
import { type Fields, isBroken, readField, readFields } from '../yaml/fields.ts';
import { itemsOf, type YamlValue } from '../yaml/value.ts';

export interface KnownNodes {
  /** Undefined where tminus.yaml gave none. */
  project: string | undefined;
  names: ReadonlySet<string>;
  /** False where some workflow could not be read, so that any name may be one of its nodes. */
  isComplete: boolean;
}

/** A declared dependency. */
export interface Edge {
  dependency: Dependency;
  place: Place;
}

/** Looking for a near name costs a pass over all of them. */
const MOST_SUGGESTIONS = 50;
const MOST_NAMES_SHOWN = 20;

/** Each node's dependencies, by its name. */
export function readDependencies(drafts: readonly NodeDraft[], known: KnownNodes): Map<string, Edge[]> {
  const edges = new Map(drafts.map((draft) => [draft.name, edgesOf(draft, known.project)]));
  if (known.isComplete) reportUnknownNodes([...edges.values()].flat(), known.names);
  reportStreams([...edges.values()].flat(), drafts);
  const graph = drafts.map(({ name, workflow, schedule }) => ({
    name,
    workflow: workflow.name,
    schedule,
    depends: dependenciesOf(edges.get(name)),
    dependsOnPast: false,
  }));
  for (const cycle of findCycles(graph)) reportCycle(cycle, edges);
  return edges;
}

function edgesOf({ name, own, workflow }: NodeDraft, project: string | undefined): Edge[] {
  const field = own.depends ?? workflow.defaults.depends;
  if (!field || isBroken(field)) return [];
  const edges = itemsOf(field.yaml).flatMap((item) => readEdge(item, project) ?? []);
  // `defaults: { depends: [start] }` is not meant for `start` itself.
  return own.depends ? edges : edges.filter(({ dependency }) => dependency.node !== name || !isSameDay(dependency));
}

function readEdge(item: YamlValue, project: string | undefined): Edge | undefined {
  const fields: Fields<typeof DEPENDENCY> | undefined =
    item.content instanceof Map
      ? readFields(item, DEPENDENCY)
      : { node: readField(item, 'depends', DEPENDENCY.keys.node) };
  const { node, days, hours } = fields ?? {};
  if (!node) return reportError(item, 'This dependency names no node. Write it as `{ node: NAME, days: -1 }`.');
  if (days && hours)
    return reportError(hours.yaml.key, 'Give either `days` or `hours`. For both, name the node twice.');
  if (node.value === undefined || isBroken(days) || isBroken(hours)) return undefined;
  const prefix = project === undefined ? /^[^.]*\./ : new RegExp(`^${project}\\.`);
  return {
    dependency: { node: node.value.replace(prefix, ''), days: days?.value, ...(hours && { hours: hours.value }) },
    place: node.yaml,
  };
}

/** Each once. */
export function dependenciesOf(edges: readonly Edge[] = []): Dependency[] {
  return [...new Map(edges.map(({ dependency }) => [JSON.stringify(dependency), dependency])).values()];
}

function reportUnknownNodes(edges: Edge[], names: ReadonlySet<string>): void {
  for (const [index, { dependency, place }] of edges
    .filter(({ dependency }) => !names.has(dependency.node))
    .entries()) {
    const { node } = dependency;
    const remedy = index < MOST_SUGGESTIONS ? suggestNode(node, names) : '';
    reportError(place, `There is no node \`${node}\` in this project.${remedy || ' Add it, or drop the dependency.'}`);
  }
}

function reportStreams(edges: Edge[], drafts: readonly NodeDraft[]): void {
  const streams = new Set(drafts.filter((draft) => typeOf(draft) === 'stream').map(({ name }) => name));
  for (const { dependency, place } of edges.filter(({ dependency }) => streams.has(dependency.node))) {
    const remedy = 'Drop the dependency: a node can read its sink at any time.';
    reportError(place, `\`${dependency.node}\` is a stream, which never ends, so nothing can wait for it. ${remedy}`);
  }
}

function suggestNode(typed: string, names: ReadonlySet<string>): string {
  if (/[,，\s]/.test(typed)) return ' Write several as a list: [a, b].';
  const bare = typed.replace(/^.*\./, '');
  return names.has(bare) ? ` Did you mean \`${bare}\`?` : didYouMean(bare, names);
}

export function describeCycle(cycle: readonly string[]): string {
  const shown = cycle.length > MOST_NAMES_SHOWN ? [...cycle.slice(0, MOST_NAMES_SHOWN - 1), '…', cycle.at(-1)] : cycle;
  return [...shown, cycle[0]].join(' → ');
}

function reportCycle(cycle: string[], edges: Map<string, Edge[]>): void {
  const [first = '', second = first] = cycle;
  const edge = edges.get(first)?.find(({ dependency }) => dependency.node === second && isSameDay(dependency));
  const path = describeCycle(cycle);
  if (!edge) throw new Error(`No dependency starts the cycle ${path}.`);
  reportError(edge.place, `A cycle: ${path}, each waiting for the next. Drop a dependency, or give one \`days: -1\`.`);
}
