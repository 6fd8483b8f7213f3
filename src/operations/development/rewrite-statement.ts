import type { Intent } from '../../sql/analysis/intent.ts';
import type { TableName, TableUse, TableUses } from '../../sql/analysis/use.ts';
import { applyEdits, type Edit } from '../../sql/rewrite/edit.ts';
import { redirect } from '../../sql/rewrite/redirect.ts';
import { quoteTable } from '../../sql/syntax/quoting.ts';
import { assertTargets } from './guard.ts';
import { copyName, devDatabase } from './names.ts';
import { dropStatement } from './sandbox.ts';
import { productionName, type Scene, targetFor } from './targets.ts';

/** What one script has done so far. */
export interface Script {
  /** As spelled, which matters where Spark is told to mind case. */
  temporaryViews: Set<string>;
  /** Every database that there was when it began. Undefined if Spark has not been asked. */
  existing: ReadonlySet<string> | undefined;
  /** Databases that it creates. */
  created: Set<string>;
  /** Databases whose USE went to development, since production lacks them. */
  replaced: Set<string>;
  /** The development databases whose tables it writes. */
  written: Set<string>;
  /** Where each table's rows come from or go, for people. */
  routes: Set<string>;
}

/** The statement as a development run sends it, or nothing if it is left out. Throws a `Refusal`. */
export function rewriteStatement(scene: Scene, { reads, writes }: TableUses, script: Script): string | undefined {
  const { sandbox, intent, text } = scene;
  if (intent.kind === 'drop' && script.temporaryViews.delete(JSON.stringify(intent.name.parts))) return text;
  assertTargets(intent, text, writes, sandbox.family);
  if (intent.kind === 'temporary') script.temporaryViews.add(JSON.stringify(intent.name.parts));
  if (intent.kind === 'use' || intent.kind === 'create database') return ofDatabase(intent, scene, script);

  const targets = writes.filter(({ start }, index) => start !== writes[index - 1]?.start);
  const [first, second] = targets;
  if (first && intent.kind === 'drop') return drop(first.table, intent.isView, scene);
  if (first && second && intent.kind === 'rename') return rename(first, second.table, scene, script);
  if (first && intent.kind === 'upkeep' && !sandbox.built(first.table)) {
    script.routes.add(`leaves out the upkeep of ${first.table}, which development has not built`);
    return undefined;
  }
  // Reads come first: a table that this statement is the first to write is still read from production.
  const sources = reads.flatMap((use) => sourceFor(use, scene, script));
  const moves = targets.map((use) => {
    const { copy } = targetFor(use, scene);
    noteWrite(use.table, copy, script);
    return { ...use, to: quoteTable(copy) };
  });
  return applyEdits(text, [...redirect(text, [...sources, ...moves], [...reads, ...writes]), ...otherEdits(intent)]);
}

function sourceFor(use: TableUse, { sandbox, text }: Scene, { routes, replaced }: Script) {
  const built = sandbox.built(use.table);
  routes.add(`reads ${use.table} from ${built ? `development, ${built.copy}` : 'production'}`);
  if (built) return [{ ...use, to: quoteTable(built.copy) }];
  return replaced.has(use.table.split('.')[0] ?? '') ? [{ ...use, to: productionName(use, text) }] : [];
}

function otherEdits(intent: Intent): Edit[] {
  if (intent.kind === 'redefine view') return [{ start: 0, end: 'ALTER'.length, text: 'CREATE' }];
  const end = intent.kind === 'create' ? intent.copies?.end : undefined;
  return end === undefined ? [] : [{ start: end, end, text: ' USING parquet' }];
}

function ofDatabase({ kind, name }: Extract<Intent, { name: unknown }>, scene: Scene, script: Script): string {
  const { existing, created, replaced } = script;
  const database = name.parts.at(-1)?.toLowerCase() ?? '';
  const copy = devDatabase(scene.sandbox.family, database);
  if (kind !== 'use') {
    created.add(database);
    return scene.sandbox.createDatabase(copy);
  }
  // Production's database stays the current one wherever there is one, so that its functions are found.
  const isInProduction = database === 'default' || existing?.has(database);
  if (isInProduction || !(created.has(database) || existing?.has(copy))) return scene.text;
  replaced.add(database);
  return `USE ${quoteTable(copy)}`;
}

function drop(table: TableName, isView: boolean, { sandbox }: Scene): string {
  const kind = isView ? 'view' : 'table';
  return dropStatement(sandbox.end(table) ?? { kind, copy: copyName(sandbox.family, table, kind) });
}

function rename(from: TableUse, table: TableName, scene: Scene, script: Script): string {
  const old = targetFor(from, scene);
  scene.sandbox.end(from.table);
  const { copy } = scene.sandbox.begin({ ...old, table });
  noteWrite(table, copy, script);
  return `ALTER TABLE ${quoteTable(old.copy)} RENAME TO ${quoteTable(copy)}`;
}

function noteWrite(table: TableName, copy: TableName, { routes, written }: Script): void {
  routes.add(`writes ${table} as ${copy}`);
  written.add(copy.slice(0, copy.indexOf('.')));
}
