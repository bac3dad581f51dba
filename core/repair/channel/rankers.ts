// Which ranker a request gets.
import { lazy } from '../../base/collections.ts';
import { messageOf, NearmissError } from '../../base/errors.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { FITS, type Fit } from '../score/fit.ts';
import type { Tables } from '../source/source.ts';
import { costRanker } from './cost-ranker.ts';
import { tablesOf, type CountsModel, type LearnedModel } from './counts-model.ts';
import { countsRanker, ngramOf, type CountsRanker } from './counts.ts';
import type { NeuralModel } from './neural/model.ts';
import { neuralRanker } from './neural/neural.ts';
import { distanceRanker, type Ranker, type Ranking } from './ranker.ts';

export const RANKERS = ['auto', 'neural', 'counts', 'distance'] as const;
export type RankerName = (typeof RANKERS)[number];

/** Each trained part is loaded when it is first needed. */
export interface BuiltinModel {
  /** Stands in for the file NAME.table where a grammar has none beside it. */
  table?: string;
  /** It is awaited before the counts or the tables are asked for. */
  fetch?(): Promise<void>;
  counts?(): CountsModel | LearnedModel;
  /** Where they are not in the file of counts. */
  tables?(): Tables;
  neural?(): Promise<NeuralModel>;
}

export class Rankers {
  /** The user's own model takes the place of the built-in one's n-gram. */
  constructor(
    private readonly grammar: Grammar,
    private readonly builtin: BuiltinModel | undefined,
    private readonly own: LearnedModel | undefined,
    private readonly general: BuiltinModel | undefined,
    private readonly fits: Partial<Record<string, Fit>> & typeof FITS = FITS,
  ) {}

  /** The general tables only blur those of a built-in language, which learned from plenty. */
  readonly tables = lazy(() => {
    const { general, builtin, own } = this;
    const all = [builtin?.tables?.() ?? tablesOf(builtin?.counts?.()) ?? general?.tables?.(), tablesOf(own)];
    return all.filter((each) => each !== undefined);
  });

  readonly counts = lazy((): CountsRanker | Ranker<Ranking> => {
    const { grammar, own, fits } = this;
    const model = this.builtin?.counts?.();
    if (model && 'rescoring' in model) return countsRanker(grammar, model, ngramOf(grammar, own ?? model), fits.counts);
    const learned = own ?? model;
    return costRanker(grammar, this.fitOfCosts() as Fit, learned && ngramOf(grammar, learned));
  });

  private readonly neural = lazy(async () => {
    const model = await this.builtin?.neural?.();
    const counts = this.counts();
    if (!model || !('ngram' in counts)) throw new NearmissError('this grammar has no neural model');
    return neuralRanker(this.grammar, model, counts, this.fits.neural);
  });

  /** A browser has to wait for a model's files. `choose` does this too. */
  async fetch(): Promise<void> {
    await (this.builtin ?? this.general)?.fetch?.();
  }

  /** The same with another model of the user's. */
  with(own: LearnedModel): Rankers {
    return new Rankers(this.grammar, this.builtin, own, this.general, this.fits);
  }

  /** Undefined where a model of people's errors ranks. */
  fitOfCosts(): Fit | undefined {
    const { grammar, own, fits } = this;
    const model = this.builtin?.counts?.();
    if (model && 'rescoring' in model) return undefined;
    return own?.fit ?? fits[grammar.errorModel.model?.text ?? ''] ?? model?.fit ?? fits.general;
  }

  /** What `auto` will try first. */
  get preferred(): 'neural' | 'counts' {
    return this.builtin?.neural ? 'neural' : 'counts';
  }

  /** Only `auto` falls back, and it says so. */
  async choose(name: RankerName): Promise<{ ranker: Ranker; note?: string }> {
    await this.fetch();
    const wanted = name === 'auto' ? this.preferred : name;
    if (wanted !== 'neural')
      return { ranker: wanted === 'counts' ? this.counts() : distanceRanker(this.grammar, this.fits.distance) };
    try {
      return { ranker: await this.neural() };
    } catch (error) {
      const complaint = `The neural ranker is not available: ${messageOf(error)}`;
      if (name === 'neural') throw new NearmissError(complaint);
      return { ranker: this.counts(), note: `${complaint}. Counts ranked instead.` };
    }
  }
}
