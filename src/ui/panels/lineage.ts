import type { Day } from '../../calendar/schedule.ts';
import { reportOverview } from '../../reports/dates/overview.ts';
import { tablesIn } from '../../reports/instances/code.ts';
import type { Vertex } from '../../reports/lineage/graph.ts';
import { ALL, deployedLineage } from '../../reports/lineage/lineage.ts';
import { deployedPartitions, withPartitions } from '../../reports/lineage/partitions.ts';
import { type LineageLine, lineageTrees } from '../../reports/lineage/text.ts';
import { writtenData } from '../../reports/tables/written.ts';
import { selectedRow } from '../actions/planned.ts';
import type { App } from '../app.ts';
import { conditionGlyph, conditionOf } from '../home/condition.ts';
import { type Line, span } from '../text/line.ts';
import type { Dialog } from '../view.ts';
import { selectedCode } from './code.ts';
import { sections } from './listing.ts';
import { panel } from './panel.ts';

type Section = [heading: string, lines: Line[]];

const STYLES = { faint: 'dim', node: 'bold', table: 'cyan', notice: 'magenta' } as const;

export function lineagePanel(app: App): Dialog {
  const { node, bizdate, scheduledAt } = selectedRow(app);
  const code = selectedCode(app);
  const tables = tablesIn(code);
  const slots = scheduledAt === undefined ? [] : [{ bizdate, scheduledAt }];
  const partitions = app.workspace.read((snapshot) => deployedPartitions(snapshot, node)?.reads(slots) ?? []);
  const reads = withPartitions(
    tables.reads.map(({ table }) => table),
    partitions,
    bizdate,
  );
  const writes = writtenData(tables).map(({ label }) => label);
  const listed = (names: string[]) => names.map((name) => [span(`  ${name}`, 'cyan')]);
  const own: Section[] = [
    ['Reads', listed(reads)],
    ['Writes', listed(writes)],
  ];
  return panel(app, `Lineage of ${node} ${bizdate}`, content(app, { kind: 'node', name: node }, bizdate, own));
}

export function tableLineagePanel(app: App, name: string): Dialog {
  const table = deployedLineage(app.workspace).table(name);
  return panel(app, `Lineage of the table ${name}, on ${app.view.date}`, content(app, table, app.view.date, []));
}

/** The trees, with each node's state on a bizdate. They may be long, so they are redrawn only after a change. */
function content({ workspace }: App, root: Vertex, bizdate: Day, above: Section[]): () => Line[] {
  const trees = lineageTrees(deployedLineage(workspace), root, ALL);
  let drawn: { revision: unknown; lines: Line[] } | undefined;
  const draw = () => {
    const overview = workspace.read((snapshot) => reportOverview(snapshot, bizdate));
    const spans = ({ text, role }: LineageLine[number]) => [
      ...(role === 'node' ? [conditionGlyph(conditionOf(overview, overview.worstOfNode.get(text)), ' ')] : []),
      span(text, STYLES[role]),
    ];
    const styled = (line: LineageLine) => [span('  '), ...line.flatMap(spans)];
    return sections(...above, ...trees.map(([heading, lines]): Section => [heading, lines.map(styled)]));
  };
  return () => {
    const revision = workspace.store.revision();
    if (drawn?.revision !== revision) drawn = { revision, lines: draw() };
    return drawn.lines;
  };
}
