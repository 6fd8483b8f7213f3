import { join } from 'node:path';
import { didYouMean } from '../../base/suggest.ts';
import { findUnknownReferences, referencesIn } from '../../params/references.ts';
import { findHazards } from '../../sql/faults/hazards.ts';
import { normalizeSql } from '../../sql/rewrite/normalize.ts';
import { checkConf } from '../settings/conf.ts';
import type { ProjectScope } from '../settings/settings.ts';
import type { ProjectFiles } from '../source/files.ts';
import { reportError, reportWarning, type Source } from '../source/source.ts';
import { describeRepeatedSql } from '../warnings/repeated-sql.ts';
import { isBroken } from '../yaml/fields.ts';
import type { NodeDraft } from './draft.ts';
import { fingerprintOf } from './fingerprint.ts';

const ENCODING_REMEDY = 'Save it as UTF-8, or name its encoding on the node: `encoding: gbk` or `encoding: shift_jis`.';

/** What only a sql node has, and its file. Undefined once a reason has been reported. */
export function readSqlCode(
  files: ProjectFiles,
  project: ProjectScope,
  draft: NodeDraft,
  asSql = (text: string) => text,
) {
  const { bindings, schedule } = draft;
  const { engine, conf } = readEngineKeys(draft, project);
  const source = readSqlFile(files, draft);
  if (!source) return undefined;
  const { file, text } = source;
  const sql = asSql(text);
  const code = normalizeSql(sql);
  if (!/[^\s;]/.test(code)) reportError(source.at(0), 'This file holds no SQL. Write some, or use `type: virtual`.');
  const names = [...new Set(referencesIn(sql).map(({ name }) => name))];
  const unknown = names.some((name) => bindings.lacks(name)) ? findUnknownReferences(sql, bindings.expressions) : [];
  const faults = [...findHazards(sql), ...unknown];
  for (const { offset, message } of faults) reportError(source.at(offset), message);
  const warning = faults.length === 0 && bindings.check() && describeRepeatedSql(schedule, names, bindings);
  if (warning) reportWarning(draft.place, warning, 'repeated-sql');
  const fingerprint = fingerprintOf([code], bindings.usedBy(names));
  return { code: { type: 'sql' as const, file, sql: text, engine, conf, fingerprint }, source };
}

/** Where a node's SQL runs, and with which settings. */
export function readEngineKeys(draft: NodeDraft, project: ProjectScope) {
  const { own, workflow, bindings } = draft;
  const engine = engineOf(draft, project);
  checkConf(workflow.defaults.conf, bindings, own.conf?.value);
  checkConf(own.conf, bindings);
  return { engine, conf: { ...workflow.defaults.conf?.value, ...own.conf?.value } };
}

function engineOf({ own, workflow }: NodeDraft, { engines }: ProjectScope): string {
  const field = own.engine ?? workflow.defaults.engine;
  if (field?.value === undefined) return 'default';
  if (engines && !Object.hasOwn(engines, field.value)) {
    const remedy = didYouMean(field.value, Object.keys(engines)) || ' Define it under `engines` in tminus.yaml.';
    reportError(field.yaml, `There is no engine \`${field.value}\`.${remedy}`);
  }
  return field.value;
}

function readSqlFile(files: ProjectFiles, { name, place, own, workflow }: NodeDraft): Source | undefined {
  const { sql, encoding } = { ...workflow.defaults, ...own };
  if (isBroken(sql) || isBroken(encoding)) return undefined;
  const { folder } = workflow;
  const file = sql?.value ? files.locate(folder, sql.value.replaceAll('\\', '/')) : defaultFile(files, folder, name);
  if (files.isFile(file)) return files.read(file, ENCODING_REMEDY, encoding?.value);
  const remedy = sql
    ? `give its path from ${folder}`
    : 'give the node `sql: FILE`, `shell: COMMAND` or `type: virtual`';
  return reportError(sql?.yaml ?? place, `The file ${file} does not exist. Create it, or ${remedy}.`);
}

function defaultFile(files: ProjectFiles, folder: string, node: string): string {
  const usual = `${node}.sql`;
  const found = files.list(folder).has(usual)
    ? usual
    : (files.find(folder, usual) ?? files.find(folder, `${node}.hql`));
  return join(folder, found ?? usual);
}
