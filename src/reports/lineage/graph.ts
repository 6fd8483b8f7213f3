import { UsageError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import { Graph } from '../../graph/graph.ts';
import type { Dependency } from '../../graph/node.ts';
import { throughViews } from '../../project/analysis/node-tables.ts';
import type { NodeDefinition } from '../../project/definition.ts';
import type { TableName } from '../../sql/analysis/use.ts';
import { type NodeTables, tablesOfNode } from './tables.ts';

export type Side = 'upstream' | 'downstream';

export interface Vertex {
  kind: 'node' | 'table';
  name: string;
}

type Links = Record<Side, Map<TableName, string[]>>;

/** The nodes and the tables of a project as one graph. */
export class LineageGraph {
  readonly nodes: Graph<NodeDefinition>;
  readonly #projectName: string;
  readonly #tables = new Map<string, NodeTables>();
  readonly #known = new Set<TableName>();
  readonly #datedNames = new Map<TableName, TableName>();
  /** A table's writers and readers. */
  readonly #users: Links = { upstream: new Map(), downstream: new Map() };
  /** The tables behind a view, and the views over a table. */
  readonly #views: Links = { upstream: new Map(), downstream: new Map() };
  readonly #viewRecords: Record<Side, Record<TableName, TableName[]>>;

  constructor(projectName: string, nodes: readonly NodeDefinition[]) {
    this.#projectName = projectName;
    this.nodes = new Graph(projectName, nodes);
    for (const node of this.nodes.nodes) this.#add(node.name, tablesOfNode(node, this.#datedNames));
    this.#creditCreators();
    const { upstream, downstream } = this.#views;
    this.#viewRecords = { upstream: Object.fromEntries(upstream), downstream: Object.fromEntries(downstream) };
  }

  /** What a user named. A node wins over a table of the same name. */
  named(name: string): Vertex {
    const prefix = `${this.#projectName}.`;
    const node = this.nodes.find(name.startsWith(prefix) ? name.slice(prefix.length) : name);
    const vertex: Vertex | undefined = node ? { kind: 'node', name: node.name } : this.#findTable(name);
    if (vertex) return vertex;
    const hint = this.#suggest(name, this.#tables.keys()) || ' For a SQL file, write `--file FILE`.';
    throw new UsageError(`There is no node or table named \`${name}\`.${hint}`);
  }

  table(name: string): Vertex {
    const table = this.#findTable(name);
    if (table) return table;
    throw new UsageError(`No node reads or writes a table \`${name}\`.${this.#suggest(name, [])}`);
  }

  isTable(name: string): boolean {
    return this.#findTable(name) !== undefined;
  }

  isView(table: TableName): boolean {
    return this.#views.upstream.has(table);
  }

  tablesOf(node: string): NodeTables {
    return (
      this.#tables.get(node) ?? {
        reads: [],
        writes: [],
        reads_paths: [],
        writes_paths: [],
        inputs: [],
        outputs: [],
        created: [],
        views: [],
      }
    );
  }

  /** The nodes that write a table, or those that read it, through views too. */
  usersOf(tables: readonly TableName[], side: Side): Set<string> {
    const all = throughViews(tables, this.#viewRecords[side]);
    return new Set([...all].flatMap((table) => this.#users[side].get(table) ?? []));
  }

  dependenciesOf(node: string, side: Side): readonly Dependency[] {
    return side === 'upstream' ? (this.nodes.find(node)?.depends ?? []) : this.nodes.childrenOf(node);
  }

  /** One step on. A node leads straight to another only if no table lies between them. */
  next({ kind, name }: Vertex, side: Side): Vertex[] {
    if (kind === 'table') {
      return [...vertices('node', this.#users[side].get(name)), ...vertices('table', this.#views[side].get(name))];
    }
    const tables = this.tablesOf(name)[side === 'upstream' ? 'inputs' : 'outputs'];
    const beyondTables = this.usersOf(tables, side);
    const direct = this.dependenciesOf(name, side).flatMap(({ node }) => (beyondTables.has(node) ? [] : node));
    return [...vertices('table', tables), ...vertices('node', direct)];
  }

  #add(node: string, tables: NodeTables): void {
    this.#tables.set(node, tables);
    for (const table of [...tables.reads, ...tables.writes]) this.#known.add(table);
    for (const table of tables.outputs) link(this.#users.upstream, table, [node]);
    for (const table of tables.inputs) link(this.#users.downstream, table, [node]);
    for (const [view, behind] of tables.views) {
      link(this.#views.upstream, view, behind);
      for (const table of behind) link(this.#views.downstream, table, [view]);
    }
  }

  /** A table that no node fills, such as an external one, comes from the node that creates it. */
  #creditCreators(): void {
    const filled = new Set(this.#users.upstream.keys());
    for (const [node, { created, outputs }] of this.#tables) {
      for (const table of created.filter((each) => !filled.has(each))) {
        outputs.push(table);
        link(this.#users.upstream, table, [node]);
      }
    }
  }

  #findTable(written: string): Vertex | undefined {
    const plain = written.toLowerCase().replaceAll('`', '');
    const short = plain.replace(/^(spark_catalog\.)?(default\.)?/, '');
    const name = this.#datedNames.get(short) ?? short;
    return this.#known.has(name) ? { kind: 'table', name } : undefined;
  }

  #suggest(name: string, nodes: Iterable<string>): string {
    const ending = `.${name.toLowerCase().replaceAll('`', '')}`;
    const tables = [...this.#known].filter((table) => table.endsWith(ending)).sort();
    if (tables.length > 0)
      return ` Did you mean ${tables
        .slice(0, 5)
        .map((table) => `\`${table}\``)
        .join(' or ')}?`;
    const names = [...nodes, ...this.#known];
    const longer = names.find((each) => each.toLowerCase().includes(name.toLowerCase()));
    return didYouMean(name, names) || (longer ? ` Did you mean \`${longer}\`?` : '');
  }
}

function vertices(kind: Vertex['kind'], names: readonly string[] = []): Vertex[] {
  return [...new Set(names)].map((name) => ({ kind, name }));
}

function link(links: Map<TableName, string[]>, table: TableName, names: readonly string[]): void {
  const linked = links.get(table) ?? [];
  linked.push(...names);
  links.set(table, linked);
}
