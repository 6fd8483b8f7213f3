// The syntax tree of one statement. Every node knows where it stands in the statement's text.

export interface Span {
  start: number;
  end: number;
}

export type Node = Statement | Query | Relation | Expression;

/** Such as `dw.orders`, unquoted. `IDENTIFIER(…)` has the parts that it spells, or none if only Spark can tell. */
export interface Name extends Span {
  parts: string[];
  isComputed?: true;
}

/** Text that the parser could not read. Analyses take it to be anything, and rewrites refuse it. */
export interface Unknown extends Span {
  kind: 'unknown';
  /** The names in it that follow FROM or JOIN, and so are likely to be tables. */
  tables: Name[];
}

// Expressions

export type Expression =
  Literal | Parameter | Column | Star | Call | Operation | Case | Cast | Interval | Lambda | Subquery | Unknown;

export interface Literal extends Span {
  kind: 'literal';
  type: 'string' | 'number' | 'boolean' | 'null';
  value: string;
}

/** A value with `${…}` in it, such as `'${month}-01'` or a bare `${year}`. */
interface Parameter extends Span {
  kind: 'parameter';
  value: string;
  isQuoted: boolean;
}

export interface Column extends Name {
  kind: 'column';
}

export interface Star extends Span {
  kind: 'star';
  /** The `t` of `t.*`. */
  qualifier?: Name;
  except: Name[];
}

export interface Call extends Span {
  kind: 'call';
  name: Name;
  args: Expression[];
  /** Those of FILTER and WITHIN GROUP. */
  clauses: Expression[];
  over?: Window;
}

export interface Window {
  /** Of a window that is defined in a WINDOW clause. */
  name?: string;
  partitionBy: Expression[];
  orderBy: Expression[];
}

/** `operator` is in lower case: `and`, `=`, `between`, `is null`. `NOT IN` is a `not` around an `in`. */
export interface Operation extends Span {
  kind: 'operation';
  operator: string;
  operands: Expression[];
}

export interface Case extends Span {
  kind: 'case';
  subject?: Expression;
  branches: { when: Expression; result: Expression }[];
  otherwise?: Expression;
}

/** `CAST(x AS DATE)`, `x::date`, or `DATE '2026-03-10'`. */
interface Cast extends Span {
  kind: 'cast';
  operand: Expression;
  /** As written. */
  type: string;
}

export interface Interval extends Span {
  kind: 'interval';
  /** A unit is in lower case. It is empty where the amount is text such as `'3 days'`. */
  terms: { amount: Expression; unit: string }[];
}

interface Lambda extends Span {
  kind: 'lambda';
  parameters: string[];
  body: Expression;
}

interface Subquery extends Span {
  kind: 'subquery';
  query: Query;
}

// Queries

export type Query = Select | SetOperation | With | Ordered | Values | Unknown;

export interface SelectItem extends Span {
  expression: Expression;
  /** More than one after a generator: `explode(m) AS (k, v)`. */
  aliases: string[];
}

/** `TABLE t` and each step of pipe syntax are read as a SELECT too. */
export interface Select extends Span {
  kind: 'select';
  items: SelectItem[];
  from?: Relation;
  where?: Expression;
  /** The lists of ROLLUP, CUBE and GROUPING SETS are flattened into it. */
  groupBy?: Expression[];
  hasGroupingSets?: boolean;
  having?: Expression;
  windows?: Window[];
  qualify?: Expression;
  /** With TRANSFORM: `items` go to a program, which makes the rows. */
  runsProgram?: boolean;
}

interface SetOperation extends Span {
  kind: 'set operation';
  branches: Query[];
  /** Between each two branches, such as `union all`. */
  operators: string[];
}

export interface Cte {
  name: string;
  columns?: string[];
  query: Query;
  /** Of the query with its parentheses. */
  body: Span;
}

export interface With<Body = Query> extends Span {
  kind: 'with';
  isRecursive: boolean;
  ctes: Cte[];
  body: Body;
}

/** A query with ORDER BY, SORT BY, CLUSTER BY, DISTRIBUTE BY, LIMIT or OFFSET. */
interface Ordered extends Span {
  kind: 'ordered';
  query: Query;
  keys: Expression[];
  /** Those of LIMIT and OFFSET. */
  limits: Expression[];
}

export interface Values extends Span {
  kind: 'values';
  rows: Expression[];
  /** False if rows of constants were left out of a long list, to save memory. */
  isWhole: boolean;
}

// What a FROM clause lists

export type Relation = Table | Derived | TableFunction | Joins | Unknown;

export interface Alias {
  name: string;
  columns?: string[];
}

export interface Table extends Span {
  kind: 'table';
  name: Name;
  alias?: Alias;
}

/** A query in FROM. */
interface Derived extends Span {
  kind: 'derived';
  query: Query;
  /** Of the query with its parentheses. */
  body: Span;
  alias?: Alias;
}

interface TableFunction extends Span {
  kind: 'table function';
  call: Call;
  alias?: Alias;
}

/** Joined from left to right. A comma is an inner join, and so is a LATERAL VIEW unless it is OUTER. */
export interface Joins extends Span {
  kind: 'joins';
  first: Relation;
  steps: (Join | Pivot)[];
  alias?: Alias;
}

export interface Join {
  type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  relation: Relation;
  on?: Expression;
  using?: string[] | 'natural';
}

/** PIVOT or UNPIVOT, which makes new columns of all that stands before it. */
export interface Pivot {
  type: 'pivot';
  expressions: Expression[];
}

// Statements

export type Statement =
  | Query
  | Write
  | WithWrite
  | Load
  | CreateTable
  | CreateView
  | CreateScan
  | CreateStream
  | Alter
  | Command
  | Setting
  | Wrapper;

export type Write = Insert | Modify;

interface WithWrite extends Omit<With<Write>, 'kind'> {
  kind: 'with write';
}

export interface PartitionSpec extends Span {
  /** A column with no value is dynamic. Names are in lower case. */
  columns: { name: string; value?: Expression }[];
}

/** With several targets it is Hive's `FROM t INSERT … INSERT …`, and their queries share one FROM. */
export interface Insert extends Span {
  kind: 'insert';
  targets: InsertTarget[];
}

export interface InsertTarget extends Span {
  overwrites: boolean;
  /** Absent for OVERWRITE DIRECTORY. */
  table?: Name;
  directory?: Text;
  hasOptions?: boolean;
  partition?: PartitionSpec;
  /** The PARTITION clause with any IF NOT EXISTS after it. */
  partitionClause?: Span;
  columns?: string[];
  isByName?: boolean;
  replaceWhere?: Expression;
  query: Query;
}

export interface Modify extends Span {
  kind: 'modify';
  verb: 'merge' | 'update' | 'delete';
  target: Table;
  /** Of a MERGE. */
  source?: Relation;
  /** WHERE, or the ON of a MERGE. */
  condition?: Expression;
  /** The conditions of a MERGE's WHEN clauses. */
  guards: Expression[];
  /** Both sides of each assignment, and what a MERGE inserts. */
  values: Expression[];
}

export interface Load extends Span {
  kind: 'load';
  path: Text;
  overwrites: boolean;
  table: Name;
  partition?: PartitionSpec;
}

/** A string, or in a list of options any run of characters with no space in it. */
export interface Text extends Span {
  value: string;
  isQuoted: boolean;
}

export interface OptionList extends Span {
  /** OPTIONS, TBLPROPERTIES or SERDEPROPERTIES. */
  keyword: string;
  options: { key: Text; value?: Text; comma?: Span }[];
}

export interface ColumnDefinition {
  name: string;
  /** As written. Empty where a partition column is only named. */
  type: string;
}

/** Where a table keeps its rows, as a CREATE or an ALTER says it. */
export interface Storage {
  /** After USING. */
  provider?: Name;
  /** After STORED AS, in lower case, or the class of an OUTPUTFORMAT. */
  format?: string;
  /** With STORED BY. */
  hasHandler?: boolean;
  location?: Text;
  optionLists: OptionList[];
}

export type CreateMode = 'new' | 'if absent' | 'replace';

export interface CreateTable extends Span, Storage {
  kind: 'create table';
  name: Name;
  mode: CreateMode;
  /** The words before TABLE, such as EXTERNAL and TEMPORARY. */
  modifiers: string[];
  columns: ColumnDefinition[];
  hasPrimaryKey?: boolean;
  /** A transform such as `days(ts)` is listed as its column, with `isTransformed`. */
  partitionedBy?: (ColumnDefinition & { isTransformed?: true })[];
  like?: Name;
  isClone?: boolean;
  query?: Query;
}

/** `CACHE TABLE v AS …` makes a temporary view too. */
export interface CreateView extends Span, Storage {
  kind: 'create view';
  name: Name;
  mode: CreateMode;
  modifiers: string[];
  columns?: string[];
  query?: Query;
}

/** EMR's `CREATE SCAN view ON table USING STREAM`. */
export interface CreateScan extends Span {
  kind: 'create scan';
  name: Name;
  table: Name;
  isStreaming: boolean;
  options?: OptionList;
}

/** EMR's `CREATE STREAM name OPTIONS (…) INSERT INTO …`. */
export interface CreateStream extends Span {
  kind: 'create stream';
  name: Name;
  options?: OptionList;
  insert: InsertTarget;
}

/** ALTER TABLE or ALTER VIEW. */
export interface Alter extends Span, Storage {
  kind: 'alter';
  isView: boolean;
  name: Name;
  /** The first two words of what it does, such as `SET TBLPROPERTIES`, `DROP IF` or `RENAME TO`. */
  action: string;
  partitions: { spec: PartitionSpec; location?: Text }[];
  newName?: Name;
  /** The other table of EXCHANGE PARTITION. */
  exchangesWith?: Name;
  purges?: boolean;
  query?: Query;
}

/** Any other statement that the parser knows. */
export interface Command extends Span {
  kind: 'command';
  /** Its opening words in one spelling, such as `DROP TABLE`, `CREATE DATABASE` or `SHOW`. */
  verb: string;
  /** The table, database or catalog that it is about. */
  name?: Name;
  /** With IF EXISTS or IF NOT EXISTS. */
  isConditional?: boolean;
  partition?: PartitionSpec;
  /** What it evaluates, such as a variable's value or a function's body. */
  parts: (Expression | Query)[];
}

/** `SET name = value`. */
interface Setting extends Span {
  kind: 'setting';
  name: string;
  value: string | undefined;
}

/** A statement that holds others: EXPLAIN, EXECUTE IMMEDIATE, or a BEGIN … END block with its conditions. */
export interface Wrapper extends Span {
  kind: 'explain' | 'execute' | 'block';
  statements: Statement[];
}
