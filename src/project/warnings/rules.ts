/** The names by which a comment silences a warning. docs/check.md describes each. */
export const RULES: readonly string[] = [
  'unfiltered-partition',
  'insert-into',
  'clock',
  'date-expression',
  'date-format',
  'dependency-mismatch',
  'later-partition',
  'unknown-partition',
  'unread-sql',
  'same-partition',
  'repeated-sql',
  'literal-secret',
  'unread-file',
  'unknown-rule',
];
