import { getOrAdd } from '../base/collections.ts';

/** How often each outcome has come in each of several kinds of context, from the broadest to the narrowest. */
export class Tallies {
  private readonly levels: Map<number, { total: number; counts: Map<number, number> }>[] = [];

  add(contexts: readonly number[], outcome: number): void {
    contexts.forEach((context, level) => {
      const tally = getOrAdd((this.levels[level] ??= new Map()), context, () => ({ total: 0, counts: new Map() }));
      tally.total++;
      tally.counts.set(outcome, (tally.counts.get(outcome) ?? 0) + 1);
    });
  }

  /** Each level is blended with the one before it, as Witten and Bell do. */
  chance(contexts: readonly number[], outcome: number, prior: number): number {
    return contexts.reduce((broader, context, level) => {
      const tally = this.levels[level]?.get(context);
      if (!tally) return broader;
      const novelty = tally.counts.size + 1;
      return ((tally.counts.get(outcome) ?? 0) + novelty * broader) / (tally.total + novelty);
    }, prior);
  }
}

/** One small number for a context and one more thing about it. */
export function hashed(context: number, value: number): number {
  const bits = Math.imul(context ^ Math.imul(value + 1, 0x9e3779b1), 0x2c1b3c6d);
  return (bits ^ (bits >>> 15)) >> 2;
}
