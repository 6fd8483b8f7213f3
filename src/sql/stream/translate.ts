import { hasSoundParentheses } from '../syntax/embedded.ts';
import { openingOf } from '../syntax/lexer.ts';
import { parseStatement } from '../syntax/parse.ts';
import type { Statement } from '../syntax/tree.ts';
import { readScan, SCAN_FORM } from './create-scan.ts';
import { readStream, STREAM_FORM } from './create-stream.ts';
import { readTable } from './create-table.ts';
import { Passage, type StreamFault } from './passage.ts';
import type { PlacedSql, StreamPlan } from './plan.ts';
import { readSetupStatement } from './setup.ts';
import { Translation } from './translation.ts';

const FORM = '`CREATE STREAM name INSERT INTO sink SELECT …`';

const DEEPEST = 100;

/** Takes any statements. There is a plan unless there is a fault. */
export function translateStream(statements: readonly PlacedSql[]): { plan?: StreamPlan; faults: StreamFault[] } {
  const script = new Translation();
  const { faults, databases, tables, steps } = script;
  let stream: ReturnType<typeof readStream>;
  let hasStream = false;
  for (const [index, statement] of statements.entries()) {
    const passage = new Passage(statement, index, faults);
    const isStream = /^CREATE\s+STREAM\b/i.test(statement.text);
    const isSound = /^(?:SET|ADD)\b/i.test(statement.text) || hasSoundParentheses(statement.text, DEEPEST);
    const tree = parseStatement(statement.text, { hasBareIntervals: true });
    if (hasStream) passage.fault(undefined, describeLatecomer(isStream));
    else if (!isSound) passage.fault(undefined, 'The parentheses of this statement do not match, or nest too deeply.');
    else if (tree.kind === 'create stream') stream = readStream(tree, passage, script);
    else readStatement(tree, passage, script);
    hasStream ||= isStream;
  }
  for (const [table, spot] of script.dropped) {
    const remedy = 'Create it again below, or move the DROP to a sql node.';
    faults.push({ ...spot, message: `This would drop ${table} at every start of the stream. ${remedy}` });
  }
  if (!hasStream) {
    const last = { statement: Math.max(0, statements.length - 1), offset: 0 };
    faults.push({ ...last, message: `This script starts no stream. End it with ${FORM}, or remove \`type: stream\`.` });
  }
  return { faults, plan: faults.length === 0 && stream ? { ...stream, databases, tables, steps } : undefined };
}

function readStatement(tree: Statement, passage: Passage, script: Translation): void {
  const opening = openingOf(passage.text, 3);
  if (tree.kind === 'create scan') readScan(tree, passage, script);
  else if (/^CREATE SCAN\b/.test(opening)) {
    passage.fault(undefined, SCAN_FORM);
    // The view counts as made, so that its absence is not a second error.
    script.views.set(opening.split(' ')[2]?.toLowerCase() ?? '', { isStreaming: true, hasWatermark: false });
  } else if (/^CREATE STREAM\b/.test(opening)) passage.fault(undefined, STREAM_FORM);
  else if (/^CREATE (?:EXTERNAL )?TABLE\b/.test(opening)) {
    if (tree.kind === 'create table') readTable(tree, passage, script);
    else passage.fault(undefined, 'Name the table to create, and then list its columns.');
  } else if (/^DROP TABLE\b/.test(opening)) {
    const table = tree.kind === 'command' && tree.name && script.session.tableNamed(tree.name);
    if (table) script.dropped.set(table, passage.spot());
    else passage.fault(undefined, 'Name the table to drop.');
  } else readSetupStatement(tree, passage, script);
}

function describeLatecomer(isStream: boolean): string {
  return isStream
    ? 'A node runs one stream, and this is a second. Give it a node of its own.'
    : 'This would never run, since the stream before it does not end. Move it above CREATE STREAM.';
}
