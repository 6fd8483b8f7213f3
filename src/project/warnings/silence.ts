import { CST, Lexer } from 'yaml';
import { didYouMean } from '../../base/suggest.ts';
import { withSqlComments } from '../../sql/stream/comments.ts';
import { commentsIn } from '../../sql/syntax/embedded.ts';
import type { Problem } from '../source/problem.ts';
import { reportWarning, type Source } from '../source/source.ts';
import { RULES } from './rules.ts';

interface Comment {
  text: string;
  offset: number;
}

/** What follows the list of rules is the writer's reason. */
const DIRECTIVE = /\btminus:[ \t]*ignore(?![\w-])[ \t]*(\w[\w-]*(?:[ \t]*,[ \t]*[\w-]+)*)?/di;

/** A file's problems, less the warnings that a `tminus: ignore` comment on their line names. */
export function unsilencedProblems(source: Source): Problem[] {
  if (!DIRECTIVE.test(source.text)) return source.problems();
  const silenced = new Map<number, Set<string>>();
  let [line, counted] = [1, 0];
  for (const comment of /\.ya?ml$/i.test(source.file)
    ? yamlComments(source.text)
    : commentsIn(withSqlComments(source.text))) {
    const directive = DIRECTIVE.exec(comment.text);
    if (!directive) continue;
    const offset = comment.offset + directive.index;
    line += source.text.slice(counted, offset).split('\n').length - 1;
    counted = offset;
    const [, list] = directive;
    const rules = list ? rulesIn(list, source, comment.offset + (directive.indices?.[1]?.[0] ?? 0)) : RULES;
    silenced.set(line, new Set([...(silenced.get(line) ?? []), ...rules]));
  }
  return source.problems().filter((problem) => !problem.rule || !silenced.get(problem.line)?.has(problem.rule));
}

function rulesIn(list: string, source: Source, offset: number): string[] {
  return [...list.matchAll(/[\w-]+/g)].map(({ 0: written, index }) => {
    const rule = written.toLowerCase();
    if (!RULES.includes(rule)) {
      const remedy = didYouMean(rule, RULES) || ` The rules are ${RULES.join(', ')}.`;
      reportWarning(source.at(offset + index), `There is no rule \`${written}\`.${remedy}`, 'unknown-rule');
    }
    return rule;
  });
}

/** The lexer puts marks of its own between the pieces of the text, one of them before each unquoted scalar. */
function yamlComments(yaml: string): Comment[] {
  const comments: Comment[] = [];
  let [offset, previous] = [0, ''];
  for (const text of new Lexer().lex(yaml)) {
    if (text.startsWith('#') && previous !== CST.SCALAR) comments.push({ text, offset });
    if (text !== CST.SCALAR && text !== CST.DOCUMENT && text !== CST.FLOW_END) offset += text.length;
    previous = text;
  }
  return comments;
}
