import { UsageError } from '../base/errors.ts';
import type { Connection } from './connection.ts';
import { initial } from './migrations/001-initial.ts';
import { unfinishedByNode } from './migrations/002-unfinished-by-node.ts';

/** A database's format is the number of these that it has had. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [initial, unfinishedByNode];

/** `T-00` in ASCII, in the header field by which SQLite lets a program mark its files. */
export const APPLICATION_ID = 0x542d3030;

/** The database is not one that this tminus may work on. */
export class FormatError extends UsageError {}

export function formatOf(db: Connection): number {
  return db.value<number>('PRAGMA user_version') ?? 0;
}

/** The format, which is 0 for a blank database. Refuses one that is newer than `latest`, or another program's. */
export function knownFormat(db: Connection, latest: number): number {
  const { format, id, objects } = db.read(() => ({
    format: formatOf(db),
    id: db.value<number>('PRAGMA application_id'),
    objects: db.value<number>('SELECT count(*) FROM sqlite_schema'),
  }));
  if (format === 0 && id === 0 && objects === 0) return 0;
  if (id !== APPLICATION_ID || format < 1) {
    throw new FormatError(
      'state/tminus.db is not a tminus database. Move it away, or restore a backup in its place; nothing was changed.',
    );
  }
  if (format <= latest) return format;
  throw new FormatError(
    `state/tminus.db has format ${format}, and this tminus reads up to ${latest}. Upgrade tminus; nothing was changed.`,
  );
}

/** For a process that has had the database open for a while. */
export function assertFormatStays(db: Connection, expected: number): void {
  const format = formatOf(db);
  if (format === expected) return;
  throw new FormatError(
    `state/tminus.db went from format ${expected} to ${format} while this tminus ran. Start it again with the release that upgraded it.`,
  );
}
