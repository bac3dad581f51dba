import type { Work } from '../../base/budget.ts';
import { cachedPer } from '../../base/collections.ts';
import type { Span } from '../../base/text.ts';
import type { Grammar, RuleSet, SymbolId, Word } from '../../grammar/grammar.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { writtenName } from '../../parsers/trees.ts';

/** Tokens that one rule derives. */
export interface Fragment extends Span {
  symbol: SymbolId;
}

/** Accepts any row of terminals and rules, so that the parser looks for every rule at every position. */
const withAnySequence = cachedPer((grammar: Grammar): RuleSet => {
  const root = grammar.symbolCount;
  const origin = { from: 0, to: 0 };
  const written = Array.from({ length: root }, (_, symbol) => symbol).filter(
    (symbol) => writtenName(grammar, symbol) !== undefined,
  );
  const rules = [
    ...grammar.rules,
    { left: root, right: [], origin },
    ...written.map((symbol) => ({ left: root, right: [root, symbol], origin })),
  ];
  return { terminalCount: grammar.terminalCount, symbolCount: root + 1, root, rules };
});

/** Picks stretches of tokens that parse, longest first and without overlap. Each is named by its innermost rule. */
export function* largestFragments(grammar: Grammar, word: Word): Work<Fragment[]> {
  const bySpan = new Map<number, Fragment>();
  for (let start = 0, end; start < word.length; start = end + 1) {
    for (end = start; word.charCodeAt(end) < grammar.terminalCount;) end++;
    yield* recognize(withAnySequence(grammar), word.slice(start, end), (symbol, from, to) => {
      const key = (start + from) * (word.length + 1) + start + to;
      const isRule = symbol >= grammar.terminalCount && writtenName(grammar, symbol) !== undefined;
      if (isRule && !bySpan.has(key)) bySpan.set(key, { symbol, from: start + from, to: start + to });
    });
  }
  const isCovered = new Uint8Array(word.length);
  const longestFirst = [...bySpan.values()].sort((a, b) => b.to - b.from - (a.to - a.from) || a.from - b.from);
  // A longer fragment cannot lie inside a shorter one, so the two ends are enough to check.
  const chosen = longestFirst.filter(
    ({ from, to }) => !isCovered[from] && !isCovered[to - 1] && isCovered.fill(1, from, to),
  );
  return chosen.sort((a, b) => a.from - b.from);
}
