import { UsageError } from '../../base/errors.ts';
import { parseDay } from '../../calendar/day.ts';
import { slotsOn } from '../../calendar/slots.ts';
import { clockTime, parseTime } from '../../calendar/time.ts';
import type { ShellWork, SqlWork } from '../../engines/engine.ts';
import type { Graph } from '../../graph/graph.ts';
import { namedNodes, selectNodes, type Target } from '../../graph/target.ts';
import { Secrets } from '../../params/secrets.ts';
import { batchGraphOf } from '../../project/batch-graph.ts';
import type { NodeDefinition, ProjectDefinition } from '../../project/definition.ts';
import { assertOverrides } from '../instances/overrides.ts';
import { latestDueBizdate } from '../selection/selection.ts';
import { outlineOf } from '../versions/outline.ts';
import { paramsAt } from '../work/params.ts';
import { secretsToMask } from '../work/secrets.ts';
import { shellWork } from '../work/shell.ts';
import { nodeWork } from '../work/sql.ts';
import type { Workspace } from '../workspace.ts';
import type { Awaiting } from './inputs.ts';
import { assertOwnFamily, familyOf } from './names.ts';
import { type DevWork, rewrite } from './rewrite.ts';
import { Sandbox } from './sandbox.ts';
import { inOneSession } from './stepping.ts';

export interface RunRequest extends Target {
  date?: string;
  at?: string;
  param?: Record<string, string>;
  shell?: boolean;
  step?: boolean;
  reset?: boolean;
}

export interface Task {
  node: NodeDefinition;
  /** As written, with parameters filled in. */
  work: SqlWork | ShellWork;
  /** Of a SQL node: what it sends if all before it succeed. */
  preview?: DevWork;
}

export interface RunPlan {
  family: string;
  graph: Graph<NodeDefinition>;
  /** For people: the bizdate or the time. */
  when: string;
  /** Parents first. */
  tasks: Task[];
  /** What is left out, and why. */
  notes: string[];
  /** The nodes with a `wait_for`, those that are left out included. */
  awaiting: Awaiting[];
  secrets: string[];
}

/** Judges a whole run before any of it starts. It needs no Spark and changes nothing. */
export function planRun(workspace: Workspace, project: ProjectDefinition, request: RunRequest): RunPlan {
  const { date, at, param = {} } = request;
  if (date !== undefined && at !== undefined) throw new UsageError('Give either --date BIZDATE or --at TIME.');
  const family = familyOf(project);
  assertOwnFamily(family, project.nodes);
  const graph = batchGraphOf(project, 'If it is new, add it to its workflow.yaml.');
  const chosen = selectNodes(graph, request);
  const nodes = chosen.filter(({ type }) => type !== 'virtual');
  assertOverrides(nodes, param);
  const now = workspace.now();
  const named = namedNodes(graph, request);
  const zone = named[0]?.schedule.timezone ?? project.timezone;
  const day = date === undefined ? latestDueBizdate({ now, project }, named) : parseDay(date, now, zone);

  const secrets = new Secrets(process.env);
  const outline = outlineOf(project);
  const notes: string[] = [];
  const slotsOf = ({ schedule }: NodeDefinition) =>
    at === undefined ? slotsOn(schedule, day) : [parseTime(at, schedule.timezone)];
  const paramsOf = (node: NodeDefinition, scheduledAt: number) =>
    paramsAt(node, { scheduledAt, options: { params: param } }, workspace.layout.root);
  const tasks = nodes.flatMap((node): Task[] => {
    const { timezone } = node.schedule;
    const [scheduledAt, second] = slotsOf(node);
    const note = (text: string) => notes.push(`${node.name} ${text}`);
    if (node.type === 'shell' && !request.shell)
      note('is left out: a shell node can change anything. --shell runs it.');
    else if (scheduledAt === undefined) note(`is left out: it has no slot on the bizdate ${day}.`);
    else if (node.type !== 'virtual') {
      if (second) note(`runs for the date's first slot, ${clockTime(scheduledAt, timezone)}. --at names another.`);
      const params = paramsOf(node, scheduledAt);
      if (node.type === 'shell') return [{ node, work: shellWork(node, { ...params, TMINUS_DEV: '1' }, secrets) }];
      const work = nodeWork(node, outline, params, secrets);
      return [{ node, work: request.step ? inOneSession(work, workspace.layout) : work }];
    }
    return [];
  });
  if (tasks.length === 0) throw new UsageError(['There is nothing to run.', ...notes].join('\n'));

  const masked = secretsToMask(secrets, outline, process.env);
  const sandbox = new Sandbox(family, request.reset ? [] : workspace.store.devTables.of(family));
  return {
    family,
    graph,
    when: at ?? `bizdate ${day}`,
    tasks: previewed(tasks, sandbox, masked),
    notes,
    awaiting: chosen.flatMap((node) => {
      const [scheduledAt] = node.waitFor ? slotsOf(node) : [];
      return scheduledAt === undefined ? [] : { node, params: paramsOf(node, scheduledAt) };
    }),
    secrets: masked,
  };
}

function previewed(tasks: Task[], sandbox: Sandbox, secrets: string[]): Task[] {
  const refusals: string[] = [];
  const judged = tasks.map((task) => {
    try {
      return task.work.type === 'sql' ? { ...task, preview: rewrite(task.work, sandbox, secrets) } : task;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      refusals.push(error.message);
      return task;
    }
  });
  if (refusals.length > 0) throw new UsageError([...refusals, 'Nothing was run.'].join('\n'));
  return judged;
}
