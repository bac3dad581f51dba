// The library. Whatever is exported here has to keep working in every later release.
import { getOrAdd } from '../core/base/collections.ts';
import { NearmissError } from '../core/base/errors.ts';
import { compile, type CompileOptions } from '../core/language/compile.ts';
import { checkText, languageOf, type Language } from '../core/language/language.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from './resources.ts';

export { GrammarError, LimitError, NearmissError, type Diagnostic } from '../core/base/errors.ts';
export type { TextEdit } from '../core/base/text.ts';
export type { CompileOptions } from '../core/language/compile.ts';
export type { CompleteResult } from '../core/language/complete.ts';
export type { Language } from '../core/language/language.ts';
export type { CompleteOptions, RepairOptions } from '../core/language/options.ts';
export type { ParseOptions, ParseResult } from '../core/language/parse.ts';
export type { RepairResult } from '../core/language/repair.ts';
export type { Suggestion } from '../core/language/suggestions.ts';
export type { ParseTree } from '../core/parsing/trees.ts';

/** Compiles a grammar from its source. Throws a `GrammarError` that lists what is wrong with it. */
export function compileLanguage(source: string, options: CompileOptions = {}): Language {
  return languageOf(compile(checkText(source), options, RESOURCES));
}

const compiledBuiltins = new Map<string, Language>();

/** One of the languages that ship with Nearmiss, such as `python` or `json`. */
export function builtinLanguage(name: string): Language {
  const builtin = BUILTINS.find((candidate) => candidate.name === name);
  if (!builtin)
    throw new NearmissError(
      `There is no built-in language ${name}. There are: ${BUILTINS.map((each) => each.name).join(', ')}`,
    );
  return getOrAdd(compiledBuiltins, name, () => compileLanguage(builtin.source, { notation: builtin.notation }));
}
