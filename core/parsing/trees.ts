import type { Span } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Snippet } from '../lexing/token.ts';
import { countTrees, withoutCycles, type Forest } from './forest.ts';

/** A rule with its children, or a terminal with none. The span is in the text. */
export interface ParseTree extends Span {
  name: string;
  children?: ParseTree[];
}

export interface Trees {
  /** In decimal, or `Infinity`. */
  count: string;
  first: ParseTree[];
}

/** Counts a forest's trees and lists up to `limit` of them, in the user's own rules. */
export function treesOf(grammar: Grammar, snippet: Snippet, forest: Forest, limit: number): Trees {
  const exact = countTrees(forest);
  const finite = exact ? forest : withoutCycles(forest);
  const counts = exact ?? (countTrees(finite) as bigint[]);
  const first: ParseTree[] = [];
  for (let index = 0n; index < counts[0] && index < limit; index++)
    first.push(treeAt(grammar, snippet, finite, counts, index));
  return { count: exact ? exact[0].toString() : 'Infinity', first };
}

/** Reads an index as a choice of derivation and, in mixed radix, an index for each child. */
function treeAt(
  grammar: Grammar,
  { tokens, text }: Snippet,
  forest: Forest,
  counts: bigint[],
  rootIndex: bigint,
): ParseTree {
  const top: ParseTree[] = [];
  // An explicit stack, since a long list is a deep tree.
  const pending = [{ node: 0, index: rootIndex, siblings: top }];
  for (let task; (task = pending.pop());) {
    let { index, siblings } = task;
    const { symbol, from, to, derivations } = forest[task.node];
    const start = tokens[from]?.from ?? text.length;
    const span = { from: start, to: to > from ? tokens[to - 1].to : start };
    const nonterminal = grammar.nonterminals[symbol - grammar.terminalCount];
    if (symbol < grammar.terminalCount) siblings.push({ name: grammar.terminals[symbol].name, ...span });
    else if (nonterminal && !nonterminal.hidden)
      siblings.push({ name: nonterminal.name, ...span, children: (siblings = []) });

    for (const children of derivations) {
      const ways = children.reduce((product, child) => product * counts[child], 1n);
      if (index >= ways) {
        index -= ways;
        continue;
      }
      for (const node of children.toReversed()) {
        pending.push({ node, index: index % counts[node], siblings });
        index /= counts[node];
      }
      break;
    }
  }
  return top[0];
}
