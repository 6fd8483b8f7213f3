import { didYouMean } from '../../base/suggest.ts';
import { isSameName } from '../syntax/quoting.ts';
import type { Option } from './options.ts';
import type { Passage } from './passage.ts';

const NAMES = ['checkpointLocation', 'outputMode', 'triggerType', 'triggerIntervalMs', 'keys'] as const;
const MODES = ['append', 'update', 'complete'] as const;

/** What the OPTIONS of CREATE STREAM say. */
export function readStreamOptions(options: readonly Option[], passage: Passage) {
  const given: Partial<Record<(typeof NAMES)[number], Option>> = {};
  for (const option of options) {
    const name = NAMES.find((known) => isSameName(known, option.key));
    if (!name) passage.fault(option, `A stream has no option \`${option.key}\`.${suggest(option.key, NAMES)}`);
    else if (given[name]) passage.fault(option, `\`${name}\` is given twice. Remove one.`);
    else if (option.value.trim() === '') passage.fault(option, `\`${name}\` is empty. Give it a value, or remove it.`);
    else given[name] = option;
  }
  const { checkpointLocation, outputMode, triggerType, triggerIntervalMs: interval, keys } = given;
  choiceOf(triggerType, ['ProcessingTime'], passage);
  if (interval && !/^\d{1,12}$/.test(interval.value))
    passage.fault(interval, '`triggerIntervalMs` must be a whole number of milliseconds, such as 3000.');
  return {
    /** Undefined once its fault has been reported. */
    outputMode: outputMode ? choiceOf(outputMode, MODES, passage) : 'append',
    triggerMs: Number(interval?.value) || null,
    checkpointLocation: checkpointLocation?.value ?? null,
    keys,
  };
}

function choiceOf<Choice extends string>(option: Option | undefined, choices: readonly Choice[], passage: Passage) {
  if (!option) return undefined;
  const { key, value } = option;
  const choice = choices.find((known) => isSameName(known, value));
  return choice ?? passage.fault(option, `\`${key}\` cannot be \`${value}\`.${suggest(value, choices)}`);
}

function suggest(word: string, known: readonly string[]): string {
  return didYouMean(word, known) || ` Use one of: ${known.join(', ')}.`;
}
