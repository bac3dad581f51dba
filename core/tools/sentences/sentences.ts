// Sentences of a grammar: the shortest, random ones, and how to write one down.
import { Dfa } from '../../engine/counting/dfa.ts';
import { randomBits } from '../../engine/counting/sampling.ts';
import { uniformWeights } from '../../engine/lattice.ts';
import type { Work } from '../../base/budget.ts';
import { LimitError } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { terminalNames, type Grammar, type Word } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { lex } from '../../lexer/lexer.ts';
import { align } from '../../repair/alignment.ts';
import { Splicer } from '../../repair/splice/splicer.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { Slices, treeForm } from './slices.ts';

export interface Sentence {
  text: string;
  /** The names of its terminals. */
  tokens: string[];
}

export interface SampleOptions {
  /** The default is 10. */
  count?: number;
  /** The most tokens in a sentence. The default is 30, or as many as the shortest has. */
  longest?: number;
  /** Whether a sentence may be drawn twice. By default it may not. */
  replacement?: boolean;
  seed?: number;
}

const USUAL_LONGEST = 30;
/** Past this many expansions per token, a draw is taken to be looping, and finishes by the shortest rules. */
const STEPS_PER_TOKEN = 200;
const MISSES_IN_A_ROW = 300;

/** Writes a word as a repair of the empty text, so that it gets the same spacing and indentation as repairs. */
export function sentenceOf(grammar: Grammar, word: Word): Sentence {
  const lattice = { ...uniformWeights(grammar.terminalCount, 0, 1), word: '', radius: word.length };
  const { text } = new Splicer(grammar, lex(grammar, '')).splice(align(lattice, word), word).snippet;
  return { text, tokens: terminalNames(grammar, word) };
}

/** The first words by length, and within a length by the order of the terminals. It adds them to `words` as it goes. */
export function* listShortest(grammar: Grammar, count: number, longest: number, words: Set<Word>): Work<void> {
  const slices = new Slices(treeForm(grammar));
  for (let length = 0; length <= longest && words.size < count; length++) {
    const dfa = new Dfa(slices.sets, yield* slices.grow(length));
    for (let index = 0n; index < dfa.size && words.size < count; index++) words.add(dfa.wordAt(index));
  }
}

/** Some sentences. If they are fewer than were asked for, a note says why. */
export interface Sample {
  words: Word[];
  notes: string[];
}

/** Adds the shortest sentences to some others, until there are enough. */
export function* filledUp(grammar: Grammar, count: number, longest: number, words = new Set<Word>()): Work<Sample> {
  try {
    yield* listShortest(grammar, count, longest, words);
    return { words: [...words], notes: words.size < count ? [noMoreWithin(longest)] : [] };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return {
      words: [...words],
      notes: [`Inconclusive. There may be more, but the search stopped at ${error.message}`],
    };
  }
}

const noMoreWithin = (longest: number) => `The grammar has no other sentence of up to ${plural(longest, 'token')}`;

/** Draws from the top down. Each alternative that still fits in the length is chosen by its weight, which is 1 if it has none. */
export function* sampleWords(
  grammar: Grammar,
  { count = 10, longest, replacement = false, seed = 1 }: SampleOptions,
): Work<Sample> {
  const form = writtenRules(grammar);
  const shortest = shortestOf(form);
  const least = shortest.lengths[form.root];
  const most = longest ?? Math.max(USUAL_LONGEST, least);
  if (least > most || least === Infinity) return { words: [], notes: [noMoreWithin(most)] };
  shortest.wordOf([form.root]);
  const next = randomBits(seed);

  const draw = (): Word => {
    let word = '';
    let spare = most - least;
    let steps = 0;
    const pending = [form.root];
    for (let symbol; (symbol = pending.pop()) !== undefined;) {
      if (symbol < form.terminalCount || steps++ > STEPS_PER_TOKEN * (most + 1)) {
        word += shortest.wordOf([symbol]);
        continue;
      }
      const own = shortest.lengths[symbol];
      const fitting = rulesByLeft(form)[symbol].filter(({ right }) => shortest.lengthOf(right) - own <= spare);
      let left = (Number(next() >> 11n) / 2 ** 53) * fitting.reduce((sum, { weight = 1 }) => sum + weight, 0);
      const { right } = fitting.find(({ weight = 1 }) => (left -= weight) < 0) ?? fitting[0];
      spare -= shortest.lengthOf(right) - own;
      pending.push(...right.toReversed());
    }
    return word;
  };

  const drawn: Word[] = [];
  const distinct: Set<Word> = new Set();
  for (let misses = 0; drawn.length < count && misses < MISSES_IN_A_ROW; yield) {
    const word = draw();
    misses = replacement || !distinct.has(word) ? 0 : misses + 1;
    if (!replacement) distinct.add(word);
    if (misses === 0) drawn.push(word);
  }
  if (drawn.length === count) return { words: drawn, notes: [] };
  // The draws keep repeating, so fill up with the shortest sentences that have not been drawn.
  return yield* filledUp(grammar, count, most, distinct);
}
