import { expect, test } from 'vitest';
import { CauseFinder } from '../../../src/engines/spark/cause.ts';

const logged = (message, ...trace) => [`26/03/10 02:00:01 ERROR ${message}`, ...trace];
const RAISED = '[USER_RAISED_EXCEPTION] bad row SQLSTATE: P0001';
const WRAPPED = '[TASK_WRITE_FAILED] Task failed while writing rows to file:/t.';

/** Each is printed in one piece. The cancelled task's pieces can come anywhere after the first failure. */
const FAILURES = {
  'a raised error': [
    logged('Executor: Exception in task 1.0', `org.apache.spark.SparkRuntimeException: ${RAISED}`, '\tat A.b'),
    logged('FileFormatWriter: Aborting job 71.', `org.apache.spark.SparkRuntimeException: ${RAISED}`, '\tat A.b'),
    [RAISED],
  ],
  'a wrapped one': [
    logged('Executor: Exception in task 1.0', `org.apache.spark.SparkException: ${WRAPPED}`).concat(
      'Caused by: java.lang.RuntimeException: bad row',
    ),
    [WRAPPED],
    [`org.apache.spark.SparkException: ${WRAPPED}`],
    ['Caused by: java.lang.RuntimeException: bad row'],
  ],
};
const CANCELLED = [
  logged('Utils: Aborting task', 'java.io.InterruptedIOException', 'Caused by: java.lang.InterruptedException'),
  logged('Executor: Exception in task 0.0', `org.apache.spark.SparkException: ${WRAPPED}`).concat(
    'Caused by: java.io.FileNotFoundException: _temporary/0',
  ),
  logged('FileFormatWriter: Task attempt 0 aborted.'),
];

function causeIn(pieces) {
  const finder = new CauseFinder();
  for (const line of pieces.flat()) finder.read(line);
  return finder.cause;
}

test.each(Object.entries(FAILURES))("the cause is %s, wherever a cancelled task's errors fall", (_, pieces) => {
  for (const noise of CANCELLED) {
    for (let at = 1; at <= pieces.length; at++) expect(causeIn(pieces.toSpliced(at, 0, noise))).toMatch(/bad row$/);
  }
});

test('a cause that ends in a colon takes in what follows it', () => {
  const finder = new CauseFinder();
  const head =
    '[INSERT_COLUMN_ARITY_MISMATCH.TOO_MANY_DATA_COLUMNS] Cannot write to `t`, the reason is too many data columns:';
  for (const line of [head, 'Table columns: `a`.', 'Data columns: `a`, `b`. SQLSTATE: 21S01', "'InsertInto"])
    finder.read(line);
  expect(finder.cause).toBe(`${head} Table columns: \`a\`. Data columns: \`a\`, \`b\`.`);
});
