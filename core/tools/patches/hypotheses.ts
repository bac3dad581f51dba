// The changes that get a parser past a text's error. A change has to be used first at or before the error, where the
// unchanged parser is still alive. So each is a bridge from one of the parser's items there to another state, and the
// outlook from that state tells how far it gets, unless it has to be used again.
import type { Work } from '../../base/budget.ts';
import { getOrAdd, lazy } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { endOf, prefixCostOf, run, startsIn, type Item, type Run } from '../../parsers/network/earley.ts';
import { Neighbours, type Bridge } from '../../parsers/network/neighbours.ts';
import type { Network, Sequence, State } from '../../parsers/network/network.ts';
import { Outlook } from '../../parsers/network/outlook.ts';
import type { Change, Changes } from './changes.ts';
import { costOf, ROUGHLY, WEIGHTS, type Features } from './costs.ts';
import { Crossings, type Crossing } from './crossings.ts';
import { Phrases, type Phrase } from './phrases.ts';

/** A change, and the parser's items from which it is first used. */
export interface Hypothesis {
  change: Change;
  bridge: Bridge;
  seeds: readonly Item[];
  at: number;
  /** Of what the change would cost, and any other that it would then need. */
  estimate: number;
}

/** A change is followed for this many tokens past the error. */
const PROOF = 40;
const MOST_ORIGINS = 12;
const LONGEST_LITERAL = 3;
/** Added to the estimate of a change that stops at the error, as one may that has to be used twice. It soon fades past it. */
const STOPPING = 8;
/** A reading counts as no worse than this, since the change that set the floor may itself be a false one. */
const WORST_READING = 30;
const NEW_LITERAL = /^(?:\p{L}[\p{L}\p{N}_-]*|[^\s\p{L}\p{N}]{1,4}|[^\s\p{L}\p{N}"']\p{L}+|\S)$/u;

const ownCostOf = ({ cost }: State) => cost;

export class Hypotheses {
  /** By token, and by the state of a gap. */
  private readonly items = new Map<number, Map<State, Item[]>>();
  private readonly outlook: Outlook;
  private readonly phrases: Phrases;
  private readonly singles = new Map<number, Phrase[]>();
  private readonly neighbours = lazy(() => new Neighbours(this.network));
  private readonly searched = new Set<number>();
  private readonly crossings: Crossings;
  /** By how far it gets, the surprisal of the likeliest change's reading. Others are measured against it. */
  private readonly floors = new Map<number, number>();
  private watchedFrom = Infinity;

  constructor(
    private readonly network: Network,
    private readonly changes: Changes,
    private readonly snippet: Snippet,
    readonly errorAt: number,
  ) {
    this.outlook = new Outlook(network, snippet.word, errorAt, PROOF);
    this.crossings = new Crossings(this.outlook);
    this.phrases = new Phrases(network, changes.style, (at) => this.singlesAt(at));
  }

  get horizon(): number {
    return this.outlook.horizon;
  }

  /**
   * Those that begin at most `reach` tokens before the error, or where a rule began that is open there. Each place is
   * searched only once. Several new symbols are tried only in the first search.
   */
  *within(reach: number): Work<Hypothesis[]> {
    const wantsPhrases = this.searched.size === 0;
    this.watch(this.errorAt - Math.max(reach, PROOF));
    for (const at of this.placesWithin(reach).filter((each) => !this.searched.has(each))) {
      this.searched.add(at);
      const phrases = wantsPhrases ? this.phrases.from(at, this.horizon - 1) : [];
      const readings = [...this.singlesAt(at), ...phrases.filter(({ end }) => end >= this.errorAt)];
      for (const [state, seeds] of this.items.get(at) ?? []) {
        const [sequence, gap] = this.changes.gaps.get(state) as [Sequence, number];
        this.rearrange(sequence, gap, seeds, at);
        this.extend(sequence, gap, seeds, at, readings);
        yield;
      }
    }
    const hypotheses: Hypothesis[] = [];
    for (const [reached, crossings] of this.crossings.take()) {
      hypotheses.push(...this.priced(reached, crossings));
      yield;
    }
    return hypotheses;
  }

  /** Parses with the change, which may now be used any number of times. It gives nothing if that fails at the error. */
  trial(hypothesis: Hypothesis): { reached: number; features: Features } | undefined {
    const { change, bridge } = hypothesis;
    // It has to be made before a trial adds states to the network.
    const neighbours = this.neighbours();
    const { cost, reached: stop, isValid, isAbandoned } = this.readOn(hypothesis, this.horizon, ownCostOf);
    const reached = isValid ? this.horizon : Math.min(stop, this.horizon);
    if (reached <= this.errorAt || isAbandoned) return undefined;
    const reading = Math.min(cost - getOrAdd(this.floors, reached, () => cost), WORST_READING);
    const { newPairs, width } = neighbours.measure(bridge);
    const breadth = { pairs: Math.log1p(newPairs), juxtaposition: Math.log(Math.max(width, 1)) };
    return { reached, features: { ...change.features(), ...breadth, reading } };
  }

  readOn({ change, seeds, at }: Hypothesis, until: number, costOf?: (state: State) => number): Run {
    const { network, snippet } = this;
    const options = { changed: seeds[0].state.rule, until, costOf };
    return network.with(change.overrides(), () => run(network, snippet, seeds, at, options));
  }

  /** The terminals that the parser could take at a token. A search has to come first. */
  expectedAt(at: number): Set<SymbolId> {
    const labels = Array.from(this.items.get(at)?.keys() ?? [], ({ next }) => next.label);
    return new Set(labels.filter((label) => label >= 0 && label < this.network.grammar.terminalCount));
  }

  private watch(from: number): void {
    if (Math.max(from, 0) >= this.watchedFrom) return;
    this.watchedFrom = Math.max(from, 0);
    this.items.clear();
    const onItem = (item: Item, at: number) => {
      if (!this.changes.gaps.has(item.state)) return;
      const column = getOrAdd(this.items, at, () => new Map<State, Item[]>());
      getOrAdd(column, item.state, () => []).push(item);
    };
    run(this.network, this.snippet, startsIn(this.network), 0, { watch: { from, onItem }, costOf: ownCostOf });
  }

  /** The latest first, since the outlook from a token builds on those after it. */
  private placesWithin(reach: number): number[] {
    const open = [...(this.items.get(this.errorAt)?.values() ?? [])].flat().map(({ origin }) => origin);
    const columns = new Set(open);
    for (const { waiting } of columns)
      for (const waiters of waiting.values()) for (const { origin } of waiters) columns.add(origin);
    const origins = [...new Set(Array.from(columns, ({ at }) => at))].sort((a, b) => b - a).slice(0, MOST_ORIGINS);
    const near = Array.from({ length: reach + 1 }, (_, back) => this.errorAt - back);
    return [...new Set([...near, ...origins])].filter((at) => this.items.has(at));
  }

  /** The bridges from a gap that bring in no symbol. */
  private rearrange(sequence: Sequence, gap: number, seeds: readonly Item[], at: number): void {
    const { changes, outlook, crossings } = this;
    const { gaps, slots } = sequence;
    const from = gaps[gap];
    const leap = (to: State, make: () => Iterable<Change>) =>
      crossings.offer(this.onward(seeds, to, at), at, undefined, () => ({ from, to, seeds, wordings: [[]], make }));
    for (const [other, to] of gaps.entries()) if (other !== gap) leap(to, () => changes.leaping(sequence, gap, other));
    const list = changes.lists.get(sequence);
    if (list && gap === slots.length) leap(list[0].gaps[list[1] + 1], () => changes.relisting(...list, true));
    if (gap + 2 > slots.length) return;

    const symbols = [slots[gap + 1].state.label, slots[gap].state.label].filter((symbol) => symbol >= 0);
    const to = gaps[gap + 2];
    let total = Infinity;
    if (symbols.length === 2)
      for (const [middle, first] of outlook.symbolsAt(at).get(symbols[0])?.ends ?? [])
        for (const [end, second] of outlook.symbolsAt(middle).get(symbols[1])?.ends ?? [])
          total = Math.min(total, first + second + this.onward(seeds, to, end));
    // The outlook knows nothing of a group by itself, so only a trial can tell.
    else if (seeds[0].origin.at < at && outlook.mayBegin(slots[gap + 1].state, at))
      total = prefixCostOf(seeds[0]) + outlook.stoppingAt(this.errorAt + 1);
    const make = () => changes.swapping(sequence, gap);
    crossings.offer(total, at, undefined, () => ({ from, to, seeds, wordings: [symbols], make }));
  }

  /** The bridges from a gap that read some symbols. */
  private extend(sequence: Sequence, gap: number, seeds: readonly Item[], at: number, readings: Phrase[]): void {
    const { changes, crossings } = this;
    const { gaps, slots, choice } = sequence;
    const bridge = (items: readonly Item[], to: State, make: Crossing['make']) => {
      const from = items[0].state;
      const onward: (number | undefined)[] = [];
      const stopping = items.reduce((least, item) => Math.min(least, prefixCostOf(item) + from.cost), Infinity);
      for (const phrase of readings) {
        const { end, surprisal } = phrase;
        const total = surprisal + (end === Infinity ? stopping : (onward[end - at] ??= this.onward(items, to, end)));
        if (total === Infinity) continue;
        crossings.offer(total, at, phrase, () => ({
          from,
          to,
          seeds: items,
          wordings: this.wordingsOf(phrase, sequence, gap),
          make,
        }));
      }
    };
    bridge(seeds, gaps[gap].next, (symbols) => changes.inserting(sequence, gap, symbols));
    if (gap < slots.length && slots[gap].state.label >= 0)
      bridge(seeds, gaps[gap + 1], (symbols) => changes.substituting(sequence, gap, symbols));
    if (!choice || gap > 0 || choice.state.jumps.find((entry) => changes.gaps.has(entry)) !== gaps[0]) return;

    const { state: from, exit: to } = choice;
    const choosing = seeds.map(({ origin, cost }) => ({ state: from, origin, cost }));
    const make = (symbols: readonly SymbolId[]) => [changes.alternative(sequence, symbols)];
    bridge(choosing, to, make);
    crossings.offer(this.onward(choosing, to, at), at, undefined, () => ({
      from,
      to,
      seeds: choosing,
      wordings: [[]],
      make,
    }));
  }

  /** A phrase as it is, and with the symbols that its place already has for the same stretches. */
  private wordingsOf({ symbols, starts, end }: Phrase, sequence: Sequence, gap: number): SymbolId[][] {
    const { style } = this.changes;
    if (symbols.length === 1) return [symbols];
    const local = symbols.map((symbol, index) => {
      if (style.bigrams.isFixed(symbol)) return symbol;
      const stop = starts.at(index + 1) ?? end;
      const others = this.singlesAt(starts[index]).flatMap((each) => (each.end === stop ? each.symbols : []));
      return style.nearestOf(sequence, gap, others) ?? symbol;
    });
    return local.every((symbol, index) => symbol === symbols[index]) ? [symbols] : [symbols, local];
  }

  /** The least cost of a whole reading that leaves one of some items, and goes on from a state at a token. */
  private onward(seeds: readonly Item[], to: State, at: number): number {
    let least = Infinity;
    for (const { state, origin, cost } of seeds)
      least = Math.min(least, cost + state.cost + this.outlook.outside(to, origin, at));
    return least;
  }

  private priced(reached: number, crossings: readonly Crossing[]): Hypothesis[] {
    const hypotheses = crossings.flatMap(({ from, to, wordings, make, seeds, at, surprisal }) =>
      wordings.flatMap((symbols) =>
        Array.from(make(symbols), (change) => {
          const estimate = costOf(change.features()) + WEIGHTS.reading * surprisal;
          return { change, bridge: { from, symbols, to }, seeds, at, surprisal, estimate };
        }),
      ),
    );
    if (hypotheses.length === 0) return [];
    const likeliest = hypotheses.reduce((best, each) => (each.estimate < best.estimate ? each : best));
    const floor = getOrAdd(this.floors, reached, () => likeliest.surprisal);
    const shortfall = reached < this.horizon ? STOPPING / (reached - this.errorAt + 1) ** 3 : 0;
    for (const each of hypotheses) each.estimate += shortfall - WEIGHTS.reading * floor;
    return hypotheses;
  }

  /** The symbols that begin at a token, and the literals that its text could be. One that is left unfinished has no end. */
  private singlesAt(at: number): Phrase[] {
    return getOrAdd(this.singles, at, () => {
      const { style } = this.changes;
      const singleOf = (symbol: SymbolId, end: number, surprisal: number): Phrase => {
        const cost = costOf(style.ofSymbol(symbol)) + ROUGHLY.wording * style.bigrams.rarityOf(symbol);
        return { symbols: [symbol], starts: [at], end, surprisal, cost };
      };
      const known = [...this.outlook.symbolsAt(at)].flatMap(([symbol, { ends, open }]) => [
        ...Array.from(ends, ([end, surprisal]) => singleOf(symbol, end, surprisal)),
        ...(open < Infinity ? [singleOf(symbol, Infinity, open)] : []),
      ]);
      const novel = this.newLiteralsAt(at).map((text) =>
        singleOf(this.network.literalFor(text), endOf(this.snippet, at, text), 0),
      );
      return [...known, ...novel.filter(({ symbols }) => this.network.novel.has(symbols[0]))];
    });
  }

  private newLiteralsAt(at: number): string[] {
    const { snippet, errorAt } = this;
    const { tokens, word } = snippet;
    const texts: string[] = [];
    const longest = Math.abs(at - errorAt) < LONGEST_LITERAL ? LONGEST_LITERAL : 1;
    for (let end = at; end < at + longest && tokens[end]?.isLayout === false; end++) {
      const text = textOf(snippet, { from: tokens[at].from, to: tokens[end].to });
      const isUnknown = end === at && word.charCodeAt(at) >= this.network.grammar.terminalCount;
      if (NEW_LITERAL.test(text) || (isUnknown && text !== '')) texts.push(text);
    }
    return texts;
  }
}
