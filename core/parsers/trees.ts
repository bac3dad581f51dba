import { runToEnd, type Work } from '../base/budget.ts';
import type { Span } from '../base/text.ts';
import type { Grammar, Rule, SymbolId } from '../grammar/grammar.ts';
import {
  countTrees,
  treesUnder,
  wholeForest,
  withoutCycles,
  type ForestNode,
  type ForestNodes,
  type TreeCounts,
} from './forest.ts';

/** A node has neither where the grammar gives none. */
export interface Labels {
  /** The label of the alternative that made it. Where that has none, it is `field`. */
  label?: string;
  /** The label of its symbol in its parent's rule. */
  field?: string;
}

/** A rule with its children, or a terminal with none. The span is in the text. */
export interface ParseTree extends Span, Labels {
  name: string;
  children?: ParseTree[];
  /** In a recovered tree: a token that the input lacks. It has no width, and `text` is how the repair wrote it. */
  missing?: true;
  text?: string;
  /** In a recovered tree: text that the repair drops. Its name is `ERROR`. */
  extra?: true;
  /** Says what is missing or extra. */
  message?: string;
}

/** One node of a tree that is listed parents first, left to right. The span is in tokens. */
export interface TreeNode extends Span, Labels {
  symbol: SymbolId;
  /** An index into the list, or -1. */
  parent: number;
  rule: Rule | undefined;
}

/** A node that is still to be listed. */
interface Task {
  node: number;
  index: bigint;
  parent: number;
  field?: string;
  /** For the tail of a right side that was cut down to two symbols: the labels of its symbols. */
  fields?: Rule['fields'];
  readAs?: SymbolId;
}

/** The trees of a forest, by number. Where a cycle makes them endless, only those of least height are numbered. */
export class Trees {
  /** In decimal, or `Infinity`. */
  readonly count: string;
  readonly numbered: bigint;
  private readonly forest: ForestNodes;
  private readonly counts: NonNullable<TreeCounts>;

  constructor(forest: ForestNodes, exact = runToEnd(countTrees(forest))) {
    this.forest = exact ? forest : withoutCycles(runToEnd(wholeForest(forest)));
    this.counts = exact ?? (runToEnd(countTrees(this.forest)) as NonNullable<TreeCounts>);
    this.numbered = this.counts.get(0) ?? 1n;
    this.count = exact ? this.numbered.toString() : 'Infinity';
  }

  /** The same, with pauses. */
  static *of(forest: ForestNodes): Work<Trees> {
    return new Trees(forest, yield* countTrees(forest));
  }

  /** Reads an index as a choice of derivation and, in mixed radix, an index for each child. */
  at(rootIndex: bigint, isShown: (symbol: SymbolId) => boolean): TreeNode[] {
    const { forest, counts } = this;
    const nodes: TreeNode[] = [];
    // An explicit stack, since a long list is a deep tree.
    const pending: Task[] = [{ node: 0, index: rootIndex, parent: -1 }];
    for (let task; (task = pending.pop());) {
      let { index, parent, field } = task;
      const { symbol, from, to, derivations, rules } = forest.at(task.node) as ForestNode;
      let way = 0;
      for (let ways; index > 0n && index >= (ways = treesUnder(derivations[way], counts)); way++) index -= ways;
      const rule = rules.at(way);
      if (isShown(symbol) && !rule?.isLink) {
        const label = rule?.label ?? field;
        parent = nodes.push({ symbol: task.readAs ?? symbol, from, to, parent, rule, label, field }) - 1;
        // Only a node that is not shown hands its label down.
        field = undefined;
      }
      const fields = task.fields ?? rule?.fields ?? [];
      for (let place = derivations[way].length - 1; place >= 0; place--) {
        const node = derivations[way][place];
        const isTail = place === 1 && fields.length > 2;
        const labels = isTail ? { field, fields: fields.slice(1) } : { field: fields[place] ?? field };
        const count = counts.get(node) ?? 1n;
        pending.push({ node, index: index % count, parent, readAs: rule?.readAs, ...labels });
        index /= count;
      }
    }
    return nodes;
  }
}

/** Without those that are absent, so that they are no keys of a result. */
export function labelsOf({ label, field }: Labels): Labels {
  return { ...(label !== undefined && { label }), ...(field !== undefined && { field }) };
}

/** A node's name with its labels, as the native notation writes them. */
export function labelledName(name: string, { label, field }: Labels): string {
  const named = field === undefined ? name : `${field}:${name}`;
  return label === undefined || label === field ? named : `${named} -> ${label}`;
}

/** The name of a terminal, or of a rule that the author wrote. */
export function writtenName({ terminals, nonterminals, terminalCount }: Grammar, symbol: SymbolId): string | undefined {
  if (symbol < terminalCount) return terminals[symbol].name;
  const nonterminal = nonterminals.at(symbol - terminalCount);
  return nonterminal?.hidden === false ? nonterminal.name : undefined;
}

/** A text, and where its tokens are. */
interface TokenPlaces {
  text: string;
  tokens: readonly Span[];
}

export function textSpanOf({ tokens, text }: TokenPlaces, { from, to }: Span): Span {
  const start = tokens[from]?.from ?? text.length;
  return { from: start, to: to > from ? tokens[to - 1].to : start };
}

/** A tree in the user's own rules. */
export function parseTreeAt(grammar: Grammar, snippet: TokenPlaces, trees: Trees, index: bigint): ParseTree {
  const made: ParseTree[] = [];
  for (const node of trees.at(index, (symbol) => writtenName(grammar, symbol) !== undefined)) {
    const tree: ParseTree = {
      name: writtenName(grammar, node.symbol) ?? '',
      ...labelsOf(node),
      ...textSpanOf(snippet, node),
    };
    if (node.rule) tree.children = [];
    made[node.parent]?.children?.push(tree);
    made.push(tree);
  }
  return made[0];
}
