const CONTROL_SEQUENCE = String.raw`(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?`;
// A title or link that is never terminated ends with its line, so that it cannot hide the rest of a log.
const CONTROL_STRING = String.raw`(?:\x1b[\]PX^_]|[\x90\x98\x9d-\x9f])[^\x07\x1b\x9c\n]*`;
const SHORT_ESCAPE = String.raw`\x1b[ -/]*[0-~]?`;
const CONTROL_CHARACTER = String.raw`[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]`;
const HAS_CONTROL = new RegExp(CONTROL_CHARACTER);
const UNPRINTABLE = new RegExp([CONTROL_SEQUENCE, CONTROL_STRING, SHORT_ESCAPE, CONTROL_CHARACTER].join('|'), 'g');

/** Text that cannot steer a terminal or reorder what it shows. Line feeds and tabs stay. */
export function printable(text: string): string {
  // Every sequence starts with a control character, and looking for one is far quicker.
  return HAS_CONTROL.test(text) ? text.replace(UNPRINTABLE, '') : text;
}

/** Printable text on one line of at most `maxChars` characters. */
export function oneLine(text: string, maxChars = 400): string {
  const isPlain = !/[^ -~]| {2}/.test(text);
  const line = (isPlain ? text : printable(text.replaceAll('\r', '\n')).replace(/\s+/g, ' ')).trim();
  if (line.length <= maxChars) return line;
  if (maxChars < 1) return '';
  const withoutHalfCharacter = line.slice(0, maxChars - 1).replace(/[\ud800-\udbff]$/, '');
  return `${withoutHalfCharacter.trimEnd()}…`;
}
