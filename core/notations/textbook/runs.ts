// Decides whether a run of letters is one symbol, as `id` is, or several, as `aSb` is.

/** A run, and whether its alternative has spaces between its words. */
export interface Run {
  text: string;
  isSpaced: boolean;
}

export interface Declared {
  terminals: ReadonlySet<string>;
  cuts: ReadonlySet<string>;
}

/** Terminals that books spell out, also where the other symbols have one letter each. */
const USUAL_WORDS = new Set(
  `id num int op if fi do od or in of to is and not let var val for end mod div neg xor nil eof str set ref fun def
  add sub mul inc dec eq ne lt gt le ge then else true false while`.split(/\s+/),
);
/** The letters that stand for any terminal, and not for a word. */
const FORMAL = /^(?:[a-e]+|[w-z]+|[01]+)$/;
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';
/** In a grammar with more letters than this, any word is made of them. */
const SMALL_ALPHABET = 10;
const CAPITAL = /^\p{Lu}'*$/u;

export class RunCutter {
  /** Whether nonterminals are capital letters, as in most books on formal languages. */
  readonly isLettered: boolean;
  private readonly known: string[];
  /** The characters that are seen to be terminals by themselves. */
  private readonly lone = new Set<string>();
  /** Whether some run is plainly several symbols. */
  private readonly isCompact: boolean;
  /** Whether the author leaves out spaces, or at least never puts one between two words. */
  private readonly isTight: boolean;
  private readonly whole = new Set<string>();

  constructor(
    private readonly names: ReadonlySet<string>,
    runs: readonly Run[],
    private readonly declared: Declared,
  ) {
    this.known = [...names, ...declared.terminals].sort((a, b) => b.length - a.length);
    this.isLettered = 2 * [...names].filter((name) => /^\p{Lu}(?!\p{L})/u.test(name)).length >= names.size;
    const plain = runs.filter(({ text }) => !this.isWord(text)).map(({ text }) => this.piecesOf(text));
    const isPlain = (pieces: string[]) =>
      pieces.every((piece) => names.has(piece) || /^[^\p{Lu}]$/u.test(piece)) &&
      (pieces.length === 1 || pieces.some((piece) => names.has(piece)));
    for (const piece of plain.filter(isPlain).flat()) if (!names.has(piece)) this.lone.add(piece);
    for (const pieces of plain) if (pieces.length === 1) this.whole.add(pieces[0]);
    this.isCompact = plain.some((pieces) => pieces.length > 1 && isPlain(pieces));
    this.isTight = this.isCompact || !runs.some(({ isSpaced }) => isSpaced);
  }

  /** Its symbols, which joined are the run. */
  cut({ text, isSpaced }: Run): string[] {
    const pieces = this.piecesOf(text);
    const isKnown = (piece: string) => this.known.includes(piece) || CAPITAL.test(piece);
    const isLetters = (piece: string) => this.declared.cuts.has(text) || this.isLetters(piece, isSpaced);
    if (!this.declared.cuts.has(text) && !this.isSeveral(text, pieces, isSpaced)) return [text];
    return pieces.flatMap((piece) => (!isKnown(piece) && isLetters(piece) ? [...piece] : piece));
  }

  private isWord(text: string): boolean {
    const isUsual = /^(?:\p{Lu}+|.\p{Ll}*)$/u.test(text) && USUAL_WORDS.has(text.toLowerCase());
    const isOfNames = this.piecesOf(text).every((piece) => this.names.has(piece));
    return this.known.includes(text) || /^eps(?:ilon)?$/i.test(text) || (isUsual && !isOfNames);
  }

  /** Cut at every known symbol and capital, and where letters meet digits. */
  private piecesOf(text: string): string[] {
    const pieces: string[] = [];
    let isOpen = false;
    for (let at = 0; at < text.length;) {
      const rest = text.slice(at);
      // `Item` is no part of `Items`, nor `E` of `E'`.
      const fits = (name: string) =>
        rest.startsWith(name) &&
        !(/.\p{Ll}$/u.test(name) && this.names.has(name) ? /^[\p{Ll}\d_']/u : /^['_]/).test(rest.slice(name.length));
      const symbol = this.known.find(fits) ?? /^(?:\p{Lu}'*|[εϵɛ])/u.exec(rest)?.[0];
      const piece = symbol ?? String.fromCodePoint(rest.codePointAt(0) as number);
      const joins = !symbol && isOpen && /\d/.test(text[at - 1]) === /\d/.test(piece);
      pieces.push(joins ? pieces.pop() + piece : piece);
      isOpen = !symbol;
      at = at + piece.length;
    }
    return pieces;
  }

  private isSeveral(text: string, pieces: readonly string[], isSpaced: boolean): boolean {
    if (
      this.isWord(text) ||
      pieces.some((piece) => /[_']/.test(piece) && !this.known.includes(piece) && !CAPITAL.test(piece))
    )
      return false;
    if (pieces.length === 1) return this.isLetters(text, isSpaced);
    const others = pieces.filter((piece) => !this.known.includes(piece));
    const strange = others.filter((piece) => CAPITAL.test(piece));
    const hasName = others.length < pieces.length;
    if (strange.length > 0 && !(this.isLettered && this.isTight)) return false;
    // NUM is a token, and ABC three nonterminals, though some of either may have no rule.
    if (strange.length > 0 && pieces.every((piece) => /^\p{Lu}/u.test(piece)))
      return (
        !isSpaced && (text.length === 2 ? hasName || this.isCompact : hasName && this.isCompact && strange.length === 1)
      );
    const isSymbols = (piece: string) =>
      [...piece].length === 1 ||
      CAPITAL.test(piece) ||
      USUAL_WORDS.has(piece) ||
      this.whole.has(piece) ||
      this.isLetters(piece, isSpaced);
    if (!hasName && strange.length === 0)
      return others.every((piece) => [...piece].every((each) => this.lone.has(each) || /[εϵɛ]/.test(each)));
    return others.every(isSymbols) || (this.isCompact && this.isLettered && !isSpaced && /\p{Lu}/u.test(text.slice(1)));
  }

  /** Whether a piece with no nonterminal in it is a row of one-letter terminals. */
  private isLetters(piece: string, isSpaced: boolean): boolean {
    if (USUAL_WORDS.has(piece)) return false;
    if (this.lone.size <= SMALL_ALPHABET && [...piece].every((each) => this.lone.has(each))) return true;
    return this.isTight && !isSpaced && (FORMAL.test(piece) || /^\p{Ll}{2}$/u.test(piece) || ALPHABET.includes(piece));
  }
}
