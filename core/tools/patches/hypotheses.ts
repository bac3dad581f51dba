// The changes that get a parser past a text's error. A change has to be used first at or before the error, where the
// unchanged parser is still alive. So each is tried from an item that the parser has there, and most fail at once.
import { hasBit } from '../../base/bit-set.ts';
import type { Work } from '../../base/budget.ts';
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import type { Change, Changes } from './changes.ts';
import { run, startsIn, type Item } from '../../parsers/network/earley.ts';
import type { Network, State } from '../../parsers/network/network.ts';

/** A change is followed for this many tokens past the error. */
const PROOF = 25;
const MOST_ORIGINS = 12;
const LONGEST_LITERAL = 3;
const LONGEST_ALTERNATIVE = { tokens: 24, symbols: 7 };

export class Hypotheses {
  /** By token, and by the state of a gap. */
  private readonly items = new Map<number, Map<State, Item[]>>();
  private readonly found = new Set<string>();
  private readonly tried = new Set<number>();

  constructor(
    private readonly network: Network,
    private readonly changes: Changes,
    private readonly snippet: Snippet,
    private readonly errorAt: number,
    farthest: number,
  ) {
    const onItem = (item: Item, at: number) => {
      if (changes.gaps.has(item.state))
        getOrAdd(
          getOrAdd(this.items, at, () => new Map<State, Item[]>()),
          item.state,
          () => [],
        ).push(item);
    };
    run(network, snippet, startsIn(network), 0, { watch: { from: errorAt - farthest, onItem } });
  }

  /** The tokens near the error, and those at which the rules that are open there began. */
  placesWithin(reach: number): number[] {
    const open = [...(this.items.get(this.errorAt)?.values() ?? [])].flat().map(({ origin }) => origin);
    const columns = new Set(open);
    for (const { waiting } of columns)
      for (const waiters of waiting.values()) for (const { origin } of waiters) columns.add(origin);
    const origins = [...new Set(Array.from(columns, ({ at }) => at))].sort((a, b) => b - a).slice(0, MOST_ORIGINS);
    return [...new Set([...Array.from({ length: reach + 1 }, (_, back) => this.errorAt - back), ...origins])].filter(
      (at) => this.items.has(at),
    );
  }

  /** `onFound` is told how far each change gets, which is Infinity if it gets well past the error. */
  *smallAt(places: readonly number[], onFound: (change: Change, reached: number) => void): Work<void> {
    const { changes } = this;
    for (const at of places) {
      if (this.tried.has(at)) continue;
      this.tried.add(at);
      const symbols = this.symbolsAt(at);
      for (const [state, items] of this.items.get(at) ?? []) {
        const [sequence, gap] = changes.gaps.get(state) ?? [];
        if (!sequence || gap === undefined) continue;
        for (const change of changes.rearranging(sequence, gap)) this.test(change, items, at, onFound);
        for (const symbol of symbols)
          for (const change of [
            ...changes.bringing(sequence, gap, symbol),
            ...changes.reattaching(sequence, gap, symbol),
          ])
            this.test(change, items, at, onFound);
        yield;
      }
    }
  }

  /** Each new alternative is the fewest symbols that cover a stretch with the error in it. */
  *alternativesAt(places: readonly number[], onFound: (change: Change, reached: number) => void): Work<void> {
    for (const at of places) {
      const covers = this.coversFrom(at).filter((_, length) => at + length >= this.errorAt);
      for (const [state, items] of this.items.get(at) ?? []) {
        const [sequence, gap] = this.changes.gaps.get(state) ?? [];
        if (gap !== 0 || sequence?.choice?.state.jumps[0] !== state) continue;
        const seeds = items.map(({ origin }) => ({ state: sequence.choice?.state as State, origin }));
        for (const symbols of covers.flat())
          if (symbols.length !== 1) this.test(this.changes.alternative(sequence, symbols), seeds, at, onFound);
        yield;
      }
    }
  }

  private test(
    change: Change,
    items: readonly Item[],
    at: number,
    onFound: (change: Change, reached: number) => void,
  ): void {
    const { network, snippet, errorAt } = this;
    if (this.found.has(change.key)) return;
    const options = { changed: items[0].state.rule, until: errorAt + PROOF };
    const { reached, isValid } = network.with(change.overrides, () => run(network, snippet, items, at, options));
    if (!isValid && reached <= errorAt) return;
    const isProved = isValid || reached >= errorAt + PROOF;
    if (isProved) this.found.add(change.key);
    onFound(change, isProved ? Infinity : reached);
  }

  /** Those that can begin at a token, and the literals that its text could be. */
  private symbolsAt(at: number): SymbolId[] {
    const { network, snippet } = this;
    const terminal = this.snippet.word.charCodeAt(at);
    const known = [...network.first.keys()].filter(
      (symbol) =>
        (terminal < network.grammar.terminalCount && hasBit(network.first[symbol], terminal)) ||
        network.nullable.has(symbol),
    );
    const literals: SymbolId[] = [];
    const isNear = at > this.errorAt - LONGEST_LITERAL;
    for (let end = at; isNear && end < at + LONGEST_LITERAL && snippet.tokens[end]?.isLayout === false; end++) {
      const text = textOf(snippet, { from: snippet.tokens[at].from, to: snippet.tokens[end].to });
      if (
        /^(?:\p{L}[\p{L}\p{N}_-]*|[^\s\p{L}\p{N}]{1,4}|[^\s\p{L}\p{N}]\p{L}+|\S)$/u.test(text) ||
        (end === at && terminal >= network.grammar.terminalCount)
      )
        literals.push(network.literalFor(text));
    }
    return [...new Set([...known, ...literals])];
  }

  /** By length in tokens. Of symbols that span the same tokens, one cover has the widest, and one the narrowest. */
  private coversFrom(from: number): SymbolId[][][] {
    const { network, snippet } = this;
    const end = Math.min(Math.max(from, this.errorAt) + LONGEST_ALTERNATIVE.tokens, snippet.word.length);
    const breadthOf = (symbol: SymbolId) =>
      network.sequences.reduce((sum, { slots }) => sum + slots.filter(({ state }) => state.label === symbol).length, 0);
    const covers: SymbolId[][][] = [[[]]];
    for (let at = from; at < end; at++) {
      const before = covers[at - from]?.filter(({ length }) => length < LONGEST_ALTERNATIVE.symbols) ?? [];
      for (const [to, symbols] of before.length > 0 ? this.spansFrom(at, end) : []) {
        const usual = symbols.reduce((best, symbol) => (breadthOf(symbol) >= breadthOf(best) ? symbol : best));
        const novel = symbols.filter(
          (symbol) => network.novel.has(symbol) && at >= this.errorAt - 1 && at <= this.errorAt,
        );
        const longer = before.flatMap((cover) => [...new Set([usual, ...novel])].map((symbol) => [...cover, symbol]));
        covers[to - from] = [...(covers[to - from] ?? []), ...longer].sort((a, b) => a.length - b.length).slice(0, 4);
      }
    }
    return Array.from(covers, (own) => own ?? []);
  }

  private readonly spans = new Map<number, Map<number, SymbolId[]>>();

  /** By where they end, the symbols that derive tokens from one on. */
  private spansFrom(at: number, until: number): Map<number, SymbolId[]> {
    return getOrAdd(this.spans, at, () => {
      const { network, snippet } = this;
      const ends = new Map<number, SymbolId[]>();
      for (const symbol of this.symbolsAt(at)) {
        const exit = network.add(symbol);
        const seed = { state: network.add(symbol, symbol, exit), origin: startsIn(network)[0].origin };
        const onItem = ({ state }: Item, to: number) =>
          void (state === exit && to > at && getOrAdd(ends, to, () => []).push(symbol));
        run(network, snippet, [seed], at, { until: until + 1, watch: { from: 0, onItem } });
      }
      return ends;
    });
  }
}
