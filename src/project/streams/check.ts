import { hasDate } from '../../calendar/date-template.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import { referencesIn } from '../../params/references.ts';
import { withSqlComments } from '../../sql/stream/comments.ts';
import { translateStream } from '../../sql/stream/translate.ts';
import { lineAt } from '../../sql/syntax/statements.ts';
import { analyze, type SqlAnalysis } from '../analysis/analysis.ts';
import type { StreamNode } from '../definition.ts';
import type { NodeDraft } from '../nodes/draft.ts';
import type { ProjectScope } from '../settings/settings.ts';
import { type Place, reportError, type Source } from '../source/source.ts';
import { warnOfLiteralSecrets } from '../warnings/literal-secret.ts';
import { descend } from '../yaml/value.ts';
import type { PlannedStream } from './sharing.ts';

/** Judges one stream by itself. A native script is left to its engine, and has no plan. */
export function checkStream(
  project: ProjectScope,
  draft: NodeDraft,
  node: StreamNode,
  source: Source,
): PlannedStream | undefined {
  const engine = project.engines?.[node.engine];
  if (engine?.mode === 'remote') {
    const place = (draft.own.engine ?? draft.workflow.defaults.engine)?.yaml ?? draft.place;
    const remedy = 'Give the node an `engine` of another mode, with a `master` if it is to run on a cluster.';
    reportError(
      place,
      `A stream needs a Spark of its own, and the remote engine \`${node.engine}\` starts none. ${remedy}`,
    );
  }
  const isSound = !source.hasError && draft.bindings.check();
  const analysis = analyze(draft, { ...node, type: 'sql', sql: withSqlComments(node.sql) }, source);
  if (!analysis) return undefined;
  warnOfLiteralSecrets(analysis);
  if (!isSound || source.hasError) return undefined;
  reportDates(analysis);
  if (!engine || engine.streaming === 'native') return undefined;

  const { statements, placeOf } = analysis;
  const { plan, faults } = translateStream(
    statements.map((text, index) => ({ text, line: lineAt(source.text, placeOf(index, 0).offset) })),
  );
  for (const { statement, offset, message } of faults) reportError(placeOf(statement, offset), message);
  return plan && { analysis, plan };
}

function reportDates({ draft, node, source }: SqlAnalysis): void {
  const templates = paramTemplates(node.params);
  const report = (place: Place, name: string) => {
    if (!hasDate(String(templates[name]))) return;
    const remedy = 'Take the date from the rows, or write a fixed one.';
    reportError(place, `\`\${${name}}\` is a date of a slot, and a stream has no slots. ${remedy}`);
  };
  for (const { name, offset } of referencesIn(node.sql)) report(source.at(offset), name);
  for (const [key, text] of Object.entries(node.conf)) {
    const conf = [draft.own.conf, draft.workflow.defaults.conf].find((field) => field?.value?.[key] !== undefined);
    for (const { name } of referencesIn(text)) report(conf ? descend(conf.yaml, [key]) : draft.place, name);
  }
}
