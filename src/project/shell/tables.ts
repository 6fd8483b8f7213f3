import { REFERENCE } from '../../sql/syntax/tokenize.ts';
import type { NamedTable } from '../definition.ts';
import type { NodeDraft } from '../nodes/draft.ts';
import { TABLE } from '../schema.ts';
import { type Place, reportError } from '../source/source.ts';
import { type Fields, isBroken, readField, readFields } from '../yaml/fields.ts';
import { itemsOf } from '../yaml/value.ts';

const PLAIN_NAME = /^[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+){0,2}$/u;

/** One whose fault has been reported is left out. */
export function readNamedTables(
  { own, workflow, bindings }: NodeDraft,
  key: 'reads' | 'writes',
): { named: NamedTable; place: Place }[] {
  return itemsOf((own[key] ?? workflow.defaults[key])?.yaml).flatMap((item) => {
    const fields: Fields<typeof TABLE> | undefined =
      item.content instanceof Map ? readFields(item, TABLE) : { table: readField(item, key, TABLE.keys.table) };
    const { table, partition } = fields ?? {};
    if (!table)
      return reportError(item, 'This names no table. Write it as `{ table: NAME, partition: { dt: "${ds}" } }`.') ?? [];
    if (table.value === undefined || isBroken(partition)) return [];
    const [name, ...values] = [table.value, ...Object.values(partition?.value ?? {})].map((text, index) =>
      bindings.fill(index > 0 && partition ? partition.yaml : table.yaml, text),
    );
    if (name === undefined || values.includes(undefined)) return [];
    if (!PLAIN_NAME.test(name.replace(new RegExp(REFERENCE, 'g'), 'x')))
      return (
        reportError(
          table.yaml,
          `\`${table.value}\` is not a table's name. Write one such as dw.orders, and several as a list.`,
        ) ?? []
      );
    if (partition && Object.values(partition.value ?? {}).some((value) => value.includes('$[')))
      return (
        reportError(partition.yaml, 'A `$[…]` is not expanded here. Bind it under `params`, and write `${name}`.') ?? []
      );
    return {
      named: { table: table.value, ...(values.length > 0 && { partition: partition?.value }) },
      place: table.yaml,
    };
  });
}
