// Writes a change into a grammar's own text, in its own notation. Where dialects differ it gives a spelling for each,
// and the one that compiles is taken.
import { getOrAdd, lazy } from '../../base/collections.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import { nativeString } from '../../notations/example-lines.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { highlightGrammar } from '../../notations/highlight.ts';
import type { Notation } from '../../grammar/notation.ts';
import { applied } from '../../base/edits.ts';
import type { Sequence as Alternative } from '../../grammar/expression.ts';
import type { Choice, Network, Sequence, Suffix } from '../../parsers/network/network.ts';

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
const WITH_TRAILERS: Notation[] = ['antlr', 'yacc', 'nearley', 'lark'];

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
  readonly brackets = lazy(() => {
    const ends = new Map<number, number>();
    const open = [] as number[];
    for (const span of this.highlights().filter(({ role }) => role === 'operator'))
      if (this.at(span) === '(') open.push(span.from);
      else if (this.at(span) === ')') ends.set(open.pop() ?? -1, span.to);
    return ends;
  });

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
    return this.notation !== 'jflap' && !alternative.span.inFile && slots.every(isOwn);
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
    const { lexer } = this.network.grammar.lexicon;
    return lexer.rules.find(
      ({ name, terminals }) => lexer.tool !== 'native' && terminals[0] === symbol && /^(?!T__\d)\w+$/.test(name.text),
    )?.name.text;
  }

  private readonly prefersNames = lazy(() => {
    const isNamedLiteral = (symbol: SymbolId) =>
      this.network.grammar.terminals[symbol]?.text !== undefined && this.tokenNameOf(symbol);
    const own = [...this.spellings].flatMap(([symbol, counts]) => (isNamedLiteral(symbol) ? [...counts.keys()] : []));
    return 2 * own.filter((spelling) => /^['"]/.test(spelling)).length <= own.length;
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

  insertion({ alternative: { items, span } }: Sequence, gap: number, text: string): TextEdit {
    if (items.length === 0) {
      const old = this.at(span);
      if (/^(?:\||-+>|→|::=)$/.test(old)) return { from: span.to, to: span.to, insert: ` ${text}` };
      if (old !== '') return { from: span.from, to: span.to, insert: text };
      const from = this.text.slice(0, span.from).trimEnd().length;
      return { from, to: from, insert: ` ${text}` };
    }
    const from = gap > 0 ? items[gap - 1].span.to : this.startOf(items[0].span);
    return { from, to: from, insert: gap > 0 ? this.joint + text : text + this.joint };
  }

  /** The terms from one gap to another. What parts them from the rest goes with them. */
  removal({ alternative: { items } }: Sequence, first: number, end: number): TextEdit {
    const from = this.startOf(items[first].span);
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
    const isLabelled =
      this.notation === 'antlr' &&
      (/#\s*\w+$/.test(this.at(beside.span)) || /^\s*#/.test(this.text.slice(to, to + 200)));
    const goesBefore =
      WITH_TRAILERS.includes(this.notation) &&
      (isLabelled || !/^\s*(?:[|;)]|$)|^[ \t]*\r?\n[a-z_?\r\n]/i.test(this.text.slice(to, to + 200)));
    return goesBefore
      ? { from, to: from, insert: `${text}${isLabelled ? ' # Added' : ''}${parting}` }
      : { from: to, to, insert: parting + text };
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
    const text = applied(this.at({ from, to }), [{ ...edit, from: edit.from - from, to: edit.to - from }]).trim();
    return choice && alternative.items.length > 0 ? [[this.addition(choice, alternative, text)]] : [];
  }

  /** It takes one bar with it. */
  omission({ alternatives }: Choice, alternative: Alternative): TextEdit {
    const at = alternatives.indexOf(alternative);
    const own = alternative.span;
    const next = alternatives.at(at + 1)?.span;
    const bar = this.highlights().findLast((each) => each.to <= own.from && this.at(each) === this.bar);
    if (next) return { from: own.from, to: next.from, insert: '' };
    const end =
      this.notation === 'yacc' ? own.to + (/^\s*\{[^{}]*\}/.exec(this.text.slice(own.to))?.[0].length ?? 0) : own.to;
    return { from: this.text.slice(0, bar?.from ?? own.from).trimEnd().length, to: end, insert: '' };
  }

  /** With its label, which is no part of its span. */
  private startOf({ from }: Span): number {
    const label = LABELS[this.notation]?.exec(this.text.slice(Math.max(from - 80, 0), from));
    return from - (label?.[0].length ?? 0);
  }
}
