import { plural } from '../../base/phrases.ts';
import { settingsOfEdition } from '../../project/edition.ts';
import { findProject } from '../../project/layout.ts';
import { checkProject } from '../../project/load.ts';
import { formatProblem, problemJson } from '../../project/source/problem.ts';
import { checkNotes } from '../../reports/versions/check-notes.ts';
import { print, printJson, say } from '../output.ts';

const HOW_TO_SILENCE =
  'To silence a warning, end its line with `-- tminus: ignore RULE`, or in YAML with `# tminus: ignore RULE`.';

export function run(folder: string, { json, edition: asEdition }: { json?: boolean; edition?: number }): void {
  const layout = findProject(folder);
  const { definition, problems, notes, edition } = checkProject(layout.root, asEdition);
  if (!definition) process.exitCode = 2;
  if (json) return printJson([...problems, ...(settingsOfEdition(edition).listsNotes ? notes : [])].map(problemJson));

  say(...[...problems, ...notes].map(formatProblem));
  if (problems.some(({ rule }) => rule)) say(HOW_TO_SILENCE);
  if (notes.some(({ isNew }) => isNew))
    say('With `edition: 2` in tminus.yaml, some of these notes are warnings. `tminus check --edition 2` shows which.');
  const errors = problems.filter((problem) => problem.severity === 'error').length;
  const warnings = plural(problems.length - errors, 'warning');
  if (!definition) return say(`${plural(errors, 'error')}, ${warnings}.`);
  say(...checkNotes(layout, definition).map((note) => `note: ${note}`));
  const workflows = new Set(definition.nodes.map((node) => node.workflow)).size;
  print(`${plural(definition.nodes.length, 'node')} in ${plural(workflows, 'workflow')}: no errors, ${warnings}.`);
}
