import type { Problem } from '../base/errors.ts';
import { tableExtender } from '../formulas/checker.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { problems } from '../grammar/problems.ts';
import { resolve } from '../grammar/resolve.ts';
import type { Includes, Settings } from '../grammar/syntax.ts';
import type { Notation } from '../grammar/notation.ts';
import { checkSettings } from '../notations/native/settings.ts';
import { readSyntax } from '../notations/read.ts';
import { READERS } from '../notations/readers.ts';
import { settledRules } from '../parsers/lr/settle.ts';

export interface GrammarReading {
  /** Absent where a problem is an error. */
  grammar?: Grammar;
  problems: Problem[];
}

/** Reads a grammar's source. `start` overrides the start that the grammar names. A plain grammar always has stubs. */
export function readGrammar(
  source: string,
  notation: Notation,
  start?: string,
  includes: Includes = {},
  settings: Settings = {},
  hasStubs = notation === 'plain',
): GrammarReading {
  const syntax = readSyntax(source, notation, includes, settings);
  // A statement that could not be read would make every use of its name look undefined.
  if (syntax.problems.some(({ severity }) => severity === 'error')) return { problems: syntax.problems };
  if (syntax.rules.length === 0) return { problems: [problems.noRules(READERS[notation].example)] };
  checkSettings(syntax, settings);
  const found = [...syntax.problems];
  const grammar = resolve(syntax, { start, hasStubs, extend: tableExtender(includes), settle: settledRules }, found);
  return { grammar: found.some(({ severity }) => severity === 'error') ? undefined : grammar, problems: found };
}
