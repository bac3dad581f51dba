// What the window is told of a grammar some time after an edit, while the repairs go on.
import { Budget } from '../base/budget.ts';
import { locateAll } from '../base/errors.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { shortestOf, writtenRules } from '../grammar/shortest.ts';
import { ambiguityProblem } from '../tools/check.ts';
import { noAmbiguityIn } from '../tools/sentences/ambiguity.ts';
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
  { language, tested, baseline }: { language: Compiled; tested: Compiled; baseline?: Compiled },
  signal: AbortSignal,
  tell: (review: Review) => void,
): Promise<Review> {
  const { grammar } = language;
  const budget = new Budget(Infinity, signal);
  const { verdicts, problems } = await runExamples(tested, budget);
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
  const search = await budget.finish('ambiguity', ambiguityOf(grammar)());
  if (search.found) problems.push(ambiguityProblem(grammar, search.found));
  else if (search.inconclusive !== null && search.checkedUpTo < lengthForEveryRule(grammar))
    problems.push({ kind: 'unsearched', severity: 'info', message: noAmbiguityIn(search), from: 0, to: 0 });
  return { ...result, diagnostics: locateAll(source, problems) };
}

/** Sentences up to this long use every nonterminal that any sentence does. A search that stops sooner has missed whole rules. */
function lengthForEveryRule(grammar: Grammar): number {
  const { lengths, margins } = shortestOf(writtenRules(grammar));
  const shortestUses = Array.from(lengths, (length, symbol) => length + margins[symbol]);
  return shortestUses.filter(Number.isFinite).reduce((most, length) => Math.max(most, length), 0);
}
