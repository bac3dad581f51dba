// A bigram model of the symbols in a grammar's rules. It backs off to their kinds, such as keyword and rule.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';

/** The edge of an alternative, and a group of several. */
export const EDGE = -1;
export const GROUP = -2;

const KINDS = ['edge', 'group', 'rule', 'keyword', 'mark', 'pattern'] as const;
type Kind = (typeof KINDS)[number];

/** How many uses a symbol's neighbours are shrunk by. */
const SMOOTHING = 3;
const SYMBOLS = 2 ** 20;

export class Bigrams {
  private readonly singles = new Map<SymbolId, number>();
  private readonly pairs = new Map<number, number>();
  private readonly kinds = new Map<SymbolId, Kind>([
    [EDGE, 'edge'],
    [GROUP, 'group'],
  ]);
  private readonly byKind = tally(() => ({ uses: 0, usedOnce: 0, next: tally(() => 0) }));
  private total = 0;

  /** Each row begins and ends with `EDGE`. */
  constructor(
    rows: readonly SymbolId[][],
    private readonly classify: (symbol: SymbolId) => Kind,
    private readonly isNovel: (symbol: SymbolId) => boolean,
  ) {
    for (const row of rows)
      for (let at = 1; at < row.length; at++) {
        count(this.pairs, row[at - 1] * SYMBOLS + row[at]);
        count(this.singles, row[at]);
        this.byKind[this.kindOf(row[at])].uses++;
        this.byKind[this.kindOf(row[at - 1])].next[this.kindOf(row[at])]++;
        this.total++;
      }
    for (const [symbol, uses] of this.singles) if (uses === 1) this.byKind[this.kindOf(symbol)].usedOnce++;
  }

  kindOf(symbol: SymbolId): Kind {
    return getOrAdd(this.kinds, symbol, () => this.classify(symbol));
  }

  isFixed(symbol: SymbolId): boolean {
    return this.kindOf(symbol) === 'keyword' || this.kindOf(symbol) === 'mark';
  }

  /** In nats, of each symbol of a row after the one before. The row `without` is left out of the counts. */
  surprisalOf(row: readonly SymbolId[], without: readonly SymbolId[] = []): number {
    let sum = 0;
    for (let at = 1; at < row.length; at++) sum -= Math.log(this.chanceOf(row[at - 1], row[at], without));
    return sum;
  }

  /** In nats, of a symbol anywhere, with some of its uses left out. */
  rarityOf(symbol: SymbolId, without = 0): number {
    return -Math.log(this.weightOf(symbol, without) / (this.total + 1));
  }

  private chanceOf(before: SymbolId, symbol: SymbolId, without: readonly SymbolId[]): number {
    const own = without.filter((each, at) => each === before && without[at + 1] === symbol).length;
    const pairs = Math.max((this.pairs.get(before * SYMBOLS + symbol) ?? 0) - own, 0);
    const contexts = Math.max(this.usesOf(before, Number(without.slice(0, -1).includes(before))), pairs);
    const kind = this.kindOf(symbol);
    const { uses, next } = this.byKind[this.kindOf(before)];
    const ofKind = (next[kind] + 0.5) / (uses + 0.5 * KINDS.length);
    const inKind = this.weightOf(symbol, Number(without.includes(symbol, 1))) / (this.byKind[kind].uses + 1);
    return (pairs + SMOOTHING * ofKind * inKind) / (contexts + SMOOTHING);
  }

  /** A new literal is as likely as all those together that are used once, by Good and Turing's estimate. */
  private weightOf(symbol: SymbolId, without: number): number {
    return 0.5 + (this.isNovel(symbol) ? this.byKind[this.kindOf(symbol)].usedOnce : this.usesOf(symbol, without));
  }

  private usesOf(symbol: SymbolId, without: number): number {
    return Math.max((this.singles.get(symbol) ?? 0) - without, 0);
  }
}

function tally<Value>(make: () => Value): Record<Kind, Value> {
  return Object.fromEntries(KINDS.map((kind) => [kind, make()])) as Record<Kind, Value>;
}

function count(counts: Map<number, number>, key: number): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
