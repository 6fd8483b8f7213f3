import { isSameName, quoteTable } from '../syntax/quoting.ts';
import type { CreateTable } from '../syntax/tree.ts';
import { readOptions, recordOf } from './options.ts';
import type { Passage } from './passage.ts';
import type { Translation } from './translation.ts';

/** Connectors that Alibaba ships with EMR, and that open-source Spark 3 and 4 do not have. */
const EMR_ONLY = new Set(['tablestore', 'loghub', 'datahub', 'dts', 'jdbc2']);

export function readTable(table: CreateTable, passage: Passage, script: Translation): void {
  const name = script.session.tableNamed(table.name);
  if (name === undefined) return passage.fault(undefined, 'Name the table to create.');
  if (script.declared(name)) passage.fault(table.name, `The script creates ${name} twice. Remove one.`);
  // The statement may be run by itself, without the USE before it.
  if (name.includes('.')) passage.replace(table.name, quoteTable(name));
  const layout = readLayout(table, passage);
  if (table.query) {
    const remedy = 'List its columns, or make it a temporary view or a sql node.';
    passage.fault(table.query, `This would fill the table again at every start of the stream. ${remedy}`);
  }
  script.tables.push({ name, ...layout, isDropped: script.dropped.delete(name), statement: passage.rewritten() });
}

function readLayout({ columns, partitionedBy = [], provider, optionLists, location }: CreateTable, passage: Passage) {
  const format = provider?.parts.join('.').toLowerCase() ?? null;
  if (EMR_ONLY.has(format ?? '')) {
    const remedy =
      "Run the node on an engine with `streaming: native` whose `home` is EMR's Spark, or use files, kafka or jdbc.";
    passage.fault(provider, `The ${format} connector exists only in EMR's own spark-sql. ${remedy}`);
  }
  const options = readOptions(
    optionLists.findLast(({ keyword }) => keyword === 'OPTIONS'),
    passage,
  );
  return {
    columns: [...columns, ...partitionedBy.filter(({ type }) => type !== '')],
    format,
    partitionedBy: partitionedBy.map(({ name }) => name),
    options: recordOf(options),
    location: location?.value ?? options.find(({ key }) => isSameName(key, 'path'))?.value ?? null,
  };
}
