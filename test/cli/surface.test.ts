import { expect, test } from 'vitest';
import { buildProgram } from '../../src/cli/program.ts';

const TARGET = '-w --workflow --downstream --upstream --exclude';
const DATES = '--date --from --to --at';
const ASKS = '--dry-run -y --yes';

/** Users script against these. Add to them, and take nothing away. */
const RELEASED = {
  tminus: '-V --version -C --debug',
  init: '--demo',
  demo: '',
  import: '--as --encoding --dry-run',
  doctor: '',
  check: '--json --edition',
  render: '--date --at --param --checks',
  lineage: '--table --upstream --downstream --depth --date -f --file --encoding --json',
  next: '--after -n --json',
  run: `${TARGET} --date --at --param --step --shell --reset --dry-run --detach`,
  diff: '--from-version --to-version --json',
  commit: '-m --message --accept-warnings',
  history: '--json',
  deploy: `-m --message --paused --accept-warnings ${ASKS} --json`,
  rollback: `${ASKS} --json`,
  serve: '--detach',
  stop: `--now ${ASKS}`,
  status: '--json --prometheus',
  alerts: 'test -n --json',
  streams: `start stop reset ${ASKS} --feed --detach --json`,
  pause: '',
  resume: '',
  backup: '',
  backfill: `${TARGET} ${DATES} ${ASKS} --detach --param --missing --parallel --reverse --early --ignore-upstream --name`,
  rerun: `${TARGET} ${DATES} ${ASKS} --detach --failed`,
  kill: `${TARGET} ${DATES} ${ASKS}`,
  'mark-success': `${TARGET} ${DATES} ${ASKS}`,
  freeze: `${TARGET} ${DATES} ${ASKS}`,
  unfreeze: `${TARGET} ${DATES} ${ASKS}`,
  repair: `${TARGET} ${DATES} ${ASKS} --detach --accept`,
  backfills: `pause resume cancel ${ASKS} --json`,
  ui: '--read-only --no-mouse',
  ls: `${TARGET} ${DATES} --state --json`,
  stale: `${TARGET} ${DATES} --json`,
  why: '--date --at --json',
  show: '--date --at --json',
  logs: '--date --at --attempt -f --follow',
  query: '-f --file --date --dev --engine --limit --format',
  schema: 'project workflow --write',
  completion: 'bash zsh fish',
  __complete: 'bash zsh fish',
};

test('the commands, their actions and their flags are those that were released', () => {
  const program = buildProgram();
  const offered = [program, ...program.commands].map((command) => {
    const actions = command.registeredArguments.flatMap(({ argChoices }) => argChoices ?? []);
    const flags = command.options.flatMap(({ short, long }) => [short, long].filter(Boolean));
    return [command.name(), new Set([...actions, ...flags])];
  });
  const released = Object.entries(RELEASED).map(([name, words]) => [name, new Set(words.match(/\S+/g))]);
  expect(Object.fromEntries(offered)).toEqual(Object.fromEntries(released));
});
