import { isoTime } from '../../calendar/time.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { checkJson } from '../instances/checks.ts';
import { deadlineJson } from '../instances/deadlines.ts';
import type { Why } from './why.ts';

/** The shape that `--json` promises. */
export function whyJson(snapshot: Snapshot, why: Why) {
  const causes = why.causes.map(({ chain, remedy, checks, accept, deadline }) => ({
    chain: chain.map(({ slot, state, sentence }) => ({
      node: slot.node,
      bizdate: slot.bizdate,
      scheduled_at: isoTime(slot.scheduledAt, snapshot.timezoneOf(slot.node)),
      state: state ?? null,
      text: sentence,
    })),
    remedy,
    checks: checks.map(checkJson),
    accept,
    deadline: deadline ? deadlineJson(deadline) : null,
  }));
  return { causes, more_causes: why.more, reads: why.reads };
}
