// A grammar's examples, run as its tests.
import type { Budget } from '../../base/budget.ts';
import { LimitError, type Problem } from '../../base/errors.ts';
import type { Span } from '../../base/text.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { problems } from '../../grammar/problems.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import type { Example } from '../../grammar/syntax.ts';
import type { Compiled } from '../../language/compile.ts';
import { repair } from '../../language/repair.ts';
import { lex } from '../../lexer/lexer.ts';
import { parseForest } from '../../parsers/forest.ts';
import { complaintsOf, judge } from '../../repair/verify/verdict.ts';
import { writtenSymbols } from './lints.ts';

export interface Verdict extends Span {
  expectation: Exclude<Example['expectation'], 'none'>;
  passed: boolean;
}

export interface ExampleRun {
  verdicts: Verdict[];
  /** The rules that a sentence could use, and that no example does. */
  uncovered: string[];
  problems: Problem[];
}

export async function runExamples(language: Compiled, budget: Budget): Promise<ExampleRun> {
  const { grammar } = language;
  const run: ExampleRun = { verdicts: [], uncovered: [], problems: [] };
  const covered = new Set<SymbolId>();

  /** Gives why a text does not parse, if it does not. */
  const complaintOf = async (text: string) => {
    const snippet = lex(grammar, text);
    const verdict = await budget.finish('examples', judge(grammar, snippet));
    if (!verdict.valid) return complaintsOf(grammar, verdict)[0];
    for (const { symbol } of await budget.finish('examples', parseForest(grammar, snippet.word))) covered.add(symbol);
    return undefined;
  };
  const failureOf = async ({ expectation, text, repaired = '' }: Example) => {
    const complaint = await complaintOf(text);
    if (expectation === 'valid')
      return complaint && `This should parse, but stops at ${complaint.line}:${complaint.column}: ${complaint.message}`;
    if (!complaint) return 'This should not parse, but does';
    if (expectation === 'invalid') return undefined;
    await complaintOf(repaired);
    const best = (await repair(language, text, { top: 1, backend: 'cpu' }, budget)).repairs.at(0)?.text;
    if (best === repaired) return undefined;
    return best === undefined ? 'This has no repair' : `The first repair of this is ${JSON.stringify(best)}`;
  };

  for (const example of grammar.examples) {
    const { expectation, span } = example;
    if (expectation === 'none') continue;
    const failure = await failureOf(example).catch((error: unknown) => {
      if (error instanceof LimitError) return `This could not be checked: ${error.message}`;
      throw error;
    });
    run.verdicts.push({ ...span, expectation, passed: failure === undefined });
    if (failure !== undefined) run.problems.push(problems.failedExample(span, failure));
  }
  const { margins } = shortestOf(writtenRules(grammar));
  for (const { name, symbols } of run.verdicts.length > 0 && !grammar.syntax.pushdown ? writtenSymbols(grammar) : []) {
    if (symbols.some((symbol) => covered.has(symbol)) || symbols.every((symbol) => margins[symbol] === Infinity))
      continue;
    run.uncovered.push(name.text);
    run.problems.push(problems.uncovered(name));
  }
  return run;
}
