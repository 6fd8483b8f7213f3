import { plural } from '../../base/phrases.ts';
import type { State } from '../../store/instance.ts';
import { checkLines } from '../instances/checks.ts';
import { DEADLINE_LOOKS, STATE_LOOKS } from '../states.ts';
import type { Link } from './links.ts';
import type { Why } from './why.ts';

export interface WhyLine {
  text: string;
  /** Set on the root of a chain, and on a check's verdict. */
  color?: (typeof STATE_LOOKS)[State]['color'];
  isCommand?: boolean;
  /** A row of a table, which must not be wrapped. */
  isRow?: boolean;
}

const LINKS_AT_EACH_END = 4;

/** The answer as the CLI and the UI both print it. */
export function whyLines(why: Why): WhyLine[] {
  const deadlines = why.deadlines.map(({ label, status, finishedAt, text }) => {
    const { glyph, word } = DEADLINE_LOOKS[status];
    return { text: `${glyph} ${label} ${finishedAt === null ? 'is' : 'was'} ${word}, ${text}` };
  });
  const facts = [...deadlines, ...why.reads.map((text) => ({ text }))];
  return [...facts, ...(facts.length > 0 ? [{ text: '' }] : []), ...causeLines(why)];
}

function causeLines({ causes, more }: Why): WhyLine[] {
  const chains = causes.flatMap(({ chain, checks }) => [
    ...chainLines(chain),
    ...checkLines(checks).map(({ text, color }) => ({ text: `  ${text}`, color, isRow: !color })),
    { text: '' },
  ]);
  const commands = [...new Set(causes.flatMap(({ remedy }) => remedy))];
  const roots = causes.map(({ chain }) => chain.at(-1)?.state);
  const rest = more > 0 ? [{ text: `And ${plural(more, 'more cause')}.` }] : [];
  if (commands.length === 0) {
    const when = causes.some(({ lacksInput }) => lacksInput) ? ' once the input is there' : '';
    const hasEnded = roots.every((state) => state === 'success' || state === 'failed' || state === 'killed');
    return hasEnded ? chains.slice(0, -1) : [...chains, ...rest, { text: `It goes on by itself${when}.` }];
  }
  const caution = commands.some((command) => /^tminus (mark-success|repair .* --accept$)/.test(command))
    ? [{ text: 'Its `rerun` setting forbids another run, so check the data and finish the work yourself first.' }]
    : [];
  const accepts = causes.flatMap(({ accept }) => (accept && !commands.includes(accept) ? accept : []));
  return [
    ...chains,
    ...rest,
    ...caution,
    { text: leadOf(causes) },
    ...commands.map(commandOf),
    ...(accepts.length > 0 ? [{ text: 'Or, to accept the data as it is:' }, ...accepts.map(commandOf)] : []),
  ];
}

function leadOf(causes: Why['causes']): string {
  const needsMending = causes.some(({ chain, remedy, hasNewCode }) => {
    const state = chain.at(-1)?.state;
    return state === 'failed' ? !hasNewCode : state === 'success' && remedy.some((each) => /^tminus rerun /.test(each));
  });
  if (needsMending) return 'Mend the cause, deploy any change, and then run:';
  return causes.some(({ hasNewCode }) => hasNewCode)
    ? 'Other code is live since it failed. To try that, run:'
    : 'To mend it, run:';
}

function commandOf(command: string): WhyLine {
  return { text: `  ${command}`, isCommand: true };
}

function chainLines(chain: Link[]): WhyLine[] {
  const hidden = chain.length - 2 * LINKS_AT_EACH_END;
  const sentences = chain.map(({ sentence }) => sentence);
  if (hidden > 1) sentences.splice(LINKS_AT_EACH_END, hidden, `and so on through ${hidden} more`);
  const state = chain.at(-1)?.state;
  return sentences.map((sentence, depth) => ({
    text: depth === 0 ? sentence : `${'  '.repeat(depth - 1)}└ ${sentence}`,
    color: state && depth === sentences.length - 1 ? STATE_LOOKS[state].color : undefined,
  }));
}
