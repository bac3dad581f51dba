// A grammar's rule weights, read as a probabilistic grammar. A rule with no written weight on any alternative is free.
import type { Work } from '../../base/budget.ts';
import { cachedPer, components, lazy } from '../../base/collections.ts';
import type { Grammar, RuleSet, Word } from '../../grammar/grammar.ts';
import { binarized, rulesByLeft } from '../../grammar/normalize.ts';
import { prefixesOf } from '../../grammar/prefixes.ts';
import { parseForest } from '../../parsers/forest.ts';

/** A weight of 0 makes an alternative this unlikely, and not impossible: the text is still valid. */
const LEAST_PROBABILITY = 1e-9;

/** Undefined for a grammar with no weights. */
export const pcfgOf = cachedPer((grammar: Grammar) => {
  const { terminalCount, symbolCount, root, terminals, lexicon } = grammar;
  if (grammar.rules.every(({ weight }) => weight === undefined)) return undefined;
  const rules = rulesByLeft(grammar).flatMap((all) => {
    const written = all.filter(({ right }) => terminals[right[0]]?.kind !== 'stub');
    const total = written.reduce((sum, { weight = 1 }) => sum + weight, 0);
    const isFree = written.every(({ weight }) => weight === undefined);
    return all.map((rule) => ({
      ...rule,
      weight: isFree ? 1 : Math.min(Math.max((rule.weight ?? 1) / total || 0, LEAST_PROBABILITY), 1),
    }));
  });
  const likeliest = new Array<number>(terminalCount).fill(LEAST_PROBABILITY);
  for (const { right, weight } of rules)
    for (const symbol of right) if (symbol < terminalCount) likeliest[symbol] = Math.max(likeliest[symbol], weight);
  const sentences = { terminalCount, symbolCount, root, rules };
  return {
    sentences,
    prefixes: lazy(() => prefixesOf(binarized(sentences), lexicon.layout)),
    /** By terminal, the surprisal of the likeliest rule that has it. */
    leastSurprisals: likeliest.map((probability) => -Math.log(probability)),
  };
});

/** The log probability of a valid word's likeliest tree, by Viterbi's algorithm. */
export function* logProbabilityOf(form: RuleSet, word: Word): Work<number> {
  const forest = yield* parseForest(form, word);
  const best = forest.map(({ symbol }) => (symbol < form.terminalCount ? 0 : -Infinity));
  for (const members of components(forest.map(({ derivations }) => derivations.flat()))) {
    // A cycle never makes a tree likelier, so this many rounds are enough.
    for (let round = 0; round < members.length; round++)
      for (const node of members)
        forest[node].rules.forEach(({ weight = 1 }, way) => {
          const sum = forest[node].derivations[way].reduce((total, child) => total + best[child], Math.log(weight));
          best[node] = Math.max(best[node], sum);
        });
  }
  return Math.max(best[0], word.length * Math.log(LEAST_PROBABILITY));
}
