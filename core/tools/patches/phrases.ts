// The likeliest ways to write a stretch of a text as a few of a grammar's symbols.
import { distinctBy, getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Network } from '../../parsers/network/network.ts';
import { EDGE } from './bigrams.ts';
import { costOf, ROUGHLY } from './costs.ts';
import type { Style } from './style.ts';

/** Symbols that derive the tokens up to `end`. */
export interface Phrase {
  symbols: SymbolId[];
  end: number;
  /** The token at which each symbol begins. */
  starts: number[];
  /** Of the derivation. */
  surprisal: number;
  /** Of writing the symbols, wherever that is. */
  cost: number;
}

const MOST_SYMBOLS = 9;
/** How many symbols are kept for one stretch, and how many phrases. */
const BEAM = { symbols: 3, phrases: 12, offered: 4 };

export class Phrases {
  private readonly steps = new Map<number, Phrase[]>();

  /** `singlesAt` gives each symbol that derives tokens from one on. */
  constructor(
    private readonly network: Network,
    private readonly style: Style,
    private readonly singlesAt: (at: number) => readonly Phrase[],
  ) {}

  /** Those of two symbols or more, by a beam search. */
  from(start: number, horizon: number): Phrase[] {
    const beams = new Map<number, Phrase[]>([
      [start, [{ symbols: [], starts: [], end: start, surprisal: 0, cost: 0 }]],
    ]);
    const found: Phrase[] = [];
    const fixedOf = (symbol: SymbolId) => (this.style.bigrams.isFixed(symbol) ? symbol : '');
    for (let at = start; at <= horizon; at++) {
      const beam = cheapest(beams.get(at) ?? [], BEAM.phrases);
      const whole = beam.filter(({ symbols }) => symbols.length > 1).map((phrase) => this.closed(phrase));
      // The wording is fitted to each place later, so it matters more to offer other ways to cut the stretch.
      const cuts = distinctBy(cheapest(whole, Infinity), ({ symbols, starts }) =>
        [...starts, ...symbols.map(fixedOf)].join(),
      );
      found.push(...cuts.slice(0, BEAM.offered));
      const growing = at < horizon ? beam.filter(({ symbols }) => symbols.length < MOST_SYMBOLS) : [];
      for (const phrase of growing)
        for (const step of this.stepsAt(at)) getOrAdd(beams, step.end, () => []).push(this.joined(phrase, step));
    }
    return found;
  }

  private stepsAt(at: number): Phrase[] {
    return getOrAdd(this.steps, at, () => {
      const byEnd = new Map<number, Phrase[]>();
      for (const single of this.singlesAt(at))
        if (single.end < Infinity) getOrAdd(byEnd, single.end, () => []).push(single);
      return [...byEnd.values()].flatMap((singles) => cheapest(singles, BEAM.symbols));
    });
  }

  private joined({ symbols, starts, surprisal, cost }: Phrase, step: Phrase): Phrase {
    const [symbol] = step.symbols;
    const wording = this.style.bigrams.surprisalOf([symbols.at(-1) ?? EDGE, symbol]);
    return {
      symbols: [...symbols, symbol],
      starts: [...starts, ...step.starts],
      end: step.end,
      surprisal: surprisal + step.surprisal,
      cost: cost + ROUGHLY.wording * wording + costOf({ ...this.style.ofSymbol(symbol), length: symbols.length > 0 }),
    };
  }

  private closed(phrase: Phrase): Phrase {
    const { lexicon } = this.network.grammar;
    const balance = phrase.symbols.reduce((sum, symbol) => sum + bracketSide(lexicon, symbol), 0);
    return { ...phrase, cost: phrase.cost + costOf({ phrase: true, imbalance: Math.abs(balance) }) };
  }
}

function cheapest(phrases: readonly Phrase[], count: number): Phrase[] {
  const totalOf = ({ cost, surprisal }: Phrase) => cost + ROUGHLY.reading * surprisal;
  return phrases.toSorted((a, b) => totalOf(a) - totalOf(b)).slice(0, count);
}
