import { lazy } from '../base/collections.ts';
import { GrammarError, locate, type Diagnostic } from '../base/errors.ts';
import type { Gpu } from '../gpu/search.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';
import { problems } from '../grammar/problems.ts';
import { readGrammar } from '../grammar/resolve.ts';
import { guessNotation, type Notation } from '../grammar/syntax.ts';
import { spellingProblems } from '../lexing/spellings.ts';
import { countsRanker } from '../ranking/counts.ts';
import type { CountsModel } from '../ranking/counts-model.ts';
import type { Ranker } from '../ranking/ranker.ts';
import { rulesOfThumb } from '../ranking/rules-of-thumb.ts';

export interface CompileOptions {
  /** By default it is told from the first rule: an arrow means `plain`. */
  notation?: Notation;
  /** The rule to start from, in place of the grammar's own start. */
  start?: string;
}

/** The trained models that `@model` can name. Each is loaded when it is first needed. */
export type Models = ReadonlyMap<string, () => CountsModel>;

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
  ranker(): Ranker;
}

/** More than this many messages help nobody. */
const MOST_DIAGNOSTICS = 100;

/** Throws a `GrammarError` if the grammar has errors. */
export function compile(
  source: string,
  { notation = guessNotation(source), start }: CompileOptions,
  resources: Resources,
): Compiled {
  const { models } = resources;
  const { grammar, problems: found } = readGrammar(source, notation, start);
  const model = grammar?.model && models.get(grammar.model.text);
  if (grammar?.model && !model) found.push(problems.unknownModel(grammar.model, [...models.keys()]));
  if (grammar) {
    // A grammar that is too large once normalized is refused here, and not at its first use.
    binaryForm(grammar);
    found.push(...spellingProblems(grammar));
  }
  const isError = ({ severity }: { severity: string }) => severity === 'error';
  const diagnostics = [...found.filter(isError), ...found.filter((problem) => !isError(problem))]
    .slice(0, MOST_DIAGNOSTICS)
    .sort((a, b) => a.from - b.from)
    .map((problem) => locate(source, problem));
  if (!grammar || diagnostics.some(isError)) throw new GrammarError(diagnostics);
  return {
    resources,
    grammar,
    diagnostics,
    ranker: lazy(() => (model ? countsRanker(grammar, model()) : rulesOfThumb(grammar))),
  };
}
