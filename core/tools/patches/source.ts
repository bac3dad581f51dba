// Writes a change into a grammar's own text, in its own notation. Where dialects differ it gives a spelling for each,
// and the one that compiles is taken.
import { getOrAdd, lazy } from '../../base/collections.ts';
import { wordsIn, type Span, type TextEdit } from '../../base/text.ts';
import { nativeString } from '../../notations/example-lines.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { highlightGrammar } from '../../notations/highlight.ts';
import { isPatchable, type Notation } from '../../grammar/notation.ts';
import { applied } from '../../base/edits.ts';
import type { Sequence as Alternative } from '../../grammar/expression.ts';
import type { Choice, Network, Sequence, Suffix } from '../../parsers/network/network.ts';
import { tokenNameOf } from './fixed-texts.ts';
import { codeIn, endOfAlternative, renumbering } from './yacc-text.ts';

const NOTHING: Partial<Record<Notation, string>> = {
  native: 'ε',
  plain: 'ε',
  textbook: 'ε',
  bnf: '""',
  abnf: '""',
  nearley: 'null',
  yacc: '/* empty */',
};
const LABELS: Partial<Record<Notation, RegExp>> = { antlr: /\w+\s*\+?=\s*$/, native: /[\p{L}\p{M}\p{N}_]+:$/u };
/** In these, what follows an alternative belongs to it, so a new one goes before. */
const WITH_TRAILERS: Notation[] = ['yacc', 'nearley'];

export class Source {
  readonly notation: Notation;
  readonly bar: string;
  readonly nothing: string;
  /** Between two terms. */
  private readonly joint: string;
  private readonly spellings = new Map<SymbolId, Map<string, number>>();
  private readonly timesWritten = new Map<string, number>();

  readonly highlights = lazy(() => highlightGrammar(this.text, this.notation));

  /** By the offset of each opening bracket, the end of its partner. */
  private readonly brackets = lazy(() => {
    const ends = new Map<number, number>();
    const open = [] as number[];
    for (const span of this.highlights().filter(({ role }) => role === 'operator'))
      if (this.at(span) === '(') open.push(span.from);
      else if (this.at(span) === ')') ends.set(open.pop() ?? -1, span.to);
    return ends;
  });

  /** An ANTLR parser grammar, whose tokens are all in its lexer's file. */
  private readonly isParserOnly = lazy(() => {
    const first = this.notation === 'antlr' ? this.highlights().find(({ role }) => role !== 'comment') : undefined;
    return first !== undefined && this.at(first) === 'parser';
  });

  /** In lower case, the words that a new name has to differ from. */
  private readonly words = lazy(() => new Set(wordsIn(this.text.toLowerCase())));

  constructor(
    readonly text: string,
    private readonly network: Network,
  ) {
    this.notation = network.grammar.notation;
    this.bar = this.notation === 'abnf' ? '/' : '|';
    this.nothing = NOTHING[this.notation] ?? '';
    const joints: string[] = [];
    for (const { slots } of network.sequences)
      slots.forEach(({ term, state }, at) => {
        if (state.label < 0 || term.span.inFile) return;
        const counts = getOrAdd(this.spellings, state.label, () => new Map<string, number>());
        const spelling = this.at(term.span);
        const times = getOrAdd(this.timesWritten, `${term.span.from}`, () => 0) + 1;
        this.timesWritten.set(`${term.span.from}`, times);
        if (times === 1 && !(this.notation === 'antlr' && /^[.~]/.test(spelling)))
          counts.set(spelling, (counts.get(spelling) ?? 0) + 1);
        if (at > 0) joints.push(text.slice(slots[at - 1].term.span.to, term.span.from));
      });
    const isTight =
      this.notation === 'textbook' && joints.includes('') && network.names.every((name) => /^.[\d'₀-₉]*$/u.test(name));
    this.joint = isTight ? '' : this.notation === 'ebnf' && joints.some((each) => each.trim() === ',') ? ', ' : ' ';
  }

  at({ from, to }: Span): string {
    return this.text.slice(from, to);
  }

  /** A wildcard, a counted repetition and a template each stand for terms that are not written one by one. */
  isWritten({ alternative, slots }: Sequence): boolean {
    const isOwn = ({ term: { span }, state }: Sequence['slots'][0]) =>
      !span.inFile && (state.label < 0 || this.timesWritten.get(`${span.from}`) === 1);
    return isPatchable(this.notation) && !alternative.span.inFile && slots.every(isOwn);
  }

  /** Whether a rule may bring in a literal for which there is no token yet. */
  takesLiteral(text: string): boolean {
    const { grammar } = this.network;
    if (this.notation === 'yacc') return !grammar.syntax.lexer || text.length === 1;
    return !this.isParserOnly() || tokenNameOf(grammar, text) !== undefined;
  }

  /** A label that the file does not have. ANTLR tells none apart by case alone. */
  freshLabel(stem: string, taken: ReadonlySet<string> = new Set()): string {
    let label = stem;
    for (let count = 2; this.words().has(label.toLowerCase()) || taken.has(label); count++) label = stem + count;
    return label;
  }

  spelt(symbols: readonly SymbolId[]): string {
    return this.joined(symbols.map((symbol) => this.spellingOf(symbol)));
  }

  /** As the grammar mostly writes it. */
  spellingOf(symbol: SymbolId): string {
    const { names, novel, grammar } = this.network;
    const [usual] = [...(this.spellings.get(symbol) ?? [])].sort((a, b) => b[1] - a[1]);
    if (usual) return usual[0];
    const literal = novel.get(symbol) ?? grammar.terminals[symbol]?.text;
    const name = literal === undefined ? names[symbol] : this.prefersNames() ? this.tokenNameOf(symbol) : undefined;
    if (literal === undefined || name !== undefined)
      return this.notation === 'bnf' && !name?.startsWith('<') ? `<${name}>` : (name as string);
    if (this.notation === 'plain' || this.notation === 'textbook') return literal;
    if (this.notation === 'native') return nativeString(literal);
    const isSingle = this.notation === 'antlr' || (this.notation === 'yacc' && literal.length === 1);
    return isSingle
      ? `'${JSON.stringify(literal).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
      : JSON.stringify(literal);
  }

  /** Of a literal that has a lexer rule. */
  private tokenNameOf(symbol: SymbolId): string | undefined {
    const { novel, grammar } = this.network;
    const text = novel.get(symbol) ?? grammar.terminals.at(symbol)?.text;
    return text === undefined || this.notation === 'yacc' ? undefined : tokenNameOf(grammar, text);
  }

  private readonly prefersNames = lazy(() => {
    const own = [...this.spellings].flatMap(([symbol, counts]) => (this.tokenNameOf(symbol) ? [...counts.keys()] : []));
    return this.isParserOnly() || 2 * own.filter((spelling) => /^['"]/.test(spelling)).length <= own.length;
  });

  joined(pieces: readonly string[]): string {
    return pieces.join(this.joint) || this.nothing;
  }

  /** None, where the notation has no such suffix. */
  suffixed(text: string, suffix: Suffix, isAtom: boolean): string[] {
    const atom = isAtom ? text : `(${text})`;
    const bracketed = { '': text, '?': `[${text}]`, '*': `{${text}}`, '+': `${text}, {${text}}` }[suffix];
    if (suffix === '') return [text];
    if (this.notation === 'abnf') return [suffix === '?' ? bracketed : `${suffix === '+' ? 1 : ''}*${atom}`];
    if (this.notation === 'nearley') return [`${atom}:${suffix}`];
    if (this.notation === 'ebnf') return this.joint === ', ' ? [bracketed] : [atom + suffix, bracketed];
    return ['native', 'antlr', 'lark'].includes(this.notation) ? [atom + suffix] : [];
  }

  /** A term or another. ANTLR lets a label stand before a group only if that is of single tokens. */
  either(term: Span, other: string): TextEdit[][] {
    const spans = this.suffixed('', '?', true).length > 0 ? [term, this.labelled(term)] : [];
    return spans.map((span) => [{ ...span, insert: `(${this.at(span)} ${this.bar} ${other})` }]);
  }

  /** Brackets round one alternative are not in the syntax. */
  bracketsAround({ from, to }: Span): Span | undefined {
    const opening = /\(\s*(?:\w+\s*\+?=\s*)?$/.exec(this.text.slice(Math.max(from - 80, 0), from));
    const open = from - (opening?.[0].length ?? Infinity);
    const close = opening ? this.brackets().get(open) : undefined;
    return close !== undefined && /^\s*\)$/.test(this.text.slice(to, close)) ? { from: open, to: close } : undefined;
  }

  /** With its label, which is no part of a term's span. */
  labelled({ from, to }: Span): Span {
    const label = LABELS[this.notation]?.exec(this.text.slice(Math.max(from - 80, 0), from));
    return { from: from - (label?.[0].length ?? 0), to };
  }

  /**
   * Edits that put other terms between two gaps, with what keeps the alternative's actions right. `origins` has the old
   * index of each new term. There is no spelling if an action needs what goes.
   */
  inPlace(
    { alternative }: Sequence,
    edits: TextEdit[],
    first: number,
    end: number,
    origins: readonly (number | undefined)[],
  ): TextEdit[][] {
    const { bison } = this.network.grammar.syntax;
    const production = this.notation === 'yacc' && bison?.productions.find((each) => each.alternative === alternative);
    const more = production ? renumbering(this, production, first, end, origins) : [];
    return more ? [[...edits, ...more].sort((a, b) => a.from - b.from)] : [];
  }

  insertion({ alternative: { items, span } }: Sequence, gap: number, text: string): TextEdit {
    if (items.length === 0) {
      const old = this.at(span);
      if (/^(?:\||-+>|→|::=)$/.test(old)) return { from: span.to, to: span.to, insert: ` ${text}` };
      // An empty alternative may still have a label or an action.
      if (/^(?:[#{]|-> *\w)/.test(old)) return { from: span.from, to: span.from, insert: `${text} ` };
      const mark = /^%empty\b/.exec(old)?.[0] ?? old;
      if (old !== '') return { from: span.from, to: span.from + mark.length, insert: text };
      const from = this.text.slice(0, span.from).trimEnd().length;
      return { from, to: from, insert: ` ${text}` };
    }
    const from = gap > 0 ? items[gap - 1].span.to : this.labelled(items[0].span).from;
    return { from, to: from, insert: gap > 0 ? this.joint + text : text + this.joint };
  }

  /** The terms from one gap to another. What parts them from the rest goes with them. */
  removal({ alternative: { items } }: Sequence, first: number, end: number): TextEdit {
    const { from } = this.labelled(items[first].span);
    const to = items[end - 1].span.to;
    if (end - first === items.length) return { from, to, insert: this.nothing };
    const after = /^[ \t]*,?[ \t]*/.exec(this.text.slice(to, items[end]?.span.from ?? to))?.[0] ?? '';
    const before = /,?\s*$/.exec(this.text.slice(items[first - 1]?.span.to ?? from, from))?.[0] ?? '';
    return after !== '' || first === 0
      ? { from, to: to + after.length, insert: '' }
      : { from: from - before.length, to, insert: '' };
  }

  /** A new alternative beside one of a choice. It takes a line of its own if they do. */
  addition({ alternatives }: Choice, beside: Alternative, text: string): TextEdit {
    const lead = (alternative: Alternative) =>
      /\r?\n[ \t]*[|/][ \t]*$/.exec(
        this.text.slice(Math.max(alternative.span.from - 200, 0), alternative.span.from),
      )?.[0];
    const parting = alternatives.map(lead).findLast((each) => each !== undefined) ?? ` ${this.bar} `;
    const { from, to } = beside.span;
    const after = this.text.slice(to, to + 200);
    if (WITH_TRAILERS.includes(this.notation) && !/^\s*(?:[|;)]|$)|^[ \t]*\r?\n[a-z_?\r\n]/i.test(after))
      return { from, to: from, insert: text + parting };
    const label = this.notation === 'antlr' && beside.label !== undefined ? ` # ${this.freshLabel('Added')}` : '';
    const comment = parting.includes('\n') ? /^[ \t]*\/\/[^\r\n]*/.exec(after)?.[0] : undefined;
    const end = to + (['antlr', 'lark'].includes(this.notation) ? (comment?.length ?? 0) : 0);
    return { from: end, to: end, insert: parting + text + label };
  }

  appending(choice: Choice, text: string): TextEdit {
    return this.addition(
      choice,
      choice.alternatives.findLast(({ items }) => items.length > 0) ?? choice.alternatives[0],
      text,
    );
  }

  /** A copy of an alternative with an edit, beside it. That is how a notation with no suffixes says "or". */
  variant(sequence: Sequence, edit: TextEdit): TextEdit[][] {
    const { alternative, choice } = sequence;
    const from = Math.min(alternative.span.from, edit.from);
    const to = Math.max(alternative.span.to, edit.to);
    // The copy gets no action, since that would count on the old terms, and so needs no names for them.
    const actions = this.notation === 'yacc' ? codeIn(this, { from, to }) : [];
    const cuts = actions.flatMap((span) =>
      span.to <= edit.from || span.from >= edit.to ? { ...span, insert: '' } : [],
    );
    const edits = [edit, ...cuts].map((each) => ({ ...each, from: each.from - from, to: each.to - from }));
    const copy = applied(
      this.at({ from, to }),
      edits.sort((a, b) => a.from - b.from),
    );
    const text = (this.notation === 'antlr' ? copy.replace(/#\s*\w+$/, '') : copy).trim();
    return choice && alternative.items.length > 0 ? [[this.addition(choice, alternative, text)]] : [];
  }

  /** It takes one bar with it. */
  omission({ alternatives }: Choice, alternative: Alternative): TextEdit {
    const at = alternatives.indexOf(alternative);
    const own = alternative.span;
    const next = alternatives.at(at + 1)?.span;
    const bar = this.highlights().findLast((each) => each.to <= own.from && this.at(each) === this.bar);
    if (next) return { from: own.from, to: next.from, insert: '' };
    const end = this.notation === 'yacc' ? endOfAlternative(this, own.to) : own.to;
    return { from: this.text.slice(0, bar?.from ?? own.from).trimEnd().length, to: end, insert: '' };
  }
}
