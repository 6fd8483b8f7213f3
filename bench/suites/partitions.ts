// What dependencies by partition cost: with ten years to read, and with a very large script.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { installedPath } from '../../src/base/installation.ts';
import { addDays } from '../../src/calendar/day.ts';
import { deploy } from '../../src/operations/versions/deploy.ts';
import { loadProject } from '../../src/project/load.ts';
import type { Figure } from '../support/figure.ts';
import { addHistory } from '../support/history.ts';
import { BenchProject } from '../support/project.ts';
import { alternate } from '../support/sampling.ts';

const CHAIN_NODES = 40;
const LAST_DATE = '2025-12-31';
const YEARS = 10;
const SCRIPT_BYTES = 10_000_000;

export default async function* partitions(): AsyncIterable<Figure> {
  const [plain, empty, grown] = [await chainOf('='), await chainOf('<='), await chainOf('<=')];
  addHistory(grown.workspace, { from: addDays(LAST_DATE, -365 * YEARS), to: LAST_DATE });
  const times = await alternate(9, {
    plain: (round) => handOff(plain, round),
    empty: (round) => handOff(empty, round),
    grown: (round) => handOff(grown, round),
  });
  yield { name: 'A hand-off to a reader of the same day', value: times.plain, unit: 'ms' };
  yield { name: 'A hand-off to a reader of all history, with none', value: times.empty, unit: 'ms' };
  yield { name: '  with ten years', value: times.grown, unit: 'ms' };
  yield { name: '    against none', value: times.grown / times.empty, unit: 'times', target: { atMost: 1.5 } };
  yield { name: '    against the same day', value: times.grown / times.plain, unit: 'times', target: { atMost: 1.5 } };
  yield {
    name: '`check` of a 10 MB VALUES: peak memory',
    value: await peakOfCheck(),
    unit: 'MB',
    target: { under: 400 },
  };
}

/**
 * Each node reads its parent's table. The chain is deployed as SQL, for its dependencies, and then given shell commands
 * that do nothing, since Spark's time would hide the scheduler's.
 */
async function chainOf(operator: string): Promise<BenchProject> {
  const names = Array.from({ length: CHAIN_NODES }, (_, index) => `link_${index}`);
  const project = new BenchProject({
    'tminus.yaml': { name: 'bench' },
    'workflows/chain/workflow.yaml': { nodes: Object.fromEntries(names.map((name) => [name, {}])) },
  });
  for (const [index, name] of names.entries()) {
    const source = `${names[index - 1] ?? 'source'} WHERE dt ${operator} '\${ds}'`;
    const sql = `INSERT OVERWRITE TABLE ${name} PARTITION (dt = '\${ds}') SELECT n FROM ${source}`;
    writeFileSync(join(project.root, 'workflows/chain', `${name}.sql`), sql);
  }
  const shell = { type: 'shell' as const, folder: '.', command: 'true', scriptWords: [], scripts: [] };
  const definition = loadProject(project.root);
  deploy(project.workspace, {
    ...definition,
    nodes: definition.nodes.map((node) => ({ ...node, ...shell, engine: undefined })),
  });
  await project.serve();
  return project;
}

async function handOff(project: BenchProject, round: number): Promise<number> {
  const { attempts } = project.workspace.store;
  const lastId = attempts.lastId();
  await project.tminus('backfill', '--workflow', 'chain', '--date', addDays(LAST_DATE, 1 + round), '--yes');
  const done = attempts.after(lastId).filter(({ state }) => state === 'success');
  if (done.length !== CHAIN_NODES) throw new Error(`${done.length} nodes succeeded, not ${CHAIN_NODES}.`);
  return ((done.at(-1)?.endedAt ?? 0) - (done[0]?.startedAt ?? 0)) / CHAIN_NODES;
}

async function peakOfCheck(): Promise<number> {
  const project = new BenchProject({
    'tminus.yaml': { name: 'bench' },
    'workflows/w/workflow.yaml': { nodes: { rates: {} } },
  });
  const rows: string[] = [];
  for (let size = 0; size < SCRIPT_BYTES; size += (rows.at(-1)?.length ?? 0) + 2)
    rows.push(`(${rows.length}, 'eur', 1.25)`);
  const sql = `INSERT OVERWRITE TABLE rates PARTITION (dt = '\${ds}') VALUES\n${rows.join(',\n')}`;
  writeFileSync(join(project.root, 'workflows/w/rates.sql'), sql);
  const report = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const args = ['--import', report, installedPath('bin', 'tminus.js'), 'check'];
  const { stdout } = await execa(process.execPath, args, { cwd: project.root });
  return (Number(stdout.split('\n').at(-1)) * 1024) / 1e6;
}
