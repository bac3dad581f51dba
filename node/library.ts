// The library, for Node and for browsers. Whatever is exported here has to keep working in every later release.
import { RESOURCES } from '#resources';
import { Budget } from '../core/base/budget.ts';
import { getOrAdd } from '../core/base/collections.ts';
import { NearmissError } from '../core/base/errors.ts';
import { compile, type Compiled, type CompileOptions } from '../core/language/compile.ts';
import { fix, type FixOptions, type FixResult } from '../core/language/fix.ts';
import { checkText, languageOf, type Language as TextMethods } from '../core/language/language.ts';
import { notationFor } from '../core/notations/guess.ts';
import { check, type CheckOptions, type CheckResult, type SearchOptions } from '../core/tools/check.ts';
import { compare, designOf, type Design } from '../core/tools/design.ts';
import { suggest, type SuggestOptions, type SuggestResult } from '../core/tools/patches/suggest.ts';
import type { Difference } from '../core/tools/sentences/difference.ts';
import { BUILTINS } from '../grammars/index.ts';

export { GrammarError, LimitError, NearmissError, type Diagnostic } from '../core/base/errors.ts';
export type { TextEdit } from '../core/base/text.ts';
export type { CheckResult, SearchOptions } from '../core/tools/check.ts';
export type { IntersectResult, Transformed } from '../core/tools/design.ts';
export type { Difference } from '../core/tools/sentences/difference.ts';
export type { Patch, SuggestOptions, SuggestResult } from '../core/tools/patches/suggest.ts';
export type { Conflict } from '../core/tools/conflicts/conflicts.ts';
export type { TablesOptions, TablesResult } from '../core/tools/conflicts/tables.ts';
export type { CompileOptions } from '../core/language/compile.ts';
export type { CompleteResult } from '../core/language/complete.ts';
export type { CompleteOptions, RepairOptions } from '../core/language/options.ts';
export type { ParseOptions, ParseResult } from '../core/language/parse.ts';
export type { Repair, Suggestion } from '../core/repair/result.ts';
export type { RepairResult } from '../core/language/repair.ts';
export type { TextScorer } from '../core/repair/score/text-scorer.ts';
export type { LexedToken, TokensResult } from '../core/language/tokens.ts';
export type { ParseTree } from '../core/parsers/trees.ts';
export type { FixOptions, FixResult } from '../core/language/fix.ts';
export type { Region } from '../core/repair/regions/fixer.ts';

/** A compiled grammar. Its methods may be called any number of times, and at the same time. */
export interface Language extends TextMethods, Design {
  /** Repairs a text of any length, one broken region after another. */
  fix(text: string, options?: FixOptions): Promise<FixResult>;
}

const compiledOf = new WeakMap<Language, Compiled>();

/** Compiles a grammar from its source. Throws a `GrammarError` that lists what is wrong with it. */
export function compileLanguage(source: string, options: CompileOptions = {}): Language {
  const compiled = compile(checkText(source), options, RESOURCES);
  const language: Language = {
    ...languageOf(compiled),
    ...designOf(compiled),
    fix: async (text, wanted = {}) => fix(compiled, checkText(text), wanted, new Budget(wanted.timeout, wanted.signal)),
  };
  compiledOf.set(language, compiled);
  return language;
}

/** Reports a grammar's faults and ambiguity, and runs its examples. Its errors are in the result, and are not thrown. */
export async function checkGrammar(source: string, options: CompileOptions & CheckOptions = {}): Promise<CheckResult> {
  const { notation = notationFor('', checkText(source)) } = options;
  return check(source, notation, () => compile(checkText(source), options, RESOURCES), options);
}

/** Finds small changes to a grammar's source under which its examples pass. If they do already, it looks for those that remove an ambiguity. */
export async function suggestPatches(
  source: string,
  options: CompileOptions & SuggestOptions = {},
): Promise<SuggestResult> {
  const { notation = notationFor('', checkText(source)) } = options;
  return suggest(checkText(source), (text) => compile(text, { ...options, notation }, RESOURCES).grammar, options);
}

/** Looks for a shortest sentence that only one of two languages has. */
export async function diffLanguages(
  before: Language,
  after: Language,
  options: SearchOptions = {},
): Promise<Difference> {
  const [first, second] = [before, after].map((language) => compiledOf.get(language));
  if (!first || !second) throw new NearmissError('Both must come from compileLanguage or builtinLanguage');
  return compare(first, second, options);
}

const compiledBuiltins = new Map<string, Language>();

/** One of the languages that ship with Nearmiss, such as `python` or `excel`. */
export function builtinLanguage(
  name: string,
  { settings = {}, names }: Pick<CompileOptions, 'settings' | 'names'> = {},
): Language {
  const builtin = BUILTINS.find((candidate) => candidate.name === name);
  if (!builtin)
    throw new NearmissError(
      `There is no built-in language ${name}. There are: ${BUILTINS.map((each) => each.name).join(', ')}`,
    );
  const { source, notation } = builtin;
  // A caller's names may differ on every call, so such a language is not kept.
  if (names) return compileLanguage(source, { notation, settings, names });
  return getOrAdd(compiledBuiltins, JSON.stringify([name, settings]), () =>
    compileLanguage(source, { notation, settings }),
  );
}
