// Where tree-sitter follows several parses, each has the text cut by what it can take itself. So in `List<List<T>> a`,
// the parse that sees a type reads two `>`, though the one that sees a comparison reads a `>>`.
import { getOrAdd } from '../base/collections.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { Stacks, tokensOf, tokensUnder, type Tops } from '../parsers/lr/stacks.ts';
import type { Peeked, Scanner } from './scanner.ts';

/** The tokens of a parse of the whole text, or else of one that reads furthest. The scanner takes none of them. */
export function cutByStack(grammar: Grammar, scanner: Scanner, until: number): { tokens: Peeked[]; parses: boolean } {
  const stacks = new Stacks<Peeked>(grammar);
  let furthest = stacks.bottom;
  const byOffset = new Map<number, Tops<Peeked>>([[scanner.offset, new Map([[furthest.state, furthest]])]]);
  while (byOffset.size > 0) {
    const offset = Math.min(...byOffset.keys());
    const arrived = [...(byOffset.get(offset)?.values() ?? [])];
    byOffset.delete(offset);
    [furthest] = arrived;
    if (offset >= until) break;
    for (const top of arrived) {
      const { tops, sentence } = stacks.reductionsOf(top);
      const takersOf = (terminal: SymbolId) => tops.filter((each) => stacks.takes(each, terminal));
      const token = scanner.peek(offset, (terminal) => tops.some((each) => stacks.takes(each, terminal)));
      if (!token && sentence) return { tokens: tokensOf([sentence]), parses: true };
      if (!token) continue;
      for (const taker of takersOf(token.terminal))
        stacks.shift(
          getOrAdd(byOffset, token.to, () => new Map()),
          taker,
          token.terminal,
          token,
        );
    }
  }
  return { tokens: tokensUnder(furthest), parses: false };
}
