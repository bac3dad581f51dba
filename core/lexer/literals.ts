import { getOrAdd } from '../base/collections.ts';
import { isWordLike } from '../base/text.ts';
import { HOLE, type Grammar, type SymbolId } from '../grammar/grammar.ts';

export interface Literal {
  terminal: SymbolId;
  text: string;
  isWord: boolean;
}

export const HOLE_TEXT = '_';

/** A grammar's literals, indexed to be matched in a text. */
export class Literals {
  /** Longest first. */
  private readonly byInitial = new Map<number, Literal[]>();
  private readonly ignoreCase: boolean;
  /** Whether some literal is a word of several letters. If none is, letters are tokens one by one. */
  readonly hasWords: boolean;
  readonly hasLetters: boolean;

  constructor(grammar: Grammar, withHoles: boolean) {
    this.ignoreCase = grammar.lexicon.ignoreCase;
    const literals = grammar.terminals.flatMap(({ text }, terminal) =>
      text ? [{ terminal, text: this.folded(text) }] : [],
    );
    if (withHoles) literals.unshift({ terminal: HOLE, text: HOLE_TEXT });
    literals.sort((a, b) => b.text.length - a.text.length);
    for (const literal of literals)
      getOrAdd(this.byInitial, literal.text.charCodeAt(0), () => []).push({
        ...literal,
        isWord: isWordLike(literal.text),
      });
    this.hasLetters = literals.some(({ text }) => /^\p{L}$/u.test(text));
    this.hasWords = literals.some(({ text }) => /^[\p{L}\p{N}_]{2}/u.test(text));
  }

  /** The longest literal at an offset, among those that are acceptable. */
  longestAt(text: string, offset: number, accepts?: (end: number, terminal: SymbolId) => boolean): Literal | undefined {
    const candidates = this.byInitial.get(
      this.ignoreCase ? this.folded(text[offset]).charCodeAt(0) : text.charCodeAt(offset),
    );
    if (!candidates) return undefined;
    for (const literal of candidates) {
      const end = offset + literal.text.length;
      const matches = this.ignoreCase
        ? this.folded(text.slice(offset, end)) === literal.text
        : text.startsWith(literal.text, offset);
      if (matches && (!accepts || accepts(end, literal.terminal))) return literal;
    }
    return undefined;
  }

  private folded(text: string): string {
    return this.ignoreCase ? text.toLowerCase() : text;
  }
}
