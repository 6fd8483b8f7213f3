import type { NodeDraft } from '../nodes/draft.ts';
import { fingerprintOf } from '../nodes/fingerprint.ts';
import { readEngineKeys } from '../nodes/sql-code.ts';
import type { ProjectScope } from '../settings/settings.ts';
import type { ProjectFiles } from '../source/files.ts';
import { reportError, reportRefusal } from '../source/source.ts';
import type { Field } from '../yaml/fields.ts';
import { itemsOf } from '../yaml/value.ts';
import { findScriptWords } from './script-words.ts';
import { codeOfScript, collectScripts } from './scripts.ts';
import { readNamedTables } from './tables.ts';

/** What only a shell node has. Undefined once a reason has been reported. */
export function readShellCode(files: ProjectFiles, project: ProjectScope, draft: NodeDraft) {
  const { own, workflow, place, bindings } = draft;
  const { folder, defaults } = workflow;
  const field = own.shell ?? defaults.shell;
  if (!field) return reportError(place, 'A shell node needs a command. Add one, such as `shell: ./sync.sh`.');
  const found = readCommand(files, folder, field);
  if (!found) return undefined;
  const code = [found.command, ...found.scripts.map(codeOfScript)];
  const fingerprint = fingerprintOf(code, bindings.usedBy(mentionedIn(code, Object.keys(bindings.expressions))));
  const [reads = [], writes = []] = (['reads', 'writes'] as const).map((key) =>
    readNamedTables(draft, key).map(({ named }) => named),
  );
  const hasChecks = writes.length > 0 && itemsOf((own.checks ?? defaults.checks)?.yaml).length > 0;
  const tables = { ...(reads.length > 0 && { reads }), ...(writes.length > 0 && { writes }) };
  return { type: 'shell' as const, ...found, ...tables, ...(hasChecks && readEngineKeys(draft, project)), fingerprint };
}

/** A command, and the scripts that are versioned with it. Undefined once a reason has been reported. */
export function readCommand(files: ProjectFiles, folder: string, field: Field<string>) {
  const command = field.value;
  if (command === undefined) return undefined;
  const { scriptWords, missing } = findScriptWords(files, folder, command);
  if (missing !== undefined) {
    return reportError(field.yaml, `The script ${missing} does not exist. Create it, or give its path from ${folder}.`);
  }
  const paths = scriptWords.map(({ path }) => path);
  const scripts = reportRefusal(field.yaml, () => collectScripts(files, paths));
  return scripts && { folder, command, scriptWords, scripts };
}

function mentionedIn(code: string[], names: string[]): string[] {
  const wordsOf = (text: string) => text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const words = new Set(code.flatMap(wordsOf));
  return names.filter((name) => wordsOf(name).every((word) => words.has(word)));
}
