import { resolve } from 'node:path';
import { UsageError } from '../../base/errors.ts';
import { parseDay } from '../../calendar/day.ts';
import { slotsOn } from '../../calendar/slots.ts';
import { scriptOf } from '../../project/analysis/node-tables.ts';
import { findProject } from '../../project/layout.ts';
import { loadProject } from '../../project/load.ts';
import { lineageOfFile, type ReadsAndWrites } from '../../reports/lineage/file.ts';
import { LineageGraph, type Vertex } from '../../reports/lineage/graph.ts';
import { ALL, reportLineage } from '../../reports/lineage/lineage.ts';
import { PartitionReport, withPartitions } from '../../reports/lineage/partitions.ts';
import { type LineageLine, type LineageSection, lineageTrees } from '../../reports/lineage/text.ts';
import { type Line, paint, printAll, printJson, say } from '../output.ts';

interface Flags {
  file?: string;
  encoding?: string;
  table?: boolean;
  upstream?: boolean;
  downstream?: boolean;
  depth?: number;
  date?: string;
  json?: boolean;
}

const STYLES = { faint: 'dim', node: 'bold', table: 'cyan', notice: 'magenta' } as const;

export function run(folder: string, name: string | undefined, flags: Flags): void {
  if (name !== undefined && flags.file === undefined) return showNamed(folder, name, flags);
  if (name !== undefined || flags.file === undefined) throw new UsageError('Name one of a node, a table or --file F.');
  const { tables, warnings } = lineageOfFile(resolve(folder, flags.file), flags.encoding);
  say(...warnings);
  if (flags.json) printJson(tables);
  else printSections(listsOf(tables));
}

function showNamed(folder: string, name: string, flags: Flags): void {
  if (flags.encoding) throw new UsageError("--encoding goes with --file. A node's is set in its workflow.yaml.");
  const project = loadProject(findProject(folder).root);
  const graph = new LineageGraph(project.name, project.nodes);
  const root = flags.table ? graph.table(name) : graph.named(name);
  const chosen = ALL.sides.filter((side) => flags[side]);
  const reach = { sides: chosen.length > 0 ? chosen : ALL.sides, depth: flags.depth ?? ALL.depth };
  const dated = flags.date === undefined ? undefined : partitionsOn(graph, root, flags.date);
  if (flags.json) return printJson({ ...reportLineage(graph, root, reach), ...dated });

  const node = root.kind === 'node' ? graph.nodes.find(root.name) : undefined;
  const tables = graph.tablesOf(root.name);
  const named = dated && {
    ...tables,
    reads: withPartitions(tables.reads, dated.partitions_read, dated.bizdate),
    writes: withPartitions(tables.writes, dated.partitions_written, dated.bizdate),
  };
  printSections([...(node && scriptOf(node) ? listsOf(named ?? tables) : []), ...lineageTrees(graph, root, reach)]);
  if (root.kind === 'node' && graph.isTable(name)) say('', `This is the node ${root.name}. --table shows the table.`);
}

function partitionsOn(graph: LineageGraph, root: Vertex, date: string) {
  const node = root.kind === 'node' ? graph.nodes.find(root.name) : undefined;
  if (!node || node.type === 'stream')
    throw new UsageError(`--date goes with a node that has dates, and \`${root.name}\` has none.`);
  const bizdate = parseDay(date, Date.now(), node.schedule.timezone);
  const slots = slotsOn(node.schedule, bizdate).map((scheduledAt) => ({ bizdate, scheduledAt }));
  if (slots.length === 0)
    throw new UsageError(
      `${node.name} has no slot on the bizdate ${bizdate}. \`tminus next ${node.name}\` lists its slots.`,
    );
  const report = new PartitionReport(node, graph.nodes.nodes);
  return { bizdate, partitions_read: report.reads(slots), partitions_written: report.writes(slots) };
}

function listsOf({ reads, writes, reads_paths, writes_paths }: ReadsAndWrites): LineageSection[] {
  const lines = (tables: string[]): LineageLine[] =>
    tables.length > 0 ? tables.map((text) => [{ text, role: 'table' }]) : [[{ text: 'no table', role: 'faint' }]];
  return [
    ['Reads', lines([...reads, ...reads_paths])],
    ['Writes', lines([...writes, ...writes_paths])],
  ];
}

function printSections(sections: readonly LineageSection[]): void {
  const painted = (line: LineageLine): Line => ['  ', ...line.map(({ text, role }) => paint(STYLES[role], text))];
  printAll(sections.flatMap(([heading, lines]) => ['', paint('bold', heading), ...lines.map(painted)]).slice(1));
}
