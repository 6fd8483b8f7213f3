import { hasDate } from '../../calendar/date-template.ts';
import { WHOLE_VALUES } from '../../params/built-ins.ts';
import { paramTemplates } from '../../params/evaluate.ts';
import { withoutProse } from '../../sql/syntax/embedded.ts';
import type { SqlAnalysis } from '../analysis/analysis.ts';
import { reportWarning } from '../source/source.ts';

/** A JSON path has a number, `*` or a quote after its bracket, and a dot before a name. */
const CANDIDATES = /(?<!\\)\$\[\s*(?:add_months\s*\(|yy|mm|dd|hh|mi)[^\]\n'"]{0,80}\]|(?<![\\$a-z\d])\$([a-z]\w*)/gi;
/** Only the names that Airflow gives, since text for some other template engine may well be data. */
const JINJA =
  /\{\{\s*(?:(?:\w+_)?(?:[dt]s|execution_date)(?:_nodash)?|logical_date|data_interval_\w+|macros|params|var|dag_run)\b[^{}\n]*\}\}/g;

export function warnOfTemplates({ node, source }: SqlAnalysis): void {
  if (!node.sql.includes('{{')) return;
  for (const { 0: written, index } of withoutProse(node.sql).matchAll(JINJA)) {
    const fault = `\`${written}\` is Jinja, which is not expanded: Spark gets it as it stands.`;
    reportWarning(source.at(index), `${fault} Write a parameter, such as \`\${ds}\`.`, 'date-expression');
  }
}

export function warnOfDateExpressions({ node, source }: SqlAnalysis): void {
  const remedyFor = (written: string, name: string | undefined) => {
    if (name !== undefined && hasDate(String(paramTemplates(node.params)[name])))
      return `Write \`\${${name}}\`, with braces.`;
    if (name !== undefined && !WHOLE_VALUES.has(written)) return undefined;
    return `Bind it under \`params\`, as in \`day: ${written}\`, and write \`\${day}\` here.`;
  };
  if (node.sql.search(CANDIDATES) < 0) return;
  for (const { 0: written, 1: name, index } of withoutProse(node.sql).matchAll(CANDIDATES)) {
    const remedy = remedyFor(written, name);
    if (!remedy) continue;
    const fault = `\`${written}\` is not expanded in SQL: Spark gets it as it stands.`;
    reportWarning(source.at(index), `${fault} ${remedy}`, 'date-expression');
  }
}
