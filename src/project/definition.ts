// A project with every default filled in. Versions store it as JSON, so a field's meaning never changes,
// and a new field is optional or comes with a migration.
import type { DeadlineRule } from '../calendar/deadline.ts';
import type { CheckDefinition } from '../checks/check.ts';
import type { GraphNode } from '../graph/node.ts';

export interface ProjectDefinition {
  name: string;
  /** Absent for edition 1. */
  edition?: number;
  timezone: string;
  slots: number;
  retentionMs: number;
  /** Each OS user has development databases of their own. */
  devPerUser?: true;
  params: Record<string, string>;
  /** Always holds `default`. */
  engines: Record<string, EngineDefinition>;
  alerts?: AlertChannel[];
  /** By workflow, then in the order of its file. */
  nodes: NodeDefinition[];
}

/** Text here may hold `${project_dir}` and, except in `args` and `master`, `${env:NAME}`. */
export interface EngineDefinition {
  /** `auto` is `warm` on Spark 4.0 or later, and otherwise `cli`. */
  mode: 'cli' | 'warm' | 'remote' | 'auto';
  /** Of a remote engine: `sc://host:port/;name=value`. */
  url?: string;
  /** Absolute, or relative to the project. */
  home?: string;
  master?: string;
  args: string[];
  conf: Record<string, string>;
  slots?: number;
  /** Its spark-sql knows the streaming dialect, and gets a stream's script as it is written. */
  streaming?: 'native';
}

export const ALERT_EVENTS = ['failed', 'check_failed', 'late', 'at_risk', 'stream_down', 'recovered'] as const;
export type AlertEvent = (typeof ALERT_EVENTS)[number];

export const WEBHOOK_FORMATS = ['json', 'slack', 'dingtalk', 'feishu', 'wecom'] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

export type AlertChannel = WebhookChannel | { on: AlertEvent[]; command: string };

/** `webhook` and `secret` are each one `${env:NAME}`, or a stand-in for text that is kept out of the database. */
export interface WebhookChannel {
  on: AlertEvent[];
  webhook: string;
  format: WebhookFormat;
  secret?: string;
}

export type NodeDefinition = BatchNode | StreamNode;
export type BatchNode = SqlNode | ShellNode | VirtualNode;

interface CommonNode extends GraphNode {
  description?: string;
  owner?: string;
  /** False where the tables that it reads add nothing to `depends`. */
  infer?: false;
  /** The project's, the workflow's and the node's own, merged and not yet evaluated. */
  params: Record<string, string>;
  retries: number;
  retryDelayMs: number;
  timeoutMs?: number;
  waitFor?: WaitFor;
  deadline?: DeadlineRule;
  autoRepair?: true;
  rerun: 'always' | 'on_failure' | 'never';
  priority: number;
  /** Changes just when the node's output could: its code, comments and white space aside, or a parameter it uses. */
  fingerprint: string;
}

export interface WaitFor {
  /** As typed. All must exist. */
  paths: string[];
  /** Where a relative path starts: the workflow's folder, relative to the project. */
  folder: string;
}

export interface SqlNode extends CommonNode {
  type: 'sql';
  /** Relative to the project. */
  file: string;
  /** Decoded, with no BOM and with LF line ends. */
  sql: string;
  engine: string;
  conf: Record<string, string>;
  /** No part of `fingerprint`: they judge the data, and do not make it. */
  checks?: CheckDefinition[];
}

/** It runs until it is stopped, so it has no schedule, dependencies or instances. */
export interface StreamNode extends CommonNode, Pick<SqlNode, 'file' | 'sql' | 'engine' | 'conf'> {
  type: 'stream';
  /** Makes sample input. `{ ...node, ...node.feed, type: 'shell' }` is a shell node that runs it. */
  feed?: Pick<ShellNode, 'folder' | 'command' | 'scriptWords' | 'scripts'>;
}

export interface ShellNode extends CommonNode {
  type: 'shell';
  /** The workflow's folder, relative to the project. */
  folder: string;
  /** As typed. */
  command: string;
  /** The words of `command` that name one of `scripts`, so that a run can point them at the deployed copy. */
  scriptWords: { start: number; end: number; path: string }[];
  scripts: Script[];
  reads?: NamedTable[];
  writes?: NamedTable[];
  /** Only with `writes`. They run on `engine` once the command has succeeded. */
  checks?: CheckDefinition[];
  engine?: string;
  conf?: Record<string, string>;
}

/** A table that a shell node says it uses. Both fields may hold parameters. */
export interface NamedTable {
  table: string;
  partition?: Record<string, string>;
}

export interface Script {
  /** Relative to the project, and inside it. */
  path: string;
  base64: string;
}

interface VirtualNode extends CommonNode {
  type: 'virtual';
}
