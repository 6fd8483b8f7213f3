import { UsageError } from '../../base/errors.ts';
import { replaceDates } from '../../calendar/date-template.ts';
import { findParamProblems, paramTemplates } from '../../params/evaluate.ts';
import { renderTemplates, type SourceMap, sourceMapOf } from '../../params/render.ts';
import { analyzeScript, type ScriptAnalysis } from '../../sql/analysis/script.ts';
import type { TableUse } from '../../sql/analysis/use.ts';
import { salvage, withoutStatementsAt } from '../../sql/faults/salvage.ts';
import type { ShellNode, SqlNode } from '../definition.ts';
import type { NodeDraft } from '../nodes/draft.ts';
import { readNamedTables } from '../shell/tables.ts';
import { type Place, reportError, type Source } from '../source/source.ts';
import { templateStatements } from './node-tables.ts';

/** What one reading of a node's tables found, for all the checks that need the whole project. */
export interface Analysis {
  draft: NodeDraft;
  node: SqlNode | ShellNode;
  source: Source;
  /** For any slot: each date is a template. */
  statements: string[];
  uses: ScriptAnalysis;
  /** Errors keep some of its tables from being known. */
  hidesTables?: boolean;
  /** An unknown name stands where a filter or a whole statement could. */
  hidesClauses?: boolean;
  /** Where an offset in one of `statements` was written in the working file. */
  placeOf(statement: number, offset: number): Place;
}

export interface SqlAnalysis extends Analysis {
  node: SqlNode;
}

/** Each try at a script with errors leaves out one more statement that cannot be rendered. */
const MOST_TRIES = 20;
/** A name with no value that follows a word or a parenthesis, as in `FROM t ${filter}`. */
const STANDS_ALONE = /(?<!\b(?:SELECT|THEN|ELSE|LIMIT|BETWEEN|INTERVAL)\s+)(?<=[\w)'`]\s+)\$\{[^{}]*\}(?![\w.$])/i;

/** A node with errors is read as far as it can be, so that its warnings come with them. */
export function analyze(draft: NodeDraft, node: SqlNode, source: Source): SqlAnalysis | undefined {
  if (!source.hasError && draft.bindings.check()) {
    const statements = render(node, source);
    if (Array.isArray(statements)) return analysisOf(draft, node, source, statements);
  }
  return analyzeFaulty(draft, node, source);
}

/** By its `reads` and `writes`. */
export function analyzeShell(draft: NodeDraft, node: ShellNode): Analysis | undefined {
  if (!draft.bindings.check()) return undefined;
  const places = [...readNamedTables(draft, 'reads'), ...readNamedTables(draft, 'writes')].map(({ place }) => place);
  const statements = templateStatements(node);
  const placeOf = (statement: number) => places[statement] ?? draft.place;
  return { draft, node, source: draft.place.source, statements, uses: analyzeScript(statements), placeOf };
}

export function placeOfUse({ placeOf }: Analysis, { statement, start }: TableUse): Place {
  return placeOf(statement, start);
}

function analyzeFaulty(draft: NodeDraft, faulty: SqlNode, source: Source): SqlAnalysis | undefined {
  const params = soundParams(faulty.params);
  let { sql, isWhole } = salvage(faulty.sql);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const node = { ...faulty, sql, params };
    const statements = render(node, source);
    if (Array.isArray(statements)) return withoutUnknownNames(analysisOf(draft, node, source, statements), isWhole);
    [sql, isWhole] = [withoutStatementsAt(sql, [statements.failedAt]), false];
  }
  return undefined;
}

/** A table such as `${db}.orders` may be another in each node, and a partition such as `${day}` may be any. */
function withoutUnknownNames(analysis: SqlAnalysis, isWhole: boolean): SqlAnalysis {
  const { uses, statements } = analysis;
  const isKnown = (text: string) => !replaceDates(text, '').includes('${');
  const reads = uses.reads.filter(({ table }) => isKnown(table));
  const writes = uses.writes.filter(({ table }) => isKnown(table));
  for (const { partition = {} } of writes) {
    for (const [column, value] of Object.entries(partition)) if (!isKnown(value ?? '')) partition[column] = null;
  }
  const hidesClauses = uses.unread.length > 0 || statements.some((text) => STANDS_ALONE.test(replaceDates(text, '0')));
  const hidesTables = hidesClauses || !isWhole || reads.length + writes.length < uses.reads.length + uses.writes.length;
  return { ...analysis, uses: { ...uses, reads, writes }, hidesClauses, hidesTables };
}

/** Without the faulty parameters, and those that rest on them. */
function soundParams(params: Record<string, string>): Record<string, string> {
  const faulty = new Set(findParamProblems(params).map(({ name }) => name));
  if (faulty.size === 0) return params;
  return soundParams(Object.fromEntries(Object.entries(params).filter(([name]) => !faulty.has(name))));
}

function analysisOf(draft: NodeDraft, node: SqlNode, source: Source, statements: string[]): SqlAnalysis {
  let sourceMap: SourceMap | undefined;
  const placeOf = (statement: number, offset: number) => {
    sourceMap ??= sourceMapOf(node.sql, paramTemplates(node.params));
    return source.at(sourceMap(statement, offset));
  };
  return { draft, node, source, statements, uses: analyzeScript(statements, node.conf), placeOf };
}

function render({ sql, params }: SqlNode, source: Source): string[] | { failedAt: number } {
  try {
    return renderTemplates(sql, paramTemplates(params));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const failedAt = 'offset' in error ? Number(error.offset) : 0;
    reportError(source.at(failedAt), error.message.replace(/^line \d+: /, ''));
    return { failedAt };
  }
}
