// What `sample` gives.
import { Budget, type Work } from '../../base/budget.ts';
import { distinctBy } from '../../base/collections.ts';
import { NearmissError } from '../../base/errors.ts';
import { enforceLimit } from '../../base/limits.ts';
import { randomBelow } from '../../engine/counting/sampling.ts';
import { terminalNames, type Grammar } from '../../grammar/grammar.ts';
import { checkCount } from '../../language/options.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { judge } from '../../repair/verify/verdict.ts';
import { coveringSentences } from './cover.ts';
import { LONGEST_SEARCHED } from './length-search.ts';
import { filledUp, sampleWords, sentenceOf, type SampleOptions, type Sentence } from './sentences.ts';
import { nearMissesOf, respeller } from './variations.ts';

export interface SamplingOptions extends SampleOptions {
  /** Gives the first by length. */
  shortest?: boolean;
  /** Gives few that together use every alternative, in varied spellings, however many that takes. */
  cover?: boolean;
  /** Gives texts that are not valid, each one token's edit away from a sentence, in place of the sentences. */
  invalid?: boolean;
  signal?: AbortSignal;
}

interface Sampled {
  sentences: Sentence[];
  notes: string[];
}

export async function sample(grammar: Grammar, options: SamplingOptions = {}): Promise<Sampled> {
  const { count = 10, longest, seed, shortest, cover, invalid, signal } = options;
  for (const [name, value] of Object.entries({ count, longest, seed })) checkCount(name, value, 0);
  enforceLimit('tokens', longest ?? 0);
  enforceLimit('samples', count);
  if (shortest && cover) throw new NearmissError('A sample is the shortest or a cover, and not both');
  const budget = new Budget(Infinity, signal);
  const { sentences, notes } = await budget.finish(
    'sample',
    cover ? covering(grammar, options) : drawn(grammar, options),
  );
  if (!invalid) return { sentences, notes };
  const misses = await budget.finish('sample', nearMisses(grammar, sentences, seed));
  return { sentences: cover ? misses : misses.slice(0, count), notes };
}

function* drawn(grammar: Grammar, options: SamplingOptions): Work<Sampled> {
  const { shortest, count = 10, longest = LONGEST_SEARCHED } = options;
  const { words, notes } = yield* shortest ? filledUp(grammar, count, longest) : sampleWords(grammar, options);
  return { sentences: words.map((word) => sentenceOf(grammar, word)), notes };
}

const asSentence = (grammar: Grammar, { text, word }: Snippet): Sentence => ({
  text,
  tokens: terminalNames(grammar, word),
});

function* covering(grammar: Grammar, options: SamplingOptions): Work<Sampled> {
  const { snippets, notes } = yield* coveringSentences(grammar, options);
  const respelt = respeller(grammar);
  const sentences: Sentence[] = [];
  for (const snippet of snippets) sentences.push(asSentence(grammar, yield* respelt(snippet)));
  return { sentences, notes };
}

function* nearMisses(grammar: Grammar, sentences: readonly Sentence[], seed = 1): Work<Sentence[]> {
  const below = randomBelow(seed);
  const misses: Sentence[] = [];
  for (const { text } of sentences) {
    const snippet = lex(grammar, text);
    if (!(yield* judge(grammar, snippet)).valid) continue;
    for (const miss of yield* nearMissesOf(grammar, snippet, below)) misses.push(asSentence(grammar, miss));
  }
  return distinctBy(misses, ({ text }) => text);
}
