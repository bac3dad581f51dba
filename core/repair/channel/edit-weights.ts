import { FORBIDDEN, POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../engine/lattice.ts';
import { ARCS } from '../tuning.ts';
import { indicesAmong, type Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { featuresOf, respellingContexts, valueAt, type ContextFeature, type Site } from './contexts.ts';
import type { ContextCounts, CountsModel } from './counts-model.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';
import type { Place } from './places.ts';

const LEAST = Math.round(ARCS.least * POINTS_PER_NAT);
const UNHEARD_OF = Math.round(ARCS.unheardOf * POINTS_PER_NAT);

interface Context {
  features: ContextFeature[];
  corrections: ContextCounts[string];
}

/** Turns a model's counts of edits in context into the arc weights of a grammar's lattices. */
export class EditWeights {
  private readonly contexts: Record<Site, Context[]>;
  private readonly respellings: Record<string, number | undefined>;
  /** By terminal of the grammar, its index in the model or -1. */
  private readonly indices: Int32Array;
  private readonly costs: Int32Array;
  private readonly deletion: number;

  constructor(
    private readonly grammar: Grammar,
    model: Pick<CountsModel, 'terminals' | Site | 'kin'>,
  ) {
    this.contexts = { gap: contextsIn(model.gap), token: contextsIn(model.token) };
    this.respellings = model.kin;
    this.indices = indicesAmong(grammar, model.terminals);
    this.costs = Int32Array.from(grammar.errorModel.costs, ({ adding }) => Math.round(adding * POINTS_PER_NAT));
    this.deletion = model.terminals.length;
  }

  of(snippet: Snippet, places: readonly Place[]): ArcWeights {
    const { grammar, deletion, contexts } = this;
    const weights = uniformWeights(grammar.terminalCount, snippet.tokens.length, 0);
    const points = new Int32Array(deletion + 1);
    for (let at = 0; at < places.length; at++)
      this.write(weights.insert, at, points, sumCorrections(contexts.gap, places, at, points));
    for (const [at, token] of snippet.tokens.entries()) {
      const declared = Math.round((grammar.errorModel.costs[token.terminal]?.removing ?? 0) * POINTS_PER_NAT);
      const shared = sumCorrections(contexts.token, places, at, points) + declared;
      this.write(weights.substitute, at, points, shared);
      for (const near of spellingCandidatesOf(grammar, snippet, token)) {
        const [exact, general] = respellingContexts(near, places[at]);
        const arc = at * grammar.terminalCount + near.terminal;
        weights.substitute[arc] = Math.min(
          weights.substitute[arc],
          clamped(this.respellings[exact] ?? this.respellings[general] ?? FORBIDDEN),
        );
      }
      if (token.mend) weights.substitute[at * grammar.terminalCount + token.mend.terminal] = LEAST;
      weights.remove[at] = clamped(shared + points[deletion]);
    }
    return weights;
  }

  private write(table: Uint16Array, at: number, points: Int32Array, shared: number): void {
    const { indices, costs } = this;
    for (let terminal = 0; terminal < indices.length; terminal++) {
      const learnt = indices[terminal] < 0 ? UNHEARD_OF : shared + points[indices[terminal]];
      table[at * indices.length + terminal] = clamped(learnt + costs[terminal]);
    }
  }
}

function contextsIn(counts: ContextCounts): Context[] {
  return Object.entries(counts).map(([context, corrections]) => ({ features: featuresOf(context), corrections }));
}

/** Fills `points` with each edit's own corrections at a place, and gives those that all edits share. */
function sumCorrections(
  contexts: readonly Context[],
  places: readonly Place[],
  at: number,
  points: Int32Array,
): number {
  let shared = 0;
  points.fill(0);
  for (const { features, corrections } of contexts) {
    const found = corrections[valueAt(features, places, at)];
    if (!Array.isArray(found)) continue;
    shared += found[0];
    for (let index = 1; index < found.length; index += 2) points[found[index]] += found[index + 1];
  }
  return shared;
}

function clamped(points: number): number {
  return Math.min(Math.max(points, LEAST), FORBIDDEN - 1);
}
