import { viewKey } from '../resolve/session.ts';
import { isSameName } from '../syntax/quoting.ts';
import type { CreateScan } from '../syntax/tree.ts';
import { readOptions, recordOf } from './options.ts';
import type { Passage } from './passage.ts';
import type { Translation } from './translation.ts';
import { setWatermark } from './watermark.ts';

export const SCAN_FORM =
  'Write a scan as `CREATE SCAN view ON table USING STREAM`, or `USING BATCH`, then any `OPTIONS(…)`.';

export function readScan(scan: CreateScan, passage: Passage, script: Translation): void {
  const { name, isStreaming } = scan;
  const view = viewKey(name);
  const table = script.session.tableNamed(scan.table);
  if (!view || !table) return passage.fault(name, SCAN_FORM);
  const names = script.declared(table)?.columns.map((column) => column.name);
  if (script.views.has(view)) passage.fault(name, `The script already has a view \`${view}\`. Rename one.`);
  script.views.set(view, { isStreaming, hasWatermark: false, columns: names?.length ? names : undefined });

  const all = readOptions(scan.options, passage);
  const [column, delay] = ['watermark.column', 'watermark.delayThreshold'].map((key) =>
    all.find((option) => isSameName(option.key, key)),
  );
  const options = recordOf(all.filter((option) => option !== column && option !== delay));
  script.steps.push({ kind: 'scan', line: passage.lineOf(), view, table, isStreaming, options });
  if (column && delay) setWatermark({ view, column: column.value, delay: delay.value }, column, passage, script);
  else if (column || delay) passage.fault(column ?? delay, 'Give both watermark.column and watermark.delayThreshold.');
}
