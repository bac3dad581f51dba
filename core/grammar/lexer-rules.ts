// A lexer: rules in the order of their precedence, and the tool whose way of choosing among them it follows.
import type { Located } from '../base/text.ts';
import type { Pattern } from '../regular/pattern.ts';
import type { Expression, Reference } from './expression.ts';
import type { SymbolId } from './symbols.ts';

export type ModeChange = { kind: 'push' | 'set'; mode: string } | { kind: 'pop' };

export interface LexerRule {
  /** The alternatives of one rule share this object. */
  name: Located;
  body: Expression;
  modes: readonly string[];
  /**
   * What becomes of a match. `more` begins a longer token. `character` is the literal that the match begins with.
   * `end` ends the input. `error` is no token. `mend` is a malformed one. `blank` is skipped, and leaves no trace.
   */
  fate: 'token' | 'character' | 'skip' | 'more' | 'end' | 'error' | 'mend' | 'blank';
  /** There are several where code chooses, and none where the parser has no use for the token. */
  gives: Reference[];
  changes: ModeChange[];
  /** Whether it matches only at the start of a line. */
  startsLine?: boolean;
  /** What must follow. It counts toward the longest match, and is then given back. */
  trailing?: Expression;
  /** How many characters of the match it keeps, or if negative how many it gives back. */
  kept?: number;
  /** Its one text. Lark finds it through the name that it is a case of, if their priorities are equal. */
  keyword?: { text: string; ignoresCase: boolean };
  priority?: number;
  /** In tree-sitter a separator is passed over before a token, and an immediate token cannot follow one. */
  spacing?: 'separator' | 'immediate';
  /** tree-sitter finds keywords through its `word`. A reserved one is never read as that. */
  role?: 'word' | 'reserved';
  /** Whether the tool adds it by itself. */
  isImplicit?: boolean;
  /** What may be wrong with a reading that uses it, as in "its action is not run". */
  doubt?: string;
}

/** Another tool's lexer, as it is written. */
export interface LexerSyntax {
  tool: 'antlr' | 'flex' | 'lrlex' | 'lark' | 'tree-sitter';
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
  /** Whether each of several parses gets tokens of its own, as in tree-sitter. */
  forks?: boolean;
}

/** What a rule matches. */
export interface Matching {
  pattern: Pattern;
  /** Whether its match is the first that backtracking would find, and not the longest. */
  takesFirst: boolean;
  /** The sticky expression that it was written as, if it was. */
  regex?: RegExp;
  /** Whether only that can match it. */
  needsRegex?: boolean;
}

export interface CompiledRule extends Omit<LexerRule, 'body' | 'gives' | 'trailing'>, Matching {
  /** Those of `gives`, or what a mend puts right. */
  terminals: SymbolId[];
  trailing?: Pattern;
  /** What a mend writes in the place of its match. */
  replacement?: string;
}

/** What the tokens of every notation compile to. */
export interface Lexer extends Pick<LexerSyntax, 'firstMode' | 'isDynamic' | 'isGuessed' | 'forks'> {
  tool: LexerSyntax['tool'] | 'native';
  rules: readonly CompiledRule[];
  /** Whether any rule has a predicate. */
  hasGuards: boolean;
}

/** The mode in which a native lexer begins. */
export const MAIN_MODE = 'main';

/** Whether a rule's match may be a piece of a longer token. In flex, skips that enter a mode begin the token that leaves it. */
export function isPiece({ tool }: Pick<Lexer, 'tool'>, { fate }: Pick<LexerRule, 'fate'>): boolean {
  return fate === 'more' || (fate === 'skip' && tool === 'flex');
}
