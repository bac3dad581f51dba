import type { Span } from '../base/text.ts';
import type { Grammar, Rule, SymbolId } from '../grammar/grammar.ts';
import { countTrees, withoutCycles, type Forest } from './forest.ts';

/** A rule with its children, or a terminal with none. The span is in the text. */
export interface ParseTree extends Span {
  name: string;
  children?: ParseTree[];
}

/** One node of a tree that is listed parents first, left to right. The span is in tokens. */
export interface TreeNode extends Span {
  symbol: SymbolId;
  /** An index into the list, or -1. */
  parent: number;
  rule: Rule | undefined;
}

/** The trees of a forest, by number. Where a cycle makes them endless, only those of least height are numbered. */
export class Trees {
  /** In decimal, or `Infinity`. */
  readonly count: string;
  readonly numbered: bigint;
  private readonly forest: Forest;
  private readonly counts: bigint[];

  constructor(forest: Forest) {
    const exact = countTrees(forest);
    this.forest = exact ? forest : withoutCycles(forest);
    this.counts = exact ?? (countTrees(this.forest) as bigint[]);
    this.numbered = this.counts[0];
    this.count = exact ? exact[0].toString() : 'Infinity';
  }

  /** Reads an index as a choice of derivation and, in mixed radix, an index for each child. */
  at(rootIndex: bigint, isShown: (symbol: SymbolId) => boolean): TreeNode[] {
    const { forest, counts } = this;
    const nodes: TreeNode[] = [];
    // An explicit stack, since a long list is a deep tree.
    const pending = [{ node: 0, index: rootIndex, parent: -1 }];
    for (let task; (task = pending.pop());) {
      let { index, parent } = task;
      const { symbol, from, to, derivations, rules } = forest[task.node];
      let way = 0;
      for (let ways; index >= (ways = derivations[way].reduce((product, child) => product * counts[child], 1n)); way++)
        index -= ways;
      if (isShown(symbol) && !rules[way]?.isLink)
        parent = nodes.push({ symbol, from, to, parent, rule: rules.at(way) }) - 1;
      for (const node of derivations[way].toReversed()) {
        pending.push({ node, index: index % counts[node], parent });
        index /= counts[node];
      }
    }
    return nodes;
  }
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
    const tree: ParseTree = { name: writtenName(grammar, node.symbol) ?? '', ...textSpanOf(snippet, node) };
    if (node.rule) tree.children = [];
    made[node.parent]?.children?.push(tree);
    made.push(tree);
  }
  return made[0];
}
