import { didYouMean } from '../../base/suggest.ts';
import { isSameName } from '../syntax/quoting.ts';
import type { Option } from './options.ts';
import type { Passage, StreamFault } from './passage.ts';
import type { DeclaredTable, Sink } from './plan.ts';
import type { Rows } from './translation.ts';

const OR_KEYS = "name the sink's key in the stream's options: keys='a,b'.";

export function keysFromOption(option: Option, sink: DeclaredTable | undefined, passage: Passage): Sink['keys'] {
  const known = sink?.columns.map(({ name }) => name) ?? [];
  const names = option.value.split(',').map((written) => {
    const name = written.trim().replace(/^`(.*)`$/, '$1');
    const column = known.find((each) => isSameName(each, name));
    if (name === '') passage.fault(option, "Write the keys with one comma between each two: keys='a,b'.");
    else if (!column && known.length > 0) {
      const remedy = didYouMean(name, known) || ` It has: ${known.join(', ')}.`;
      passage.fault(option, `The sink has no column \`${name}\` to be a key.${remedy}`);
    }
    return column ?? name;
  });
  return { names: [...new Set(names)] };
}

/** The output columns that tell one group from another. An aggregate of all rows has one row, and so no positions. */
export function keysFromGroups({ aggregatedAt, grouping }: Rows, faults: StreamFault[]): Sink['keys'] {
  if (!aggregatedAt) return null;
  if (!grouping) {
    const message = `It is not clear which output columns come from this aggregate's groups. List the columns, or ${OR_KEYS}`;
    faults.push({ ...aggregatedAt, message });
    return null;
  }
  const missing = grouping.groups.filter(({ positions }) => positions.length === 0);
  for (const { text, spot } of missing) {
    const message = `\`${text}\` is not in the stream's output, so its groups would overwrite each other in the sink. Select it, or ${OR_KEYS}`;
    faults.push({ ...spot, message });
  }
  const positions = [...new Set(grouping.groups.flatMap((group) => group.positions))].sort((a, b) => a - b);
  return missing.length > 0 ? null : { positions };
}
