import type { Work } from '../base/budget.ts';
import { EFFORT } from '../base/effort.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { RuleSet, Word } from '../grammar/grammar.ts';
import { Earley, type Observer } from './earley.ts';

export interface Recognition {
  valid: boolean;
  /**
   * The error position: the index of the first token that cannot be parsed, or the length if the text ends too soon.
   */
  errorAt: number;
}

const ITEMS_PER_PAUSE = 20_000;

export function recognize(grammar: RuleSet, word: Word, observe?: Observer): Work<Recognition> {
  return readOn(grammar, new Earley(grammar, observe), word);
}

/** Recognizes the rest of a word, with a parser that has already read a prefix of it. */
export function* readOn({ terminalCount }: RuleSet, parser: Earley, word: Word): Work<Recognition> {
  EFFORT.parses++;
  parser.itemCount = parser.steps = 0;
  let pauseAt = ITEMS_PER_PAUSE;
  for (let index = parser.length; index < word.length; index++) {
    const terminal = word.charCodeAt(index);
    if (!parser.expects(terminal)) return { valid: false, errorAt: index };
    const next = index + 1 === word.length ? terminalCount : word.charCodeAt(index + 1);
    parser.shift(terminal, next);
    enforceLimit('parserItems', parser.itemCount);
    // Ambiguity can make this cubic, which only a short text can afford.
    if (word.length > LIMITS.tokens.max) enforceLimit('parserSteps', Math.ceil(parser.steps / word.length));
    if (parser.steps < pauseAt) continue;
    pauseAt = parser.steps + ITEMS_PER_PAUSE;
    yield;
  }
  return { valid: parser.hasRoot(), errorAt: word.length };
}
