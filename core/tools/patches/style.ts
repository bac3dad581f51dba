// How usual a change makes a grammar, by a bigram model of the grammar's own rules. Each figure is a cost in nats.
import { isReference, type Sequence as Alternative } from '../../grammar/expression.ts';
import { PATCH } from './costs.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Network, Sequence, Slot } from '../../parsers/network/network.ts';

/** The edge of an alternative, and a group of several. */
const EDGE = -1;
const GROUP = -2;

export class Style {
  private readonly counts = new Map<number | string, number>();
  private total = 0;

  constructor(
    private readonly network: Network,
    sequences: readonly Sequence[],
  ) {
    for (const sequence of sequences) {
      for (const { state } of sequence.slots) if (state.label >= 0) this.count(`used ${state.label}`);
      // The one term under a suffix is counted in its place.
      if (!sequence.choice && sequence.slots.length === 1) continue;
      const row = rowOf(sequence);
      row.slice(1).forEach((symbol, at) => (this.count(`${row[at]} ${symbol}`), this.count(symbol), this.total++));
    }
  }

  /** Of writing some symbols in the place of the terms between two gaps. */
  costOf(sequence: Sequence, first: number, end: number, symbols: readonly SymbolId[]): number {
    const row = rowOf(sequence);
    const old = row.slice(first, end + 2);
    const removed = row.slice(first + 1, end + 1);
    const fresh = [old[0], ...symbols, old[old.length - 1]];
    // The place itself is left out of the counts, or a slip would vouch for itself.
    const likelihood = this.surprisalOf(fresh, old) - this.surprisalOf(old, old);
    const own = (symbol: SymbolId) => Number(removed.includes(symbol));
    const slips = removed.reduce(
      (sum, symbol) => sum + (symbols.includes(symbol) ? 0 : -Math.log(this.shareOf(symbol, own(symbol)))),
      0,
    );
    const { lexicon } = this.network.grammar;
    const balanceOf = (some: readonly SymbolId[]) =>
      some.reduce((sum, symbol) => sum + bracketSide(lexicon, symbol), 0);
    const imbalance = Math.abs(balanceOf(row) - balanceOf(removed) + balanceOf(symbols)) - Math.abs(balanceOf(row));
    const orphaned = removed.filter((symbol) => this.usesOf(symbol) === 1 && !symbols.includes(symbol)).length;
    const keyOf = ({ items }: Alternative) =>
      items.map((term) => (isReference(term) ? term.text : term.span.from)).join(' ');
    const copies =
      sequence.choice?.alternatives.filter((each) => keyOf(each) === keyOf(sequence.alternative)).length ?? 1;
    return (
      likelihood -
      (copies > 1 ? PATCH.duplicate : 0) +
      slips +
      PATCH.imbalance * imbalance +
      PATCH.orphan * orphaned +
      symbols.reduce((sum, symbol) => sum + this.costOfUsing(symbol), 0)
    );
  }

  /** A rule or a token that nothing uses was surely meant for somewhere. */
  costOfUsing(symbol: SymbolId): number {
    if (this.network.novel.has(symbol)) return PATCH.newLiteral;
    const isUnused = this.usesOf(symbol) === 0 && !this.network.starts.includes(symbol);
    return (
      (isUnused ? -PATCH.orphan : 0) +
      PATCH.breadth * Math.log(1 + this.network.first[symbol].reduce((sum, bits) => sum + bitCountOf(bits), 0))
    );
  }

  private usesOf(symbol: SymbolId): number {
    return this.counts.get(`used ${symbol}`) ?? 0;
  }

  private surprisalOf(row: readonly SymbolId[], without: readonly SymbolId[]): number {
    return row.slice(1).reduce((sum, symbol, at) => {
      const before = row[at];
      const ownPairs = without.filter((each, place) => each === before && without[place + 1] === symbol).length;
      const pairs = Math.max((this.counts.get(`${before} ${symbol}`) ?? 0) - ownPairs, 0);
      const contexts = Math.max((this.counts.get(before) ?? 0) - Number(without.slice(0, -1).includes(before)), pairs);
      const share = this.shareOf(symbol, Number(without.slice(1).includes(symbol)));
      return sum - Math.log((pairs + PATCH.smoothing * share) / (contexts + PATCH.smoothing));
    }, 0);
  }

  private shareOf(symbol: SymbolId, own: number): number {
    return (Math.max((this.counts.get(symbol) ?? 0) - own, 0) + 0.5) / (this.total + 1);
  }

  private count(key: number | string): void {
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }
}

const symbolOf = ({ state, inner }: Slot): SymbolId =>
  inner?.slots.length === 1 ? symbolOf(inner.slots[0]) : state.label >= 0 ? state.label : GROUP;
const rowOf = ({ slots }: Sequence) => [EDGE, ...slots.map(symbolOf), EDGE];
const bitCountOf = (bits: number): number => (bits === 0 ? 0 : 1 + bitCountOf(bits & (bits - 1)));
