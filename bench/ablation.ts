// The ranking, built up one part at a time.
import { POINTS_PER_NAT, uniformWeights } from '../core/engine/lattice.ts';
import type { Compiled } from '../core/language/compile.ts';
import type { CountsRanker } from '../core/repair/channel/counts.ts';
import { distanceRanker, type Ranker, type Ranking } from '../core/repair/channel/ranker.ts';
import { steeredByNgram } from '../core/repair/channel/steering.ts';

/** In nats. It is more than the n-gram can make up for. */
const HEAVY_EDIT = 200;

export function rankedBy(language: Compiled, ranker: Ranker): Compiled {
  return { ...language, rankers: Object.assign(Object.create(language.rankers), { choose: async () => ({ ranker }) }) };
}

export async function ablationOf({ grammar, rankers }: Compiled): Promise<[name: string, ranker: Ranker][]> {
  const counts = rankers.counts() as CountsRanker;
  const { ranker: neural } = await rankers.choose('neural');
  const altered = (ranker: Ranker, change: (ranking: Ranking) => Partial<Ranking>): Ranker => ({
    ...ranker,
    async rank(snippet, errorAt) {
      const ranking = await ranker.rank(snippet, errorAt);
      return { ...ranking, ...change(ranking) };
    },
  });
  const distance = distanceRanker(grammar);
  const ngram: Ranker = {
    ...distance,
    rank({ word }) {
      const surprise = counts.ngram.comparedWith(word);
      const even = uniformWeights(grammar.terminalCount, word.length, HEAVY_EDIT * POINTS_PER_NAT);
      return {
        weights: steeredByNgram(even, counts.ngram, word),
        featuresOf: (candidate) => ({ edits: -HEAVY_EDIT * candidate.edits.length, ngram: -surprise(candidate) }),
      };
    },
  };
  return [
    ['distance', distance],
    ['n-gram', ngram],
    ['arc counts', altered(counts, () => ({ featuresOf: ({ weight }) => ({ counts: -weight / POINTS_PER_NAT }) }))],
    ['counts', counts],
    [
      'localizer',
      altered(neural, ({ featuresOf }) => ({
        featuresOf: (each) => ({ localizer: featuresOf(each).localizer }),
        rerank: undefined,
      })),
    ],
    ['reranker', neural],
  ];
}
