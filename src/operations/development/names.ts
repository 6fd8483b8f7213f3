import { createHash } from 'node:crypto';
import { UsageError } from '../../base/errors.ts';
import { templateTables } from '../../project/analysis/node-tables.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import type { Settings } from '../../project/settings/settings.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import type { DevTable } from '../../store/dev-tables.ts';
import { osUser } from '../workspace.ts';

/** The development database of `default`. The names of all the others start with it. */
export function familyOf({ name, devPerUser }: Pick<Settings, 'name' | 'devPerUser'>): string {
  return [name, 'dev', ...(devPerUser ? [osUser()] : [])].map(plainWord).join('_');
}

/**
 * Tables that point at outside data have databases of their own, and no rows are ever written there. So whatever
 * tminus remembers, and whoever else uses the metastore, a table that gets rows is one that owns its files.
 */
export function copyName(family: string, table: TableName, kind: DevTable['kind']): TableName {
  const [name, database] = table.split('.').reverse();
  return `${devDatabase(kind === 'input' ? `${family}_input` : family, database)}.${name}`;
}

export function devDatabase(family: string, database = 'default'): string {
  return database === 'default' ? family : `${family}__${database}`;
}

export function isInFamily(family: string, table: TableName): boolean {
  return new RegExp(`^${family}(_input)?(__[^.]+)?\\.`).test(table);
}

/** A run drops and overwrites whatever is in its databases, so production must have nothing there. */
export function assertOwnFamily(family: string, nodes: readonly NodeDefinition[]): void {
  for (const node of nodes) {
    if (node.type !== 'sql') continue;
    const { reads, writes } = templateTables(node);
    const clash = [...writes, ...reads].find(({ table }) => isInFamily(family, table));
    if (!clash) continue;
    throw new UsageError(
      `${node.file} uses ${clash.table}, in a database that development runs overwrite. ` +
        "Use the table's production name, or set `dev_per_user: true` in tminus.yaml.",
    );
  }
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** A metastore takes only ASCII letters, digits and `_`. */
function plainWord(word: string): string {
  const plain = word.toLowerCase().replace(/[-. ]/g, '_');
  return /^\w+$/.test(plain) ? plain : `p${digestOf(word).slice(0, 8)}`;
}
