import { viewKey } from '../resolve/session.ts';
import { quoteName } from '../syntax/quoting.ts';
import type * as Tree from '../syntax/tree.ts';
import { walk, walkExpression } from '../syntax/walk.ts';
import { groupingOf, regrouped } from './grouping.ts';
import { aggregates, outputOf } from './outputs.ts';
import type { Passage } from './passage.ts';
import { combined, ownersOf, type Relation, renamed } from './relations.ts';
import type { Rows, Translation } from './translation.ts';
import { type DelayTerm, delayTermsOf, isDelay, setWatermark } from './watermark.ts';
import { rewriteWindows, wordsOf } from './windows.ts';

const NEEDS_TRANSLATION = /\b(?:TUMBLING|HOPPING|DELAY)\s*\(/i;
const DELAY_FORM = "Write a watermark as `delay(column) < '2 minutes'`, joined to the rest of a WHERE by AND alone.";

/** Rewrites a query's windows and watermarks, and tells what is known of its rows. */
export function readQuery(query: Tree.Query, passage: Passage, script: Translation): Rows {
  for (const node of walk(query)) {
    if (node.kind === 'unknown' && NEEDS_TRANSLATION.test(passage.written(node)))
      passage.fault(
        node,
        'tminus cannot read this part of the query, and so cannot translate its window or watermark. Check its syntax.',
      );
  }
  rewriteWindows(query, passage);
  return new QueryReader(query, passage, script).read();
}

/** Spark sets a watermark only on a view, so a subquery or CTE that needs one is made a view first. */
class QueryReader {
  readonly #root: Tree.Query;
  readonly #passage: Passage;
  readonly #script: Translation;
  /** The calls of `delay` that have not become watermarks. */
  readonly #delays: Set<Tree.Call>;
  readonly #liftsCtes: boolean;

  constructor(root: Tree.Query, passage: Passage, script: Translation) {
    this.#root = root;
    this.#passage = passage;
    this.#script = script;
    this.#delays = new Set(walk(root).filter(isDelay));
    this.#liftsCtes = this.#delays.size > 0;
  }

  read(): Rows {
    const rows = this.#query(this.#root, new Map());
    for (const stray of this.#delays) this.#passage.fault(stray, DELAY_FORM);
    return { ...rows, hasWatermark: rows.hasWatermark || this.#delays.size > 0 };
  }

  #query(query: Tree.Query, ctes: Ctes): Rows {
    switch (query.kind) {
      case 'select':
        return this.#select(query, ctes);
      case 'with':
        return this.#query(query.body, this.#withCtes(query, ctes));
      case 'ordered':
        return this.#query(query.query, ctes);
      case 'set operation': {
        const branches = query.branches.map((branch) => this.#query(branch, ctes));
        return { ...combined(branches), columns: branches[0]?.columns };
      }
      case 'values':
        return combined([]);
      case 'unknown': {
        const text = this.#passage.written(query);
        const rows = combined(query.tables.map((name) => this.#table({ ...name, kind: 'table', name }, ctes).rows));
        const mayAggregate = rows.isStreaming && /\bGROUP\s+BY\b/i.test(text);
        const hasWatermark = rows.hasWatermark || NEEDS_TRANSLATION.test(text);
        return { ...rows, hasWatermark, ...(mayAggregate && { aggregatedAt: this.#passage.spot(query) }) };
      }
    }
  }

  #withCtes(node: Tree.With, outer: Ctes): Ctes {
    const ctes = new Map(outer);
    for (const { name, columns, query, body } of node.ctes) {
      const rows = renamed(this.#query(query, ctes), columns);
      ctes.set(name.toLowerCase(), { rows, view: this.#liftsCtes ? this.#lift(body, rows, columns) : undefined });
    }
    // The node's span takes in any parentheses around it.
    const start = node.start + this.#passage.written(node).search(/WITH/i);
    if (this.#liftsCtes) this.#passage.replace({ start, end: node.ctes.at(-1)?.body.end ?? start }, '');
    return ctes;
  }

  #select({ from, items, where, having, groupBy }: Tree.Select, ctes: Ctes): Rows {
    const relations = from ? this.#relations(from, ctes) : [];
    const outputs = items.map(outputOf);
    const filters = [where, having];
    for (const part of [...outputs.map(({ expression }) => expression), ...filters]) {
      for (const node of part ? walkExpression(part) : []) if (node.kind === 'subquery') this.#query(node.query, ctes);
    }
    for (const term of filters.flatMap(delayTermsOf)) this.#watermark(term, relations);

    const rows = combined(relations.map((relation) => relation.rows));
    const names = outputs.map(({ name }) => name);
    const columns = names.length > 0 && !names.includes('') ? names : undefined;
    const aggregate = groupBy?.[0] ?? outputs.find(({ expression }) => aggregates(expression))?.expression;
    if (aggregate && rows.isStreaming) {
      const grouping = groupingOf(groupBy ?? [], outputs, this.#passage);
      return { ...rows, columns, grouping, aggregatedAt: rows.aggregatedAt ?? this.#passage.spot(aggregate) };
    }
    const inner = relations.find((relation) => relation.rows.aggregatedAt)?.rows.grouping;
    const isClear = outputs.every(
      ({ expression }) => expression.kind !== 'star' || (relations.length === 1 && expression.except.length === 0),
    );
    return { ...rows, columns, grouping: inner && isClear ? regrouped(inner, outputs) : undefined };
  }

  #relations(relation: Tree.Relation, ctes: Ctes): Relation[] {
    switch (relation.kind) {
      case 'joins':
        return [
          relation.first,
          ...relation.steps.flatMap((step) => (step.type === 'pivot' ? [] : step.relation)),
        ].flatMap((each) => this.#relations(each, ctes));
      case 'table':
        return [this.#table(relation, ctes)];
      case 'derived': {
        const { query, body, alias } = relation;
        return [
          {
            span: body,
            alias: alias?.name ?? '',
            rows: renamed(this.#query(query, ctes), alias?.columns),
            view: undefined,
          },
        ];
      }
      case 'unknown':
        return [{ span: relation, alias: '', rows: this.#query(relation, ctes), view: undefined }];
      case 'table function':
        return [];
    }
  }

  #table({ name, alias }: Tree.Table, ctes: Ctes): Relation {
    const key = viewKey(name) ?? '';
    const cte = ctes.get(key);
    if (cte?.view) this.#passage.replace(name, alias ? cte.view : `${cte.view} ${quoteName(key)}`);
    const rows = cte?.rows ?? this.#script.views.get(key) ?? combined([]);
    return { span: name, alias: alias?.name ?? name.parts.at(-1) ?? '', rows, view: cte ? cte.view : key };
  }

  #watermark(term: DelayTerm, relations: Relation[]): void {
    const { call, length } = term;
    const [column, extra] = call.args;
    if (!column) return;
    this.#delays.delete(call);
    if (column.kind !== 'column' || extra) {
      const remedy = 'Give `delay` a plain timestamp column: work one out in a subquery or a temporary view first.';
      return this.#fail(call, remedy, relations);
    }
    this.#passage.replace(term, 'TRUE');
    const [owner, rival] = ownersOf(column, relations);
    const written = this.#passage.written(column);
    if (!owner)
      return this.#fail(
        column,
        `No stream in this FROM has \`${written}\`. Name a column of a \`USING STREAM\` scan.`,
        relations,
      );
    if (rival)
      return this.#fail(
        column,
        `More than one stream may have \`${written}\`. Write \`${owner.alias}.${written}\`, or the other's alias.`,
        relations,
      );
    owner.view ??= this.#lift(owner.span, owner.rows);
    const watermark = { view: owner.view, column: column.parts.at(-1) ?? '', delay: wordsOf(length) };
    setWatermark(watermark, call, this.#passage, this.#script);
  }

  /** The watermark counts as set, so that its absence is not a second error. */
  #fail(at: Tree.Span, message: string, relations: Relation[]): void {
    this.#passage.fault(at, message);
    for (const { rows } of relations) rows.hasWatermark = true;
  }

  /** Makes a view of a query in parentheses, and puts the view's name in its place. */
  #lift(subquery: Tree.Span, rows: Rows, columns?: string[]): string {
    const view = `tminus_view_${this.#script.steps.length + 1}`;
    const { text, line } = this.#passage.rewritten({ start: subquery.start + 1, end: subquery.end - 1 });
    const list = columns ? ` (${columns.map((name) => quoteName(name.toLowerCase())).join(', ')})` : '';
    this.#script.steps.push({ kind: 'sql', text: `CREATE TEMPORARY VIEW ${view}${list} AS ${text.trimEnd()}`, line });
    this.#script.views.set(view, rows);
    this.#passage.replace(subquery, view);
    return view;
  }
}

type Ctes = Map<string, Pick<Relation, 'rows' | 'view'>>;
