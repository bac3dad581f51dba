// A grammar with its names resolved and its EBNF written out as plain rules.
// Symbols are numbered from 0, terminals first. Every normal form keeps the terminals' numbers.
import type { Located, Span } from '../base/text.ts';
import type { Checker } from './checker.ts';
import type { Lexer } from './lexer-rules.ts';
import type { SymbolId, Word } from './symbols.ts';
import type {
  BisonSyntax,
  Caveat,
  Conditional,
  Discounts,
  Example,
  GrammarSyntax,
  Precedence,
  Rewriting,
} from './syntax.ts';
import type { Notation } from './notation.ts';

export type { Conditional, SymbolId, Word };

export interface Rule {
  left: SymbolId;
  right: readonly SymbolId[];
  /** The alternative in the grammar's source that this rule comes from. */
  origin: Span;
  weight?: number;
  /** Whether it only leads to the next level of one written rule. Trees do not show it. */
  isLink?: boolean;
  /** The label of the node that it makes. */
  label?: string;
  /** The label of each symbol on the right, as it was before any normal form. Absent if none has one. */
  fields?: readonly (string | undefined)[];
  /** Where its one symbol is a soft keyword: the token that it stands for. */
  readAs?: SymbolId;
  /** What `@prec` gives it. */
  precedence?: Precedence;
}

/** What every form of a grammar has. */
export interface RuleSet {
  terminalCount: number;
  symbolCount: number;
  root: SymbolId;
  rules: readonly Rule[];
}

export interface Terminal {
  name: string;
  /** A stub, `<Name>`, stands for any text of that nonterminal. */
  kind: 'literal' | 'token' | 'layout' | 'stub';
  /** The text of a literal or a stub. */
  text?: string;
  span: Span;
  /** For the functions of one arity: the token that they are spelt as. */
  varietyOf?: SymbolId;
  /** What a trained model that does not know it ranks it as. For a stub, that is a token that its rule derives. */
  standIn?: SymbolId;
  sample?: Located;
}

export interface Nonterminal {
  name: string;
  span: Span;
  /** Made for a group, a repetition or a choice of starts. Trees show its children in its place. */
  hidden: boolean;
  /** For one that derives only the empty text: the predicate that is taken to hold there. */
  predicate?: string;
}

export interface Layout {
  newline: SymbolId;
  indent: SymbolId;
  dedent: SymbolId;
  /** The terminals after which a block may begin. */
  openers: readonly SymbolId[];
  /** The keywords that start a statement with a block. */
  blockWords: readonly SymbolId[];
  /** Whether each NEWLINE is a break that the lexer read, so that the last line has none without one. */
  needsBreaks?: boolean;
}

export interface Terminator {
  terminal: SymbolId;
  /** The terminals that carry on the line before. */
  exceptions: readonly SymbolId[];
}

export type Doubt = Conditional<RegExp> & { reason: string };

/** What a whole text says of its parts. */
export interface TextContext {
  /** By spelling: the token that it is, where it would have been another. */
  declared: ReadonlyMap<string, { token: SymbolId; among: SymbolId }>;
  /** Those whose conditions it meets. */
  doubts: readonly Doubt[];
  /** The same for two texts that declare the same. */
  key: string;
}

/** How text is cut into terminals. */
export interface Lexicon {
  lexer: Lexer;
  brackets: readonly (readonly [open: SymbolId, close: SymbolId])[];
  /** The terminals that take no space before them, and those that take none after. */
  tight: Record<'before' | 'after', readonly SymbolId[]>;
  /** Whether the author gave those, so that they are not just the usual ones. */
  declaresTight: boolean;
  layout?: Layout;
  terminator?: Terminator;
  declarations: readonly (Conditional<RegExp> & { token: SymbolId; among: SymbolId })[];
  ignoreCase: boolean;
  skipWhitespace: boolean;
  /** Whether a text that is only `ε` or `λ` is the empty one, as in a book. */
  spellsEmpty: boolean;
  /** Whether only the terminals that the parser can take next are tried. */
  isContextual: boolean;
}

/** What a grammar declares about the errors in its texts. It has no say in which texts are valid. */
export interface ErrorModel {
  /** By terminal, the nats added to each edit that writes it, and to each that takes it out. */
  costs: readonly { adding: number; removing: number }[];
  discounts: Partial<Discounts>;
  /** Each undoes one cause of many errors, such as a paste. Its `changes` are global and multiline, and not sticky. */
  gestures: readonly (Rewriting<RegExp> & { summary: string })[];
  /** Each match is an error that may have been made. The patterns are as in a gesture. */
  rewrites: readonly (Rewriting<RegExp> & { cost: number; reason?: string })[];
  /** How many edits a search goes to, before it widens. */
  radius?: number;
  /** What a text's own evidence is multiplied by. */
  evidence: number;
  /** The built-in ranking model to use. */
  model?: Located;
  /** The language that its model or its table is named for. */
  language?: string;
}

export interface Cfg extends RuleSet {
  terminals: readonly Terminal[];
  /** Indexed by symbol less `terminalCount`. */
  nonterminals: readonly Nonterminal[];
}

export interface Grammar extends Cfg {
  notation: Notation;
  /** As it was written. Only the tools that speak of the source may look at this, or at `notation`. */
  syntax: GrammarSyntax;
  lexicon: Lexicon;
  errorModel: ErrorModel;
  /** Whether the first of several trees is the one whose first part is longest, as in other tools' parsers. */
  isGreedy: boolean;
  bison?: BisonSyntax;
  /** For a grammar with `@left` and its kin: each terminal's precedence, and the rules before that was built in. */
  operators?: { precedences: readonly (Precedence | undefined)[]; written: Cfg };
  caveats: readonly Caveat[];
  doubts: readonly Doubt[];
  /** Set while it reads the parts of one text. */
  context?: TextContext;
  examples: readonly Example[];
  checker?: Checker;
  /** The names that a caller says exist, such as sheets or controls. The key is in lower case. */
  names?: ReadonlyMap<string, string>;
}

/** Stands in a word for a token that is no terminal. */
export const UNKNOWN = 0xfffe;
/** Stands in a word for `_`, which any one terminal may fill. */
export const HOLE = 0xfffd;

export function wordOf(terminals: readonly SymbolId[]): Word {
  let word = '';
  for (const terminal of terminals) word += String.fromCharCode(terminal);
  return word;
}

/** A token that is no terminal has an empty name. */
export function terminalNames(grammar: Grammar, word: Word): string[] {
  const names: string[] = [];
  for (let at = 0; at < word.length; at++) names.push(grammar.terminals.at(word.charCodeAt(at))?.name ?? '');
  return names;
}

/** By terminal, its index among a trained model's names, or -1. */
export function indicesAmong({ terminals }: Grammar, names: readonly string[]): Int32Array {
  return Int32Array.from(terminals, ({ name, standIn }) =>
    names.indexOf(standIn === undefined || names.includes(name) ? name : terminals[standIn].name),
  );
}

/** The names of the nonterminals that the author wrote. */
export function ruleNames(grammar: Grammar): string[] {
  return [...new Set(grammar.nonterminals.filter(({ hidden }) => !hidden).map(({ name }) => name))];
}

/** Whether it is one of the names that the caller says exist. */
export function isSupplied({ names, lexicon }: Grammar, typed: string): boolean {
  const name = names?.get(typed.toLowerCase());
  return name !== undefined && (lexicon.ignoreCase || name === typed);
}

/** There are several where the root is only a choice among them. */
export function startsOf({ root, rules, nonterminals, terminalCount }: Grammar): SymbolId[] {
  return nonterminals[root - terminalCount].hidden
    ? rules.flatMap(({ left, right }) => (left === root ? right : []))
    : [root];
}
