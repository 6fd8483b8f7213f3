// All that a statement can change, for a development run that must leave production alone. Whatever is not known here
// is refused.

import { isQuery } from '../resolve/script.ts';
import { openingOf } from '../syntax/lexer.ts';
import { parseStatement } from '../syntax/parse.ts';
import { tokenize } from '../syntax/tokenize.ts';
import type {
  Alter,
  Command,
  CreateMode,
  CreateTable,
  CreateView,
  Insert,
  Name,
  Span,
  Statement,
  Storage,
} from '../syntax/tree.ts';
import { walk } from '../syntax/walk.ts';

export type Intent =
  | { kind: 'refused'; why: string }
  /** It changes nothing beyond its session. */
  | { kind: 'session' }
  | { kind: 'temporary' | 'use' | 'create database'; name: Name }
  /** It changes the rows of so many tables. */
  | { kind: 'write'; targets: number }
  /** `isInput`: the rows are somewhere that the statement names. `copies`: LIKE's table, if that sets the format. */
  | { kind: 'create'; isView: boolean; isInput: boolean; mode: CreateMode; copies?: Name }
  | { kind: 'drop'; isView: boolean; name: Name }
  /** It gives a table or a partition a folder. */
  | { kind: 'point'; location: Span }
  /** `upkeep` changes neither rows nor columns. */
  | { kind: 'rename' | 'alter' | 'upkeep' | 'redefine view' };

const SESSION: Intent = { kind: 'session' };
const UNKNOWN = refused('tminus cannot tell what this statement would change');
const UNREAD = refused('tminus cannot read all of this statement, so it cannot tell what it would change');
const BLOCK = refused('what a BEGIN … END block does is known only when it runs. Write its statements one by one');
const OTHER_CATALOG = refused("only Spark's own catalog has development databases");
const OF_A_DATABASE = refused('it would drop or alter a database of production');
const OF_A_FUNCTION = refused('production would share a permanent function. Make it TEMPORARY');
const PURGES = refused('with that property, dropping the table could delete files that it only points at');
const RUNS_CODE = refused('a program or a Java method can change anything');

const COMMANDS: [RegExp, Intent][] = [
  [/^(?:SHOW|DESCRIBE|REFRESH|UNCACHE|CACHE|RESET|DECLARE|LIST|SET$|ADD (?:JAR|FILE|ARCHIVE))/, SESSION],
  [/^(?:CREATE|DROP) TEMPORARY (?:FUNCTION|VARIABLE)/, SESSION],
  [/^(?:REPAIR|ANALYZE|COMMENT)/, { kind: 'upkeep' }],
  [/^TRUNCATE/, { kind: 'write', targets: 1 }],
  [/^(?:DROP|ALTER) DATABASE/, OF_A_DATABASE],
  [/^(?:CREATE|DROP) FUNCTION/, OF_A_FUNCTION],
  [/^SET CATALOG/, OTHER_CATALOG],
  [/^CALL/, refused('a procedure can change any table')],
];
const FILE_FORMATS = ['parquet', 'orc', 'csv', 'json', 'text', 'avro', 'xml', 'binaryfile', 'hive'];
/** These keep a table's definition among its files, so even DDL changes those. */
const TABLE_FORMATS = ['delta', 'iceberg', 'hudi', 'paimon'];
const HADOOPS_OWN = /^org\.apache\.hadoop\.(hive\.ql\.io|mapred)\./;
const NAMES_A_PLACE = /path|location/i;
const DELETES_FILES = /^external|purge/i;
const CHANGES_NAMES = /^spark\.sql\.(catalog\.|defaultCatalog$|parser\.escapedStringLiterals$)/i;

export function intentOf(statement: string): Intent {
  const tree = parseStatement(statement);
  if (tree.kind === 'block') return BLOCK;
  if (tree.kind === 'unknown') return UNKNOWN;
  if (callsCode(statement)) return RUNS_CODE;
  if (walk(tree).some(({ kind }) => kind === 'unknown')) return UNREAD;
  return intentOfTree(tree, statement);
}

/** Whether it is a query that writes nothing. One that the parser cannot wholly read is left to Spark to judge. */
export function isPlainQuery(statement: string): boolean {
  const tree = parseStatement(statement);
  const opensQuery =
    tree.kind === 'unknown' ? /^(?:\(|SELECT|WITH|FROM|VALUES|TABLE)$/.test(openingOf(statement, 1)) : isQuery(tree);
  return opensQuery && countTargets(statement) === 0;
}

function intentOfTree(tree: Statement, text: string): Intent {
  switch (tree.kind) {
    case 'with write':
      return intentOfTree(tree.body, text);
    case 'insert':
      return refusalOfInsert(tree) ?? { kind: 'write', targets: countTargets(text) };
    case 'modify':
      return { kind: 'write', targets: countTargets(text) };
    case 'load':
      return refused('LOAD DATA moves files away from where they are');
    case 'create table':
      return ofCreateTable(tree);
    case 'create view':
      return ofCreateView(tree);
    case 'alter':
      return ofAlter(tree);
    case 'command':
      return ofCommand(tree);
    case 'setting':
      if (tree.value === undefined || !CHANGES_NAMES.test(tree.name)) return SESSION;
      return refused(`${tree.name} changes what the statements after it mean`);
    case 'execute':
      return refused('the tables of EXECUTE IMMEDIATE are known only when it runs. Write the statement out');
    case 'explain':
      return tree.statements.every((inner) => isQuery(inner) || /insert|modify|with write/.test(inner.kind))
        ? SESSION
        : UNKNOWN;
    default:
      return isQuery(tree) && countTargets(text) === 0 ? SESSION : UNKNOWN;
  }
}

/** Counts the targets by their keywords alone, with no parser, as a check on whoever finds their names in the tree. */
function countTargets(statement: string): number {
  let open = 0;
  const outermost: string[] = [];
  const words = wordsOf(statement);
  for (const word of words) if ((word === '(' ? open++ : word === ')' ? --open : open) === 0) outermost.push(word);
  const inserts = words.join(' ').match(/\b(INSERT (INTO|OVERWRITE|WITH)|MERGE (INTO|WITH))\b/g)?.length ?? 0;
  const modifies =
    ['WITH', 'UPDATE', 'DELETE'].includes(outermost[0] ?? '') &&
    /(^|\) )(DELETE\b|UPDATE .*\bSET\b)/.test(outermost.join(' '));
  return inserts + Number(modifies);
}

/** Bare words in upper case, symbols, and `?` for anything else. */
function wordsOf(statement: string): string[] {
  return tokenize(statement).flatMap(({ kind, text }) => {
    if (kind === 'space' || kind === 'comment' || kind === 'hint') return [];
    return kind === 'word' || kind === 'symbol' ? text.toUpperCase() : '?';
  });
}

/** Whether it runs a program or a Java method. The tree leaves out some expressions, such as a column's DEFAULT. */
export function callsCode(statement: string): boolean {
  const code = tokenize(statement).filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  const isJava = (text: string) => /^`?((try_)?reflect|java_method)`?$/i.test(text);
  if (code.some(({ text }, index) => code[index + 1]?.text === '(' && isJava(text))) return true;
  return walk(parseStatement(statement)).some((node) => node.kind === 'select' && node.runsProgram);
}

function refusalOfInsert({ targets }: Insert): Intent | undefined {
  if (targets.some(({ directory }) => directory)) return refused('it would overwrite a folder');
  return targets.some(({ hasOptions }) => hasOptions) ? refused('its options could name another place') : undefined;
}

function ofCreateView({ name, modifiers, mode }: CreateView): Intent {
  if (modifiers.includes('GLOBAL')) return refused('production shares the global views of a server. Leave out GLOBAL');
  if (modifiers.includes('TEMPORARY')) return { kind: 'temporary', name };
  return modifiers.length > 0 ? UNKNOWN : { kind: 'create', isView: true, isInput: false, mode };
}

function ofCreateTable(table: CreateTable): Intent {
  const { modifiers, mode, isClone, query, like } = table;
  if (isClone || modifiers.some((word) => word !== 'EXTERNAL')) return UNKNOWN;
  if (hasOption(table, DELETES_FILES)) return PURGES;
  const source = sourceOf(table);
  const isElsewhere = source !== undefined && ![...FILE_FORMATS, ...TABLE_FORMATS].includes(source);
  if (modifiers.length === 0 && !isElsewhere && !table.location && !hasOption(table, NAMES_A_PLACE)) {
    const copies = source === undefined && table.format === undefined ? like : undefined;
    return { kind: 'create', isView: false, isInput: false, mode, copies };
  }
  const place = isElsewhere ? `a ${source} source` : 'an explicit LOCATION or path';
  if (mode === 'replace' || query) return refused(`it would write data to ${place}, which may be production's`);
  if (source && ![...FILE_FORMATS, 'jdbc'].includes(source)) {
    return refused(`creating a ${source} table can change what it points at. Read it through a temporary view`);
  }
  return { kind: 'create', isView: false, isInput: true, mode };
}

function ofAlter(alter: Alter): Intent {
  const { isView, action, location, newName, query, purges, exchangesWith } = alter;
  if (isView) return query ? { kind: 'redefine view' } : UNKNOWN;
  if (newName) return { kind: 'rename' };
  if (hasOption(alter, DELETES_FILES)) return PURGES;
  if (hasOption(alter, NAMES_A_PLACE)) return refused('that property moves the table');
  if (location) return { kind: 'point', location };
  if (action === 'RECOVER PARTITIONS') return { kind: 'upkeep' };
  if (action === 'RENAME TO' || purges) return { kind: 'write', targets: 1 };
  const isKnown = /^(?:(?:UN)?SET (?:TBL|SERDE)PROPERTIES|RENAME COLUMN|REPLACE COLUMNS|(?:ADD|DROP|ALTER|CHANGE) .*)$/;
  return isKnown.test(action) && !exchangesWith && !query ? { kind: 'alter' } : UNKNOWN;
}

function ofCommand({ verb, name }: Command): Intent {
  if (name && (verb === 'DROP TABLE' || verb === 'DROP VIEW'))
    return { kind: 'drop', isView: verb === 'DROP VIEW', name };
  if (name && verb === 'CREATE DATABASE') return name.parts.length === 1 ? { kind: 'create database', name } : UNKNOWN;
  if (name && verb === 'USE') {
    if (name.parts.length === 0) return UNKNOWN;
    return name.parts.length === 1 || name.parts[0] === 'spark_catalog' ? { kind: 'use', name } : OTHER_CATALOG;
  }
  return COMMANDS.find(([pattern]) => pattern.test(verb))?.[1] ?? UNKNOWN;
}

/** After USING. `custom` stands for a Hive storage handler or output format of any other maker. */
function sourceOf({ provider, hasHandler, format }: Storage): string | undefined {
  const isCustom = hasHandler || (format?.includes('.') && !HADOOPS_OWN.test(format));
  return isCustom ? 'custom' : provider?.parts.join('.').toLowerCase();
}

function hasOption({ optionLists }: Storage, name: RegExp): boolean {
  return optionLists.some(({ options }) => options.some(({ key }) => name.test(key.value)));
}

function refused(why: string): Intent {
  return { kind: 'refused', why };
}
