// `WHERE dt = current_date` computes today for every date of a backfill. `current_timestamp() AS etl_time` does no harm.
import { wordSet } from '../syntax/parser.ts';
import type { Node, Statement } from '../syntax/tree.ts';
import { childrenOf, walk } from '../syntax/walk.ts';

export interface ClockRead {
  offset: number;
  /** As written, without parentheses. */
  name: string;
  /** If set, it decides the result only where this column of the select list fills a date partition. */
  column?: string;
}

const MENTION = /\b(?:current_(?:date|timestamp)|localtimestamp|now|curdate|getdate|unix_timestamp)\b/i;
const BARE_CLOCKS = wordSet('current_date current_timestamp localtimestamp');
const CALLED_CLOCKS = wordSet('now curdate getdate unix_timestamp');
const ARITHMETIC = wordSet(
  'date_add date_sub dateadd datediff date_diff add_months months_between last_day next_day timestampdiff',
);
const AUDIT_NAME = /^_|etl|load|insert|updat|creat|modif|process|sync|ingest|refresh|expir|^dw_|^run_|^batch_/i;

/** Where a statement lets the clock decide its result: in a filter, a partition value or date arithmetic. */
export function clockReadsIn(tree: Statement, text: string): ClockRead[] {
  // A permanent view is meant to follow the clock.
  const isView =
    tree.kind === 'create view' ? !tree.modifiers.includes('TEMPORARY') : tree.kind === 'alter' && tree.isView;
  if (isView || !MENTION.test(text)) return [];
  const found = new Map<number, ClockRead>();
  const add = (root: Node, column?: string) => {
    for (const node of walk(root, ({ kind }) => column === undefined || kind !== 'subquery')) {
      const name = clockName(node);
      const isSure = found.has(node.start) && found.get(node.start)?.column === undefined;
      if (name && !isSure) found.set(node.start, { offset: node.start, name, column });
    }
  };
  for (const node of walk(tree)) {
    for (const filter of filtersOf(node)) if (filter) add(filter);
    for (const { expression, aliases } of node.kind === 'select' ? node.items : []) {
      const name = aliases.at(-1)?.toLowerCase() ?? '';
      add(expression, name);
      if (!AUDIT_NAME.test(name)) for (const part of shiftedClocksIn(expression)) add(part);
    }
  }
  return [...found.values()].sort((a, b) => a.offset - b.offset);
}

function filtersOf(node: Node): (Node | undefined)[] {
  if (node.kind === 'select') return [node.where, node.having, node.qualify];
  if (node.kind === 'joins') return node.steps.map((step) => (step.type === 'pivot' ? undefined : step.on));
  if (node.kind === 'modify') return [node.condition, ...node.guards];
  const queries: Node[] = node.kind === 'insert' ? node.targets.map(({ query }) => query) : [];
  const hasSpec = node.kind === 'insert' || node.kind === 'alter' || node.kind === 'load';
  return hasSpec ? childrenOf(node).filter((child) => child && !queries.includes(child)) : [];
}

/** `date_sub(now(), 1)`, `current_date + 1` or `year(now()) - year(born)`. Adding to a timestamp only changes its zone. */
function shiftedClocksIn(expression: Node): Node[] {
  const isArithmetic = (node: Node) => node.kind === 'call' && ARITHMETIC.has(node.name.parts.join('.').toLowerCase());
  return [...walk(expression, (node) => node.kind !== 'subquery' && !isArithmetic(node))].flatMap((node): Node[] => {
    if (isArithmetic(node)) return [node];
    if (node.kind !== 'operation' || (node.operator !== '-' && node.operator !== '+')) return [];
    const isShifted = (operand: Node) =>
      clockName(operand) && (node.operator === '-' || /date$/i.test(clockName(operand) ?? ''));
    const [left] = node.operands;
    const lastArgument = node.operator === '-' && left?.kind === 'call' ? left.args.slice(-1) : [];
    return [...node.operands, ...lastArgument].filter(isShifted);
  });
}

function clockName(node: Node): string | undefined {
  const parts =
    node.kind === 'column' ? node.parts : node.kind === 'call' && node.args.length === 0 ? node.name.parts : [];
  const name = parts.join('.');
  return BARE_CLOCKS.has(name.toLowerCase()) || (node.kind === 'call' && CALLED_CLOCKS.has(name.toLowerCase()))
    ? name
    : undefined;
}
