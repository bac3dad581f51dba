import { ABSENT, PairTable } from '../../base/pair-table.ts';
import { sharedEnds } from '../../base/text.ts';
import type { Ngram, WeightedWord } from '../../engine/decoding/decoded.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';

/** Pads a word at both ends. */
export const BOUNDARY = '\uffff';

/** The share of each count that is left to shorter contexts. */
const DISCOUNT = 0.75;

/** Counts each run of `order` tokens, with the ends padded. */
export function countGrams(words: Iterable<Word>, order: number): Map<Word, number> {
  const counts = new Map<Word, number>();
  for (const word of words) {
    const padded = BOUNDARY.repeat(order - 1) + word + BOUNDARY;
    for (let end = order; end <= padded.length; end++) {
      const gram = padded.slice(end - order, end);
      counts.set(gram, (counts.get(gram) ?? 0) + 1);
    }
  }
  return counts;
}

/** An n-gram model with interpolated Kneser-Ney smoothing. Contexts are numbered from 0, the empty one. */
export class NgramModel implements Ngram {
  readonly discount = DISCOUNT;
  /** By context and the token before it, the longer context. */
  readonly longer = new PairTable();
  /** By context and the token after it. */
  readonly counts = new PairTable();
  /** By context: the sum of its counts, and how many they are. */
  readonly totals = [0];
  readonly kinds = [0];

  constructor(
    grams: Iterable<[Word, number]>,
    readonly order: number,
    private readonly terminalCount: number,
  ) {
    for (const [gram, count] of grams) this.add(gram, count);
  }

  /** Makes a terminal that it has never seen as likely as another, and as telling. */
  treatAs(terminal: SymbolId, known: SymbolId): void {
    for (const table of [this.longer, this.counts]) {
      for (let context = 0; context < this.totals.length; context++) {
        const value = table.get(context, known);
        if (value !== ABSENT) table.set(context, terminal, value);
      }
    }
  }

  /** How many nats less likely a word is than `original`. It looks only where they differ. */
  comparedWith(original: Word): (found: Omit<WeightedWord, 'weight'>) => number {
    const { order } = this;
    // Most runs of tokens turn up in many of the words.
    const indices = new PairTable();
    const known: number[] = [];
    const surprisalAt = (word: Word, at: number) => {
      let context = 0x811c9dc5 | 0;
      for (let before = at - order + 1; before < at; before++)
        context = Math.imul(context, 0x01000193) ^ unitAt(word, before);
      let index = indices.get(context, unitAt(word, at));
      if (index === ABSENT) indices.set(context, unitAt(word, at), (index = known.push(this.surprisal(word, at)) - 1));
      return known[index];
    };
    const sums = [0];
    for (let at = 0; at <= original.length; at++) sums.push(sums[at] + surprisalAt(original, at));
    return ({ word, surprise }) => {
      if (surprise !== undefined) return surprise;
      const [prefix, suffix] = sharedEnds(original, word);
      const sharedAfter = Math.max(0, suffix + 1 - (order - 1));
      let total = sums[prefix] - sums[original.length + 1 - sharedAfter];
      for (let at = prefix; at <= word.length - sharedAfter; at++) total += surprisalAt(word, at);
      return total;
    };
  }

  /** Whether the second ever came right after the first. Either may be the boundary. */
  hasPair(first: number, second: number): boolean {
    const context = this.longer.get(0, first);
    return context !== ABSENT && this.counts.get(context, second) !== ABSENT;
  }

  meanSurprisalOf(word: Word): number {
    let sum = 0;
    for (let at = 0; at <= word.length; at++) sum += this.surprisal(word, at);
    return sum / (word.length + 1);
  }

  /** The surprisal, in nats, of the token at an index, or of the word's end. */
  surprisal(word: Word, at: number): number {
    const { totals, kinds } = this;
    const next = unitAt(word, at);
    let probability = 1 / (this.terminalCount + 1);
    for (
      let context = 0;
      context !== ABSENT && totals[context] > 0;
      context = this.longer.get(context, unitAt(word, --at))
    ) {
      const own = Math.max(this.counts.get(context, next) - DISCOUNT, 0);
      probability = (own + DISCOUNT * kinds[context] * probability) / totals[context];
    }
    return -Math.log(probability);
  }

  private add(gram: Word, count: number): void {
    const { longer, counts, totals, kinds } = this;
    const contexts = [0];
    for (let at = gram.length - 2, shorter = 0; at >= 0; at--) {
      const token = gram.charCodeAt(at);
      let context = longer.get(shorter, token);
      if (context === ABSENT) {
        context = totals.push(0) - 1;
        kinds.push(0);
        longer.set(shorter, token, context);
      }
      contexts.push(context);
      shorter = context;
    }
    // A shorter context counts the distinct longer ones in which the token was seen.
    const next = gram.charCodeAt(gram.length - 1);
    for (let context, gain = count; (context = contexts.pop()) !== undefined; gain = 1) {
      const before = Math.max(counts.get(context, next), 0);
      counts.set(context, next, before + gain);
      totals[context] += gain;
      if (before > 0) break;
      kinds[context]++;
    }
  }
}

export function unitAt(word: Word, at: number): number {
  return at >= 0 && at < word.length ? word.charCodeAt(at) : BOUNDARY.charCodeAt(0);
}
