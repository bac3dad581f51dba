// The library. Whatever is exported here has to keep working in every later release.
import { BUILTINS, MODELS } from '../grammars/index.ts';
import { getOrAdd } from './base/collections.ts';
import { NearmissError } from './base/errors.ts';
import { compile, type CompileOptions } from './language/compile.ts';
import { checkText, languageOf, type Language } from './language/language.ts';

export { GrammarError, LimitError, NearmissError, type Diagnostic } from './base/errors.ts';
export type { TextEdit } from './base/text.ts';
export type { CompileOptions } from './language/compile.ts';
export type { CompleteResult } from './language/complete.ts';
export type { Language } from './language/language.ts';
export type { CompleteOptions, RepairOptions } from './language/options.ts';
export type { ParseOptions, ParseResult } from './language/parse.ts';
export type { RepairResult } from './language/repair.ts';
export type { Suggestion } from './language/suggestions.ts';
export type { ParseTree } from './parsing/trees.ts';

/** Compiles a grammar from its source. Throws a `GrammarError` that lists what is wrong with it. */
export function compileLanguage(source: string, options: CompileOptions = {}): Language {
  return languageOf(compile(checkText(source), options, MODELS));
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
