import { UsageError } from '../../base/errors.ts';
import type { SqlWork } from '../../engines/engine.ts';
import { maskValues } from '../../params/secrets.ts';
import { intentOf } from '../../sql/analysis/intent.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import { Refusal } from './guard.ts';
import { rewriteStatement, type Script } from './rewrite-statement.ts';
import type { Change, Sandbox } from './sandbox.ts';

export interface DevStatement {
  text: string;
  line: number;
  /** Added by tminus, for the sake of the next statement that is not. */
  isSetUp: boolean;
  /** What is true of the development tables once it has run. */
  changes: Change[];
}

export interface DevWork extends SqlWork {
  statements: DevStatement[];
  /** Where each table's rows come from or go, for people. */
  routes: string[];
  /** The development databases whose tables it writes. */
  databases: string[];
}

/** The same work on development tables. Throws every reason why production would not be safe from it. */
export function rewrite(work: SqlWork, sandbox: Sandbox, secrets: string[], existing?: Script['existing']): DevWork {
  const queries = work.checks?.map(({ query }) => query) ?? [];
  const { reads, writes } = tablesOf([...work.statements.map(({ text }) => text), ...queries]);
  const script: Script = {
    temporaryViews: new Set(),
    existing,
    created: new Set(),
    replaced: new Set(),
    written: new Set(),
    routes: new Set(),
  };
  const statements: DevStatement[] = [];
  const refusals: string[] = [];
  const refuse = (line: number, why: string) =>
    refusals.push(`${work.file}:${line}: not in a development run: ${why}.`);
  const catalog = work.conf['spark.sql.defaultCatalog'] ?? work.engine.conf['spark.sql.defaultCatalog'];
  if (catalog && catalog !== 'spark_catalog') refuse(1, `its default catalog, ${catalog}, has no development database`);

  const rewriteAt = (index: number, text: string) => {
    const isHere = ({ statement }: { statement: number }) => statement === index;
    const scene = { sandbox, engine: work.engineName ?? 'default', text, intent: intentOf(text) };
    return rewriteStatement(scene, { reads: reads.filter(isHere), writes: writes.filter(isHere) }, script);
  };
  for (const [index, { text, line }] of work.statements.entries()) {
    try {
      const sent = rewriteAt(index, text);
      const { setUp, changes } = sandbox.flush();
      for (const added of setUp) statements.push({ text: added, line, isSetUp: true, changes: [] });
      if (sent !== undefined) statements.push({ text: sent, line, isSetUp: false, changes });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(line, error.message);
    }
  }
  if (refusals.length > 0) throw new UsageError(maskValues(refusals.join('\n'), secrets));
  const checks = work.checks?.map((check, index) => ({
    ...check,
    query: rewriteAt(work.statements.length + index, check.query) ?? check.query,
  }));
  return {
    ...work,
    statements,
    checks,
    databases: [...script.written],
    routes: [...script.routes].map((route) => maskValues(route, secrets)),
  };
}
