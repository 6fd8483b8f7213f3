import { planCheck } from '../../checks/plan.ts';
import type { Snapshot } from '../../operations/snapshot.ts';
import { paramsAt } from '../../operations/work/params.ts';
import { renderSql } from '../../params/render.ts';
import { scriptOf, throughViews } from '../../project/analysis/node-tables.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import { tablesOf } from '../../sql/analysis/tables.ts';
import type { Claim } from '../../store/attempts.ts';
import type { Instance } from '../../store/instance.ts';
import type { NodeOutline } from '../../store/outline.ts';

/** The JVM of an attempt that shares it with none. */
export const OWN_JVM = '';

const MOST_REMEMBERED = 5_000;
const remembered = new WeakMap<NodeOutline[], Map<string, Pick<Claim, 'reads' | 'writes'>>>();

/** What an instance would hold while it ran. Null for a node that uses neither Spark nor tables. */
export function claimOf(snapshot: Snapshot, instance: Instance): Claim | null {
  const node = snapshot.graph.find(instance.node);
  if (!node?.engine && !node?.namesTables) return null;
  return {
    engine: node.engine,
    embeddedJvm: embeddedJvmOf(snapshot, node),
    ...rememberedTables(snapshot, node, instance),
  };
}

/** The embedded metastore admits one JVM. Attempts that name the same one here can use it together. */
export function embeddedJvmOf(snapshot: Snapshot, { engine, needsOwnJvm }: NodeOutline): string | null {
  const jvm = snapshot.jvmOf(engine);
  if (!jvm?.isEmbedded) return null;
  return jvm.isShared && !needsOwnJvm ? engine : OWN_JVM;
}

/** An instance that waits for a table is looked at in every step, and its SQL need not be read each time. */
function rememberedTables(snapshot: Snapshot, node: NodeOutline, instance: Instance) {
  const { nodes } = snapshot.project;
  const known = remembered.get(nodes) ?? new Map();
  remembered.set(nodes, known);
  if (known.size >= MOST_REMEMBERED) known.clear();
  const key = `${node.name} ${instance.scheduledAt} ${JSON.stringify(instance.options.params)}`;
  const tables: Pick<Claim, 'reads' | 'writes'> = known.get(key) ?? readTables(snapshot, node, instance);
  known.set(key, tables);
  return tables;
}

/** From the SQL as it will be sent, since a parameter may be part of a name. */
function readTables(snapshot: Snapshot, outline: NodeOutline, instance: Instance) {
  const node = snapshot.store.versions.definition(outline);
  try {
    const values = paramsAt(node, instance, snapshot.projectDir);
    const { reads, writes } = tablesOf(statementsOf(node, values), 'conf' in node ? node.conf : undefined);
    return {
      reads: [
        ...throughViews(
          reads.map(({ table }) => table),
          snapshot.project.views,
        ),
      ],
      writes: [...new Set(writes.map(({ table }) => table))],
    };
  } catch {
    // SQL that cannot be rendered touches nothing. Its attempt will fail, and say why.
    return { reads: [], writes: [] };
  }
}

/** Checks of the other kinds read only what the node writes. */
function statementsOf(node: NodeDefinition, params: Record<string, string>): string[] {
  const checks = ('checks' in node && node.checks) || [];
  const statements = renderSql(scriptOf(node), params).statements.map(({ text }) => text);
  const queries = checks
    .filter(({ kind }) => kind === 'sql')
    .map((check) => planCheck(check, { statements, params }).query);
  return [...statements, ...queries];
}
