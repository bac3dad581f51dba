// How usual a change makes a grammar, by the habits of the grammar's own rules.
import { getOrAdd } from '../../base/collections.ts';
import { isWordLike, wordsIn } from '../../base/text.ts';
import { isReference, leavesOf, suffixOf } from '../../grammar/expression.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Choice, Network, Sequence, Slot, Suffix } from '../../parsers/network/network.ts';
import { Bigrams, EDGE, GROUP } from './bigrams.ts';
import { sumOf, type Features } from './costs.ts';
import { fixedTextsOf, tokenNameOf } from './fixed-texts.ts';

/** A longer list of alternatives is no likelier to want another. */
const MOST_SIBLINGS = 30;

export class Style {
  readonly bigrams: Bigrams;
  /** By symbol, how often other rules use it. */
  private readonly uses: number[];
  /** By symbol, the suffix of each of its uses. */
  private readonly suffixes = new Map<SymbolId, Record<Suffix, number>>();
  private readonly rows = new Map<Sequence, SymbolId[]>();
  /** By the state of a choice. */
  private readonly siblings = new Map<Choice['state'], Sequence[]>();
  /** The alternatives that their choice has twice. */
  private readonly duplicates = new Set<Sequence>();
  /** By rule, the symbols that it has. */
  private readonly mentions = new Map<SymbolId, Set<SymbolId>>();
  private readonly ofSymbols = new Map<SymbolId, Features>();
  private readonly words = new Map<SymbolId, string[]>();

  constructor(
    private readonly network: Network,
    sequences: readonly Sequence[],
  ) {
    this.uses = network.first.map(() => 0);
    for (const { label, rule } of network.states) {
      if (label < 0) continue;
      getOrAdd(this.mentions, rule, () => new Set()).add(label);
      if (label !== rule) this.uses[label]++;
    }
    // The one term under a suffix is counted in its place.
    const counted = sequences.filter(({ choice, slots }) => choice || slots.length !== 1);
    for (const sequence of counted) {
      if (sequence.choice) getOrAdd(this.siblings, sequence.choice.state, () => []).push(sequence);
      for (const slot of sequence.slots)
        this.suffixesOf(symbolOf(slot))[slot.term.kind === 'repeat' ? suffixOf(slot.term) : '']++;
    }
    for (const siblings of this.siblings.values()) {
      const copies = new Map<string, Sequence[]>();
      const keyOf = ({ slots }: Sequence) =>
        slots.map(({ state }) => (state.label < 0 ? -state.id : state.label)).join();
      for (const each of siblings) getOrAdd(copies, keyOf(each), () => []).push(each);
      for (const each of [...copies.values()].filter(({ length }) => length > 1).flat()) this.duplicates.add(each);
    }
    const rows = counted.map((sequence) => this.rowOf(sequence));
    this.bigrams = new Bigrams(rows, kindsOf(network), (symbol) => network.novel.has(symbol));
  }

  /** Of writing some symbols in the place of the terms between two gaps. */
  ofRewriting(sequence: Sequence, first: number, end: number, symbols: readonly SymbolId[]): Features {
    const row = this.rowOf(sequence);
    const removed = row.slice(first + 1, end + 1);
    const gone = removed.filter((symbol) => !symbols.includes(symbol));
    return {
      ...this.ofUsing(sequence, symbols),
      rewording: this.surprisalOf(sequence, first, end, symbols),
      rarity: gone.reduce((sum, symbol) => sum + this.bigrams.rarityOf(symbol, 1), 0),
      orphaned: gone.filter((symbol) => this.uses[symbol] === 1).length,
      imbalance: this.imbalanceOf(row, removed, symbols),
      duplicate: this.duplicates.has(sequence),
      ousting: sequence.choice !== undefined && sequence.slots.length === 1 && gone.length > 0,
      filling: sequence.slots.length === 0,
    };
  }

  /** Of allowing some symbols at a gap, under a suffix. */
  ofAllowing(sequence: Sequence, gap: number, symbols: readonly SymbolId[], suffix: Suffix): Features {
    const isSingle = symbols.length === 1;
    const trailing = isSingle && suffix === '?' && this.separatorsOf(sequence.slots[gap - 1]).includes(symbols[0]);
    return {
      ...this.ofUsing(sequence, symbols),
      wording: this.surprisalOf(sequence, gap, gap, symbols),
      unprecedented: isSingle && !trailing && this.noveltyOf(symbols[0], suffix),
      crowding: Math.max(symbols.length - 2, 0),
      imbalance: this.imbalanceOf([], [], symbols),
      listing: suffix === '*' && this.continuesList(sequence, gap, symbols),
      trailing,
    };
  }

  /** Of allowing some symbols in the place of the term after a gap. */
  ofEither(sequence: Sequence, gap: number, symbols: readonly SymbolId[]): Features {
    const [before, old, after] = this.rowOf(sequence).slice(gap);
    return {
      ...this.ofUsing(sequence, symbols),
      ...this.ofJoining([old], symbols),
      wording: this.bigrams.surprisalOf([before, ...symbols, after]) - this.bigrams.surprisalOf([old, after]),
      crowding: Math.max(symbols.length - 2, 0),
      imbalance: this.imbalanceOf([], [old], symbols),
    };
  }

  /** Of a new alternative beside this one. */
  ofAlternative(sequence: Sequence, symbols: readonly SymbolId[]): Features {
    const siblings = this.siblings.get((sequence.choice as Choice).state) ?? [];
    const leads = siblings.map((each) => this.rowOf(each)[1]);
    const isParallel = ({ slots }: Sequence) =>
      slots.length === symbols.length &&
      slots.every((slot, at) => this.bigrams.kindOf(symbolOf(slot)) === this.bigrams.kindOf(symbols[at]));
    return {
      ...this.ofUsing(sequence, symbols),
      ...this.ofJoining(leads, symbols),
      wording: this.bigrams.surprisalOf([EDGE, ...symbols, EDGE]),
      imbalance: this.imbalanceOf([], [], symbols),
      siblings: Math.log(Math.min(Math.max(siblings.length, 1), MOST_SIBLINGS)),
      parallel: symbols.length > 1 && Math.log1p(siblings.filter(isParallel).length),
      emptying: symbols.length === 0,
    };
  }

  /** Of a suffix on the terms between two gaps. */
  ofSuffixing(sequence: Sequence, first: number, end: number, suffix: Suffix): Features {
    const run = this.rowOf(sequence).slice(first + 1, end + 1);
    return {
      unprecedented: run.length === 1 && this.noveltyOf(run[0], suffix),
      imbalance: this.imbalanceOf([], [], run),
      listing: suffix === '*' && this.continuesList(sequence, first, run),
      ...(suffix === '+' ? {} : this.ofSkipping(sequence, first, end)),
    };
  }

  /** Of leaving out the terms between two gaps. */
  ofSkipping(sequence: Sequence, first: number, end: number): Features {
    const { slots } = sequence;
    const rest = [...slots.slice(0, first), ...slots.slice(end)];
    const isSolid = (slot: Slot) => this.isSolid(slot);
    const isLast = first > 0 && !slots.slice(end).some(isSolid);
    return {
      emptying: slots.slice(first, end).some(isSolid) && !rest.some(isSolid),
      beheading: first === 0 && end < slots.length && this.isFixed(slots[0]),
      curtailing: isLast && this.isFixed(slots[first - 1]) && !this.isFixed(slots[end - 1]),
    };
  }

  /** Of some symbols that would do at a gap, the one that stands nearest to it already. */
  nearestOf(sequence: Sequence, gap: number, symbols: readonly SymbolId[]): SymbolId | undefined {
    const row = this.rowOf(sequence);
    const around = [...row.slice(0, gap + 1).reverse(), ...row.slice(gap + 1)];
    const own = around.find((symbol) => symbols.includes(symbol));
    return own ?? symbols.findLast((symbol) => this.isMentioned(sequence.gaps[0].rule, symbol));
  }

  /** What a symbol costs wherever it is put, for a first estimate. */
  ofSymbol(symbol: SymbolId): Features {
    return getOrAdd(this.ofSymbols, symbol, (): Features => {
      const { grammar, novel, starts } = this.network;
      const text = novel.get(symbol);
      if (text === undefined) {
        const isUnused = this.uses[symbol] === 0 && !starts.includes(symbol);
        return symbol < grammar.terminalCount ? { adoptedToken: isUnused } : { adoptedRule: isUnused };
      }
      if (tokenNameOf(grammar, text) !== undefined) return { adoptedToken: true };
      const tokens = lex(grammar, text).tokens.filter(({ isLayout }) => !isLayout);
      const isKnown = tokens.some(({ terminal }) => terminal < grammar.terminalCount);
      return {
        newLiteral: true,
        fusing: isKnown && tokens.length > 1,
        terse: isKnown && wordsIn(text).join('').length === 1,
      };
    });
  }

  private ofUsing({ gaps }: Sequence, symbols: readonly SymbolId[]): Features {
    const { entries, first, grammar } = this.network;
    const { rule } = gaps[0];
    // Rules are numbered in the order in which they are written.
    const distances = symbols.flatMap((symbol) => (entries[symbol] ? Math.abs(symbol - rule) : []));
    const usual = (first.length - grammar.terminalCount) / 4;
    return {
      ...sumOf(symbols.map((symbol) => this.ofSymbol(symbol))),
      length: Math.max(symbols.length - 1, 0),
      phrase: symbols.length > 1,
      distance: distances.length > 0 && Math.log1p(Math.min(...distances)) - Math.log1p(usual),
      echo: distances.length > 0 && symbols.every((each) => !entries[each] || this.isMentioned(rule, each)),
    };
  }

  /** `leads` are the first symbols of what the new symbols are an alternative to. */
  private ofJoining(leads: readonly SymbolId[], symbols: readonly SymbolId[]): Features {
    const { bigrams } = this;
    const lead = symbols.at(0) ?? EDGE;
    const alike = leads.filter((each) => bigrams.kindOf(each) === bigrams.kindOf(lead)).length;
    const words = this.wordsOf(lead);
    const kin = leads.filter((each) => each !== lead && this.wordsOf(each).some((word) => words.includes(word)));
    return { unlike: -Math.log((alike + 0.3) / (leads.length + 0.6)), kindred: kin.length / Math.max(leads.length, 1) };
  }

  /** The place itself is left out of the counts, or a slip would vouch for itself. */
  private surprisalOf(sequence: Sequence, first: number, end: number, symbols: readonly SymbolId[]): number {
    const old = this.rowOf(sequence).slice(first, end + 2);
    const fresh = [old[0], ...symbols, old[old.length - 1]];
    return this.bigrams.surprisalOf(fresh, old) - this.bigrams.surprisalOf(old, old);
  }

  private imbalanceOf(row: readonly SymbolId[], removed: readonly SymbolId[], added: readonly SymbolId[]): number {
    const { lexicon } = this.network.grammar;
    const balanceOf = (some: readonly SymbolId[]) => some.reduce((sum, each) => sum + bracketSide(lexicon, each), 0);
    return Math.abs(balanceOf(row) - balanceOf(removed) + balanceOf(added)) - Math.abs(balanceOf(row));
  }

  /** Whether a term has to read something. */
  private isSolid({ term, state }: Slot): boolean {
    return term.kind === 'repeat' ? term.min > 0 : !this.network.nullable.has(state.label);
  }

  /** Whether a term is a keyword or a mark, or a choice of them. */
  private isFixed({ term }: Slot): boolean {
    const { network, bigrams } = this;
    return (
      term.kind !== 'repeat' &&
      leavesOf(term).every((leaf) => isReference(leaf) && bigrams.isFixed(network.symbolOf(leaf)))
    );
  }

  private continuesList(sequence: Sequence, gap: number, symbols: readonly SymbolId[]): boolean {
    const before = this.rowOf(sequence)[gap];
    return symbols.length > 1 && before >= 0 && symbols.indexOf(before) === symbols.length - 1;
  }

  private isMentioned(rule: SymbolId, symbol: SymbolId): boolean {
    return this.mentions.get(rule)?.has(symbol) ?? false;
  }

  private noveltyOf(symbol: SymbolId, suffix: Suffix): number {
    const counts = this.suffixesOf(symbol);
    return -Math.log((counts[suffix] + 0.25) / (counts[''] + counts['?'] + counts['*'] + counts['+'] + 1));
  }

  /** If a term is the tail of a list, as `("," x)*`, or a rule that is a list: the terminals that part its items. */
  private separatorsOf(slot: Slot | undefined, entersRule = true): SymbolId[] {
    if (!slot) return [];
    const { term, inner, state } = slot;
    const isMark = (each: SymbolId) => this.bigrams.kindOf(each) === 'mark';
    if (term.kind === 'repeat' && inner) {
      if (term.max === 1) return inner.slots.length <= 2 ? this.separatorsOf(inner.slots.at(-1), entersRule) : [];
      return inner.slots.length > 1 ? [symbolOf(inner.slots[0])].filter(isMark) : [];
    }
    const alternatives = entersRule ? this.siblings.get(this.network.entries[state.label]) : undefined;
    return (alternatives ?? []).flatMap(({ slots }) => {
      const [first, middle, last] = slots.map(symbolOf);
      const recurs = slots.length === 3 && (first === state.label) !== (last === state.label);
      if (recurs) return [middle].filter(isMark);
      return slots.length <= 2 ? this.separatorsOf(slots.at(-1), false) : [];
    });
  }

  private suffixesOf(symbol: SymbolId): Record<Suffix, number> {
    return getOrAdd(this.suffixes, symbol, () => ({ '': 0, '?': 0, '*': 0, '+': 0 }));
  }

  private wordsOf(symbol: SymbolId): string[] {
    return getOrAdd(this.words, symbol, () => {
      const words = this.network.names[symbol]?.match(/\p{Lu}?\p{Ll}{2,}|\p{Lu}{2,}(?!\p{Ll})/gu) ?? [];
      return words.map((word) => word.toLowerCase());
    });
  }

  private rowOf(sequence: Sequence): SymbolId[] {
    return getOrAdd(this.rows, sequence, () => [EDGE, ...sequence.slots.map(symbolOf), EDGE]);
  }
}

function symbolOf({ state, inner }: Slot): SymbolId {
  if (inner?.slots.length === 1) return symbolOf(inner.slots[0]);
  return state.label >= 0 ? state.label : GROUP;
}

function kindsOf({ grammar, novel }: Network) {
  return (symbol: SymbolId) => {
    const text = novel.get(symbol) ?? fixedTextsOf(grammar).at(symbol);
    if (text === undefined) return symbol < grammar.terminalCount ? 'pattern' : 'rule';
    return isWordLike(text) ? 'keyword' : 'mark';
  };
}
