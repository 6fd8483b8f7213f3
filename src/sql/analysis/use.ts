import type { Formula } from '../partitions/formula.ts';
import type { Rows } from '../resolve/rows.ts';
import type { ColumnDefinition, Span } from '../syntax/tree.ts';

/** A table or permanent view, in lower case and without `spark_catalog.` or `default.`: `orders`, `dw.orders`. */
export type TableName = string;

/** One mention of a table, with the span of its name. Temporary views and CTEs are not tables. */
export interface TableUse extends Span {
  /** For a path, the path. */
  table: TableName;
  /** Which statement, from 0. */
  statement: number;
}

export interface TableRead extends TableUse {
  /** The ways in which the script uses its rows, once `analyzeScript` has worked them out. */
  filters?: ReadFilter[];
}

export interface ReadFilter {
  /** What a row of the table must meet to count. */
  condition: Formula;
  /** Where the rows go. */
  write?: TableWrite;
  /** No other table, subquery or view adds to the condition. */
  isDirect: boolean;
  /** The rows get there by way of a table that the script fills first. */
  isThroughTable?: boolean;
  /** The columns that an outer join's ON tests in vain, since the join keeps all of this table's rows. */
  testedInVain: string[];
}

export interface TableWrite extends TableUse {
  /**
   * `create`: DDL that makes it and puts no rows in, or CTAS with IF NOT EXISTS.
   * `replace`: CREATE OR REPLACE, REPLACE TABLE, or any other CTAS.
   * `modify`: MERGE, UPDATE or DELETE. `relocate`: SET LOCATION or ADD PARTITION. `alter`: other DDL.
   */
  kind: 'create' | 'replace' | 'overwrite' | 'append' | 'modify' | 'truncate' | 'drop' | 'relocate' | 'alter';
  /** `repair` is MSCK REPAIR, `rename` the new name in a RENAME, and `remove` a DELETE or a DROP PARTITION. */
  effect?: 'repair' | 'rename' | 'remove' | 'load';
  /** Its PARTITION clause, by lower-case column: the static value, or null for a dynamic one. */
  partition?: Record<string, string | null>;
  /** The partition columns that a CREATE declares. */
  partitionedBy?: string[];
  /** Of a CREATE TABLE. */
  definition?: TableDefinition;
  /** An explicit LOCATION, or `path` option. */
  location?: string;
  /** Where in the statement a LOCATION is written. */
  locationAt?: number;
  /** For a permanent view that is being defined: the tables behind it, and its query. */
  viewOf?: TableName[];
  view?: Rows;
  /** What is known of the rows that it changes, once `analyzeScript` has worked that out. */
  rows?: WrittenRows;
}

export interface TableDefinition {
  /** In lower case, and in the order that an INSERT fills them. */
  columns: ColumnDefinition[];
  /** After USING or STORED AS, in lower case. */
  format?: string;
  isConditional: boolean;
  hasPrimaryKey: boolean;
}

interface WrittenRows {
  /** The values of its PARTITION clause. */
  fixed: Record<string, Formula>;
  /** What each row meets. It names `columns`, or if there are none the table's own. */
  facts: Formula[];
  /** The query's columns, for an INSERT that fills the table's by position. */
  columns?: readonly string[];
  /** The table's columns that they go to, where the INSERT lists them. */
  into?: string[];
}

/** In the order of the script. */
export interface TableUses {
  reads: TableRead[];
  writes: TableWrite[];
}

export interface ScriptUses extends TableUses {
  /** Files that are read or written with no table: parquet.`/x`, OVERWRITE DIRECTORY and LOAD DATA. */
  paths: TableUses;
}
