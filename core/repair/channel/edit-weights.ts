import { FORBIDDEN, POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../engine/lattice.ts';
import { cachedPer } from '../../base/collections.ts';
import { ARCS } from '../tuning.ts';
import { indicesAmong, type Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { ContextIndex, Vocabulary } from './context-index.ts';
import { respellingContexts, type Site } from './contexts.ts';
import type { CountsModel } from './counts-model.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import type { Place } from './places.ts';

/** These do not depend on the grammar, so they outlast its edits. */
const indicesOf = cachedPer((model: Pick<CountsModel, Site>) => {
  const vocabulary = new Vocabulary();
  return {
    vocabulary,
    gaps: new ContextIndex(model.gap, vocabulary),
    tokens: new ContextIndex(model.token, vocabulary),
  };
});

/** Turns a model's counts of edits in context into the arc weights of a grammar's lattices. */
export class EditWeights {
  private readonly contexts: ReturnType<typeof indicesOf>;
  private readonly respellings: Map<string, number>;
  /** By terminal of the grammar, its index in the model or -1. */
  private readonly indices: Int32Array;
  private readonly costs: Int32Array;
  private readonly deletion: number;

  constructor(
    private readonly grammar: Grammar,
    model: Pick<CountsModel, 'terminals' | Site | 'kin'>,
  ) {
    this.contexts = indicesOf(model);
    this.respellings = new Map(Object.entries(model.kin));
    this.indices = indicesAmong(grammar, model.terminals);
    this.costs = Int32Array.from(grammar.errorModel.costs, ({ adding }) => Math.round(adding * POINTS_PER_NAT));
    this.deletion = model.terminals.length;
  }

  of(snippet: Snippet, places: readonly Place[]): ArcWeights {
    const { grammar, deletion, contexts } = this;
    const weights = uniformWeights(grammar.terminalCount, snippet.tokens.length, 0);
    const encoded = contexts.vocabulary.encode(places);
    const points = new Int32Array(deletion + 1);
    for (let at = 0; at < places.length; at++)
      this.write(weights.insert, at, points, contexts.gaps.sum(encoded, at, points));
    snippet.tokens.forEach((token, at) => {
      const declared = Math.round((grammar.errorModel.costs[token.terminal]?.removing ?? 0) * POINTS_PER_NAT);
      const shared = contexts.tokens.sum(encoded, at, points) + declared;
      this.write(weights.substitute, at, points, shared);
      for (const near of spellingCandidatesOf(grammar, snippet, token)) {
        const [exact, general] = respellingContexts(near, places[at]);
        const arc = at * grammar.terminalCount + near.terminal;
        weights.substitute[arc] = Math.min(
          weights.substitute[arc],
          clamped(this.respellings.get(exact) ?? this.respellings.get(general) ?? FORBIDDEN),
        );
      }
      if (token.mend)
        weights.substitute[at * grammar.terminalCount + token.mend.terminal] = ARCS.least * POINTS_PER_NAT;
      weights.remove[at] = clamped(shared + points[deletion]);
    });
    return weights;
  }

  private write(table: Uint16Array, at: number, points: Int32Array, shared: number): void {
    const { indices, costs } = this;
    for (let terminal = 0; terminal < indices.length; terminal++) {
      const learnt = indices[terminal] < 0 ? ARCS.unheardOf * POINTS_PER_NAT : shared + points[indices[terminal]];
      table[at * indices.length + terminal] = clamped(learnt + costs[terminal]);
    }
  }
}

function clamped(points: number): number {
  return Math.min(Math.max(points, ARCS.least * POINTS_PER_NAT), FORBIDDEN - 1);
}
