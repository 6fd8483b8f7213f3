import { formatDuration } from '../base/duration.ts';
import { grouped } from '../base/phrases.ts';
import { slotTime } from '../calendar/time.ts';
import { CAUTION_LOOKS, cautionOf, describeCaution } from '../reports/instances/cautions.ts';
import type { InstanceReport } from '../reports/instances/instances.ts';
import { DEADLINE_LOOKS, STATE_LOOKS } from '../reports/states.ts';
import { dayAndTime } from '../reports/times.ts';
import { type Piece, paint } from './output.ts';
import { tableLines } from './table.ts';

export function instanceTable(reports: readonly InstanceReport[], now: number): Iterable<Piece[]> {
  const hasDeadlines = reports.some(({ deadline }) => deadline);
  const rows = reports.map(({ instance, timezone, reason, stale, progress, deadline }) => {
    const { node, bizdate, scheduledAt, state, attempts, startedAt, endedAt } = instance;
    const caution = cautionOf(instance);
    const { glyph, color } = caution ? CAUTION_LOOKS[caution] : STATE_LOOKS[state];
    const words = [state, stale && 'stale', caution].filter(Boolean).join(', ');
    const shownStart = state === 'waiting' ? null : startedAt;
    return [
      node,
      bizdate,
      slotTime(scheduledAt, instance.timezone),
      paint(stale ? 'yellow' : color, `${glyph} ${words}`),
      ...(hasDeadlines ? [deadlineCell(deadline)] : []),
      attempts > 0 ? String(attempts) : '',
      shownStart === null ? '' : dayAndTime(shownStart, timezone, { seconds: true }).slice(5),
      shownStart === null ? '' : formatDuration((endedAt ?? now) - shownStart),
      instance.rows === null ? '' : grouped(instance.rows),
      reason ?? describeCaution(instance) ?? progress?.note ?? (deadline?.blame ? deadline.text : ''),
    ];
  });
  const standing = hasDeadlines ? ['STATE', 'DEADLINE'] : ['STATE'];
  return tableLines(['NODE', 'BIZDATE', 'SLOT', ...standing, 'TRY', 'STARTED', 'TOOK', 'ROWS', 'NOTE'], rows);
}

function deadlineCell(deadline: InstanceReport['deadline']): Piece {
  if (!deadline) return '';
  const { glyph, color, word } = DEADLINE_LOOKS[deadline.status];
  const time = slotTime(deadline.at, deadline.timezone);
  return deadline.blame ? paint(color, `${time} ${glyph} ${word}`) : `${time} ${word}`;
}
