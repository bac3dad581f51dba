import { lazy } from '../base/collections.ts';
import { GrammarError, locateAll, NearmissError, type Diagnostic } from '../base/errors.ts';
import type { Gpu } from '../engine/gpu/search.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';
import { problems } from '../grammar/problems.ts';
import type { Includes, Settings } from '../grammar/syntax.ts';
import type { Notation } from '../grammar/notation.ts';
import { softKeywordProblems } from '../lexer/soft-keywords.ts';
import { spellingProblems } from '../lexer/spellings.ts';
import { notationFor } from '../notations/guess.ts';
import { readModel } from '../repair/channel/counts-model.ts';
import { Rankers, type BuiltinModel } from '../repair/channel/rankers.ts';
import type { FITS } from '../repair/score/fit.ts';
import type { ModelHost } from '../repair/score/text-scorer.ts';
import { readGrammar } from './read.ts';

export interface CompileOptions {
  /** By default it is told from the text: an arrow means `plain`, or `textbook` where that would misread it. */
  notation?: Notation;
  /** The rule to start from, in place of the grammar's own start. */
  start?: string;
  /** The files that the grammar needs, by their names: its table, its imports, or its lexer. */
  includes?: Includes;
  /** A value for any of the grammar's `@setting`s. */
  settings?: Settings;
  /** The names that exist, such as sheets, tables, controls and functions. They are accepted, and preferred in repairs. */
  names?: readonly string[];
  /** The content of a file that `nearmiss train` wrote. */
  model?: string;
}

/** What ships under a language's name, for `@model` and `@table`. */
export type Models = ReadonlyMap<string, BuiltinModel>;

/** What a host gives the engine. */
export interface Resources {
  models: Models;
  /** In the place of those that ship. Calibration starts from its own. */
  fits?: typeof FITS;
  gpu?: Gpu;
  languageModels?: ModelHost;
}

export interface Compiled {
  resources: Resources;
  grammar: Grammar;
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
  rankers: Rankers;
  /** The same language, in which `<name>` stands for any text of a rule. */
  withStubs(): Compiled;
}

function namesOf(names: unknown = []): Grammar['names'] {
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
    throw new NearmissError('names must be an array of strings');
  return new Map(names.flatMap((name) => (name.trim() === '' ? [] : [[name.trim().toLowerCase(), name.trim()]])));
}

/** Throws a `GrammarError` if the grammar has errors. */
export function compile(source: string, options: CompileOptions, resources: Resources, hasStubs?: true): Compiled {
  const { notation = notationFor('', source), start, includes, settings, model: learned } = options;
  const { models } = resources;
  const tables = Array.from(models).flatMap(([name, { table }]) => (table ? [[`${name}.table`, table]] : []));
  const files = { ...(Object.fromEntries(tables) as Includes), ...includes };
  const { grammar, problems: found } = readGrammar(source, notation, start, files, settings, hasStubs);
  const named = grammar?.errorModel.model;
  const model = named && models.get(named.text);
  if (named && !model?.counts) {
    const trained = [...models].flatMap(([name, { counts }]) => (counts ? name : []));
    found.push(problems.unknownModel(named, trained));
  }
  if (grammar) {
    grammar.names = namesOf(options.names);
    // A grammar that is too large once normalized is refused here, and not at its first use.
    binaryForm(grammar);
    found.push(...spellingProblems(grammar), ...softKeywordProblems(grammar));
  }
  const diagnostics = locateAll(source, found);
  if (!grammar || diagnostics.some(({ severity }) => severity === 'error')) throw new GrammarError(diagnostics);
  const compiled: Compiled = {
    resources,
    grammar,
    diagnostics,
    rankers: new Rankers(
      grammar,
      model,
      learned === undefined ? undefined : readModel(learned),
      models.get('general'),
      resources.fits,
    ),
    withStubs: lazy(() => (hasStubs || notation === 'plain' ? compiled : compile(source, options, resources, true))),
  };
  return compiled;
}
