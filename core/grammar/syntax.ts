// A grammar as its author wrote it. Every notation is read into this one form.
import type { Problem } from '../base/errors.ts';
import type { Located, Span } from '../base/text.ts';
import type { Pushdown } from '../regular/pushdown.ts';
import type { Definition, Expression, Reference, Sequence } from './expression.ts';
import type { LexerSyntax, ModeChange } from './lexer-rules.ts';
import type { Notation } from './notation.ts';

/** The texts of the files that a grammar needs beside it, by their names. */
export type Includes = Readonly<Record<string, string>>;

/** The value chosen for each `@setting`, by its name. */
export type Settings = Readonly<Record<string, string>>;

export interface Setting {
  name: string;
  /** The first is the default. */
  values: string[];
  value: string;
  /** What it chooses, for a setting that stands in for code. */
  about?: string;
}

/** What precedence rules out along the left and the right edge of an operand's tree. */
export interface Bans {
  left?: readonly Sequence[];
  right?: readonly Sequence[];
}

/** One line of `@left`, `@right` or `@nonassoc`. */
export interface OperatorLevel {
  associativity: 'left' | 'right' | 'nonassoc';
  operators: Reference[];
}

export interface Precedence {
  level: number;
  associativity: string;
}

/** A rule as Bison has it. A literal's name is in quotes. */
export interface Production {
  left: string;
  /** An action in the middle of a rule is a symbol that has no term. */
  right: { name: string; term?: Expression }[];
  span: Span;
  precedence?: Precedence;
  /** One that recovers from errors has none, and neither has an action's. */
  alternative?: Sequence;
}

/** A Yacc grammar as Bison sees it, from which its own parser can be made. */
export interface BisonSyntax {
  productions: readonly Production[];
  start: string;
  precedences: ReadonlyMap<string, Precedence>;
  /** A GLR parser follows every choice of a conflict. */
  isGeneral: boolean;
  /** What `%expect`, `%expect-rr` and `%define lr.type` say. */
  declared: { shiftReduce?: number; reduceReduce?: number; isCanonical: boolean };
}

export interface RuleSyntax {
  name: Located;
  /** For one of several rules that stand for one of the author's: the name of that. */
  shownAs?: string;
  /** Whether it was made for a group or a repetition. */
  isHidden?: boolean;
  alternatives: Sequence[];
}

/** A regular expression, before fragments are put in. */
export interface PatternSyntax extends Located {
  flags: string;
}

export interface NamedPattern {
  name: Located;
  pattern: PatternSyntax;
}

export type WrittenChange = ModeChange & { span: Span };

/** Where something is read, if not in the main mode, and how it then changes the lexer's mode. */
export interface InMode {
  mode?: string;
  changes?: WrittenChange[];
}

/** Replacements for the matches of some patterns. */
export interface Rewriting<Pattern = PatternSyntax> {
  changes: { pattern: Pattern; replacement: string }[];
  /** It does not apply to a text that begins with a match of this. */
  unless?: Pattern;
  /** It applies only where a whole valid text is followed by a match of this. */
  beyond?: Pattern;
}

/** Patterns that count only in some texts. */
export interface Conditional<Pattern = PatternSyntax> {
  patterns: Pattern[];
  /** They count only in a text that has a match of this. */
  where?: Pattern;
  /** They do not count in a text that begins with a match of this. */
  unless?: Pattern;
}

export interface Example extends Located {
  expectation: 'valid' | 'invalid' | 'repair' | 'none';
  /** What the first repair must be, where the expectation is `repair`. */
  repaired?: string;
}

/** Why a refusal may be wrong, since code is not run. */
export interface Caveat {
  text: string;
  /** Whether it holds only for a refusal at an unknown token. */
  ofUnknown?: boolean;
}

/** What `@discount` may name. */
export const DISCOUNT_NAMES = [
  'unknown_token',
  'missing_closer',
  'lone_bracket',
  'error_position',
  'closing_at_end',
  'removing_at_end',
  'beside_its_like',
  'other_bracket',
  'other_kind',
  'moved',
  'partner',
  'in_run',
  'filling',
  'again',
  'again_in_place',
] as const;
export type Discounts = Record<(typeof DISCOUNT_NAMES)[number], number>;

export interface GrammarSyntax {
  notation: Notation;
  rules: RuleSyntax[];
  /** The automaton that the rules were made from, if they were. */
  pushdown?: Pushdown;
  /** Empty where the author named none. */
  start: Located[];
  /** The loosest first. */
  operators: OperatorLevel[];
  /** What another tool's precedence rules out, by operand. */
  bans?: ReadonlyMap<Expression, Bans>;
  /** Literals that may also stand wherever a token does. */
  softKeywords: { token: Located; keywords: Reference[] }[];
  bison?: BisonSyntax;
  caveats: Caveat[];
  lexer?: LexerSyntax;
  /** One token may have several, each with its own mode or changes. */
  tokens: (NamedPattern & InMode)[];
  fragments: NamedPattern[];
  skips: (PatternSyntax & InMode)[];
  /** The lexer's modes beside the main one. Each also has the rules of those that it includes. */
  modes: { name: Located; includes: Located[] }[];
  /** The literals that a mode reads, or that change it. With `isBefore`, the change comes first, and nothing is read. */
  switches: ({ literal: Reference; isBefore: boolean } & InMode)[];
  mends: { terminal: Reference; pattern: PatternSyntax; replacement: string; mode?: string }[];
  gestures: (Rewriting & { summary: string })[];
  rewrites: (Rewriting & { cost: number; reason?: string })[];
  samples: { name: Located; sample: Located }[];
  costs: { terminal: Reference; cost: number; only?: 'adding' | 'removing' }[];
  /** What a trained model takes a terminal for, if it does not know it. */
  standIns: { terminal: Reference; standIn: Reference }[];
  discounts: Partial<Discounts>;
  /** How many edits a search goes to, before it widens. */
  radius?: number;
  /** What a text's own evidence is multiplied by. */
  evidence?: number;
  brackets: [Reference, Reference][];
  /** Terminals that are written with no space on one side. */
  tight: { terminal: Reference; side: 'before' | 'after' }[];
  layout?: {
    newline: Located;
    indent: Located;
    dedent: Located;
    openers: Reference[];
    blockWords: Reference[];
    needsBreaks?: boolean;
  };
  /** A token for a line break that ends a statement, and the terminals before which it does not. */
  terminator?: { name: Located; exceptions: Reference[] };
  /** A token of one kind that stands in a match is of another, in all of the text. */
  declarations: (Conditional & { token: Located; among: Located })[];
  /** Why a refusal near a match may be wrong. */
  doubts: (Conditional & { reason: string })[];
  /** The built-in ranking model to use. */
  model?: Located;
  /** The file of functions and types, and the rule that calls them. */
  table?: { file: Located; rule: Located };
  settings: Setting[];
  ignoreCase: boolean;
  skipWhitespace: boolean;
  isContextual: boolean;
  /** Mentions of names that are not among the terms of a rule. */
  uses: Located[];
  examples: Example[];
  problems: Problem[];
  /** What its own tool would refuse or warn of, though it is read here. Only `check` reports these. */
  objections: Problem[];
  /** The rules with all their brackets, for a tool that objects to some ways of writing them. */
  asWritten?: readonly Definition[];
  /** The texts of its other files. */
  includes?: Includes;
}

export function emptySyntax(notation: Notation): GrammarSyntax {
  return {
    notation,
    rules: [],
    start: [],
    operators: [],
    softKeywords: [],
    caveats: [],
    declarations: [],
    doubts: [],
    tokens: [],
    fragments: [],
    skips: [],
    modes: [],
    switches: [],
    mends: [],
    gestures: [],
    rewrites: [],
    settings: [],
    samples: [],
    costs: [],
    standIns: [],
    discounts: {},
    tight: [],
    brackets: [],
    ignoreCase: false,
    skipWhitespace: true,
    isContextual: false,
    uses: [],
    examples: [],
    problems: [],
    objections: [],
  };
}

/** Where a place is in another file: that file's name and line, and the text there. */
export function includedAt({ includes }: GrammarSyntax, { inFile }: Span): { place: string; text: string } | undefined {
  return (
    inFile && {
      place: `${inFile.name}:${inFile.line}`,
      text: includes?.[inFile.name].slice(inFile.from, inFile.to) ?? '',
    }
  );
}
