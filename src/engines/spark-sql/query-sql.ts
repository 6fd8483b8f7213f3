// spark-sql prints rows untyped and unescaped. So a query is rewritten to have Spark print each row as JSON.

import { randomBytes } from 'node:crypto';
import { isPlainQuery } from '../../sql/analysis/intent.ts';
import { stringLiteral } from '../../sql/syntax/quoting.ts';
import type { SqlWork } from '../engine.ts';

export interface RewrittenQuery {
  work: SqlWork;
  /** Letters that no data holds. They start the lines that matter, and end each timestamp. */
  mark: string;
  /** False for SHOW, DESCRIBE, DDL and the like, whose result can only be had as text. */
  isTyped: boolean;
}

export const LARGEST_LIMIT = 2 ** 31 - 1;

export function rewriteQuery(work: SqlWork, limit: number): RewrittenQuery {
  const mark = newMark();
  const last = work.statements.at(-1);
  if (!last) return { work, mark, isTyped: false };
  const isTyped = isPlainQuery(last.text);
  const texts = isTyped ? jsonQueries(last.text, mark, limit) : [`SELECT '${mark}' AS ${mark}`, last.text];
  const statements = [...work.statements.slice(0, -1), ...texts.map((text) => ({ text, line: last.line }))];
  const conf = { ...work.conf, 'spark.sql.cli.print.header': 'true' };
  return { work: { ...work, statements, conf }, mark, isTyped };
}

export function newMark(): string {
  return `tminus${randomBytes(8).toString('hex')}`;
}

/** An expression for these columns as one JSON object, with `mark` at the end of each timestamp. */
export function jsonOf(columns: string, mark: string): string {
  const time = stringLiteral(`yyyy-MM-dd HH:mm:ss.SSSSSS'${mark}'`);
  const options = `map('ignoreNullFields', 'false', 'timestampFormat', ${time}, 'timestampNTZFormat', ${time})`;
  return `to_json(struct(${columns}), ${options})`;
}

/** The query keeps its line numbers, since all that is put before it stays on its first line. */
function jsonQueries(sql: string, mark: string, limit: number): string[] {
  const json = (columns: string) => `SELECT concat('${mark}', ${jsonOf(columns, mark)}) AS json`;
  return [
    // A mistake fails here, so that Spark describes it in the user's text and not in the wrapping.
    `DESCRIBE QUERY ${sql}`,
    // One row of nulls gives the columns' names, even when there are no rows. Spark does not run the query for it.
    `${json('q.*')} FROM (SELECT 1) LEFT JOIN (SELECT * FROM (${sql}\n) LIMIT 0) q ON true`,
    `${json('*')} FROM (${sql}\n) LIMIT ${Math.min(limit + 1, LARGEST_LIMIT)}`,
  ];
}
