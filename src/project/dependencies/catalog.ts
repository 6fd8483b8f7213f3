// What a project's scripts say of its tables: their layouts, the views over them, and the partitions that a node fills.
import { hasDate } from '../../calendar/date-template.ts';
import { NAME_COLUMN } from '../../graph/partitions/link.ts';
import type { ScriptUses, TableName, TableRead, TableWrite } from '../../sql/analysis/use.ts';
import { LATEST } from '../../sql/partitions/eliminate.ts';
import {
  and,
  column,
  conjunctsOf,
  contains,
  type Formula,
  findAll,
  replace,
  SPAN,
  TEXT,
  templatesIn,
} from '../../sql/partitions/formula.ts';
import { cast } from '../../sql/partitions/from-expression.ts';
import { SPELLED_LIKE } from '../../sql/partitions/period.ts';
import { pushDown } from '../../sql/partitions/pushdown.ts';
import { type PartitionValues, partitionsWritten, type TableLayout } from '../../sql/partitions/written.ts';
import type { Rows } from '../../sql/resolve/rows.ts';
import { type Views, viewsIn } from '../analysis/node-tables.ts';
import { fills } from '../analysis/table-roles.ts';
import { folderOf } from './table-flow.ts';

/** A tower of views that each use the next twice would otherwise take for ever. */
const MOST_VIEWS_ENTERED = 200;
const BIZDATE: Formula = [TEXT, '${yyyy-mm-dd}'];
const KNOWN_TYPES = /^(?:string|varchar|date|timestamp|(?:big|small|tiny)?int|integer|long|short)\b/;

export class Catalog {
  readonly views: Views;
  readonly #scripts: ReadonlyMap<string, ScriptUses>;
  readonly #layouts = new Map<TableName, TableLayout>();
  readonly #queries = new Map<TableName, Rows>();
  readonly #outputs = new Map<string, PartitionValues[]>();

  /** `scripts` is by node. */
  constructor(scripts: ReadonlyMap<string, ScriptUses>) {
    this.#scripts = scripts;
    this.views = viewsIn(scripts.values());
    for (const { writes } of scripts.values()) {
      for (const { table, partitionedBy, definition, view } of writes) {
        if (partitionedBy) this.#layouts.set(table, { partitionedBy, columns: definition?.columns ?? [] });
        if (view) this.#queries.set(table, view);
      }
    }
  }

  layoutOf(table: TableName): TableLayout | undefined {
    return this.#layouts.get(table);
  }

  /** What the rows of `table` must meet to count, for each way in which a read uses them, through views too. */
  filtersOn(table: TableName, read: TableRead): Formula[] {
    const found: Formula[] = [];
    const open = (read.filters ?? [{ condition: true }]).map(({ condition }) => ({ name: read.table, condition }));
    for (const [index, { name, condition }] of open.entries()) {
      if (index > MOST_VIEWS_ENTERED + (read.filters?.length ?? 0)) return [true];
      const view = this.#queries.get(name);
      if (name === table)
        found.push(hasDate(table) ? and([condition, ['=', column(NAME_COLUMN), nameOf(table)]]) : condition);
      else if (view)
        pushDown(view, conjunctsOf(condition), (inner, filter) => open.push({ name: inner.table, ...filter }));
    }
    return found.length > 0 ? found : [true];
  }

  /** The partitions of a table that each slot of a node fills. One with no values may be any. */
  partitionsOf(node: string, table: TableName): PartitionValues[] {
    const key = `${node} ${table}`;
    const known = this.#outputs.get(key) ?? this.#workOut(node, table);
    this.#outputs.set(key, known);
    return known;
  }

  /** The partition columns whose values only a node's data decides. */
  dynamicColumnsOf(node: string, table: TableName): string[] {
    const adding = this.#writesOf(node, table).filter(
      ({ kind, effect }) => kind === 'overwrite' || kind === 'append' || effect === 'repair',
    );
    return adding.flatMap(({ partition }) =>
      partition
        ? Object.keys(partition).filter((name) => partition[name] === null)
        : (this.#layouts.get(table)?.partitionedBy ?? []),
    );
  }

  #writesOf(node: string, table: TableName): TableWrite[] {
    const script = this.#scripts.get(node);
    return script ? [...script.writes, ...script.paths.writes].filter((write) => write.table === table) : [];
  }

  #workOut(node: string, table: TableName): PartitionValues[] {
    const layout = this.#layouts.get(table);
    const named: PartitionValues = hasDate(table) ? { [NAME_COLUMN]: nameOf(table) } : {};
    const found: PartitionValues[] = [];
    let removed: PartitionValues[] = [];
    for (const write of this.#writesOf(node, table)) {
      if (emptiesTable(write)) return [named];
      const own = () => partitionsWritten(write, layout).map((values) => usable(values, write, layout));
      if (write.effect === 'remove' || write.kind === 'truncate') removed = own();
      else if (fills(write) || write.kind === 'relocate' || write.effect === 'repair') {
        const partitions = own();
        // After `DELETE … WHERE dt = '${ds}'`, an INSERT INTO is taken to put that day back.
        const isRefill = write.kind === 'append' && !partitions.some(isDated) && removed.some(isDated);
        found.push(...(isRefill ? removed : partitions));
      }
    }
    const all = (found.length > 0 ? found : [{}]).map((values) => ({ ...named, ...values }));
    return [...new Map(all.map((values) => [JSON.stringify(values), values])).values()];
  }
}

export function isDated(values: PartitionValues): boolean {
  return Object.values(values).some((value) => templatesIn(value).some(hasDate));
}

function nameOf(table: TableName): Formula {
  return [TEXT, folderOf(table)];
}

function emptiesTable({ kind, partition, effect }: TableWrite): boolean {
  return kind === 'drop' || kind === 'replace' || effect === 'rename' || (kind === 'truncate' && !partition);
}

/** The values that tell its partitions apart, each in its column's type. */
function usable(values: PartitionValues, write: TableWrite, layout: TableLayout | undefined): PartitionValues {
  // An UPDATE or a MERGE may change the very columns by which it chooses its rows.
  const mayChange = (name: string) =>
    write.kind === 'modify' && write.effect !== 'remove' && !layout?.partitionedBy.includes(name);
  const entries = Object.entries(values).flatMap(([name, value]) => {
    if (mayChange(name) || takesTimeFromDays(value)) return [];
    const type = layout?.columns.find((each) => each.name === name)?.type ?? '';
    const bounded = replace(value, untilOwnDate);
    return [[name, KNOWN_TYPES.test(type) ? cast(bounded, type) : bounded]];
  });
  return Object.fromEntries(entries);
}

/** With `WHERE dt >= …` alone, a run finds no rows from after its own date. */
function untilOwnDate([operator, low = null, day]: readonly Formula[]): Formula | undefined {
  return operator === SPELLED_LIKE && day === LATEST ? ['greatest', low, [SPELLED_LIKE, low, BIZDATE]] : undefined;
}

/** The ends of a span of days say nothing of the hours between them. */
function takesTimeFromDays(value: Formula): boolean {
  const isTimeOfDay = ([operator, , detail]: readonly Formula[]) =>
    operator === 'hour' ||
    operator === 'minute' ||
    (/^(?:date_format|from_unixtime)$/.test(String(operator)) && /H/.test(String(detail))) ||
    (operator === 'substr' && Number(detail) > 10);
  return findAll(value, SPAN).length > 0 && contains(value, isTimeOfDay);
}
