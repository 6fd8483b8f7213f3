import type { Analysis } from '../analysis/analysis.ts';
import { reportWarning } from '../source/source.ts';
import type { DatePartitions } from './date-partitions.ts';

export function warnOfClock({ uses, placeOf }: Analysis, partitions: DatePartitions): void {
  for (const { statement, offset, name, column } of uses.clockReads) {
    const fillsDate = uses.writes.some(
      (write) =>
        write.statement === statement &&
        partitions.get(write.table)?.some((each) => each === column && !write.partition?.[each]),
    );
    if (column !== undefined && !fillsDate) continue;
    const fault = `\`${name}\` reads the clock, so a backfill or a late rerun computes the wrong day.`;
    reportWarning(placeOf(statement, offset), `${fault} Use the bizdate, as in \`DATE '\${ds}'\`.`, 'clock');
  }
}
