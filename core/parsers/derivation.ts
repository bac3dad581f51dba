import { enforceLimit } from '../base/limits.ts';

export const DERIVATION_ORDERS = ['leftmost', 'rightmost'] as const;
export type DerivationOrder = (typeof DERIVATION_ORDERS)[number];

export interface SententialForm<Node> {
  nodes: Node[];
  /** The place of the node that the next step rewrites, or -1 in the last form. */
  next: number;
}

/** Each sentential form of a tree, from its root on. `childrenOf` gives undefined for a terminal. */
export function derivationOf<Node>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[] | undefined,
  order: DerivationOrder,
): SententialForm<Node>[] {
  const forms: SententialForm<Node>[] = [];
  const isNonterminal = (node: Node) => childrenOf(node) !== undefined;
  for (let nodes = [root], size = 0; ;) {
    const next = order === 'leftmost' ? nodes.findIndex(isNonterminal) : nodes.findLastIndex(isNonterminal);
    enforceLimit('derivationSymbols', (size += nodes.length));
    forms.push({ nodes, next });
    if (next < 0) return forms;
    nodes = [...nodes.slice(0, next), ...(childrenOf(nodes[next]) ?? []), ...nodes.slice(next + 1)];
  }
}
