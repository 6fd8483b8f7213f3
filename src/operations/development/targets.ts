import type { Intent } from '../../sql/analysis/intent.ts';
import type { TableUse } from '../../sql/analysis/use.ts';
import { normalizeSql } from '../../sql/rewrite/normalize.ts';
import { quoteTable } from '../../sql/syntax/quoting.ts';
import type { DevTable } from '../../store/dev-tables.ts';
import { Refusal } from './guard.ts';
import { digestOf } from './names.ts';
import type { Sandbox } from './sandbox.ts';

export interface Scene {
  sandbox: Sandbox;
  engine: string;
  text: string;
  intent: Intent;
}

/** The development table that a statement changes in place of `use`. The sandbox is asked for whatever that needs. */
export function targetFor(use: TableUse, scene: Scene): DevTable {
  const { sandbox, engine, intent, text } = scene;
  const { table } = use;
  const built = sandbox.built(table);
  if (intent.kind === 'create') return create(use, intent, scene);
  if (intent.kind === 'redefine view') return sandbox.begin({ table, kind: 'view', shape: '', engine });
  if (intent.kind === 'point') return point(use, text.slice(intent.location.start, intent.location.end), scene);
  if (intent.kind === 'write' && built?.kind === 'input') {
    throw new Refusal(
      `${table} has an explicit LOCATION or an outside source, so this would change data that may be production's. ` +
        'If it no longer has, `tminus run --reset` forgets that',
    );
  }
  if (built) return built;
  // With no format of its own, the copy of a JDBC table would be that very table.
  return copyDefinition(use, 'table', 'USING parquet', scene);
}

/** How to name the production table, whichever database is current. */
export function productionName({ table, start, end }: TableUse, text: string): string {
  return table.includes('.') ? quoteTable(table) : text.slice(start, end);
}

function create({ table }: TableUse, intent: Intent & { kind: 'create' }, { sandbox, engine, text }: Scene): DevTable {
  const kind = intent.isView ? 'view' : intent.isInput ? 'input' : 'table';
  const shape = digestOf(normalizeSql(text));
  const kept = intent.mode === 'if absent' && kind !== 'view' ? sandbox.keep(table, kind, shape) : undefined;
  // A replacement may read the table that it replaces.
  const clears = intent.mode !== 'replace' || sandbox.built(table)?.kind !== kind;
  return kept ?? sandbox.begin({ table, kind, shape, engine }, { clears });
}

/** Dropping a managed table deletes the folders of its partitions, wherever they are. So the copy is external. */
function point(use: TableUse, location: string, scene: Scene): DevTable {
  const built = scene.sandbox.built(use.table);
  if (built?.kind === 'input') return built;
  if (!built) return copyDefinition(use, 'input', `LOCATION ${location}`, scene);
  throw new Refusal(
    `${use.table} is a managed table, so dropping or overwriting it would delete the files at this LOCATION. ` +
      'Give its CREATE TABLE a LOCATION too',
  );
}

function copyDefinition(use: TableUse, kind: DevTable['kind'], clause: string, scene: Scene): DevTable {
  const { sandbox, engine, text } = scene;
  const entry = sandbox.begin({ table: use.table, kind, shape: '', engine });
  sandbox.prepare(`CREATE TABLE ${quoteTable(entry.copy)} LIKE ${productionName(use, text)} ${clause}`);
  return entry;
}
