// What the window is told of a grammar some time after an edit, while the repairs go on.
import { Budget } from '../base/budget.ts';
import { locateAll } from '../base/errors.ts';
import { ambiguityProblem } from '../tools/check.ts';
import { Comparison } from '../tools/sentences/difference.ts';
import { runExamples } from '../tools/lints/examples.ts';
import { lintLexer } from '../tools/lints/lexer-lints.ts';
import { ambiguityOf, bounded } from '../tools/sentences/searches.ts';
import { conflictProblems } from '../tools/conflicts/tables.ts';
import type { Compiled } from '../language/compile.ts';
import type { Review } from '../protocol/messages.ts';

/** `tell` hears of each part as it is done. */
export async function review(
  source: string,
  language: Compiled,
  baseline: Compiled | undefined,
  signal: AbortSignal,
  tell: (review: Review) => void,
): Promise<Review> {
  const { grammar } = language;
  const budget = new Budget(Infinity, signal);
  const { verdicts, problems } = await runExamples(language, budget);
  problems.push(...(await budget.finish('lint', lintLexer(grammar))));
  problems.push(...(await conflictProblems(grammar, undefined, budget)));
  const result: Review = { verdicts, diagnostics: locateAll(source, problems) };
  tell(result);
  if (baseline) {
    const comparison = new Comparison([baseline.grammar, grammar]);
    await budget.finish('diff', bounded(comparison.run()));
    result.difference = comparison.result;
    tell(result);
  }
  const { found } = await budget.finish('ambiguity', ambiguityOf(grammar)());
  return found
    ? { ...result, diagnostics: locateAll(source, [...problems, ambiguityProblem(grammar, found)]) }
    : result;
}
