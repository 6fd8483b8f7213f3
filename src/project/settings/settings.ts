import { DAY } from '../../base/duration.ts';
import type { EngineDefinition, ProjectDefinition } from '../definition.ts';
import { Bindings } from '../nodes/bindings.ts';
import { PROJECT } from '../schema.ts';
import type { ProjectFiles } from '../source/files.ts';
import { reportError } from '../source/source.ts';
import { isBroken, readFields } from '../yaml/fields.ts';
import { readYaml } from '../yaml/read.ts';
import { type Literals, readAlerts } from './alerts.ts';
import { readEngines } from './engines.ts';

const DEFAULT_SLOTS = 4;
const DEFAULT_RETENTION_MS = 90 * DAY;

export type Settings = Omit<ProjectDefinition, 'nodes'>;

/** tminus.yaml as far as it could be read. What is undefined here has been reported. */
export interface ProjectScope {
  settings: Settings;
  name: string | undefined;
  engines: Record<string, EngineDefinition> | undefined;
  bindings: Bindings;
  literals: Literals;
}

export function readSettings(files: ProjectFiles): ProjectScope {
  const yaml = readYaml(files, '', 'tminus', 'This file is missing. Run `tminus init` to make a project.');
  const fields = yaml && readFields(yaml, PROJECT);
  if (yaml && fields && !fields.name) reportError(yaml, 'The project needs a name. Add a line such as `name: demo`.');
  const bindings = fields ? Bindings.NONE.with(fields.params) : Bindings.UNKNOWN;
  const engines = fields && !isBroken(fields.engines) ? readEngines(fields.engines?.yaml, bindings) : undefined;
  const name = fields?.name?.value;
  const { channels, literals } = readAlerts(fields?.alerts?.yaml);
  const settings = {
    name: name ?? '',
    ...((fields?.edition?.value ?? 1) > 1 && { edition: fields?.edition?.value }),
    timezone: fields?.timezone?.value ?? 'UTC',
    slots: fields?.slots?.value ?? DEFAULT_SLOTS,
    retentionMs: fields?.retention?.value ?? DEFAULT_RETENTION_MS,
    ...(fields?.dev_per_user?.value && { devPerUser: true as const }),
    params: bindings.expressions,
    engines: engines ?? {},
    ...(channels.length > 0 && { alerts: channels }),
  };
  return { settings, name, engines, bindings, literals };
}
