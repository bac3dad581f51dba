import { GrammarError, locateAll, type Diagnostic } from '../base/errors.ts';
import type { Gpu } from '../gpu/search.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';
import { problems } from '../grammar/problems.ts';
import { readGrammar } from '../grammar/resolve.ts';
import { guessNotation, type Includes, type Notation } from '../grammar/syntax.ts';
import { spellingProblems } from '../lexing/spellings.ts';
import { readModel } from '../ranking/counts-model.ts';
import { Rankers, type BuiltinModel } from './rankers.ts';

export interface CompileOptions {
  /** By default it is told from the first rule: an arrow means `plain`. */
  notation?: Notation;
  /** The rule to start from, in place of the grammar's own start. */
  start?: string;
  /** For ANTLR: the lexer and the imported grammars, by their file names. */
  includes?: Includes;
  /** The content of a file that `nearmiss train` wrote. */
  model?: string;
}

/** The trained models that `@model` can name. */
export type Models = ReadonlyMap<string, BuiltinModel>;

/** What a host gives the engine. */
export interface Resources {
  models: Models;
  gpu?: Gpu;
}

export interface Compiled {
  resources: Resources;
  grammar: Grammar;
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
  rankers: Rankers;
}

/** Throws a `GrammarError` if the grammar has errors. */
export function compile(
  source: string,
  { notation = guessNotation(source), start, includes, model: learned }: CompileOptions,
  resources: Resources,
): Compiled {
  const { models } = resources;
  const { grammar, problems: found } = readGrammar(source, notation, start, includes);
  const model = grammar?.model && models.get(grammar.model.text);
  if (grammar?.model && !model) found.push(problems.unknownModel(grammar.model, [...models.keys()]));
  if (grammar) {
    // A grammar that is too large once normalized is refused here, and not at its first use.
    binaryForm(grammar);
    found.push(...spellingProblems(grammar));
  }
  const diagnostics = locateAll(source, found);
  if (!grammar || diagnostics.some(({ severity }) => severity === 'error')) throw new GrammarError(diagnostics);
  return {
    resources,
    grammar,
    diagnostics,
    rankers: new Rankers(grammar, model, learned === undefined ? undefined : readModel(learned)),
  };
}
