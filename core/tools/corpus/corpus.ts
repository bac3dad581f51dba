// A grammar against a corpus: what passes, why the rest fail, and what no text uses.
import type { Budget } from '../../base/budget.ts';
import { positionsIn, type Position } from '../../base/text.ts';
import type { Includes } from '../../grammar/syntax.ts';
import type { Compiled } from '../../language/compile.ts';
import { runExamples } from '../lints/examples.ts';
import { coverageOf, type Coverage } from './alternatives.ts';
import { groupedByCause } from './causes.ts';
import { shrunk } from './shrinking.ts';
import { missOf, trialOf, uncheckedBy, type Miss, type Trial } from './trial.ts';

export interface Failure extends Position, Pick<Miss, 'kind' | 'message' | 'doubts'> {
  file: string;
  /** A small text that fails in the same way. One that should be refused and is not has no part to blame, and stays whole. */
  smallest: string;
  /** Its place in `causes`. */
  cause: number;
}

export interface CorpusReport {
  passed: number;
  failed: number;
  /** By cause. */
  failures: Failure[];
  /** The commonest first. */
  causes: (Pick<Failure, 'kind' | 'message' | 'smallest'> & { count: number })[];
  coverage: Coverage;
}

/** What came of a file, or of one of the grammar's own examples. */
export interface Outcome extends Omit<Trial, 'tree'> {
  file: string;
  /** For a miss. It is the whole text until that has been shrunk. */
  smallest?: string;
}

export async function withSmallest(compiled: Compiled, outcome: Outcome, signal?: AbortSignal): Promise<Outcome> {
  const { miss, smallest: text = '' } = outcome;
  return miss?.kind === 'refused' ? { ...outcome, smallest: await shrunk(compiled, text, miss, signal) } : outcome;
}

/** A miss has the example's place in the grammar, whose file is `file`. */
export async function outcomesOfExamples(
  compiled: Compiled,
  file: string,
  source: string,
  budget: Budget,
): Promise<Outcome[]> {
  const { grammar } = compiled;
  const hasRepairs = grammar.examples.some(({ expectation }) => expectation === 'repair');
  const problems = hasRepairs ? (await runExamples(compiled, budget)).problems : [];
  const positionOf = positionsIn(source);
  const outcomes: Outcome[] = [];
  for (const { expectation, repaired, span, ...example } of grammar.examples) {
    if (expectation === 'none') continue;
    const text = repaired ?? example.text;
    const specimen = { text, expectation: expectation === 'invalid' ? expectation : ('valid' as const) };
    const trial = await trialOf(grammar, specimen, budget).catch(uncheckedBy);
    const problem = problems.find(({ from }) => expectation === 'repair' && from === span.from);
    const miss = trial.miss ?? (problem && missOf('repair', problem.message));
    const smallest = miss?.kind === 'repair' ? example.text : text;
    outcomes.push({ file, used: trial.used, ...(miss && { miss: { ...miss, ...positionOf(span.from) }, smallest }) });
  }
  return outcomes;
}

/** The misses by cause, the commonest first. */
export function missesByCause(outcomes: readonly Outcome[]): (Outcome & { miss: Miss })[][] {
  const misses = outcomes.flatMap((outcome) => (outcome.miss ? { outcome, cause: outcome.miss.cause } : []));
  return groupedByCause(misses).map((group) => group.map(({ outcome }) => outcome as Outcome & { miss: Miss }));
}

export function leastOf<Each extends Outcome>(group: readonly Each[]): Each {
  return group.reduce((a, b) => ((b.smallest ?? '').length < (a.smallest ?? '').length ? b : a));
}

export function reportOn(
  { grammar }: Compiled,
  outcomes: readonly Outcome[],
  texts: { source: string; includes?: Includes },
): CorpusReport {
  const groups = missesByCause(outcomes);
  const failures = groups.flatMap((group, cause) =>
    group.map(({ file, smallest = '', miss: { kind, line, column, message, doubts } }) => ({
      file,
      line,
      column,
      message,
      smallest,
      kind,
      cause,
      doubts,
    })),
  );
  const causes = groups.map((group) => {
    const { miss, smallest = '' } = leastOf(group);
    return {
      kind: miss.kind,
      message: miss.cause.place ? `${miss.message} (${miss.cause.place})` : miss.message,
      smallest,
      count: group.length,
    };
  });
  const used = new Set(outcomes.flatMap((outcome) => outcome.used));
  return {
    passed: outcomes.length - failures.length,
    failed: failures.length,
    failures,
    causes,
    coverage: coverageOf(grammar, used, texts),
  };
}
