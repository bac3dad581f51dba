import type { Word } from '../grammar/grammar.ts';
import { sharedEnds } from './alignment.ts';

/** Pads a word at both ends. */
export const BOUNDARY = '\uffff';

/** What has followed one context. `longer` extends the context by the token before it. */
interface Context {
  total: number;
  counts: Map<number, number>;
  longer: Map<number, Context> | undefined;
}

/** The share of each count that is left to shorter contexts. */
const DISCOUNT = 0.75;

/** Counts each run of `order` tokens, with the ends padded. */
export function countGrams(words: Iterable<Word>, order: number): Map<Word, number> {
  const counts = new Map<Word, number>();
  for (const word of words) {
    const padded = pad(word, order);
    for (let end = order; end <= padded.length; end++) {
      const gram = padded.slice(end - order, end);
      counts.set(gram, (counts.get(gram) ?? 0) + 1);
    }
  }
  return counts;
}

function pad(word: Word, order: number): Word {
  return BOUNDARY.repeat(order - 1) + word + BOUNDARY;
}

/** An n-gram model with interpolated Kneser-Ney smoothing. */
export class NgramModel {
  private readonly empty: Context = { total: 0, counts: new Map(), longer: undefined };

  constructor(
    grams: Iterable<[Word, number]>,
    private readonly order: number,
    private readonly terminalCount: number,
  ) {
    for (const [gram, count] of grams) this.add(gram, count);
  }

  /** How many nats less likely a word is than `original`. It looks only where they differ. */
  comparedWith(original: Word): (word: Word) => number {
    const { order } = this;
    const base = pad(original, order);
    const sums = new Array<number>(order).fill(0);
    for (let at = order - 1; at < base.length; at++) sums.push(sums[at] + this.surprisal(base, at));
    return (word) => {
      const padded = pad(word, order);
      const [prefix, suffix] = sharedEnds(base, padded);
      const sharedAfter = Math.max(0, suffix - (order - 1));
      let total = sums[prefix] - sums[base.length - sharedAfter];
      for (let at = prefix; at < padded.length - sharedAfter; at++) total += this.surprisal(padded, at);
      return total;
    };
  }

  /** The surprisal, in nats, of the token at an index of a padded word. */
  surprisal(padded: Word, at: number): number {
    const next = padded.charCodeAt(at);
    let probability = 1 / (this.terminalCount + 1);
    for (
      let context: Context | undefined = this.empty;
      context && context.total > 0;
      context = context.longer?.get(padded.charCodeAt(--at))
    ) {
      const own = Math.max((context.counts.get(next) ?? 0) - DISCOUNT, 0);
      probability = (own + DISCOUNT * context.counts.size * probability) / context.total;
    }
    return -Math.log(probability);
  }

  private add(gram: Word, count: number): void {
    const contexts = [this.empty];
    for (let at = gram.length - 2; at >= 0; at--) {
      const longer = (contexts[contexts.length - 1].longer ??= new Map<number, Context>());
      let context = longer.get(gram.charCodeAt(at));
      if (!context) longer.set(gram.charCodeAt(at), (context = { total: 0, counts: new Map(), longer: undefined }));
      contexts.push(context);
    }
    // A shorter context counts the distinct longer ones in which the token was seen.
    const next = gram.charCodeAt(gram.length - 1);
    for (let context, gain = count; (context = contexts.pop()); gain = 1) {
      const before = context.counts.get(next) ?? 0;
      context.counts.set(next, before + gain);
      context.total += gain;
      if (before > 0) break;
    }
  }
}
