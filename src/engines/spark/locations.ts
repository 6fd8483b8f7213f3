import { existsSync } from 'node:fs';
import { WorkError } from '../../base/errors.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import { lineAt } from '../../sql/syntax/statements.ts';
import type { SqlWork } from '../engine.ts';
import type { Settings } from './configuration.ts';

const FILLS = ['append', 'overwrite', 'modify'];

/**
 * Spark creates a partition's missing folder, and whatever reads it then succeeds with no rows. So a folder on this
 * machine has to exist, unless the script fills it.
 */
export function checkLocations(work: SqlWork, settings: Settings): void {
  const defaultsToLocal = /^file:/.test(settings.get('fs.defaultFS') ?? settings.get('fs.default.name') ?? 'file:');
  const { writes, paths } = tablesOf(work.statements.map(({ text }) => text));
  const filled = writes.filter(({ kind }) => FILLS.includes(kind));
  const filledFolders = paths.writes.map(({ table: path }) => localPath(path, true));
  for (const { kind, table, location = '', statement, locationAt } of writes) {
    if (kind !== 'relocate' || locationAt === undefined || filled.some((other) => mayBeSame(other.table, table)))
      continue;
    const { text = '', line = 1 } = work.statements[statement] ?? {};
    const folder = localPath(location, defaultsToLocal);
    if (!folder || existsSync(folder) || filledFolders.includes(folder)) continue;
    throw new WorkError(
      `${work.file}:${line + lineAt(text, locationAt) - 1}: the folder ${folder} does not exist, ` +
        'and Spark would create it empty. Deliver the data or mend the path, then rerun.',
    );
  }
}

/** A name with no database may mean any, since the engine can set another default. */
function mayBeSame(left: string, right: string): boolean {
  return left === right || left.endsWith(`.${right}`) || right.endsWith(`.${left}`);
}

function localPath(value: string, defaultsToLocal: boolean): string | undefined {
  const [, scheme, path] = value.match(/^(file:(?:\/\/(?:localhost)?)?)?(\/.*?)\/*$/is) ?? [];
  return scheme || defaultsToLocal ? path : undefined;
}
