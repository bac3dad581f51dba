// Checks a grammar for errors, warnings, failing examples and ambiguity.
import { Budget } from '../base/budget.ts';
import { GrammarError, locateAll, type Diagnostic, type Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { ruleNames, terminalNames, type Grammar } from '../grammar/grammar.ts';
import { problems } from '../grammar/problems.ts';
import { includedAt } from '../grammar/syntax.ts';
import type { Notation } from '../grammar/notation.ts';
import type { Compiled } from '../language/compile.ts';
import { checkCount } from '../language/options.ts';
import { ownerOf } from '../lexer/expectations.ts';
import type { TableKind } from '../parsers/tables/kinds.ts';
import { conflictProblems } from './conflicts/tables.ts';
import { runExamples } from './lints/examples.ts';
import { lintLexer } from './lints/lexer-lints.ts';
import { lint } from './lints/lints.ts';
import { readingOf, type Reading } from './reading.ts';
import type { Reach } from './sentences/reach.ts';
import { withSyntaxFixes } from './self-repair.ts';
import { AmbiguitySearch, type Ambiguity } from './sentences/ambiguity.ts';

export interface SearchOptions {
  /** The longest sentences to look at, in tokens. The default is 64. */
  length?: number;
  /** Milliseconds after which the search stops. The default is 2,000. */
  timeout?: number;
  signal?: AbortSignal;
}

export interface CheckOptions extends SearchOptions {
  /** Reports the conflicts of this parse table. A Yacc grammar has Bison's by default. */
  conflicts?: TableKind;
}

const USUAL_TIMEOUT_MS = 2_000;

export function searchBudget({ length, timeout = USUAL_TIMEOUT_MS, signal }: SearchOptions): Budget {
  checkCount('length', length, 0);
  enforceLimit('countedLength', length ?? 0);
  if (timeout !== Infinity) checkCount('timeout', timeout, 0);
  return new Budget(timeout, signal);
}

/** Its reach is that of the search for an ambiguity. */
export interface CheckResult extends Reach {
  /** How many rules the grammar has. It is 0 if the grammar has errors. */
  rules: number;
  diagnostics: Diagnostic[];
  examples: { passed: number; failed: number };
  /** For a textbook grammar. */
  reading?: Reading;
}

export function ambiguityProblem(grammar: Grammar, { word, rules }: Ambiguity): Problem {
  const witness = terminalNames(grammar, word);
  const included = rules.flatMap(({ origin }) => includedAt(grammar.syntax, origin) ?? []);
  const ways = [...new Set(included.map(({ text, place }) => `\`${text.replace(/\s+/g, ' ') || 'ε'}\` in ${place}`))];
  return {
    ...problems.ambiguous(rules[1].origin, ownerOf(grammar, rules[1]), witness.join(' ') || 'the empty text', ways),
    witness,
  };
}

/** If `compile` throws the grammar's errors, they are returned as the result. */
export async function check(
  source: string,
  notation: Notation,
  compile: () => Compiled,
  options: CheckOptions,
): Promise<CheckResult> {
  const { length, signal } = options;
  let language: Compiled;
  try {
    language = compile();
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const diagnostics = await withSyntaxFixes(source, notation, error.diagnostics, new Budget(Infinity, signal));
    return {
      rules: 0,
      diagnostics,
      examples: { passed: 0, failed: 0 },
      checkedUpTo: -1,
      inconclusive: 'The grammar has errors',
    };
  }
  const { grammar } = language;
  const { verdicts, problems: ofExamples } = await runExamples(language, new Budget(Infinity, signal));
  const ofLexer = await new Budget(Infinity, signal).finish('lint', lintLexer(grammar));
  const search = new AmbiguitySearch(grammar);
  await searchBudget(options).run('ambiguity', search.run(length));
  const ambiguities = search.found ? [ambiguityProblem(grammar, search.found)] : [];
  const reading = readingOf(grammar, source);
  const passed = verdicts.filter((verdict) => verdict.passed).length;
  return {
    rules: ruleNames(grammar).length,
    diagnostics: locateAll(source, [
      ...language.diagnostics,
      ...lint(grammar, source),
      ...ofLexer,
      ...ofExamples,
      ...ambiguities,
      ...(await conflictProblems(grammar, options.conflicts, new Budget(Infinity, signal))),
    ]),
    examples: { passed, failed: verdicts.length - passed },
    checkedUpTo: search.checkedUpTo,
    inconclusive: search.inconclusive,
    ...(reading && { reading }),
  };
}
