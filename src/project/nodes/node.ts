import type { NodeDefinition } from '../definition.ts';
import type { ProjectScope } from '../settings/settings.ts';
import { readShellCode } from '../shell/code.ts';
import type { ProjectFiles } from '../source/files.ts';
import { reportError, type Source } from '../source/source.ts';
import { readStreamCode } from '../streams/code.ts';
import { readDeadline } from './deadline.ts';
import { type NodeDraft, typeOf } from './draft.ts';
import { readSqlCode } from './sql-code.ts';
import { readWaitFor } from './wait-for.ts';

const DEFAULT_RETRY_DELAY_MS = 10_000;

/** Keys that make sense for one type of node only. In `defaults` they pass over the other types. */
const KEYS_BY_TYPE = {
  sql: ['sql', 'encoding', 'engine', 'conf', 'checks'],
  shell: ['shell', 'reads', 'writes'],
  stream: ['feed'],
} as const;

/** A shell node that says what it writes can have that checked. */
const CHECK_KEYS: readonly string[] = ['checks', 'engine', 'conf'];

/** All of a node but its dependencies, which need the whole project. Undefined once a reason has been reported. */
export function defineNode(
  files: ProjectFiles,
  project: ProjectScope,
  draft: NodeDraft,
): { node: NodeDefinition; source?: Source } | undefined {
  const fields = { ...draft.workflow.defaults, ...draft.own };
  draft.bindings.check();
  checkReruns(draft);
  const waitFor = readWaitFor(draft);
  const deadline = readDeadline(draft);
  const { code, source } = readCode(files, project, draft) ?? {};
  if (!code) return undefined;
  const node: NodeDefinition = {
    name: draft.name,
    workflow: draft.workflow.name,
    description: fields.description?.value,
    owner: fields.owner?.value,
    schedule: draft.schedule,
    depends: [],
    dependsOnPast: fields.depends_on_past?.value ?? false,
    ...(fields.infer?.value === false && { infer: false }),
    params: draft.bindings.expressions,
    retries: fields.retries?.value ?? 0,
    retryDelayMs: fields.retry_delay?.value ?? DEFAULT_RETRY_DELAY_MS,
    timeoutMs: fields.timeout?.value,
    ...(waitFor && { waitFor }),
    ...(deadline && { deadline }),
    ...(fields.auto_repair?.value && { autoRepair: true }),
    rerun: fields.rerun?.value ?? 'always',
    priority: fields.priority?.value ?? 0,
    ...code,
  };
  return { node, source };
}

function readCode(files: ProjectFiles, project: ProjectScope, draft: NodeDraft) {
  const type = typeOf(draft);
  if (!type) return undefined;
  if (type === 'stream') return readStreamCode(files, project, draft);
  checkKeysSuit(type, draft);
  if (type === 'sql') return readSqlCode(files, project, draft);
  return {
    code: type === 'shell' ? readShellCode(files, project, draft) : { type, fingerprint: 'virtual' },
    source: undefined,
  };
}

function checkKeysSuit(type: NodeDefinition['type'], { own, workflow }: NodeDraft): void {
  const mayBeChecked = type === 'shell' && (own.writes ?? workflow.defaults.writes);
  for (const [suited, keys] of Object.entries(KEYS_BY_TYPE).filter(([other]) => other !== type)) {
    for (const key of keys) {
      const field = own[key];
      if (!field || (mayBeChecked && CHECK_KEYS.includes(key))) continue;
      const remedy =
        type === 'shell' && key === 'checks' ? 'Remove it, or name its table under `writes`.' : 'Remove it.';
      reportError(field.yaml.key, `\`${key}\` is for ${suited} nodes, and this is a ${type} node. ${remedy}`);
    }
  }
}

function checkReruns({ own, workflow }: NodeDraft): void {
  const { retries, rerun, auto_repair: autoRepair } = { ...workflow.defaults, ...own };
  if (own.auto_repair && autoRepair?.value && (rerun?.value ?? 'always') !== 'always')
    reportError(
      autoRepair.yaml,
      `\`auto_repair\` reruns what has succeeded, which \`rerun: ${rerun?.value}\` forbids. Remove one of them.`,
    );
  if (rerun?.value !== 'never' || !retries?.value) return;
  const place = (own.retries ?? own.rerun ?? retries).yaml;
  reportError(place, 'A retry is a second run, which `rerun: never` forbids. Set `retries: 0` or `rerun: on_failure`.');
}
