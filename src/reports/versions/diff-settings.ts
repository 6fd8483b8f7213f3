// Definitions back in the words of the YAML files.

import { DAY, HOUR, MINUTE, SECOND } from '../../base/duration.ts';
import type { DeadlineRule } from '../../calendar/deadline.ts';
import { slotTime } from '../../calendar/time.ts';
import type { CheckDefinition } from '../../checks/check.ts';
import { type Dependency, describeWindow } from '../../graph/node.ts';
import type { NamedTable, NodeDefinition, ProjectDefinition } from '../../project/definition.ts';

export interface SettingChange {
  /** As in YAML, with dots for nesting: `retry_delay`, `params.region`. */
  key: string;
  /** Null where it is not set. */
  before: string | null;
  after: string | null;
}

type Settings = Map<string, string>;

/** Not worth a line when a whole node comes or goes. */
const USUAL = new Set([
  ...['type=sql', 'schedule=none', 'catchup=all', 'depends_on_past=false', 'infer=true', 'engine=default'],
  ...['retries=0', 'retry_delay=10s', 'rerun=always', 'priority=0'],
]);
const UNITS = Object.entries({ d: DAY, h: HOUR, m: MINUTE, s: SECOND });

export function diffSettings(before: Settings | undefined, after: Settings | undefined): SettingChange[] {
  return [...new Set([...(after?.keys() ?? []), ...(before?.keys() ?? [])])]
    .map((key) => ({ key, before: before?.get(key) ?? null, after: after?.get(key) ?? null }))
    .filter((change) => change.before !== change.after)
    .filter(({ key, ...sides }) => (before && after) || !isUsual(key, sides.before ?? sides.after));
}

export function projectSettings({ nodes, retentionMs, alerts = [], ...rest }: ProjectDefinition): Settings {
  const inSnakeCase = (key: string) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const fields = Object.fromEntries(Object.entries(rest).map(([key, value]) => [inSnakeCase(key), value]));
  const channels = Object.fromEntries(alerts.map((channel, index) => [index + 1, channel]));
  return new Map(flatten({ ...fields, retention: duration(retentionMs), alerts: channels }));
}

export function nodeSettings(node: NodeDefinition): Settings {
  const { cron, ...term } = node.schedule;
  const { workflow, type, description, owner, params, retries, rerun, priority } = node;
  return new Map(
    flatten({
      ...{ workflow, type, description, owner, schedule: cron ?? 'none', ...term, params, retries, rerun, priority },
      ...(node.type === 'sql' && {
        sql: node.file,
        engine: node.engine,
        conf: node.conf,
        checks: spellChecks(node.checks),
      }),
      ...(node.type === 'stream' && { sql: node.file, engine: node.engine, conf: node.conf, feed: node.feed?.command }),
      ...(node.type === 'shell' && {
        shell: node.command,
        reads: node.reads?.map(spellTable),
        writes: node.writes?.map(spellTable),
        engine: node.engine,
        conf: node.conf,
        checks: spellChecks(node.checks),
      }),
      depends: node.depends.filter(({ via }) => !via).map(spell),
      'depends (inferred)': node.depends.filter(({ via }) => via).map(spell),
      depends_on_past: node.dependsOnPast,
      infer: node.infer ?? true,
      auto_repair: node.autoRepair,
      retry_delay: duration(node.retryDelayMs),
      wait_for: node.waitFor?.paths,
      deadline: node.deadline && spellDeadline(node.deadline),
      timeout: node.timeoutMs && duration(node.timeoutMs),
    }),
  );
}

function isUsual(key: string, value: string | null): boolean {
  return key === 'workflow' || key === 'sql' || USUAL.has(`${key}=${value}`);
}

function flatten(fields: object, prefix = ''): [string, string][] {
  return Object.entries(fields).flatMap(([key, value]): [string, string][] => {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value)) return value.length > 0 ? [[prefix + key, `[${value.join(', ')}]`]] : [];
    return typeof value === 'object' ? flatten(value, `${prefix}${key}.`) : [[prefix + key, String(value)]];
  });
}

function spell(dependency: Dependency): string {
  const { node, days, hours, via, partitions } = dependency;
  const [from, to] = days ?? hours ?? [];
  const window = `${days ? 'days' : 'hours'}: ${from === to ? from : `[${from}, ${to}]`}`;
  const edge = from === undefined ? node : `{ node: ${node}, ${window} }`;
  return via
    ? `${edge} via ${via.join(' and ')}${partitions ? ` (${describeWindow(dependency) || 'by partition'})` : ''}`
    : edge;
}

function spellTable({ table, partition }: NamedTable): string {
  return partition
    ? `{ table: ${table}, partition: { ${flatten(partition)
        .map((pair) => pair.join(': '))
        .join(', ')} } }`
    : table;
}

function spellDeadline(rule: DeadlineRule): string {
  if ('after' in rule) return duration(rule.after);
  return rule.timeOfDay === DAY ? '24:00' : slotTime(rule.timeOfDay, 'UTC');
}

function spellChecks(checks: readonly CheckDefinition[] = []) {
  const spellOne = ({ name, kind, place, ...rest }: CheckDefinition) => {
    const fields = { ...rest, ...('change' in rest && rest.change !== undefined && { change: `${rest.change}%` }) };
    const pairs = flatten(fields).map(([key, value]) => `${key === 'columns' ? kind : key}: ${value}`);
    return [name, `{ ${pairs.join(', ')} }`];
  };
  return Object.fromEntries(checks.map(spellOne));
}

/** Exact, where `formatDuration` rounds. */
function duration(ms: number): string {
  const [unit, size] = UNITS.find(([, each]) => ms >= each && ms % each === 0) ?? ['ms', 1];
  return `${ms / size}${unit}`;
}
