import { UsageError } from '../../base/errors.ts';
import { findCycles, parentsFirst } from '../../graph/cycles.ts';
import { type Dependency, type GraphNode, isSameDay } from '../../graph/node.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import { renderTemplates } from '../../params/render.ts';
import { analyzeScript } from '../../sql/analysis/script.ts';
import type { ScriptUses } from '../../sql/analysis/use.ts';
import { splitStatements } from '../../sql/syntax/statements.ts';
import type { NodeDefinition } from '../definition.ts';
import { analyzeNodes, needsOf, withInferredDependencies } from '../dependencies/infer.ts';
import type { NamedScript } from './naming.ts';

export interface ImportedNode extends NamedScript, GraphNode {
  uses: ScriptUses;
  /** Those without `via`, and those on the day before, are beyond inference and must be written down. */
  depends: Dependency[];
}

const UNSCHEDULED = {
  workflow: '',
  dependsOnPast: false,
  schedule: { cron: null, timezone: 'UTC', catchup: 'all' },
} as const;

/** The scripts as nodes among the project's own, parents first and otherwise as given. */
export function orderScripts(
  scripts: NamedScript[],
  params: Record<string, string>,
  inProject: NodeDefinition[],
): ImportedNode[] {
  // A stream waits for no node, and none waits for it.
  const read = scripts.map(
    (script): ImportedNode => ({
      ...script,
      ...UNSCHEDULED,
      depends: [],
      uses: tablesIn(script.isStream ? '' : script.sql, params),
    }),
  );
  const uses = new Map([...analyzeNodes(inProject), ...read.map(({ name, uses }) => [name, uses] as const)]);
  const needs = needsOf([...inProject, ...read], uses);
  const nodes = withInferredDependencies(read, needs);
  breakCycles(nodes, withInferredDependencies(inProject, needs));
  waitForCreators(nodes);
  return parentsFirst(nodes);
}

/** An unbound variable stands for itself, so that `${db}.orders` is one table in every script. */
function tablesIn(sql: string, params: Record<string, string>): ScriptUses {
  try {
    return analyzeScript(renderTemplates(sql, paramTemplates(params)));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return analyzeScript(splitStatements(sql).map(({ text }) => text));
  }
}

/** Run by hand in the order of their names, the first script of a cycle read what the last run had left. */
function breakCycles(nodes: ImportedNode[], others: GraphNode[]): void {
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const cycle of findCycles([...nodes, ...others])) {
      const parentOf = new Map(cycle.map((name, index) => [name, cycle[(index + 1) % cycle.length]]));
      const edges = nodes
        .filter(({ name }) => parentOf.has(name))
        .flatMap(({ name, depends }) => depends.filter(({ node }) => node === parentOf.get(name)));
      const first = edges.find(isSameDay);
      if (!first || edges.some(({ days }) => days)) continue;
      first.days = [-1, -1];
      isChanged = true;
    }
  }
}

/** Inference orders readers, but a writer too must follow a file of CREATEs. One with no parent closes no cycle. */
function waitForCreators(nodes: ImportedNode[]): void {
  const definers = nodes.filter(
    ({ depends, uses }) =>
      depends.length === 0 && uses.writes.every(({ kind }) => kind === 'create' || kind === 'drop' || kind === 'alter'),
  );
  const creators = new Map(definers.flatMap((definer) => createdBy(definer).map((table) => [table, definer.name])));
  for (const node of nodes.filter((each) => !definers.includes(each))) {
    const made = createdBy(node);
    for (const { table } of node.uses.writes) {
      const creator = made.includes(table) ? undefined : creators.get(table);
      if (creator && !node.depends.some((parent) => parent.node === creator)) node.depends.push({ node: creator });
    }
  }
}

function createdBy({ uses }: ImportedNode): string[] {
  return uses.writes.filter(({ kind }) => kind === 'create' || kind === 'replace').map(({ table }) => table);
}
