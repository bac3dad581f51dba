import { getOrAdd } from '../../base/collections.ts';
import { UNKNOWN, type Grammar, type Word } from '../../grammar/grammar.ts';
import type { TokenEdit } from '../alignment.ts';
import { gramCode, type CountsModel, type LearnedModel } from './counts-model.ts';
import { EditWeights } from './edit-weights.ts';
import { placesOf } from './places.ts';
import type { Fit } from '../score/fit.ts';
import { holeRanking } from './holes.ts';
import { BOUNDARY, NgramModel } from '../source/ngram.ts';
import { scoredBy, type Ranker, type Ranking } from './ranker.ts';
import { RepairFeatures, weighted } from './rescoring.ts';

export interface CountsRanker extends Ranker<Ranking> {
  ngram: NgramModel;
}

/** Ranks by a trained model: counts of edits in context on the arcs, then a score for each whole repair. */
export function countsRanker(grammar: Grammar, model: CountsModel, ngram: NgramModel, fit: Fit): CountsRanker {
  const editWeights = new EditWeights(grammar, model);
  const rescoring = new Map(Object.entries(model.rescoring));
  return {
    name: 'counts',
    ...scoredBy(grammar, fit, ngram, 'ngram'),
    ngram,
    fill: (snippet) => holeRanking(grammar, ngram, snippet),
    rank(snippet, errorAt) {
      const places = placesOf(grammar, snippet, errorAt);
      const features = new RepairFeatures(grammar, snippet, places);
      // Most edits turn up in many repairs.
      const editScores = new Map<number, number>();
      const scoreOfEdit = (edit: TokenEdit) => {
        const written = edit.kind === 'delete' ? grammar.terminalCount : edit.terminal;
        const key = (written * places.length + edit.at) * 2 + Number(edit.kind === 'insert');
        return getOrAdd(editScores, key, () => weighted(features.ofEdit(edit), rescoring));
      };
      return {
        weights: editWeights.of(snippet, places),
        ngram,
        featuresOf(candidate) {
          const [arcs, ...together] = features.ofWhole(candidate);
          return {
            counts: weighted([arcs], rescoring),
            features: candidate.edits.reduce((sum, edit) => sum + scoreOfEdit(edit), weighted(together, rescoring)),
          };
        },
      };
    },
  };
}

const latestNgram = new WeakMap<LearnedModel, { terminals: string; ngram: NgramModel }>();

/** Most edits of a grammar leave its terminals as they were, and then the n-gram is not built again. */
export function ngramOf(grammar: Grammar, model: LearnedModel): NgramModel {
  const terminals = grammar.terminals.map(({ name, standIn }) => `${name} ${standIn}`).join('\0');
  let latest = latestNgram.get(model);
  if (latest?.terminals !== terminals)
    latestNgram.set(model, (latest = { terminals, ngram: builtNgram(grammar, model) }));
  return latest.ngram;
}

function builtNgram(grammar: Grammar, { terminals, ngram }: LearnedModel): NgramModel {
  const ids = new Map(grammar.terminals.map(({ name }, terminal) => [name, terminal]));
  const first = gramCode(0).charCodeAt(0);
  const boundary = BOUNDARY.charCodeAt(0);
  const units = terminals.map((name) => ids.get(name) ?? UNKNOWN);
  const grams = Object.keys(ngram.counts).map((gram): [Word, number] => {
    const word: number[] = [];
    for (let at = 0; at < gram.length; at++) word.push(units[gram.charCodeAt(at) - first] ?? boundary);
    return [String.fromCharCode(...word), ngram.counts[gram]];
  });
  const model = new NgramModel(grams, ngram.order, grammar.terminalCount);
  grammar.terminals.forEach(({ name, kind, standIn }, terminal) => {
    if (kind !== 'stub' && standIn !== undefined && !terminals.includes(name)) model.treatAs(terminal, standIn);
  });
  return model;
}
