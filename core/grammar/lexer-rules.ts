// Another tool's lexer: rules in the order of their precedence, with that tool's way of choosing among them.
import type { Expression, Reference } from './expression.ts';
import type { SymbolId } from './symbols.ts';
import type { Located } from '../base/text.ts';

export type ModeChange = { kind: 'push' | 'set'; mode: string } | { kind: 'pop' };

export interface LexerRule {
  /** The alternatives of one rule share this object. */
  name: Located;
  body: Expression;
  modes: readonly string[];
  /**
   * What becomes of a match. `more` begins a longer token. `character` is the literal that the match begins with.
   * `end` ends the input.
   */
  fate: 'token' | 'character' | 'skip' | 'more' | 'end';
  /** There are several where code chooses, and none where the parser has no use for the token. */
  gives: Reference[];
  changes: ModeChange[];
  /** Whether it matches only at the start of a line. */
  startsLine?: boolean;
  /** What must follow. It counts toward the longest match, and is then given back. */
  trailing?: Expression;
  /** How many characters of the match it keeps, or if negative how many it gives back. */
  kept?: number;
  /** For Lark: a keyword is found through the name that it is a case of, if their priorities are equal. */
  keyword?: { text: string; ignoresCase: boolean };
  priority?: number;
  /** Whether the tool adds it by itself. */
  isImplicit?: boolean;
  /** What may be wrong with a reading that uses it, as in "its action is not run". */
  doubt?: string;
}

export interface LexerSyntax {
  /** The first two run as one automaton. The others have a regular expression as each rule's body. */
  tool: 'antlr' | 'flex' | 'lrlex' | 'lark';
  rules: LexerRule[];
  /** What a name stands for in a body. */
  parts: ReadonlyMap<string, Expression>;
  /** The terminals that are no literals. One that has just one text, case aside, is spelt so. */
  tokens: { name: Located; text?: string }[];
  firstMode: string;
  /** Whether a text that the contextual lexer fails on is cut in every other way too, as Lark's Earley parser does. */
  isDynamic?: boolean;
  /** Whether that was not the user's choice. */
  isGuessed?: boolean;
}

export interface Lexer extends LexerSyntax {
  /** By rule, the terminals of `gives`. */
  terminals: SymbolId[][];
  /** By rule, for the tools that match by regular expressions. */
  patterns?: RegExp[];
}
