import { stringLiteral } from '../syntax/quoting.ts';
import type { OptionList, Span, Text } from '../syntax/tree.ts';
import type { Passage } from './passage.ts';

export interface Option extends Span {
  key: string;
  value: string;
}

/** Mends in the passage what EMR's examples write and Spark would refuse. */
export function readOptions(list: OptionList | undefined, passage: Passage): Option[] {
  const options: Option[] = [];
  const isMark = ({ value, isQuoted }: Text) => !isQuoted && (value === ',' || value === '=');
  for (const [index, { key, value, comma }] of list?.options.entries() ?? []) {
    if (!value || isMark(key) || isMark(value)) {
      passage.fault(key, "Write each option as `name = 'value'`, with commas between them.");
      break;
    }
    options.push({ key: key.value, value: value.value, start: key.start, end: value.end });
    if (!key.isQuoted && !/^[a-z_][\w.]*$/i.test(key.value)) passage.replace(key, stringLiteral(key.value));
    if (!value.isQuoted) passage.replace(value, stringLiteral(value.value));
    const isLast = index + 1 === list?.options.length;
    if (!comma && !isLast) passage.replace({ start: value.end, end: value.end }, ',');
    else if (comma && isLast) passage.replace(comma, '');
  }
  return options;
}

export function recordOf(options: readonly Option[]): Record<string, string> {
  return Object.fromEntries(options.map(({ key, value }) => [key, value]));
}
