// The dependencies that follow from what each node reads and writes.
import type { Dependency, GraphNode } from '../../graph/node.ts';
import type { Link, PartitionRule, Runs } from '../../graph/partitions/link.ts';
import { analyzeScript } from '../../sql/analysis/script.ts';
import type { ScriptUses } from '../../sql/analysis/use.ts';
import { templateStatements, usesTables } from '../analysis/node-tables.ts';
import type { NodeDefinition } from '../definition.ts';
import { Catalog } from './catalog.ts';
import { settleLoops } from './loops.ts';
import type { Need } from './need.ts';
import { coversSlotDay, isPlain, type Reading, readingsOf, surveyOf } from './readings.ts';
import { suppliesOf } from './table-flow.ts';

type Inferring = GraphNode & Pick<NodeDefinition, 'infer'>;

/** The nodes with their declared dependencies, and after those the ones that their tables imply. These may form cycles. */
export function withInferredDependencies<Node extends Inferring>(
  nodes: readonly Node[],
  needs: ReadonlyMap<string, readonly Need[]>,
): Node[] {
  const declared = nodes.map((node) => ({ ...node, depends: node.depends.filter(({ via }) => !via) }));
  const inferred = declared.map(({ name, infer, depends }) => {
    const named = new Set(depends.map(({ node }) => node));
    return [name, infer === false ? [] : (needs.get(name) ?? []).filter(({ writer }) => !named.has(writer))] as const;
  });
  return settleLoops(declared, new Map(inferred));
}

/** The same for nodes whose SQL has not been read yet. */
export function inferAgain(nodes: readonly NodeDefinition[]): NodeDefinition[] {
  return withInferredDependencies(nodes, needsOf(nodes, analyzeNodes(nodes)));
}

export function analyzeNodes(nodes: readonly NodeDefinition[]): Map<string, ScriptUses> {
  return new Map(
    nodes
      .filter(usesTables)
      .map((node) => [node.name, analyzeScript(templateStatements(node), 'conf' in node ? node.conf : undefined)]),
  );
}

/** By reader. Sorted by writer, so that the order of other nodes never makes a node differ from its deployed self. */
export function needsOf(
  nodes: readonly GraphNode[],
  scripts: ReadonlyMap<string, ScriptUses>,
  catalog = new Catalog(scripts),
): Map<string, Need[]> {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const needs = new Map<string, Need[]>();
  for (const [name, supplies] of suppliesOf(scripts, catalog.views)) {
    const [node, script] = [byName.get(name), scripts.get(name)];
    if (!node || !script || supplies.length === 0) continue;
    const reader = { name, schedule: node.schedule, coversSlotDay: coversSlotDay(node, script, catalog) };
    const scheduleOf = (writer: string) => (byName.get(writer) ?? node).schedule;
    const all = readingsOf(reader, supplies, catalog, scheduleOf).filter((reading) => counts(reading, name));
    const byWriter = [...Map.groupBy(all, ({ supply }) => supply.writer)].sort(([left], [right]) =>
      left < right ? -1 : 1,
    );
    needs.set(
      name,
      byWriter.map(([writer, readings]) => {
        const limitedTo = (runs?: Runs | 'plain') =>
          dependenciesOf(writer, readings, runs, (rule) =>
            surveyOf(
              { ...rule, ...(reader.coversSlotDay && { coversSlotDay: true }) },
              node.schedule,
              scheduleOf(writer),
            ),
          );
        const isOptional = readings.every(({ supply }) => supply.isOptional);
        return {
          writer,
          readings,
          isOptional,
          dependencies: limitedTo(writer === name ? 'earlier' : undefined),
          limitedTo,
        };
      }),
    );
  }
  return needs;
}

/** A table that a node only updates makes it wait for no other such node, but a path is always worth waiting for. */
function counts({ supply, link, doubt }: Reading, reader: string): boolean {
  return (
    !supply.isOptional ||
    link !== undefined ||
    doubt !== undefined ||
    (supply.table.includes('/') && supply.writer !== reader)
  );
}

function dependenciesOf(
  node: string,
  all: readonly Reading[],
  runs: Runs | 'plain' | undefined,
  surveyed: (rule: PartitionRule) => ReturnType<typeof surveyOf>,
): Dependency[] {
  const via = (some: readonly Reading[]) => [...new Set(some.map(({ supply }) => supply.table))].sort();
  const mayBeSameDay = runs !== 'earlier';
  const sameDay = all.filter(({ link, supply, doubt }) =>
    !supply.isOptional ? !link || runs === 'plain' : !link && !doubt && mayBeSameDay && runs !== 'plain',
  );
  const dated = runs === 'plain' ? [] : all.filter(({ link }) => link);
  const links = [...new Map(dated.map(({ link }) => [JSON.stringify(link), link as Link])).values()];
  const result = links.length > 0 && runs !== 'plain' ? surveyed({ links, ...(runs && { runs }) }) : undefined;
  const partitions = result?.dependency;
  if (partitions?.isPaired && !partitions.hasRewrites && !result?.later && links.every(isPlain) && mayBeSameDay)
    return [{ node, via: via([...sameDay, ...dated]) }];
  return [
    ...(sameDay.length > 0 ? [{ node, via: via(sameDay) }] : []),
    ...(partitions ? [{ node, via: via(dated), partitions }] : []),
  ];
}
