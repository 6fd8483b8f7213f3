import { WorkError } from '../../base/errors.ts';
import type { QueryOptions, SqlWork } from '../../engines/engine.ts';
import { runQuery } from '../../engines/query.ts';
import type { Layout } from '../../project/layout.ts';
import { intentOf } from '../../sql/analysis/intent.ts';

const MOST_DATABASES = 1_000_000;

/**
 * The databases that exist, if the work has a USE that depends on them. Undefined too if Spark gives no answer:
 * the work itself then meets the same fault, and reports it in its own place.
 */
export async function existingDatabases(
  layout: Layout,
  work: SqlWork,
  { secrets, signal, onAsk }: Pick<QueryOptions, 'secrets' | 'signal'> & { onAsk?(): void },
): Promise<Set<string> | undefined> {
  const use = work.statements.find(({ text }) => leavesDefault(text));
  if (!use) return undefined;
  onAsk?.();
  const listing = { ...work, statements: [{ text: 'SHOW DATABASES', line: use.line }] };
  try {
    const { rows } = await runQuery(layout, listing, { secrets, signal, limit: MOST_DATABASES });
    return new Set(rows.map(([name]) => String(name).replaceAll('`', '').toLowerCase()));
  } catch (error) {
    if (error instanceof WorkError || signal?.aborted) return undefined;
    throw error;
  }
}

function leavesDefault(statement: string): boolean {
  const intent = intentOf(statement);
  return intent.kind === 'use' && intent.name.parts.at(-1)?.toLowerCase() !== 'default';
}
