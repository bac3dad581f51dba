// The ranking, built up one part at a time.
import { POINTS_PER_NAT, uniformWeights } from '../core/engine/lattice.ts';
import type { Compiled } from '../core/language/compile.ts';
import type { CountsRanker } from '../core/repair/channel/counts.ts';
import { distanceRanker, type Ranker, type Ranking } from '../core/repair/channel/ranker.ts';
import { steeredByNgram } from '../core/repair/channel/steering.ts';
import type { Features } from '../core/repair/score/features.ts';
import { scoringOf } from '../core/repair/score/fit.ts';
import type { Snippet } from '../core/lexer/token.ts';

/** In nats. It is more than the n-gram can make up for. */
const HEAVY_EDIT = 200;

export function rankedBy(language: Compiled, ranker: Ranker): Compiled {
  return { ...language, rankers: Object.assign(Object.create(language.rankers), { choose: async () => ({ ranker }) }) };
}

export async function ablationOf({ grammar, rankers }: Compiled): Promise<[name: string, ranker: Ranker][]> {
  const counts = rankers.counts() as CountsRanker;
  const { ranker: neural } = await rankers.choose('neural');
  const altered = (ranker: Ranker, change: (ranking: Ranking, snippet: Snippet) => Partial<Ranking>): Ranker => ({
    ...ranker,
    async rank(snippet, errorAt) {
      const ranking = await ranker.rank(snippet, errorAt);
      return { ...ranking, ...change(ranking, snippet) };
    },
  });
  /** By one part of the score, with no source of characters. */
  const only = (ranker: Ranker, weights: Features): Ranker => ({
    ...ranker,
    readsText: false,
    scoring: scoringOf({ ...ranker.scoring, weights, blind: weights }, { evidence: 0, discounts: {} }),
  });
  const distance = distanceRanker(grammar);
  const ngram = altered({ ...distance, fluencyAgainst: counts.fluencyAgainst }, ({ weights }, { word }) => {
    const even = uniformWeights(weights.terminalCount, word.length, HEAVY_EDIT * POINTS_PER_NAT);
    return { weights: steeredByNgram(even, counts.ngram, word, 1) };
  });
  return [
    ['distance', distance],
    ['n-gram', only(ngram, { edits: HEAVY_EDIT, ngram: 1 })],
    ['counts', counts],
    [
      'localizer',
      only(
        altered(neural, () => ({ rerank: undefined })),
        { localizer: 1 },
      ),
    ],
    ['reranker', neural],
  ];
}
