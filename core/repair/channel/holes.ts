import { POINTS_PER_NAT, uniformWeights } from '../../engine/lattice.ts';
import { HOLE, type Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { NgramModel } from '../source/ngram.ts';
import { scoringOf } from '../score/fit.ts';
import type { Ranker, Ranking } from './ranker.ts';

/** A hole is not an error, so the channel has no say. */
export function fillerOf(ranker: Ranker): Ranker {
  const weights = { ngram: 1, examples: 1, edits: 1 };
  const scoring = scoringOf({ ...ranker.scoring, weights, blind: weights }, { evidence: 0, discounts: {} });
  return { ...ranker, scoring, readsText: false };
}

/** An arc weighs how well its terminal fits between its neighbours. */
export function holeRanking({ terminalCount }: Grammar, ngram: NgramModel, { word }: Snippet): Ranking {
  const weights = uniformWeights(terminalCount, word.length, 0);
  for (let at = 0; at < word.length; at++) {
    if (word.charCodeAt(at) !== HOLE) continue;
    for (let terminal = 0; terminal < terminalCount; terminal++) {
      const filled = word.slice(0, at) + String.fromCharCode(terminal) + word.slice(at + 1, at + 2);
      const isNextKnown = word.charCodeAt(at + 1) !== HOLE;
      const nats = ngram.surprisal(filled, at) + (isNextKnown ? ngram.surprisal(filled, at + 1) : 0);
      weights.substitute[at * terminalCount + terminal] = Math.round(nats * POINTS_PER_NAT);
    }
  }
  return { weights, ngram, featuresOf: () => ({}) };
}
