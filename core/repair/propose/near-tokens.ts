// Repair one level down: the tokens' automaton, intersected with the edits of the characters from one place on.
// The edits' automaton has no cycle, so one pass in the order of the text finds the lightest way to each state.
import type { TextEdit } from '../../base/text.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { TokenState } from '../../lexer/token-automaton.ts';
import { QUOTES } from '../quotes.ts';
import { CHARACTER } from '../score/costs.ts';

export type Slip = keyof typeof CHARACTER.edit;

/** A token that the text from a place to `to` becomes. */
export interface NearToken {
  terminal: SymbolId;
  to: number;
  edits: TextEdit[];
  /** In nats. */
  cost: number;
  /** With that of the punctuation which it takes into quotes. */
  weight: number;
  slip: Slip;
}

interface Path extends Pick<NearToken, 'cost' | 'weight'> {
  state: TokenState;
  edits: readonly (TextEdit & { slip: Slip })[];
  /** What was typed in the place of its opening quote, if that is new. */
  opener?: string;
}

const TIE = 1e-7;
const LONGEST_TOKEN = 5_000;
const ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\b': '\\b', '\f': '\\f' };
/** `it\'s` has a backslash too many, and not one too few. */
const ESCAPABLE = /^(?!\\'\w)[\\"'`]/;
const IS_WORD = /[\p{L}\p{M}\p{N}_\p{Cs}]/u;
const STRAIGHT_QUOTES = `"'`;

export class NearTokens {
  private found: NearToken[] = [];
  private readonly layers = new Map<number, Path[]>();
  private from = 0;
  private firstEnd = 0;

  /** `enclosingAt` is the cost of taking a character into quotes. No token weighs more than `bound`. */
  constructor(
    private readonly text: string,
    private readonly enclosingAt: (offset: number) => number,
    private readonly bound: number,
    private readonly stringPieces: ReadonlySet<SymbolId>,
  ) {}

  /** `firstEnd` is where the lexer ended the token at `from`. */
  at(start: TokenState, from: number, firstEnd: number): NearToken[] {
    const { text, layers } = this;
    this.found = [];
    this.from = from;
    this.firstEnd = firstEnd;
    layers.clear();
    layers.set(from, [{ state: start, cost: 0, weight: 0, edits: [] }]);
    for (let at = from; layers.size > 0 && at <= Math.min(from + LONGEST_TOKEN, text.length); at++) {
      const paths = layers.get(at);
      if (!paths) continue;
      const isEdge = at === from || !IS_WORD.test(text[at - 1]) || !IS_WORD.test(text[at] ?? '');
      for (const path of paths.slice()) {
        if (at > from) this.end(path, at, isEdge);
        if (isEdge && at < text.length && this.mayEdit(path)) this.insert(path, at);
      }
      if (at < text.length) for (const path of paths) this.pass(path, at);
      layers.delete(at);
    }
    return this.found;
  }

  private end(path: Path, at: number, isEdge: boolean): void {
    const { state, edits, opener } = path;
    const isLast = this.text.length - at < 200 && this.text.slice(at).trim() === '';
    if (state.terminal === undefined) {
      const ending =
        isEdge && edits.at(-1)?.to !== at && !edits.some(({ slip }) => slip === 'insert') ? state.ending() : undefined;
      const isMadeUp = IS_WORD.test(ending?.text ?? '');
      // A new quote beside a typed one would only make two strings of one.
      const isBesideQuote =
        QUOTES.includes(this.text[at] ?? ' ') || (at === this.from + 1 && edits.length === 0 && !isLast);
      const isMixed = !isMadeUp && new Set(ending?.text).size > 1;
      if (!ending || isBesideQuote || isMixed || (isMadeUp && !isLast && ending.text !== '0') || opener) return;
      this.emit(
        edited(path, opener === '' ? 'enclose' : isMadeUp ? 'complete' : 'close', at, at, ending.text),
        at,
        ending.terminal,
      );
    } else if (edits.length === 0) {
      if (at < this.firstEnd) this.emit(edited(path, isEdge ? 'part' : 'cut', at, at, ' '), at, state.terminal);
    } else if (isEdge && !(edits.at(-1)?.insert === '' && edits.at(-1)?.to === at)) this.emit(path, at, state.terminal);
  }

  /** A whole token that is inserted is the lattice's business, so at the start only a quote is, or the end of a field. */
  private insert(path: Path, at: number): void {
    for (const [character, state] of path.state.turns()) {
      const isQuote = STRAIGHT_QUOTES.includes(character);
      if (at === this.from && (isQuote || !this.beginsText(state))) {
        if (isQuote && ![at - 1, at].some((each) => QUOTES.includes(this.text[each] ?? ' ')))
          this.add(at, { ...edited(path, 'open', at, at, character), state, opener: '' });
      } else if (
        character === '\\' ? ESCAPABLE.test(this.text.slice(at, at + 3)) : isQuote && character === this.text[at]
      )
        this.add(at, { ...edited(path, 'escape', at, at, character), state });
      else if (!isQuote && path.edits.length === 0) {
        const inserted = edited(path, 'insert', at, at, character);
        // A closer seldom comes before a word, and an opener goes as late as it can.
        const isAwkward = ')]}'.includes(character)
          ? !/^[\w)\]'"](?:["',!)\]}]|\s\w|: )/.test(this.text.slice(at - 1, at + 2))
          : IS_WORD.test(this.text[at - 1]) || [at - 1, at].some((each) => this.text[each] === character);
        const weight = inserted.weight + Number(isAwkward) - (character === '}' ? 0 : at * TIE);
        this.add(at, { ...inserted, state, weight });
        // What opens a field is the last character of its token.
        if (state.terminal !== undefined && this.stringPieces.has(state.terminal) && at > this.from)
          this.emit({ ...inserted, weight }, at, state.terminal);
      }
    }
  }

  /** Whether letters would now be the text of a string, as they are after the end of a field. */
  private beginsText(state: TokenState): boolean {
    const ending = this.stringPieces.size > 0 ? state.after('a'.charCodeAt(0))?.ending() : undefined;
    return ending !== undefined && this.stringPieces.has(ending.terminal);
  }

  /** The ways past one character. */
  private pass(path: Path, at: number): void {
    const { text } = this;
    const code = text.codePointAt(at) as number;
    const typed = String.fromCodePoint(code);
    const read = path.state.after(code);
    const next = at + typed.length;
    const isInside = at > this.from && path.state.terminal === undefined;
    const isWord = IS_WORD.test(typed);
    const { cost, edits, weight } = path;
    if (read)
      this.add(next, {
        state: read,
        opener: path.opener,
        cost,
        edits,
        weight: weight + (isInside && !isWord ? this.enclosingAt(at) : 0),
      });
    if (isWord || edits.at(-1)?.from === at || !this.mayEdit(path)) return;

    const replace = (slip: Slip, to: number, insert: string, opener = path.opener) => {
      const state = [...insert].reduce<TokenState | undefined>(
        (own, each) => own?.after(each.charCodeAt(0)),
        path.state,
      );
      if (state) this.add(to, { ...edited(path, slip, at, to, insert), state, opener });
    };
    const isQuote = QUOTES.includes(typed);
    if (!read && isInside && code < 0x20) {
      const isPair = text.startsWith('\r\n', at);
      replace(
        'escape',
        next + Number(isPair),
        isPair ? '\\n' : (ESCAPES[typed] ?? `\\u${code.toString(16).padStart(4, '0')}`),
      );
    }
    if (typed === ' ') return at > this.from && read !== path.state ? replace('join', next, '') : undefined;
    if (/\s/.test(typed)) return;
    if (isQuote && isInside && text[next] === typed && read?.terminal !== undefined && read.after(code))
      replace('undouble', next, '');
    else if (isQuote || (at > this.from && read !== path.state && (isInside || !'()[]{}'.includes(typed))))
      replace(/^\\'\w/.test(text.slice(at, at + 3)) ? 'escape' : 'delete', next, '');
    for (const quote of isQuote && typed !== '`' ? STRAIGHT_QUOTES.replace(typed, '') : '') {
      const endsRequoted = path.opener && (path.opener === typed || !STRAIGHT_QUOTES.includes(typed));
      if (at === this.from) replace('requote', next, quote, typed);
      else if (path.state.after(quote.charCodeAt(0))?.terminal !== undefined)
        replace(endsRequoted ? 'partner' : 'requote', next, quote);
    }
    const following = text[next] ?? ' ';
    if (
      following === typed ||
      (isInside && read === path.state && !QUOTES.includes(following)) ||
      following === '\\' ||
      /\s/.test(following) ||
      IS_WORD.test(following)
    )
      return;
    if (!isQuote && !QUOTES.includes(following)) return replace('swap', next + 1, following + typed);
    // A sign that changes places with a quote comes out of the string, so the token ends between the two.
    const terminal = path.state.after(following.charCodeAt(0))?.terminal;
    if (terminal !== undefined) this.emit(edited(path, 'swap', at, next + 1, following + typed), at, terminal);
  }

  /** A token has one slip, or several of quotes and escapes. */
  private mayEdit({ edits, weight }: Path): boolean {
    return weight < this.bound && (edits.length < 2 ? edits[0]?.slip !== 'insert' : edits.at(-1)?.slip === 'escape');
  }

  private add(at: number, path: Path): void {
    if (path.weight > this.bound) return;
    const paths = this.layers.get(at) ?? [];
    const rival = paths.findIndex(({ state, opener }) => state === path.state && opener === path.opener);
    if (rival < 0) this.layers.set(at, (paths.push(path), paths));
    else if (path.weight < paths[rival].weight) paths[rival] = path;
  }

  private emit({ edits, cost, weight }: Path, to: number, terminal: SymbolId): void {
    if (weight <= this.bound)
      this.found.push({
        terminal,
        to,
        cost,
        weight,
        slip: edits[0].slip,
        edits: edits.map(({ slip, ...edit }) => edit),
      });
  }
}

/** Who forgets one escape forgets them all. */
function edited(path: Path, slip: Slip, from: number, to: number, insert: string): Path {
  const isRepeated = slip === 'escape' && path.edits.some((edit) => edit.slip === slip);
  const isAnother = path.edits.length > 0 && slip !== 'enclose' && slip !== 'partner';
  const cost = isRepeated ? CHARACTER.again : CHARACTER.edit[slip] + (isAnother ? CHARACTER.another : 0);
  const { state, opener } = path;
  return {
    state,
    opener,
    cost: path.cost + cost,
    weight: path.weight + cost,
    edits: [...path.edits, { from, to, insert, slip }],
  };
}
