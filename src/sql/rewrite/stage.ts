// Hive lets a statement overwrite a table that it reads, and Spark refuses that for most formats. So
// `INSERT OVERWRITE t PARTITION (dt = 'x') SELECT … FROM t` first fills a staging table, and then t from that.
import { hash } from 'node:crypto';
import { analyzeScript } from '../analysis/script.ts';
import type { TableName, TableWrite } from '../analysis/use.ts';
import { evaluate } from '../partitions/evaluate.ts';
import { parseStatement } from '../syntax/parse.ts';
import { backticked, quoteTable } from '../syntax/quoting.ts';
import { parseSetCommand } from '../syntax/set-command.ts';
import type { InsertTarget } from '../syntax/tree.ts';
import { applyEdits } from './edit.ts';

interface PlacedStatement {
  text: string;
  line: number;
}

export interface StageSetting {
  /** The session's settings before the first statement. */
  conf: Record<string, string>;
  /** A table itself, and all that is behind it if it is a view. */
  tablesBehind(table: TableName): ReadonlySet<TableName>;
  exempt: readonly TableName[];
}

export const STAGE_PREFIX = 'tminus_stage_';
/** Ends the name of a staging table that holds the only sure copy of its rows. */
export const READY_SUFFIX = '_ready';
const OVERWRITE_MODE = 'spark.sql.sources.partitionOverwriteMode';
const REGEX_COLUMNS = 'spark.sql.parser.quotedRegexColumnNames';
/** Table formats write a new snapshot, and Hive's own text formats go through a folder of their own. */
const OWN_STAGING = /^(?:delta|iceberg|hudi|paimon|textfile|sequencefile|rcfile)$/;

/** Of a CREATE TABLE: whether Spark itself can overwrite that table from its own rows. */
export function needsNoStage({ definition }: TableWrite): boolean {
  return OWN_STAGING.test(definition?.format ?? '');
}

/** Whether a statement only moves rows on from a staging table. */
export function copiesFromStage(statement: string): boolean {
  return new RegExp(`^INSERT OVERWRITE .* SELECT \\* FROM (?:\\S+\\.)?${STAGE_PREFIX}\\w+$`, 's').test(statement);
}

export function withStages(
  statements: PlacedStatement[],
  { conf, tablesBehind, exempt }: StageSetting,
): PlacedStatement[] {
  if (!statements.some(({ text }) => /\bOVERWRITE\b/i.test(text))) return statements;
  const { reads, writes } = analyzeScript(
    statements.map(({ text }) => text),
    conf,
  );
  const settings = new Map(Object.entries(conf));
  return statements.flatMap(({ text, line }, index) => {
    const set = parseSetCommand(text);
    if (set?.value !== undefined) settings.set(set.name, set.value);
    const isDynamicMode = /^\W*dynamic/i.test(settings.get(OVERWRITE_MODE) ?? '');
    const own = writes.filter(({ statement }) => statement === index);
    const stages = own.flatMap((write) => {
      const { kind, table, partition } = write;
      if (kind !== 'overwrite' || exempt.includes(table) || table.split('.').length > 2) return [];
      if (isDynamicMode && Object.values(partition ?? {}).includes(null)) return [];
      // A table that the script filled earlier is read in its own right, and leads to no read of what filled it.
      const selfReads = reads
        .filter((read) => tablesBehind(read.table).has(table))
        .flatMap((read) => (read.filters ?? []).map((filter) => ({ read, ...filter })))
        .filter((filter) => filter.write && own.includes(filter.write) && !filter.isThroughTable);
      const target = selfReads.length > 0 && targetOf(text, write);
      if (!target) return [];
      const row = Object.fromEntries(Object.entries(partition ?? {}).filter(([, value]) => value !== null));
      const readsTarget = selfReads.some(
        ({ read, condition }) =>
          read.table !== table || evaluate(condition, { from: 0, to: 0, timezone: 'UTC', row }) !== false,
      );
      return stageOf(text, write, target, readsTarget, settings.get(REGEX_COLUMNS));
    });
    const texts = [
      ...stages.flatMap(({ before }) => before),
      applyEdits(
        text,
        stages.flatMap(({ edits }) => edits),
      ),
      ...stages.flatMap(({ after }) => after),
    ];
    return texts.map((each) => ({ text: each, line }));
  });
}

/** Undefined inside a block, and for the forms that only table formats have. */
function targetOf(text: string, { start }: TableWrite): InsertTarget | undefined {
  const tree = parseStatement(text);
  const insert = tree.kind === 'with write' ? tree.body : tree;
  const target = insert.kind === 'insert' ? insert.targets.find(({ table }) => table?.start === start) : undefined;
  return target?.replaceWhere || target?.hasOptions ? undefined : target;
}

/** The staging table has the target's columns, so that the query's own fill it by position and are cast as usual. */
function stageOf(
  text: string,
  write: TableWrite,
  { partitionClause: clause }: InsertTarget,
  readsTarget: boolean,
  regexColumns: string | undefined,
) {
  const { table, partition = {}, start, end } = write;
  const written = text.slice(start, end);
  const [, database] = table.split('.').reverse();
  const suffix = hash('sha256', JSON.stringify([table, partition]), 'hex').slice(0, 12);
  const stage = quoteTable(
    [database ?? (written.includes('.') ? 'default' : []), STAGE_PREFIX + suffix].flat().join('.'),
  );
  const fixed = Object.keys(partition).filter((name) => partition[name] !== null);
  const create = (columns: string) =>
    `CREATE TABLE ${stage} USING orc AS SELECT ${columns} FROM ${written} WHERE false`;
  const others = `(?!(?:${fixed.map((name) => name.replace(/[^\p{L}\p{N}_]/gu, '\\$&')).join('|')})$).+`;
  const restore = regexColumns === undefined ? `RESET ${REGEX_COLUMNS}` : `SET ${REGEX_COLUMNS}=${regexColumns}`;
  const creation =
    fixed.length === 0 ? [create('*')] : [`SET ${REGEX_COLUMNS}=true`, create(backticked(others)), restore];
  // If the last step fails, the rows that the query read are gone. The rename then stops a rerun from building on that.
  const source = readsTarget ? stage + READY_SUFFIX : stage;
  return {
    before: [`DROP TABLE IF EXISTS ${stage}`, ...creation],
    edits: [{ start, end, text: stage }, ...(clause ? [{ ...clause, text: '' }] : [])],
    after: [
      ...(readsTarget ? [`ALTER TABLE ${stage} RENAME TO ${source}`] : []),
      `INSERT OVERWRITE TABLE ${written} ${clause ? `${text.slice(clause.start, clause.end)} ` : ''}SELECT * FROM ${source}`,
      `DROP TABLE ${source}`,
    ],
  };
}
