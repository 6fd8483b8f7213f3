import { READY_SUFFIX, STAGE_PREFIX } from '../../sql/rewrite/stage.ts';
import type { Step } from './steps.ts';

/** Spark turned the statement down as it parsed or analysed it, and so wrote nothing. */
const REFUSED =
  /\[(PARSE_|UNRESOLVED_|AMBIGUOUS_|DATATYPE_MISMATCH|INSERT_COLUMN_ARITY|\w+_NOT_FOUND\])|SQLSTATE: 42[6-8]/;
const READS_ITS_TARGET = /\[UNSUPPORTED_OVERWRITE\.|Cannot overwrite a path that is also being read from/;
const READY_STAGE = new RegExp(`\\S*${STAGE_PREFIX}\\w+${READY_SUFFIX}$`);
const FILLS_STAGE = new RegExp(`OVERWRITE\\s+(?:TABLE\\s+)?\\S*${STAGE_PREFIX}`, 'i');

/** What a failed statement's log should add to Spark's own report. */
export function afterwordTo(step: Pick<Step, 'overwrites' | 'text'> | undefined, cause: string): string | undefined {
  const ready = step && READY_STAGE.exec(step.text)?.[0];
  if (ready && (step.overwrites || /already exists|ALREADY_EXISTS/.test(cause))) {
    const fact = `A run built this table from its own rows, and did not finish. Its result is in ${ready}, and the table itself may be empty`;
    return `${fact}. With \`tminus query\`, overwrite the table or its partition from ${ready}, and drop that. Then mark that run successful`;
  }
  if (!step?.overwrites || REFUSED.test(cause) || FILLS_STAGE.test(step.text)) return undefined;
  return READS_ITS_TARGET.test(cause)
    ? 'Nothing was written. Spark cannot overwrite a table that the statement reads. In a node, tminus stages the rows for you if it can see that read; otherwise, write them to a second table first'
    : 'An INSERT OVERWRITE did not finish: its partition or table may now be empty, until this node succeeds';
}
