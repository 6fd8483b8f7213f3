import { type Analysis, analyze, analyzeShell } from './analysis/analysis.ts';
import { usesTables } from './analysis/node-tables.ts';
import { attachChecks } from './checks/attach.ts';
import type { NodeDefinition, ProjectDefinition } from './definition.ts';
import { Catalog } from './dependencies/catalog.ts';
import { dependenciesOf, type Edge, readDependencies } from './dependencies/declared.ts';
import { needsOf, withInferredDependencies } from './dependencies/infer.ts';
import { reportInferredCycles } from './dependencies/inferred-cycles.ts';
import { settingsOfEdition } from './edition.ts';
import { foldName } from './names.ts';
import { draftNode, type NodeDraft } from './nodes/draft.ts';
import { defineNode } from './nodes/node.ts';
import { readWorkflows, type Workflow } from './nodes/workflows.ts';
import { type ProjectScope, readSettings, type Settings } from './settings/settings.ts';
import { ProjectFiles } from './source/files.ts';
import { InvalidProjectError, type Problem } from './source/problem.ts';
import { reportError } from './source/source.ts';
import { checkStream } from './streams/check.ts';
import { type PlannedStream, reportSharing } from './streams/sharing.ts';
import { warnOfMismatches } from './warnings/dependency-mismatch.ts';
import { warnOfPartitionReads } from './warnings/partition-reads.ts';
import { warnOfSharedPartitions } from './warnings/same-partition.ts';
import { warnOfSql } from './warnings/sql.ts';

const MAX_NODES = 100_000;

export interface Verdict {
  /** Undefined if some problem is an error. */
  definition: ProjectDefinition | undefined;
  /** Errors and warnings. */
  problems: Problem[];
  notes: Problem[];
  /** The one that it was judged by. */
  edition: number | undefined;
}

/** Validates the working files, by their own edition unless one is given. */
export function checkProject(root: string, asEdition?: number): Verdict {
  const files = new ProjectFiles(root);
  const project = readSettings(files);
  const nodes = readNodes(files, project);
  const edition = asEdition ?? project.settings.edition;
  const { hasNewWarnings } = settingsOfEdition(edition);
  const all = files
    .problems()
    .map((each): Problem => (each.isNew && !hasNewWarnings ? { ...each, severity: 'note' } : each));
  const { problems = [], notes = [] } = Object.groupBy(all, ({ severity }) =>
    severity === 'note' ? 'notes' : 'problems',
  );
  return { definition: hasError(problems) ? undefined : { ...project.settings, nodes }, problems, notes, edition };
}

export function loadProject(root: string): ProjectDefinition {
  const { definition, problems } = checkProject(root);
  if (!definition) throw new InvalidProjectError(problems);
  return definition;
}

/** tminus.yaml alone, for commands that must work while a workflow is broken. */
export function loadSettings(root: string): Settings {
  const files = new ProjectFiles(root);
  const { settings } = readSettings(files);
  const problems = files.problems();
  if (hasError(problems)) throw new InvalidProjectError(problems);
  return settings;
}

function readNodes(files: ProjectFiles, project: ProjectScope): NodeDefinition[] {
  const found = readWorkflows(files, project.bindings);
  const workflows = found.filter((workflow) => workflow !== undefined);
  if (hasTooManyNodes(workflows)) return [];
  const drafts = withoutTwins(
    workflows.flatMap((workflow) =>
      [...workflow.nodes].flatMap(([name, yaml]) => draftNode(project, workflow, name, yaml) ?? []),
    ),
  );
  if (found.length === 0) project.bindings.check();
  const edges = readDependencies(drafts, {
    project: project.name,
    names: new Set(workflows.flatMap(({ nodes }) => [...nodes.keys()])),
    isComplete: workflows.length === found.length,
  });
  const analyses: Analysis[] = [];
  const streams: PlannedStream[] = [];
  const declared = drafts.flatMap((draft) => {
    const { node, source } = defineNode(files, project, draft) ?? {};
    if (!node) return [];
    node.depends = dependenciesOf(edges.get(node.name));
    const analysis =
      node.type === 'shell'
        ? usesTables(node) && analyzeShell(draft, node)
        : node.type === 'sql' && source && analyze(draft, node, source);
    if (analysis) analyses.push(analysis);
    const stream = node.type === 'stream' && source && checkStream(project, draft, node, source);
    if (stream) streams.push(stream);
    return node;
  });
  attachChecks(analyses);
  const nodes = connect(declared, edges, analyses);
  reportSharing(streams, analyses);
  return nodes;
}

/** Adds the inferred dependencies, and judges the graph and the SQL against the tables. */
function connect(nodes: NodeDefinition[], declared: Map<string, Edge[]>, analyses: Analysis[]): NodeDefinition[] {
  const scripts = new Map(analyses.map(({ node, uses }) => [node.name, uses]));
  const catalog = new Catalog(scripts);
  const needs = needsOf(nodes, scripts, catalog);
  const connected = withInferredDependencies(nodes, needs);
  const lineup = {
    nodes: new Map(connected.map((node) => [node.name, node])),
    analyses: new Map(analyses.map((analysis) => [analysis.node.name, analysis])),
    declared,
    needs,
    views: catalog.views,
  };
  reportInferredCycles(lineup);
  warnOfMismatches(lineup);
  warnOfSharedPartitions(lineup);
  const { unfiltered } = warnOfSql(analyses, catalog);
  warnOfPartitionReads(lineup, unfiltered);
  return connected;
}

function hasTooManyNodes(workflows: readonly Workflow[]): boolean {
  const excess = workflows.flatMap(({ nodes }) => [...nodes.values()])[MAX_NODES];
  if (excess)
    reportError(excess.key, 'A project holds at most 100,000 nodes, and this is one more. Split the project.');
  return excess !== undefined;
}

function withoutTwins(drafts: readonly NodeDraft[]): NodeDraft[] {
  const byName = new Map<string, NodeDraft>();
  for (const draft of drafts) {
    const twin = byName.get(foldName(draft.name));
    if (twin) {
      const remedy = 'Rename one: names are unique in the whole project, whatever their case.';
      reportError(draft.place, `${twin.place.source.file} already has a node \`${twin.name}\`. ${remedy}`);
    } else byName.set(foldName(draft.name), draft);
  }
  return [...byName.values()];
}

function hasError(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === 'error');
}
