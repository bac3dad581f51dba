// The small changes that can be made at each place of a network, with their costs and their words.
import type { Span, TextEdit } from '../../base/text.ts';
import { isAssertion, suffixOf, type Repeat } from '../../grammar/expression.ts';
import { PATCH } from './costs.ts';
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
import type { Source } from './source.ts';
import { Style } from './style.ts';

export interface Change {
  /** Two changes with one key are the same. */
  key: string;
  overrides: Override[];
  /** Whether every old sentence stays. */
  isAdditive: boolean;
  cost(): number;
  summary(): string;
  /** Ways to write it, of which the first that works is taken. */
  spellings(): TextEdit[][];
}

/** A change that only the compiled grammar can try. */
export type Written = Pick<Change, 'cost' | 'summary' | 'spellings'>;

const MEANINGS = { '': 'required, once', '?': 'optional', '*': 'optional and repeated', '+': 'repeated' };
/** The most terms that are put in new brackets. */
const LONGEST_RUN = 3;

export class Changes {
  readonly sequences: Sequence[];
  private readonly style: Style;
  /** By the state of a gap. */
  readonly gaps = new Map<State, [Sequence, number]>();
  /** By its separator, where each list is. */
  private readonly lists = new Map<Sequence, [Sequence, number]>();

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

  /** Those that let a parser go on from a gap, and bring in no symbol. */
  *rearranging(sequence: Sequence, gap: number): Generator<Change> {
    const { slots, gaps } = sequence;
    const { source } = this;
    const slot = slots.at(gap);
    const next = slots.at(gap + 1);
    for (let other = 0; other < gaps.length; other++)
      for (const suffix of other > gap ? (['?', '*'] as const) : other < gap ? (['+', '*'] as const) : [])
        yield* this.suffixing(sequence, Math.min(gap, other), Math.max(gap, other), suffix);
    // A list is loosened from where it begins, and from each of its separators.
    const list = slot?.separator ?? sequence;
    const place = this.lists.get(list);
    if (place) yield* this.relisting(...place, true);
    if (!slot || isAssertion(slot.term) || !this.hasRoom(sequence)) return;
    yield this.change(sequence, `drop ${gap}`, [[gaps[gap], { next: gaps[gap + 1] }]], false, {
      cost: () =>
        this.style.costOf(sequence, gap, gap + 1, []) +
        (slot.state.label < 0 ? PATCH.bracketing : 0) +
        (slots.length === 1 ? PATCH.emptying : -PATCH.dropping),
      summary: () => `drop ${this.textOf(sequence, gap)}`,
      spellings: () => [[source.removal(sequence, gap, gap + 1)]],
    });
    if (!next || isAssertion(next.term)) return;
    const [start, middle, end] = gaps.slice(gap);
    const swapped: Override[] = [
      [start, { next: next.state }],
      [end, { next: slot.state }],
      [middle, { next: end.next }],
    ];
    yield this.change(sequence, `swap ${gap}`, swapped, false, {
      cost: () =>
        PATCH.swap +
        this.style.costOf(
          sequence,
          gap,
          gap + 2,
          [next.state.label, slot.state.label].filter((label) => label >= 0),
        ) /
          2,
      summary: () => `swap ${this.textOf(sequence, gap)} and ${this.textOf(sequence, gap + 1)}`,
      spellings: () => [
        [slot, next].map(({ term }, at) => ({ ...term.span, insert: source.at([next, slot][at].term.span) })),
      ],
    });
  }

  /** Those that let a parser read a symbol at a gap. */
  *bringing(sequence: Sequence, gap: number, symbol: SymbolId): Generator<Change> {
    const { slots, gaps } = sequence;
    const { source, style } = this;
    const state = gaps[gap];
    const slot = slots.at(gap);
    const name = () => source.spellingOf(symbol);
    const place = () =>
      gap > 0
        ? `after ${this.textOf(sequence, gap - 1)}`
        : slot
          ? `before ${this.textOf(sequence, gap)}`
          : 'as an alternative';
    const isRepeated = gaps[gaps.length - 1].next.jumps.includes(gaps[0]);
    const adding = (text: string) => source.insertion(sequence, gap, text);
    if (this.hasRoom(sequence)) {
      yield this.change(sequence, `add ${gap} ${symbol}`, [[state, { label: symbol }]], false, {
        cost: () => style.costOf(sequence, gap, gap, [symbol]),
        summary: () => `add ${name()} ${place()}`,
        spellings: () => [[adding(name())]],
      });
      yield this.change(sequence, `allow ${gap} ${symbol}`, [[state, { label: symbol, jumps: [state.next] }]], true, {
        cost: () => style.costOf(sequence, gap, gap, [symbol]) + PATCH.keeping + (isRepeated ? PATCH.looping : 0),
        summary: () => `allow ${name()} ${place()}`,
        spellings: () => [
          ...source.suffixed(name(), '?', true).map((text) => [adding(text)]),
          ...source.variant(sequence, adding(name())),
        ],
      });
    }
    if (!slot || slot.state.label < 0 || slot.state.label === symbol) return;
    const replacing = (insert: string) => ({ ...slot.term.span, insert });
    yield this.change(sequence, `replace ${gap} ${symbol}`, [[slot.state, { label: symbol }]], false, {
      cost: () => style.costOf(sequence, gap, gap + 1, [symbol]),
      summary: () => `replace ${this.textOf(sequence, gap)} with ${name()}`,
      spellings: () => [[replacing(name())]],
    });
    const isWhole = slots.length === 1 && sequence.choice !== undefined;
    const either = () =>
      source.suffixed('', '?', true).map(() => [replacing(`(${source.at(slot.term.span)} ${source.bar} ${name()})`)]);
    yield this.change(
      sequence,
      isWhole ? `or ${symbol}` : `or ${gap} ${symbol}`,
      [[state, { label: symbol, next: gaps[gap + 1], jumps: [state.next] }]],
      true,
      {
        cost: () => style.costOf(sequence, gap, gap, [symbol]) + PATCH.keeping + Number(!isWhole),
        summary: () => `allow ${name()} in the place of ${this.textOf(sequence, gap)}`,
        spellings: () =>
          isWhole
            ? [[source.appending(sequence.choice as Choice, name())]]
            : [...either(), ...source.variant(sequence, replacing(name()))],
      },
      isWhole ? sequence.choice?.state : undefined,
    );
  }

  /** A suffix that was meant for a symbol which is missing, as `a?` for `a b?`. The gap is the one after it. */
  *reattaching(sequence: Sequence, gap: number, symbol: SymbolId): Generator<Change> {
    const slot = sequence.slots[gap - 1] as Sequence['slots'][0] | undefined;
    const state = sequence.gaps[gap];
    const { source } = this;
    if (slot?.term.kind !== 'repeat' || !source.at(slot.term.span).endsWith(suffixOf(slot.term))) return;
    const { span } = slot.term;
    const kind = suffixOf(slot.term);
    const after = Object.assign(this.network.add(state.rule, EMPTY, state.next), {
      jumps: kind === '?' ? [] : [state],
    });
    const overrides: Override[] = [
      [state, { label: symbol, next: after, jumps: kind === '+' ? [] : [state.next] }],
      ...withSuffix(slot, ''),
    ];
    yield this.change(sequence, `reattach ${gap} ${symbol}`, overrides, false, {
      cost: () => this.style.costOf(sequence, gap, gap, [symbol]) + (/\s.$/.test(source.at(span)) ? 0 : PATCH.keeping),
      summary: () =>
        `add ${source.spellingOf(symbol)} after ${this.textOf(sequence, gap - 1)
          .slice(0, -1)
          .trim()}, under its ${kind}`,
      spellings: () => [
        [
          {
            from: span.from + source.at(span).slice(0, -1).trimEnd().length,
            to: span.to - 1,
            insert: ` ${source.spellingOf(symbol)}`,
          },
        ],
      ],
    });
  }

  alternative(sequence: Sequence, symbols: readonly SymbolId[]): Change {
    const choice = sequence.choice as Choice;
    const { network, source } = this;
    const entry = symbols.reduceRight((next, symbol) => network.add(next.rule, symbol, next), choice.exit);
    const text = () => source.joined(symbols.map((symbol) => source.spellingOf(symbol)));
    return this.change(
      sequence,
      `alternative ${symbols.join()}`,
      [[choice.state, { jumps: [...choice.state.jumps, entry] }]],
      true,
      {
        cost: () =>
          symbols.reduce(
            (sum, symbol) => sum + PATCH.symbol + this.style.costOfUsing(symbol),
            PATCH.alternative - Math.log(choice.alternatives.length),
          ),
        summary: () => `add the alternative ${text()}`,
        spellings: () => [[source.appending(choice, text())]],
      },
      choice.state,
    );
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
      const parts = this.network.sequences.filter(
        (each) => each.choice && each.choice.state === this.network.entries[state.label] && each.slots.length === 1,
      );
      for (const label of new Set(parts.map((each) => each.slots[0].state.label)))
        if (label >= 0) yield* [...this.bringing(sequence, gap, label)].filter(({ key }) => key.includes('replace'));
    }
    if (!choice || choice.alternatives.length < 2) return;
    yield this.change(
      sequence,
      'omit',
      [[choice.state, { jumps: choice.state.jumps.filter((each) => each !== gaps[0]) }]],
      false,
      {
        cost: () => PATCH.omission + slots.length,
        summary: () => `drop the alternative ${shown(this.source.at(alternative.span)) || 'that is empty'}`,
        spellings: () => [[this.source.omission(choice, alternative)]],
      },
    );
  }

  private *suffixing(sequence: Sequence, first: number, end: number, suffix: Exclude<Suffix, ''>): Generator<Change> {
    const { slots, gaps } = sequence;
    const { source } = this;
    const { term } = slots[first];
    const last = slots[end - 1].term;
    if (end - first === 1 && slots[first].separator) return;
    if (end - first === 1 && term.kind === 'repeat')
      return suffix === suffixOf(term) ? undefined : yield this.resuffixing(sequence, first, suffix);
    // Brackets round one alternative are not in the syntax.
    const open =
      term.span.from -
      (/\(\s*(?:\w+\s*\+?=\s*)?$/.exec(source.text.slice(Math.max(term.span.from - 80, 0), term.span.from))?.[0]
        .length ?? Infinity);
    const close = source.brackets().get(open) ?? Infinity;
    const isBracketed =
      close < Infinity &&
      /^\s*\)$/.test(source.text.slice(last.span.to, close)) &&
      (sequence.choice !== undefined || end - first < slots.length);
    if (
      (end - first > LONGEST_RUN && !isBracketed) ||
      isAssertion(last) ||
      (!sequence.choice && end - first === slots.length)
    )
      return;
    const span = isBracketed ? { from: open, to: close } : { from: term.span.from, to: last.span.to };
    const overrides: Override[] = [
      ...(suffix === '+' ? [] : [[gaps[first], { jumps: [gaps[end].next] }] as Override]),
      ...(suffix === '?' ? [] : [[gaps[end], { jumps: [gaps[first].next] }] as Override]),
    ];
    yield this.change(sequence, `suffix ${first} ${end} ${suffix}`, overrides, true, {
      cost: () =>
        PATCH.suffix[suffix] +
        (isBracketed ? -PATCH.keeping : end - first > 1 ? PATCH.bracketing : 0) +
        (suffix !== '+' && end - first === slots.length ? PATCH.emptying : 0),
      summary: () => `make ${shown(source.at(span))} ${MEANINGS[suffix]}`,
      spellings: () => [
        ...source
          .suffixed(source.at(span), suffix, isBracketed || end - first === 1)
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
    const [, held, lazy] =
      /^(.*?):?[?*+](\??)$/s.exec(source.at(span)) ?? /^(?:1?\*(.*)|)()$/s.exec(source.at(span)) ?? [];
    const bare = held ?? `(${source.at(span).slice(1, -1)})`;
    return this.change(sequence, `resuffix ${gap} ${suffix}`, withSuffix(slot, suffix), suffix === '*', {
      cost: () =>
        PATCH.suffix[suffix] +
        (kind === '*' || suffix === '*' || suffix === '' ? PATCH.resuffixing : 2 * PATCH.resuffixing),
      summary: () => `make ${shown(bare)} ${MEANINGS[suffix]}`,
      spellings: () =>
        source.suffixed(bare, suffix, true).map((text) => [{ ...span, insert: text + ((suffix && lazy) || '') }]),
    });
  }

  /** Lets a list be empty or end in its separator, or else forbids that. */
  private *relisting(sequence: Sequence, gap: number, widens: boolean): Generator<Change> {
    const slot = sequence.slots[gap];
    const { item, min, separator, span } = slot.term as Required<Repeat>;
    const marks = this.source
      .highlights()
      .filter(({ role, from }) => role === 'operator' && from >= item.span.to && from < separator.item.span.from);
    const suffix = marks.find((mark) => /[*+]/.test(this.source.at(mark))) as Span;
    const percent = marks.find((mark) => this.source.at(mark).startsWith('%')) as Span;
    const list = shown(this.source.at(span));
    if (widens !== (min === 0))
      yield this.change(sequence, `emptiable ${gap}`, withSuffix(slot, widens ? '*' : '+'), widens, {
        cost: () => PATCH.suffix['*'] + PATCH.resuffixing,
        summary: () => `${widens ? 'let' : 'do not let'} ${list} be empty`,
        spellings: () => [[{ from: suffix.from, to: suffix.to, insert: widens ? '*' : '+' }]],
      });
    if (widens !== separator.mayTrail)
      yield this.change(sequence, `trailing ${gap}`, withTrailing(slot, widens), widens, {
        cost: () => PATCH.suffix['?'] + PATCH.resuffixing,
        summary: () => `${widens ? 'let' : 'do not let'} ${list} end in its separator`,
        spellings: () => [[{ from: percent.from, to: percent.to, insert: widens ? '%%' : '%' }]],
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

  private textOf({ slots }: Sequence, at: number): string {
    return shown(this.source.at(slots[at].term.span).replace(/\s+/g, ' '));
  }

  private change(
    { gaps }: Sequence,
    key: string,
    overrides: Override[],
    isAdditive: boolean,
    words: Pick<Change, 'cost' | 'summary' | 'spellings'>,
    place = gaps[0],
  ): Change {
    const summary = () => `In ${this.network.names[place.rule]}, ${words.summary()}`;
    return { ...words, key: `${place.id} ${key}`, overrides, isAdditive, summary };
  }
}
