// Commands that take in many instances at once.
import { setTimeout as sleep } from 'node:timers/promises';
import { addDays } from '../../src/calendar/day.ts';
import type { Figure } from '../support/figure.ts';
import { secondsOf } from '../support/sampling.ts';
import { LAST_DATE, nameOf, type Warehouse } from './warehouse.ts';

const EVERY_FLOW = Array.from({ length: 20 }, (_, flow) => ['--workflow', `flow_${flow}`]).flat();
const BACKFILL_DATES = 50;

export async function* stale(warehouse: Warehouse, age: string): AsyncIterable<Figure> {
  const timed = async (what: string): Promise<Figure> => {
    let lines = 0;
    const value = await secondsOf(async () => {
      lines = (await warehouse.tminus('stale')).split('\n').length - 1;
    });
    return {
      name: `stale, ${age}, ${what}: ${lines} found`,
      value,
      unit: 's',
      target: { under: lines > 100_000 ? 3 : 2 },
    };
  };
  await warehouse.tminus('rerun', nameOf(1, 0), '--date', LAST_DATE, '--yes');
  yield await timed('one rerun');
  await warehouse.setRoot('true # changed');
  yield await timed('a changed root');
  await warehouse.setRoot('true');
  await warehouse.tminus('repair', '--yes');
}

/** Queues 100,000 instances that end at `to`, while a service runs the chain again and again. Then cancels them. */
export async function* queueing(warehouse: Warehouse, what: string, to: string): AsyncIterable<Figure> {
  const { attempts, backfills } = warehouse.workspace.store;
  const lastId = attempts.lastId();
  const chain = ['--workflow', 'chain', '--from', addDays(LAST_DATE, -300), '--parallel', '1'];
  await warehouse.tminus('backfill', ...chain, '--yes', '--detach');
  const dates = ['--from', addDays(to, 1 - BACKFILL_DATES), '--to', to, '--parallel', '1'];
  const value = await secondsOf(() => warehouse.tminus('backfill', ...EVERY_FLOW, ...dates, '--yes', '--detach'));
  await sleep(1000);

  // Not the chain's alone: once older dates are queued, they rightly take its slots.
  const starts = attempts.after(lastId).map(({ startedAt }) => startedAt);
  const gaps = [...starts.slice(1), Date.now()].map((start, index) => start - (starts[index] ?? Number.NaN));
  for (const { id } of backfills.all().slice(-2)) await warehouse.tminus('backfills', 'cancel', String(id), '--yes');
  yield { name: `Queueing 100,000 instances ${what}`, value, unit: 's', target: { under: 5 } };
  yield { name: '  the longest gap between two starts', value: Math.max(...gaps), unit: 'ms', target: { under: 1000 } };
}
