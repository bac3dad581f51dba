// The small changes that can be made at each place of a network, with their features and their words.
import { lazy } from '../../base/collections.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import { isAssertion, suffixOf, type Repeat } from '../../grammar/expression.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { shown } from '../../repair/wording.ts';
import {
  EMPTY,
  withSuffix,
  withTrailing,
  type Choice,
  type Network,
  type Override,
  type Sequence,
  type State,
  type Suffix,
} from '../../parsers/network/network.ts';
import type { Features } from './costs.ts';
import type { Source } from './source.ts';
import { Style } from './style.ts';

/** A change to a grammar's text. */
export interface Written {
  summary(): string;
  /** Ways to write it, of which the first that works is taken. */
  spellings(): TextEdit[][];
}

/** One that can also be tried on the network. */
export interface Change extends Written {
  /** Two changes with one key are the same. */
  key: string;
  /** The first is of the state at which it takes effect. They are made when asked for, since most changes are never tried. */
  overrides(): Override[];
  /** Whether every old sentence stays. */
  isAdditive: boolean;
  /** The last gap of the sequence that it changes. It cannot harm a text whose parser never gets there. */
  end: State;
  features(): Features;
}

const MEANINGS = { '': 'required, once', '?': 'optional', '*': 'optional and repeated', '+': 'repeated' };
const SUFFIXINGS = { '': 'narrow', '?': 'optional', '*': 'starred', '+': 'repeated' } as const;
/** The most terms that are put in new brackets. */
const LONGEST_RUN = 4;

export class Changes {
  readonly sequences: Sequence[];
  readonly style: Style;
  /** By the state of a gap. */
  readonly gaps = new Map<State, [Sequence, number]>();
  /** By its separator, where each list is. */
  readonly lists = new Map<Sequence, [Sequence, number]>();

  constructor(
    private readonly network: Network,
    private readonly source: Source,
  ) {
    this.sequences = network.sequences.filter((each) => source.isWritten(each));
    this.style = new Style(network, this.sequences);
    for (const sequence of this.sequences) sequence.gaps.forEach((state, gap) => this.gaps.set(state, [sequence, gap]));
    for (const sequence of this.sequences)
      for (const [gap, { separator }] of sequence.slots.entries())
        if (separator) this.lists.set(separator, [sequence, gap]);
  }

  /** Those that let a parser go from one gap to another, and read nothing. */
  *leaping(sequence: Sequence, gap: number, other: number): Generator<Change> {
    const { slots, gaps } = sequence;
    for (const suffix of other > gap ? (['?', '*'] as const) : (['+', '*'] as const))
      yield* this.suffixing(sequence, Math.min(gap, other), Math.max(gap, other), suffix);
    if (other !== gap + 1 || isAssertion(slots[gap].term)) return;
    if (slots[gap].separator) yield* this.relisting(sequence, gap, true);
    if (!this.hasRoom(sequence)) return;
    yield this.change(sequence, `drop ${gap}`, false, {
      overrides: () => [[gaps[gap], { next: gaps[other] }]],
      features: () => ({
        ...this.style.ofRewriting(sequence, gap, other, []),
        ...this.style.ofSkipping(sequence, gap, other),
        drop: true,
        compound: slots[gap].state.label < 0,
      }),
      summary: () => `drop ${this.textOf(sequence, gap)}`,
      spellings: () => this.source.inPlace(sequence, [this.source.removal(sequence, gap, other)], gap, other, []),
    });
  }

  /** Of the two terms after a gap. */
  *swapping(sequence: Sequence, gap: number): Generator<Change> {
    const { source } = this;
    const [slot, next] = sequence.slots.slice(gap);
    const [start, middle, end] = sequence.gaps.slice(gap);
    if (isAssertion(slot.term) || isAssertion(next.term)) return;
    const [one, other] = [slot, next].map(({ term }) => source.labelled(term.span));
    const symbols = [next.state.label, slot.state.label].filter((label) => label >= 0);
    const edits = () => [
      { ...one, insert: source.at(other) },
      { ...other, insert: source.at(one) },
    ];
    yield this.change(sequence, `swap ${gap}`, false, {
      overrides: () => [
        [start, { next: next.state }],
        [end, { next: slot.state }],
        [middle, { next: end.next }],
      ],
      features: () => ({ swap: true, rewording: this.style.ofRewriting(sequence, gap, gap + 2, symbols).rewording }),
      summary: () => `swap ${this.textOf(sequence, gap)} and ${this.textOf(sequence, gap + 1)}`,
      spellings: () => source.inPlace(sequence, edits(), gap, gap + 2, [gap + 1, gap]),
    });
  }

  /** Those that let a parser read some symbols at a gap, and go on from there. */
  *inserting(sequence: Sequence, gap: number, symbols: readonly SymbolId[]): Generator<Change> {
    const { slots, gaps } = sequence;
    const { source, style } = this;
    const state = gaps[gap];
    const text = () => source.spelt(symbols);
    const place = () => {
      if (gap > 0) return `after ${this.textOf(sequence, gap - 1)}`;
      return slots.length > 0 ? `before ${this.textOf(sequence, gap)}` : 'as an alternative';
    };
    const adding = (insert: string) => source.insertion(sequence, gap, insert);
    if (symbols.length === 1) yield* this.reattaching(sequence, gap, symbols[0]);
    if (!this.hasRoom(sequence)) return;
    if (symbols.length === 1)
      yield this.change(sequence, `add ${gap} ${symbols[0]}`, false, {
        overrides: () => [[state, { label: symbols[0] }]],
        features: () => ({ ...style.ofRewriting(sequence, gap, gap, symbols), add: true }),
        summary: () => `add ${text()} ${place()}`,
        spellings: () => source.inPlace(sequence, [adding(text())], gap, gap, [undefined]),
      });
    const isLooping = gaps[gaps.length - 1].next.jumps.includes(gaps[0]);
    for (const suffix of ['?', '*'] as const)
      yield this.change(sequence, `allow ${gap} ${suffix} ${symbols.join()}`, true, {
        overrides: () => [[state, { jumps: [this.pathOf(symbols, suffix === '?' ? state.next : state)] }]],
        features: () => ({
          ...style.ofAllowing(sequence, gap, symbols, suffix),
          [suffix === '?' ? 'allow' : 'allowRepeated']: true,
          looping: isLooping,
          emptying: slots.length === 0,
        }),
        summary: () => `allow ${suffix === '*' ? 'any number of ' : ''}${text()} ${place()}`,
        spellings: () => [
          ...source.suffixed(text(), suffix, symbols.length === 1).map((each) => [adding(each)]),
          ...(suffix === '?' ? source.variant(sequence, adding(text())) : []),
        ],
      });
  }

  /** Those that let a parser read some symbols in the place of the one after a gap. */
  *substituting(sequence: Sequence, gap: number, symbols: readonly SymbolId[]): Generator<Change> {
    const { slots, gaps, choice } = sequence;
    const { source, style } = this;
    const { state, term } = slots[gap];
    const text = () => source.spelt(symbols);
    if (state.label < 0 || (symbols.length === 1 && state.label === symbols[0])) return;
    if (symbols.length === 1) yield this.replacing(sequence, gap, symbols[0]);
    // That would be a new alternative.
    if (slots.length === 1 && choice) return;
    yield this.change(sequence, `either ${gap} ${symbols.join()}`, true, {
      overrides: () => [[gaps[gap], { jumps: [this.pathOf(symbols, gaps[gap + 1])] }]],
      features: () => ({ ...style.ofEither(sequence, gap, symbols), either: true }),
      summary: () => `allow ${text()} in the place of ${this.textOf(sequence, gap)}`,
      spellings: () => [
        ...source.either(term.span, text()),
        ...source.variant(sequence, { ...term.span, insert: text() }),
      ],
    });
  }

  alternative(sequence: Sequence, symbols: readonly SymbolId[]): Change {
    const choice = sequence.choice as Choice;
    const text = () => this.source.spelt(symbols);
    return this.change(sequence, `alternative ${symbols.join()}`, true, {
      overrides: () => [[choice.state, { jumps: [...choice.state.jumps, this.pathOf(symbols, choice.exit)] }]],
      features: () => ({ ...this.style.ofAlternative(sequence, symbols), alternative: true }),
      summary: () => (symbols.length > 0 ? `add the alternative ${text()}` : 'add an empty alternative'),
      spellings: () => [[this.source.appending(choice, text())]],
    });
  }

  /** Those that only take sentences away. */
  *narrowing(sequence: Sequence): Generator<Change> {
    const { choice, alternative, slots, gaps } = sequence;
    for (const [gap, { term, state }] of slots.entries()) {
      if (slots[gap].separator) yield* this.relisting(sequence, gap, false);
      else if (term.kind === 'repeat')
        for (const suffix of suffixOf(term) === '*' ? (['', '?', '+'] as const) : ([''] as const))
          yield this.resuffixing(sequence, gap, suffix);
      // A rule gives way to one of its own alternatives.
      const parts = this.network.entries[state.label]?.jumps.flatMap((entry) => this.gaps.get(entry)?.[0] ?? []) ?? [];
      for (const label of new Set(parts.flatMap((each) => (each.slots.length === 1 ? each.slots[0].state.label : []))))
        if (label >= 0 && label !== state.label) yield this.replacing(sequence, gap, label);
    }
    if (!choice || choice.alternatives.length < 2) return;
    yield this.change(sequence, 'omit', false, {
      overrides: () => [[choice.state, { jumps: choice.state.jumps.filter((each) => each !== gaps[0]) }]],
      features: () => ({ narrow: true, length: slots.length }),
      summary: () => `drop the alternative ${shown(this.source.at(alternative.span)) || 'that is empty'}`,
      spellings: () => [[this.source.omission(choice, alternative)]],
    });
  }

  /** Lets a list be empty or end in its separator, or else forbids that. */
  *relisting(sequence: Sequence, gap: number, widens: boolean): Generator<Change> {
    const slot = sequence.slots[gap];
    const { item, min, separator, span } = slot.term as Required<Repeat>;
    const marks = this.source
      .highlights()
      .filter(({ role, from }) => role === 'operator' && from >= item.span.to && from < separator.item.span.from);
    const suffix = marks.find((mark) => /[*+]/.test(this.source.at(mark))) as Span;
    const percent = marks.find((mark) => this.source.at(mark).startsWith('%')) as Span;
    const list = shown(this.source.at(span));
    if (widens !== (min === 0))
      yield this.change(sequence, `emptiable ${gap}`, widens, {
        overrides: () => withSuffix(slot, widens ? '*' : '+'),
        features: () => (widens ? { starred: true, resuffixing: true } : { narrow: true }),
        summary: () => `${widens ? 'let' : 'do not let'} ${list} be empty`,
        spellings: () => [[{ from: suffix.from, to: suffix.to, insert: widens ? '*' : '+' }]],
      });
    if (widens !== separator.mayTrail)
      yield this.change(sequence, `trailing ${gap}`, widens, {
        overrides: () => withTrailing(slot, widens),
        features: () => (widens ? { allow: true, trailing: true } : { narrow: true }),
        summary: () => `${widens ? 'let' : 'do not let'} ${list} end in its separator`,
        spellings: () => [[{ from: percent.from, to: percent.to, insert: widens ? '%%' : '%' }]],
      });
  }

  private replacing(sequence: Sequence, gap: number, symbol: SymbolId): Change {
    const { source } = this;
    const { state, term } = sequence.slots[gap];
    const edit = () => ({ ...term.span, insert: source.spellingOf(symbol) });
    return this.change(sequence, `replace ${gap} ${symbol}`, false, {
      overrides: () => [[state, { label: symbol }]],
      features: () => ({ ...this.style.ofRewriting(sequence, gap, gap + 1, [symbol]), replace: true }),
      summary: () => `replace ${this.textOf(sequence, gap)} with ${source.spellingOf(symbol)}`,
      spellings: () => source.inPlace(sequence, [edit()], gap, gap + 1, [undefined]),
    });
  }

  /** A suffix that was meant for a symbol which is missing, as `a?` for `a b?`. The gap is the one after it. */
  private *reattaching(sequence: Sequence, gap: number, symbol: SymbolId): Generator<Change> {
    const slot = sequence.slots[gap - 1] as Sequence['slots'][0] | undefined;
    const state = sequence.gaps[gap];
    const { source } = this;
    if (slot?.term.kind !== 'repeat' || !source.at(slot.term.span).endsWith(suffixOf(slot.term))) return;
    const { span } = slot.term;
    const kind = suffixOf(slot.term);
    const held = source.at(span).slice(0, -1).trimEnd();
    yield this.change(sequence, `reattach ${gap} ${symbol}`, false, {
      overrides: () => {
        const after = this.network.add(state.rule, EMPTY, state.next);
        after.jumps = kind === '?' ? [] : [state];
        return [
          [state, { label: symbol, next: after, jumps: kind === '+' ? [] : [state.next] }],
          ...withSuffix(slot, ''),
        ];
      },
      features: () => ({
        ...this.style.ofRewriting(sequence, gap, gap, [symbol]),
        reattach: true,
        vacancy: /\s.$/.test(source.at(span)),
      }),
      summary: () => `add ${source.spellingOf(symbol)} after ${shown(held.replace(/\s+/g, ' '))}, under its ${kind}`,
      spellings: () => [[{ from: span.from + held.length, to: span.to - 1, insert: ` ${source.spellingOf(symbol)}` }]],
    });
  }

  private *suffixing(sequence: Sequence, first: number, end: number, suffix: Exclude<Suffix, ''>): Generator<Change> {
    const { slots, gaps, choice } = sequence;
    const { source } = this;
    const { term } = slots[first];
    const last = slots[end - 1].term;
    const isSingle = end - first === 1;
    const isWhole = end - first === slots.length;
    if (isSingle && slots[first].separator) return;
    if (isSingle && term.kind === 'repeat')
      return suffix === suffixOf(term) ? undefined : yield this.resuffixing(sequence, first, suffix);
    if (isAssertion(last) || (!choice && isWhole)) return;
    const run = { from: term.span.from, to: last.span.to };
    const brackets = source.bracketsAround(run);
    if (end - first > LONGEST_RUN && !brackets) return;
    const span = brackets ?? (isSingle ? run : source.labelled(run));
    yield this.change(sequence, `suffix ${first} ${end} ${suffix}`, true, {
      overrides: () => [
        ...(suffix === '+' ? [] : [[gaps[first], { jumps: [gaps[end].next] }] as Override]),
        ...(suffix === '?' ? [] : [[gaps[end], { jumps: [gaps[first].next] }] as Override]),
      ],
      features: () => ({
        ...this.style.ofSuffixing(sequence, first, end, suffix),
        [SUFFIXINGS[suffix]]: true,
        bracketed: brackets !== undefined,
        bracketing: !brackets && !isSingle,
      }),
      summary: () => `make ${shown(source.at(span).replace(/\s+/g, ' '))} ${MEANINGS[suffix]}`,
      spellings: () => [
        ...source
          .suffixed(source.at(span), suffix, brackets !== undefined || isSingle)
          .map((insert) => [{ ...span, insert }]),
        ...this.withoutSuffix(sequence, first, end, suffix),
      ],
    });
  }

  /** An option is a shorter alternative, and a repetition at either end is a recursion. */
  private withoutSuffix(sequence: Sequence, first: number, end: number, suffix: Suffix): TextEdit[][] {
    const { source } = this;
    const { slots, choice, alternative, gaps } = sequence;
    if (suffix === '?') return source.variant(sequence, source.removal(sequence, first, end));
    if (suffix !== '+' || !choice?.exit.isFinal || (first > 0 && end < slots.length)) return [];
    const own = source.spellingOf(gaps[0].rule);
    const run = source.at({ from: slots[first].term.span.from, to: slots[end - 1].term.span.to });
    return [[source.addition(choice, alternative, source.joined(end === slots.length ? [own, run] : [run, own]))]];
  }

  private resuffixing(sequence: Sequence, gap: number, suffix: Suffix): Change {
    const slot = sequence.slots[gap];
    const { source } = this;
    const { span } = slot.term;
    const kind = suffixOf(slot.term as Repeat);
    const [, held, laziness] =
      /^(.*?):?[?*+](\??)$/s.exec(source.at(span)) ?? /^(?:1?\*(.*)|)()$/s.exec(source.at(span)) ?? [];
    const bare = held ?? `(${source.at(span).slice(1, -1)})`;
    const narrows = kind === '*' || suffix === '';
    return this.change(sequence, `resuffix ${gap} ${suffix}`, suffix === '*', {
      overrides: () => withSuffix(slot, suffix),
      features: () =>
        narrows ? { narrow: true } : { [SUFFIXINGS[suffix]]: true, resuffixing: suffix === '*' ? 1 : 2 },
      summary: () => `make ${shown(bare.replace(/\s+/g, ' '))} ${MEANINGS[suffix]}`,
      spellings: () =>
        source.suffixed(bare, suffix, true).map((text) => [{ ...span, insert: text + ((suffix && laziness) || '') }]),
    });
  }

  /** The one term under a suffix can get a neighbour only if it is in brackets. */
  private hasRoom({ choice, slots }: Sequence): boolean {
    const { from, to } = slots[0]?.term.span ?? {};
    return (
      choice !== undefined ||
      slots.length > 1 ||
      (/[([{]\s*$/.test(this.source.text.slice(Math.max(from - 20, 0), from)) &&
        /^\s*[)\]}]/.test(this.source.text.slice(to, to + 20)))
    );
  }

  /** New states that read some symbols, and lead to an old one. */
  private pathOf(symbols: readonly SymbolId[], end: State): State {
    return symbols.reduceRight((next, symbol) => this.network.add(end.rule, symbol, next), end);
  }

  private textOf({ slots }: Sequence, at: number): string {
    return shown(this.source.at(slots[at].term.span).replace(/\s+/g, ' '));
  }

  private change(
    { gaps }: Sequence,
    key: string,
    isAdditive: boolean,
    own: Omit<Change, 'key' | 'isAdditive' | 'end'>,
  ): Change {
    return {
      key: `${gaps[0].id} ${key}`,
      isAdditive,
      end: gaps[gaps.length - 1],
      overrides: lazy(own.overrides),
      features: own.features,
      summary: () => `In ${this.network.names[gaps[0].rule]}, ${own.summary()}`,
      spellings: own.spellings,
    };
  }
}
