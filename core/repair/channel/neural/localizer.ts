// One pass over a broken snippet, which gives a weight to every arc of its lattice.
import { FORBIDDEN, POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../../engine/lattice.ts';
import { ARCS } from '../../tuning.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import type { Snippet } from '../../../lexer/token.ts';
import type { TokenEdit } from '../../alignment.ts';
import type { Evidence } from './features.ts';
import type { Coder } from './coding.ts';
import type { Network, Tensor } from './model.ts';

/**
 * Both tables have a row for each place: inserting each terminal before it, putting each in its stead, and
 * deleting it. `costs` are negative log chances, and `odds` are log odds against leaving the place alone.
 */
export class Localization {
  private readonly costs: Tensor['data'];
  private readonly odds: Tensor['data'];
  private readonly width: number;

  private constructor(
    private readonly coder: Coder,
    readonly outputs: Record<string, Tensor>,
  ) {
    this.costs = outputs.costs.data;
    this.odds = outputs.odds.data;
    this.width = outputs.costs.dims[1];
  }

  static async of(localizer: Network, coder: Coder, evidence: Evidence): Promise<Localization> {
    const data = coder.encodePlaces(evidence);
    const count = evidence.features.length;
    return new Localization(coder, await localizer({ places: { data, dims: [count, data.length / count] } }));
  }

  arcWeights({ errorModel, terminalCount }: Grammar, { tokens }: Snippet): ArcWeights {
    const { costs, width } = this;
    const { indices } = this.coder;
    const weights = uniformWeights(terminalCount, tokens.length, 0);
    const points = (nats: number) => Math.min((Math.max(nats, 0) + ARCS.least) * POINTS_PER_NAT + 0.5, FORBIDDEN - 1);
    const write = (table: Uint16Array, at: number, row: number, besides: number) => {
      for (let terminal = 0; terminal < terminalCount; terminal++) {
        const learnt = indices[terminal] < 0 ? ARCS.unheardOf : costs[row + indices[terminal]];
        table[at * terminalCount + terminal] = points(learnt + besides + errorModel.costs[terminal].adding);
      }
    };
    for (let at = 0; at <= tokens.length; at++) write(weights.insert, at, at * width, 0);
    tokens.forEach(({ terminal }, at) => {
      const declared = errorModel.costs[terminal]?.removing ?? 0;
      write(weights.substitute, at, at * width + (width >> 1), declared);
      weights.remove[at] = points(costs[(at + 1) * width - 1] + declared);
    });
    return weights;
  }

  oddsOf({ kind, at, terminal }: TokenEdit): number {
    const { odds, width } = this;
    if (kind === 'delete') return odds[(at + 1) * width - 1];
    const index = this.coder.indices[terminal];
    return index < 0 ? -ARCS.unheardOf : odds[at * width + (kind === 'insert' ? 0 : width >> 1) + index];
  }

  /** The chance that something is missing before a place, and that its token is wrong. */
  chancesAt(at: number): { missing: number; wrong: number } {
    const { costs, width } = this;
    let complete = 1;
    let wrong = 0;
    for (let arc = 0; arc < width; arc++) {
      const chance = Math.exp(-costs[at * width + arc]);
      if (arc < width >> 1) complete *= 1 - chance;
      else wrong += chance;
    }
    return { missing: 1 - complete, wrong };
  }
}
