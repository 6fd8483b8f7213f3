import type { TableRead } from '../../sql/analysis/use.ts';
import type { Analysis, SqlAnalysis } from '../analysis/analysis.ts';
import type { Catalog } from '../dependencies/catalog.ts';
import { reportNote } from '../source/source.ts';
import { warnOfClock } from './clock.ts';
import { warnOfDateExpressions, warnOfTemplates } from './date-expression.ts';
import { datePartitionsOf } from './date-partitions.ts';
import { keyedTablesOf, warnOfInsertInto } from './insert-into.ts';
import { warnOfUnfilteredPartitions } from './unfiltered-partition.ts';

/** SQL that Spark accepts, but that gives wrong data on a second date, a rerun or a backfill. */
export function warnOfSql(analyses: readonly Analysis[], catalog: Catalog): { unfiltered: Set<TableRead> } {
  const unfiltered = new Set<TableRead>();
  const partitions = datePartitionsOf(analyses);
  const keyed = keyedTablesOf(analyses);
  for (const analysis of analyses.filter((each): each is SqlAnalysis => each.node.type === 'sql')) {
    if (analysis.hidesTables === undefined) noteUnreadParts(analysis);
    if (!analysis.hidesClauses) {
      for (const read of warnOfUnfilteredPartitions(analysis, partitions, catalog)) unfiltered.add(read);
      warnOfInsertInto(analysis, keyed);
    }
    warnOfClock(analysis, partitions);
    warnOfDateExpressions(analysis);
    warnOfTemplates(analysis);
  }
  return { unfiltered };
}

function noteUnreadParts({ uses, placeOf }: Analysis): void {
  const message =
    'tminus cannot read this SQL, so it may miss a table or a filter here. If Spark accepts it, declare what it reads in `depends`.';
  for (const { statement, offset } of uses.unread) reportNote(placeOf(statement, offset), message, 'unread-sql');
}
