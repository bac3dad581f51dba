import type { Automaton } from '../../engine/automaton.ts';
import type { Work } from '../../base/budget.ts';
import type { RuleSet, Word } from '../../grammar/grammar.ts';
import { mirrored } from '../../grammar/normalize.ts';
import { recognize } from '../../parsers/recognizer.ts';

/**
 * The states of a Levenshtein automaton that no repair passes through, judged by prefixes and suffixes. With no edit
 * made, the tokens behind must begin some sentence. With every edit spent, the tokens ahead must end one.
 */
export function* prunedStates(grammar: RuleSet, word: Word, radius: number, { states }: Automaton): Work<number[]> {
  const { valid, errorAt: longestPrefix } = yield* recognize(grammar, word);
  const { errorAt: longestSuffix } = yield* recognize(mirrored(grammar), [...word].reverse().join(''));
  return states.flatMap(({ position, edits }, index) => {
    const isDead =
      (edits === 0 && position > longestPrefix) || (edits === radius && word.length - position > longestSuffix);
    return isDead && !valid ? [index] : [];
  });
}
