import { createHash } from 'node:crypto';
import type { NodeDefinition, ProjectDefinition } from '../project/definition.ts';
import type { Connection } from './connection.ts';
import { type NodeOutline, nodesAndStreams, type Outline } from './outline.ts';

export interface VersionNote {
  createdAt: number;
  author: string;
  message: string;
  summary: string;
  /** The version that the summary compares it with. Null if there was none to compare with. */
  comparedWith: number | null;
  /** Each as `file: message`. */
  acceptedWarnings: string[];
}

export interface Version extends VersionNote {
  id: number;
}

/** One time that a version was made live. */
export interface DeploymentRecord {
  versionId: number;
  action: 'deploy' | 'rollback';
  user: string;
  at: number;
  command: string;
}

/** Versions of the project, which never change once written. */
export class Versions {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  add(outline: Outline, nodes: readonly NodeDefinition[], note: VersionNote): number {
    for (const node of nodes) {
      this.#db.run('INSERT OR IGNORE INTO definitions VALUES (?, ?)', digestOf(node), JSON.stringify(node));
    }
    return this.#db.run(
      `INSERT INTO versions (created_at, author, message, summary, compared_with, accepted_warnings, digest, outline)
       VALUES (:createdAt, :author, :message, :summary, :comparedWith, :acceptedWarnings, :digest, :outline)`,
      {
        ...note,
        acceptedWarnings: JSON.stringify(note.acceptedWarnings),
        digest: contentDigest(outline),
        outline: JSON.stringify(outline),
      },
    );
  }

  /** Newest first. */
  all(): Version[] {
    const rows = this.#db.all<Omit<Version, 'acceptedWarnings'> & { accepted: string }>(
      `SELECT id, created_at AS createdAt, author, message, summary, compared_with AS comparedWith,
         accepted_warnings AS accepted
       FROM versions ORDER BY id DESC`,
    );
    return rows.map(({ accepted, ...version }) => ({ ...version, acceptedWarnings: JSON.parse(accepted) }));
  }

  /** Ids count from 1 with no gap. */
  lastId(): number | undefined {
    return this.#db.value('SELECT max(id) FROM versions');
  }

  /** The newest version that holds just this. */
  equalTo(outline: Outline): number | undefined {
    return this.#db.value('SELECT max(id) FROM versions WHERE digest = ?', contentDigest(outline));
  }

  /** Oldest first. */
  deployments(): DeploymentRecord[] {
    return this.#db.all(
      `SELECT version_id AS versionId, action, user, at, command
       FROM deployments JOIN operations ON id = operation_id ORDER BY id`,
    );
  }

  deploy(versionId: number, operationId: number): void {
    this.#db.run('INSERT INTO deployments (operation_id, version_id) VALUES (?, ?)', operationId, versionId);
  }

  liveId(): number | undefined {
    return this.#db.value('SELECT version_id FROM deployments ORDER BY operation_id DESC LIMIT 1');
  }

  /** When the live version was last taken from the working files. A rollback does not look at them. */
  takenAt(): number {
    const sql = `SELECT iif(action = 'deploy', at, created_at) FROM deployments
                 JOIN operations ON operations.id = operation_id JOIN versions ON versions.id = version_id
                 ORDER BY operation_id DESC LIMIT 1`;
    return this.#db.value<number>(sql) ?? 0;
  }

  outline(versionId: number): Outline {
    return this.#json('SELECT outline FROM versions WHERE id = ?', versionId);
  }

  definition(node: NodeOutline): NodeDefinition {
    return this.#json('SELECT node FROM definitions WHERE digest = ?', node.digest);
  }

  /** A version with all its code. */
  project(versionId: number): ProjectDefinition {
    const outline = this.outline(versionId);
    return { ...settingsOf(outline), nodes: nodesAndStreams(outline).map((node) => this.definition(node)) };
  }

  #json<Value>(sql: string, key: unknown): Value {
    const json = this.#db.value<string>(sql, key);
    if (json === undefined) throw new Error(`The database holds no version or definition ${key}.`);
    return JSON.parse(json);
  }
}

export function digestOf(node: NodeDefinition): string {
  return hash(JSON.stringify(node));
}

/** The order of keys in tminus.yaml means nothing. */
export function settingsDigest(outline: Outline): string {
  const sortKeys = (_: string, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return hash(JSON.stringify(settingsOf(outline), sortKeys));
}

function settingsOf({ nodes, streams, views, selfOverwritable, secretNames, ...settings }: Outline) {
  return settings;
}

function contentDigest(outline: Outline): string {
  const digests = nodesAndStreams(outline).map(({ digest }) => digest);
  return hash([settingsDigest(outline), ...digests.sort()].join());
}

function hash(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}
