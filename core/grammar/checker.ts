// What a language demands beyond its rules: which names exist, and what each function takes.
import type { Span } from '../base/text.ts';
import type { SymbolId, Word } from './symbols.ts';

export interface Checker {
  /** The text that it was made from. */
  source: string;
  /** The token that a function's name is spelt as, and the one between its arguments. */
  call: { name: SymbolId; separator: SymbolId };
  isFunction(name: string): boolean;
  /** Gives each known name its own terminal, and marks each one that looks misspelt. */
  lookUpNames(text: string, tokens: readonly CheckedToken[]): void;
  /** The known names that a misspelt one may stand for, likeliest first. */
  respellingsOf(token: SymbolId, typed: string): Respelling[];
  /** The word need not parse. `spellings` has the text of each of its terminals, where that is known. */
  inspect(word: Word, spellings: readonly (string | undefined)[]): Inspection;
}

export interface CheckedToken extends Span {
  terminal: SymbolId;
  /** For a malformed token, what it was meant to be. */
  mend: { terminal: SymbolId; text: string } | undefined;
  /** For a name that the checker rejects: the token whose pattern it matches. */
  misnamed?: SymbolId;
}

export interface Respelling {
  text: string;
  terminal: SymbolId;
  /** Letters that differ, case aside. It is 0 for a synonym. */
  distance: number;
}

export interface Inspection {
  /** Inner ones come first. */
  violations: Violation[];
  /** In nats, how unusual the word is among those that the checker allows. */
  misfit: number;
}

/** The span counts tokens. */
export interface Violation extends Span {
  kind: 'arity' | 'type';
  /** As in "IsBlank takes one argument". */
  demand: string;
  /** As in "has two". */
  finding: string;
  /** The text that puts it right, if written round the span. */
  wrapping?: [before: string, after: string];
  /** For a demand that the rules also make: whether it is why the parser refused the token at an index. */
  explains?(at: number, refused: SymbolId | undefined): boolean;
}
