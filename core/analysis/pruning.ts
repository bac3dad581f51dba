import type { Automaton } from '../automata/automaton.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import type { RuleSet, Word } from '../grammar/grammar.ts';
import { recognize } from '../parsing/recognizer.ts';

const mirrored = cachedPer((grammar: RuleSet): RuleSet => ({
  ...grammar,
  rules: grammar.rules.map((rule) => ({ ...rule, right: rule.right.toReversed() })),
}));

/**
 * The states of a Levenshtein automaton that no repair passes through, by the snippet's two ends. With no edit
 * made, the tokens behind must begin some sentence. With every edit spent, the tokens ahead must end one.
 */
export function* prunedStates(grammar: RuleSet, word: Word, radius: number, { states }: Automaton): Work<number[]> {
  const { valid, stoppedAt: longestPrefix } = yield* recognize(grammar, word);
  const { stoppedAt: longestSuffix } = yield* recognize(mirrored(grammar), [...word].reverse().join(''));
  return states.flatMap(({ position, edits }, index) => {
    const isDead =
      (edits === 0 && position > longestPrefix) || (edits === radius && word.length - position > longestSuffix);
    return isDead && !valid ? [index] : [];
  });
}
