import { UsageError } from '../../base/errors.ts';
import { referencedName } from '../../params/names.ts';
import { decode, isKnownEncoding } from '../../project/source/decode.ts';
import { readBytes } from '../../project/source/query-file.ts';
import { analyzeScript } from '../../sql/analysis/script.ts';
import type { TableName, TableUse } from '../../sql/analysis/use.ts';
import { findHazards } from '../../sql/faults/hazards.ts';
import { withSqlComments } from '../../sql/stream/comments.ts';
import { isStreamScript, streamTablesOf } from '../../sql/stream/stream-tables.ts';
import { parseSetCommand } from '../../sql/syntax/set-command.ts';
import { lineAt, splitStatements } from '../../sql/syntax/statements.ts';
import { REFERENCE } from '../../sql/syntax/tokenize.ts';

export interface ReadsAndWrites {
  reads: TableName[];
  writes: TableName[];
  /** Files that are used with no table. */
  reads_paths: string[];
  writes_paths: string[];
}

const LIKELY_ENCODINGS = ['gbk', 'shift_jis'];
const UNREAD = 'tminus cannot read all of this statement, so it may miss a table there.';
const REFERENCES = new RegExp(REFERENCE, 'g');

/** The tables of a script that belongs to no project. A variable that it does not SET stays as it is written. */
export function lineageOfFile(path: string, encoding?: string): { tables: ReadsAndWrites; warnings: string[] } {
  const [sql, ...others] = readings(path, encoding);
  const { tables, unreadLines } = tablesOfScript(sql);
  if (others.some((other) => JSON.stringify(tablesOfScript(other).tables) !== JSON.stringify(tables))) {
    throw new UsageError(`${path} could be GBK or Shift_JIS. Add \`--encoding gbk\` or \`--encoding shift_jis\`.`);
  }
  const hazards = findHazards(isStreamScript(sql) ? withSqlComments(sql) : sql);
  const found =
    hazards.length > 0
      ? hazards.map(({ offset, message }) => ({ line: lineAt(sql, offset), message }))
      : unreadLines.map((line) => ({ line, message: UNREAD }));
  const warnings = found.map(({ line, message }) => `${path}:${line}: warning: ${message}`);
  return { tables, warnings };
}

export function sortedNames(uses: readonly Pick<TableUse, 'table'>[]): TableName[] {
  return [...new Set(uses.map(({ table }) => table))].sort();
}

/** Each text that the bytes could stand for. They mostly differ in comments and strings alone. */
function readings(path: string, encoding: string | undefined): [string, ...string[]] {
  if (encoding !== undefined && !isKnownEncoding(encoding)) {
    throw new UsageError(`There is no encoding \`${encoding}\`. Write one such as gbk, shift_jis or utf-16le.`);
  }
  const bytes = readBytes(path);
  const named = decode(bytes, encoding);
  if (named.faultAt === undefined) return [named.text];
  const guesses = encoding ? [] : LIKELY_ENCODINGS.map((each) => decode(bytes, each));
  const [first, ...others] = guesses.filter(({ faultAt }) => faultAt === undefined).map(({ text }) => text);
  if (first !== undefined) return [first, ...others];
  const place = `${path}:${lineAt(named.text, named.faultAt)}`;
  throw new UsageError(`${place}: This is not ${named.encoding.toUpperCase()} text. Name its encoding by --encoding.`);
}

function tablesOfScript(script: string): { tables: ReadsAndWrites; unreadLines: number[] } {
  const isStream = isStreamScript(script);
  const sql = isStream ? withSqlComments(script) : script;
  const values = new Map<string, string>();
  const written = splitStatements(sql);
  const statements = written.map(({ text }) => {
    const filled = text.replace(REFERENCES, (whole, inside) => values.get(referencedName(inside)) ?? whole);
    const set = parseSetCommand(filled);
    // A value that is made of other values could double at each SET, so none may outgrow the script.
    if (set?.value !== undefined) values.set(set.name, set.value.slice(0, sql.length));
    return filled;
  });
  const { reads, writes, paths, unread } = isStream
    ? { ...streamTablesOf(statements), unread: [] }
    : analyzeScript(statements);
  const tables = {
    reads: sortedNames(reads),
    writes: sortedNames(writes),
    reads_paths: sortedNames(paths.reads),
    writes_paths: sortedNames(paths.writes),
  };
  return { tables, unreadLines: [...new Set(unread.flatMap(({ statement }) => written[statement]?.line ?? []))] };
}
