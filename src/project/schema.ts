// Every key of the two YAML files. The JSON Schemas for editors are made from it, and docs/files.md is its manual.

import { z } from 'zod';
import { parseDuration } from '../base/duration.ts';
import { UsageError } from '../base/errors.ts';
import { normalizeCron } from '../calendar/cron.ts';
import { spelledDay } from '../calendar/day.ts';
import { parseDeadline } from '../calendar/deadline.ts';
import { assertTimezone } from '../calendar/time.ts';
import { CHECK, ROWS } from './checks/schema.ts';
import { ALERT_EVENTS, WEBHOOK_FORMATS } from './definition.ts';
import { LATEST_EDITION } from './edition.ts';
import { checkName } from './names.ts';
import { isKnownEncoding } from './source/decode.ts';
import type { Fields } from './yaml/fields.ts';
import {
  byName,
  filledText,
  flag,
  nested,
  noneOr,
  oneOf,
  oneOrMore,
  parsedBy,
  section,
  text,
  textMap,
  wholeNumber,
} from './yaml/scalars.ts';
import { isNothing } from './yaml/value.ts';

export const MAX_DAYS_BACK = 3660;

const slots = wholeNumber(1, 1000);
const duration = parsedBy(parseDuration);
const positiveDuration = duration.refine((ms) => ms > 0, { error: 'must be longer than zero' });
const schedule = noneOr(normalizeCron);

const timezone = parsedBy((zone) => {
  assertTimezone(zone);
  return zone;
});

const day = parsedBy((typed) => {
  const spelled = spelledDay(typed);
  if (spelled === undefined) throw new UsageError(`\`${typed}\` is not a fixed date. Write one such as 2026-01-31.`);
  return spelled;
});

const MAX_HOURS_BACK = 24 * 366;

function windowOf(unit: string, furthest: number, example: string) {
  const offset = wholeNumber(-furthest, 0);
  const error = `must be a whole number from -${furthest} to 0, such as -1, or a window such as ${example}`;
  return z
    .union([offset.transform((only) => [only, only] as const), z.tuple([offset, offset])], { error })
    .refine(([from, to]) => !(from > to), { error: `must give the earlier ${unit} first, as in ${example}` });
}

const tables = oneOrMore({ anyOf: [{ type: 'string' }, section('table')] });

const pathsRemedy = 'must be a path or a list of paths. Put a path in quotes if it starts with [ or {';

export const PROJECT = {
  title: 'tminus.yaml',
  keys: {
    name: parsedBy(checkName).describe("The project's name. With `demo`, the node `sync` is also `demo.sync`."),
    edition: wholeNumber(1, LATEST_EDITION).describe(
      '2 switches on the stricter checks of later releases. Default: 1.',
    ),
    timezone: timezone.describe("An IANA zone, for schedules and Spark's session. Default: UTC."),
    slots: slots.describe('How many attempts run at once. Default: 4.'),
    retention: positiveDuration.describe('How long logs are kept. Default: 90d.'),
    dev_per_user: flag.describe('Gives each OS user development databases of their own. Default: false.'),
    params: textMap.describe('Parameters for all nodes. Workflows and nodes override them.'),
    engines: byName('engine').describe('Ways to run Spark, by name. Nodes use `default` unless they choose.'),
    alerts: oneOrMore(section('alert')).describe('Where to announce trouble: webhooks and commands.'),
  },
  required: ['name'],
};

export const ENGINE = {
  title: 'an engine',
  keys: {
    mode: oneOf(['cli', 'warm', 'remote', 'auto']).describe(
      'cli (the default): a process for each node. warm: one kept server. remote: a server at `url`. auto: warm if it can.',
    ),
    url: filledText.describe('The Spark Connect server of a remote engine: sc://host:15002.'),
    home: filledText.describe("Spark's folder. Default: SPARK_HOME, then PATH, then one that tminus installs."),
    master: filledText.describe("Spark's --master, such as yarn."),
    args: z
      .preprocess(
        (data) => (isNothing(data) ? [] : data),
        z.array(text, { error: 'must be a list with one word to an item, such as [--queue, etl]' }),
      )
      .meta({ type: ['array', 'null'], description: 'More arguments for Spark, one word to an item.' }),
    conf: textMap.describe('Spark settings.'),
    slots: slots.describe('How many attempts run on this engine at once.'),
    streaming: oneOf(['native']).describe(
      "native: this spark-sql runs stream scripts as they are written, as EMR's does.",
    ),
  },
};

export const ALERT_EVENT = oneOf(ALERT_EVENTS);

export const ALERT = {
  title: 'an alert',
  keys: {
    on: oneOrMore({ enum: ALERT_EVENTS }).describe('The events to send. Default: all but recovered.'),
    webhook: filledText.describe('The URL to post to, best as ${env:NAME}.'),
    format: oneOf(WEBHOOK_FORMATS).describe("The shape of the webhook's body. Default: json."),
    secret: filledText.describe('The signing key of a DingTalk or Feishu bot, best as ${env:NAME}.'),
    command: filledText.describe(
      "In place of a webhook: runs in the project's folder, with the event as JSON on stdin.",
    ),
  },
};

export const WORKFLOW = {
  title: 'a workflow',
  keys: {
    schedule: schedule.describe('A cron of 5 fields, or 6 with seconds first. Default: none, to run only when asked.'),
    timezone: timezone.describe("The IANA zone of the cron. Default: the project's."),
    start: day.describe('The first bizdate that the schedule creates.'),
    end: day.describe('The last bizdate that the schedule creates.'),
    catchup: oneOf(['all', 'latest', 'none']).describe('Which slots missed during downtime still run. Default: all.'),
    params: textMap.describe("Parameters for this workflow's nodes, such as `day: ${yyyy-mm-dd}`."),
    defaults: nested.meta(section('node')).describe('Node keys for all nodes of this workflow.'),
    nodes: byName('node').describe('The nodes, by names that are unique in the project.'),
  },
};

export const NODE = {
  title: 'a node',
  keys: {
    type: oneOf(['sql', 'shell', 'virtual', 'stream']).describe(
      'Default: sql, or shell if that key is set. A virtual node has no code. A stream runs until it is stopped.',
    ),
    sql: filledText.describe("The file to run. Default: the node's name with .sql or .hql."),
    shell: filledText.describe("A command, run in the workflow's folder with the parameters in its environment."),
    reads: tables.describe('For a shell node: the tables that it reads, each a name or `{ table, partition }`.'),
    writes: tables.describe('For a shell node: the tables that it writes, in the same form.'),
    feed: filledText.describe('For a stream: a command that makes sample input, run beside it only when asked.'),
    encoding: filledText
      .refine(isKnownEncoding, { error: 'must be an encoding such as gbk or shift_jis' })
      .describe('For a SQL file that is not Unicode: gbk, shift_jis or another WHATWG label.'),
    description: text.trim().describe('What the node does.'),
    owner: text.trim().describe('Who looks after it.'),
    depends: oneOrMore({ anyOf: [{ type: ['string', 'number'] }, section('dependency')] }).describe(
      'Nodes to wait for, each a name or `{ node: NAME, days: -1 }`.',
    ),
    infer: flag.describe('Also waits for the nodes that write the tables it reads. Default: true.'),
    depends_on_past: flag.describe('Waits for its own previous slot. Default: false.'),
    schedule: schedule.describe("Its own cron, or none. Default: the workflow's."),
    params: textMap.describe("Its own parameters, over the workflow's."),
    engine: filledText.describe('An engine of tminus.yaml. Default: default.'),
    conf: textMap.describe("Spark settings, over the engine's."),
    retries: wholeNumber(0, 1000).describe('Further attempts after a failure. Default: 0.'),
    retry_delay: duration.describe('The wait before a retry, such as 5m. Default: 10s.'),
    timeout: positiveDuration.describe('Ends an attempt that runs longer, or a longer wait for input, such as 2h.'),
    wait_for: z
      .preprocess(
        (data) => (isNothing(data) ? [] : data),
        z.union([filledText, z.array(filledText)], { error: pathsRemedy }),
      )
      .transform((paths) => [paths].flat())
      .meta({ anyOf: [{ type: 'array', items: { type: 'string' } }, { type: ['string', 'null'] }] })
      .describe('A path or glob that must exist before it starts, or a list of them. Local unless it has a scheme.'),
    deadline: noneOr(parseDeadline).describe(
      'When it must have succeeded: a time on the day of the slot, such as "06:00", or a duration after it, such as 45m.',
    ),
    auto_repair: flag.describe('Has the scheduler rerun an instance once its upstream has run again. Default: false.'),
    rerun: oneOf(['always', 'on_failure', 'never']).describe('When it is safe to run again. Default: always.'),
    priority: wholeNumber(-1_000_000, 1_000_000).describe('Higher goes first. Default: 0.'),
    checks: oneOrMore(section('check')).describe('Tests of the data that it wrote, such as `{ rows: { min: 1 } }`.'),
  },
};

export const DEPENDENCY = {
  title: 'a dependency',
  required: ['node'],
  keys: {
    node: filledText.describe('A node of any workflow.'),
    days: windowOf('day', MAX_DAYS_BACK, '[-6, 0]').describe(
      'Which bizdates: -1 is the day before, and [-6, 0] a week.',
    ),
    hours: windowOf('hour', MAX_HOURS_BACK, '[-24, -1]').describe(
      "Which slots, by hours from this node's own: [-24, -1] is the 24 hours before.",
    ),
  },
};

export const TABLE = {
  title: 'a table',
  required: ['table'],
  keys: {
    table: filledText.describe('Its name, such as dw.orders.'),
    partition: textMap.describe('Which partition, such as `{ dt: "${ds}" }`.'),
  },
};

/** The maps inside a file, by the names that `section` and `byName` take. */
export const SECTIONS = {
  alert: ALERT,
  engine: ENGINE,
  node: NODE,
  dependency: DEPENDENCY,
  table: TABLE,
  check: CHECK,
  rows: ROWS,
};

export type NodeFields = Fields<typeof NODE>;
export type WorkflowFields = Fields<typeof WORKFLOW>;
