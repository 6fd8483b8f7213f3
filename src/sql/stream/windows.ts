import { stringLiteral } from '../syntax/quoting.ts';
import type { Expression, Node } from '../syntax/tree.ts';
import { walk } from '../syntax/walk.ts';
import type { Passage } from './passage.ts';

const FORMS = new Map([
  ['TUMBLING', { lengths: 1, example: 'TUMBLING(column, INTERVAL 1 MINUTE)' }],
  ['HOPPING', { lengths: 2, example: 'HOPPING(column, INTERVAL 1 MINUTE, INTERVAL 30 SECONDS)' }],
]);
const DURATION = /^(?:\d+(?:\.\d+)? (?:week|day|hour|minute|second|millisecond|microsecond)s?(?: |$))+$/;

/** Turns each TUMBLING and HOPPING into Spark's `window`. */
export function rewriteWindows(query: Node, passage: Passage): void {
  for (const node of walk(query)) {
    const form = node.kind === 'call' && FORMS.get(node.name.parts.join().toUpperCase());
    if (!form) continue;
    const lengths = node.args.slice(1);
    if (lengths.length !== form.lengths) passage.fault(node, `Write this window as \`${form.example}\`.`);
    passage.replace(node.name, 'window');
    for (const length of lengths) {
      const duration = spelledDuration(wordsOf(length)) ?? passage.fault(length, DURATION_REMEDY);
      passage.replace(length, stringLiteral(duration ?? ''));
    }
  }
}

/** `INTERVAL 1 MINUTE` or `'1 minute'`, as the latter. */
export function wordsOf(length: Expression): string {
  if (length.kind === 'interval') return length.terms.map(({ amount, unit }) => `${wordsOf(amount)} ${unit}`).join(' ');
  return length.kind === 'literal' ? length.value : '?';
}

export const DURATION_REMEDY =
  "Write a length of time in weeks or smaller units, such as '2 minutes' or INTERVAL 30 SECONDS.";

export function spelledDuration(words: string): string | undefined {
  const text = words
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^interval /, '');
  return DURATION.test(text) ? text : undefined;
}
