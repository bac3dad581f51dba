// Ranks for a grammar with no model of errors: by the costs of edits, and by an n-gram.
import { isWordLike } from '../../base/text.ts';
import { POINTS_PER_NAT, uniformWeights } from '../../engine/lattice.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lexedExamples } from '../../lexer/lexer.ts';
import { textOf } from '../../lexer/token.ts';
import { setWeight, type TokenEdit } from '../alignment.ts';
import { EDIT, NGRAM_SHARE, TOKEN_SURPRISE } from '../score/costs.ts';
import { costTogether, discountsIn } from './discounts.ts';
import { fitOf } from '../score/fitted.ts';
import { holeRanking } from './holes.ts';
import { countGrams, NgramModel } from '../source/ngram.ts';
import { declaredCost, type Ranker, type Ranking } from './ranker.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import { steeredByNgram } from './steering.ts';

const EXAMPLES_ORDER = 3;
/** Many repairs cost the same, and only the rest of the score tells them apart. */
const POOL = 80;

const classOf = (text: string) => (isWordLike(text) ? 'word' : 'punctuation');

export function costRanker(grammar: Grammar, learned?: NgramModel): Ranker<Ranking> {
  const { terminalCount, terminals } = grammar;
  const classes = terminals.map(({ kind, text }) =>
    kind === 'token' || kind === 'stub' ? 'word' : classOf(text ?? ''),
  );
  const examples = lexedExamples(grammar).map(({ word }) => word);
  const ngram = learned ?? new NgramModel(countGrams(examples, EXAMPLES_ORDER), EXAMPLES_ORDER, terminalCount);
  return {
    name: 'counts',
    fit: fitOf(grammar),
    fill: (snippet) => holeRanking(grammar, ngram, snippet),
    rank(snippet, errorAt) {
      const { tokens, word } = snippet;
      const weights = uniformWeights(terminalCount, tokens.length, 0);
      const own = tokens.map(
        (token) => classes[token.mend?.terminal ?? token.terminal] ?? classOf(textOf(snippet, token)),
      );
      const discountOf = discountsIn(grammar, snippet, errorAt, (at) => own[at] === 'punctuation');
      const set = (kind: TokenEdit['kind'], at: number, terminal: number, cost: number, isSuggested = false) => {
        const edit = { kind, at, terminal };
        const isGuess = kind !== 'delete' && terminals[terminal].varietyOf !== undefined;
        const declared =
          declaredCost(grammar, snippet, edit) +
          (isGuess && tokens[at]?.mend?.terminal !== terminal ? EDIT.guessedFunction : 0);
        const nats = cost + declared - discountOf(edit, isSuggested);
        setWeight(weights, edit, Math.round(POINTS_PER_NAT * Math.min(Math.max(nats, EDIT.least), EDIT.most)));
      };
      for (let at = 0; at <= tokens.length; at++)
        classes.forEach((written, terminal) => set('insert', at, terminal, EDIT.insert[written]));
      tokens.forEach((token, at) => {
        const isWord = own[at] === 'word';
        set('delete', at, token.terminal, EDIT.delete[own[at]]);
        classes.forEach((written, terminal) => set('substitute', at, terminal, EDIT.substitute[own[at]][written]));
        const near = spellingCandidatesOf(grammar, snippet, token);
        for (const { terminal, distance } of near)
          set('substitute', at, terminal, EDIT.nearSpelling[own[at]] * (isWord ? 1 + distance : 1), isWord);
        const isKeyword = isWord && near.some(({ distance }) => distance <= 1);
        if (token.mend) set('substitute', at, token.mend.terminal, isKeyword ? EDIT.mendOfKeyword : EDIT.mend, true);
      });

      const surprise = ngram.comparedWith(word);
      const share = NGRAM_SHARE[learned ? 'learned' : 'examples'];
      return {
        weights: learned ? steeredByNgram(weights, learned, word) : weights,
        ngram,
        pool: POOL,
        fluencyOf: (other) => -share * surprise({ word: other }),
        featuresOf: (candidate) => ({
          costs: -costTogether(grammar, weights, word, candidate),
          ngram: -share * surprise(candidate),
        }),
        featuresOfWord: (guessed) => ({
          ngram:
            -share * (surprise({ word: guessed }) - (learned ? TOKEN_SURPRISE * (guessed.length - word.length) : 0)),
        }),
      };
    },
  };
}
