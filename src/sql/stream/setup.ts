import { openingOf } from '../syntax/lexer.ts';
import type { CreateView, Statement } from '../syntax/tree.ts';
import type { Passage } from './passage.ts';
import { readQuery } from './query.ts';
import { combined, renamed } from './relations.ts';
import type { Translation } from './translation.ts';

/** Statements that touch only the session, by their first words. */
const HARMLESS =
  /^(?:SET|RESET|ADD|USE|DECLARE|CACHE|UNCACHE|REFRESH|DROP VIEW|(?:DROP|CREATE(?: OR REPLACE)?) TEMP(?:ORARY)? (?:FUNCTION|VARIABLE))\b/;
const PRINTS = /^(?:SELECT|SHOW|DESC|DESCRIBE|EXPLAIN|VALUES|TABLE)\b/;
const RERUN = 'This would run again at every start of the stream, and';

/** Any statement but those that make a table, a scan or the stream. */
export function readSetupStatement(tree: Statement, passage: Passage, script: Translation): void {
  const opening = openingOf(passage.text);
  const command = tree.kind === 'command' ? tree : undefined;
  const name = command?.name;
  if (command?.verb === 'USE' && name) script.session.useDatabase(name);
  if (command?.verb === 'CREATE DATABASE' && name) {
    if (!command.isConditional) passage.replace({ start: name.start, end: name.start }, 'IF NOT EXISTS ');
    script.databases.push(passage.rewritten());
  } else if (tree.kind === 'create view' && tree.modifiers.join() === 'TEMPORARY') readView(tree, passage, script);
  else if (opening !== '' && !HARMLESS.test(opening)) return passage.fault(undefined, describeRefusal(opening));
  script.steps.push({ kind: 'sql', ...passage.rewritten() });
}

function readView({ name, columns, query }: CreateView, passage: Passage, script: Translation): void {
  const rows = query ? readQuery(query, passage, script) : combined([]);
  script.views.set(name.parts.join('.').toLowerCase(), renamed(rows, columns));
}

function describeRefusal(opening: string): string {
  if (/^INSERT INTO\b/.test(opening)) {
    return `${RERUN} add its rows again. If it is the stream, put \`CREATE STREAM name\` before it. If not, move it to a sql node.`;
  }
  if (PRINTS.test(opening))
    return 'A stream has nowhere to show this result. Remove it, or run it with `tminus query`.';
  if (/^CREATE(?: OR REPLACE)?(?: GLOBAL \w+)? VIEW\b/.test(opening))
    return "A stream's views last only as long as it runs. Write CREATE TEMPORARY VIEW.";
  if (/^(?:INSERT|TRUNCATE|DELETE|UPDATE|MERGE|LOAD|DROP|ALTER|REPLACE|CREATE OR REPLACE TABLE)\b/.test(opening))
    return `${RERUN} could lose or double data. Move it to a sql node.`;
  const allowed = 'tables, databases, scans, temporary views and functions, SET, USE and one CREATE STREAM';
  return `A stream's script holds only ${allowed}. Correct this statement, or move it to a sql node.`;
}
