// Ranks for a grammar with no model of errors: by the sorts of its edits, and by an n-gram.
import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../engine/lattice.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lexedExamples } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { setWeight, type TokenEdit } from '../alignment.ts';
import { marksOf } from '../marks.ts';
import { addTo, type Features } from '../score/features.ts';
import type { Fit, Weights } from '../score/fit.ts';
import { weighed } from '../score/score.ts';
import { countGrams, NgramModel } from '../source/ngram.ts';
import { ARCS, EFFORT_LIMITS } from '../tuning.ts';
import { addLapses, discountsIn, type Discounter } from './discounts.ts';
import { addSort, isSuggested } from './edit-features.ts';
import { holeRanking } from './holes.ts';
import { declaredCost, scoredBy, type Ranker, type Ranking } from './ranker.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import { steeredByNgram } from './steering.ts';

const EXAMPLES_ORDER = 3;

export function costRanker(grammar: Grammar, fit: Fit, learned?: NgramModel): Ranker<Ranking> {
  const examples = lexedExamples(grammar).map(({ word }) => word);
  const ngram = learned ?? new NgramModel(countGrams(examples, EXAMPLES_ORDER), EXAMPLES_ORDER, grammar.terminalCount);
  const scored = scoredBy(grammar, fit, ngram, learned ? 'ngram' : 'examples');
  const { blind } = scored.scoring;
  return {
    name: 'counts',
    ...scored,
    fill: (snippet) => holeRanking(grammar, ngram, snippet),
    rank(snippet, errorAt) {
      const discount = discountsIn(grammar, snippet, errorAt);
      const weights = arcWeightsOf(grammar, snippet, discount, blind);
      return {
        weights: learned ? steeredByNgram(weights, learned, snippet.word, blind.ngram) : weights,
        ngram,
        pool: (learned ? 2 : 4) * EFFORT_LIMITS.pool,
        featuresOf(candidate) {
          const features: Features = {};
          for (const edit of candidate.edits) {
            discount(features, edit, isSuggested(grammar, snippet, edit));
            addTo(features, 'costs', -ownCostOf(grammar, snippet, edit));
          }
          addLapses(features, grammar, weights, snippet.word, candidate);
          return features;
        },
      };
    },
  };
}

/** What the grammar adds to an edit. */
function ownCostOf(grammar: Grammar, snippet: Snippet, edit: TokenEdit): number {
  const { kind, at, terminal } = edit;
  const isFunction = kind !== 'delete' && grammar.terminals[terminal].varietyOf !== undefined;
  const isGuess = isFunction && snippet.tokens[at]?.mend?.terminal !== terminal;
  return declaredCost(grammar, snippet, edit) + (isGuess ? ARCS.unheardOf : 0);
}

/** At each place, most terminals cost what any other mark or word does. Only the rest are worked out one by one. */
function arcWeightsOf(grammar: Grammar, snippet: Snippet, discount: Discounter, blind: Weights): ArcWeights {
  const { terminalCount, lexicon } = grammar;
  const { tokens } = snippet;
  const marks = marksOf(grammar);
  const brackets = lexicon.brackets.flat();
  const weights = uniformWeights(terminalCount, tokens.length, 0);
  const usualCostOf = (edit: TokenEdit) => {
    const features: Features = {};
    addSort(features, grammar, snippet, edit);
    discount(features, edit, isSuggested(grammar, snippet, edit));
    return -weighed(features, blind);
  };
  const set = (edit: TokenEdit, usual: number) => {
    const nats = Math.min(Math.max(usual + ownCostOf(grammar, snippet, edit), ARCS.least), ARCS.most);
    // The chart holds multiples of a quarter exactly, and its bounds are then tight.
    setWeight(weights, edit, (Math.round(4 * nats) * POINTS_PER_NAT) / 4);
  };
  const setRow = (kind: 'insert' | 'substitute', at: number, special: readonly (number | undefined)[]) => {
    const byMark: (number | undefined)[] = [];
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const edit = { kind, at, terminal };
      set(
        edit,
        special.includes(terminal) ? usualCostOf(edit) : (byMark[Number(marks[terminal])] ??= usualCostOf(edit)),
      );
    }
  };
  for (let at = 0; at <= tokens.length; at++) setRow('insert', at, brackets);
  tokens.forEach((token, at) => {
    const near = spellingCandidatesOf(grammar, snippet, token).map(({ terminal }) => terminal);
    setRow('substitute', at, [...brackets, ...near, token.mend?.terminal]);
    const removal: TokenEdit = { kind: 'delete', at, terminal: token.terminal };
    set(removal, usualCostOf(removal));
  });
  return weights;
}
