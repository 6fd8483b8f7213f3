import { openingOf } from '../syntax/lexer.ts';
import { QUERY_STARTS } from '../syntax/parser.ts';
import type { CreateStream, Query } from '../syntax/tree.ts';
import { keysFromGroups, keysFromOption } from './keys.ts';
import { readOptions } from './options.ts';
import type { Passage } from './passage.ts';
import type { StreamPlan } from './plan.ts';
import { readQuery } from './query.ts';
import { readStreamOptions } from './stream-options.ts';
import type { Rows, Translation } from './translation.ts';

type Stream = Omit<StreamPlan, 'databases' | 'tables' | 'steps'>;

export const STREAM_FORM =
  'Write a stream as `CREATE STREAM name OPTIONS(…) INSERT INTO sink SELECT …`. The options may be left out.';

/** Undefined once a reason has been reported. */
export function readStream(
  { name, options, insert }: CreateStream,
  passage: Passage,
  script: Translation,
): Stream | undefined {
  const { keys: keysOption, outputMode, ...timing } = readStreamOptions(readOptions(options, passage), passage);
  const { table: target, partition, columns = null, query } = insert;
  const table = target && script.session.tableNamed(target);
  if (partition && !insert.overwrites)
    return passage.fault(
      partition,
      "A stream fills partitions from its rows. Select the partition's value as a column.",
    );
  if (!table || insert.overwrites || insert.isByName || insert.replaceWhere || insert.hasOptions)
    return passage.fault(insert, STREAM_FORM);
  if (!QUERY_STARTS.has(openingOf(passage.written(query).replace(/^[(\s]+/, ''), 1)))
    return passage.fault(query, STREAM_FORM);

  const rows = readQuery(query, passage, script);
  if (!rows.isStreaming) {
    const remedy = 'Put `CREATE SCAN view ON table USING STREAM` above, and select from that view.';
    return passage.fault(query, `This query reads no stream. ${remedy}`);
  }
  if (script.steps.some((step) => step.kind === 'scan' && step.isStreaming && step.table === table))
    passage.fault(target, `The stream would read its own rows from ${table} without end. Write to another table.`);
  if (!outputMode) return undefined;
  checkMode(outputMode, rows, query, passage, script);

  const declared = script.declared(table);
  // A topic keeps every update, so rows there overwrite nothing.
  const mustBeWhole = outputMode === 'update' && declared?.format !== 'kafka';
  const keys = keysOption
    ? keysFromOption(keysOption, declared, passage)
    : outputMode === 'append'
      ? null
      : keysFromGroups(rows, mustBeWhole ? script.faults : []);
  const sink = { table, line: passage.lineOf(target), columns, keys };
  return { name: name.parts.join('.'), query: passage.rewritten(query), sink, outputMode, ...timing };
}

function checkMode(mode: Stream['outputMode'], rows: Rows, query: Query, passage: Passage, script: Translation): void {
  if (mode === 'append' && rows.aggregatedAt && !rows.hasWatermark) {
    const remedy = "Set outputMode='update', or group by a window and add `WHERE delay(column) < '2 minutes'`.";
    const message = `In append mode an aggregate is written once it is final, and with no watermark it never is. ${remedy}`;
    script.faults.push({ ...rows.aggregatedAt, message });
  }
  if (mode === 'complete' && !rows.aggregatedAt)
    passage.fault(query, "Complete mode is for an aggregate, and this query has none. Set outputMode='append'.");
}
