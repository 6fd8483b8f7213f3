import { didYouMean } from '../../base/suggest.ts';
import { isSameName } from '../syntax/quoting.ts';
import type { Call, Expression, Node, Span } from '../syntax/tree.ts';
import type { Passage } from './passage.ts';
import type { Translation } from './translation.ts';
import { DURATION_REMEDY, spelledDuration } from './windows.ts';

/** `delay(column) < length` */
export interface DelayTerm extends Span {
  call: Call;
  length: Expression;
}

export function isDelay(node: Node | undefined): node is Call {
  return node?.kind === 'call' && isSameName(node.name.parts.join(), 'delay');
}

/** Those that only AND joins to the rest of a condition. */
export function delayTermsOf(condition: Expression | undefined): DelayTerm[] {
  if (condition?.kind !== 'operation') return [];
  const { operator, operands, start, end } = condition;
  if (operator === 'and' || operator === 'parentheses') return operands.flatMap(delayTermsOf);
  const [call, length] = operands;
  return (operator === '<' || operator === '<=') && isDelay(call) && length ? [{ call, length, start, end }] : [];
}

export function setWatermark(
  { view, column, delay: written }: { view: string; column: string; delay: string },
  at: Span,
  passage: Passage,
  script: Translation,
): void {
  const rows = script.views.get(view);
  const delay = spelledDuration(written);
  const earlier = script.steps.find((step) => step.kind === 'watermark' && step.view === view);
  if (!rows?.isStreaming)
    return passage.fault(at, 'Only a stream has a watermark. Name a column of a `USING STREAM` scan.');
  rows.hasWatermark = true;
  if (!delay) return passage.fault(at, DURATION_REMEDY);
  if (rows.columns && !rows.columns.some((name) => isSameName(name, column)))
    return passage.fault(at, `There is no column \`${column}\` here.${didYouMean(column, rows.columns)}`);
  if (earlier?.kind !== 'watermark')
    script.steps.push({ kind: 'watermark', line: passage.lineOf(at), view, column, delay });
  else if (!isSameName(earlier.column, column) || earlier.delay !== delay)
    passage.fault(at, `Line ${earlier.line} gives \`${view}\` another watermark. Keep one, or make a second scan.`);
}
