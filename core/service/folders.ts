// What a window asks about a folder of files: how a corpus fares, and how a class does.
import { Budget } from '../base/budget.ts';
import type { Compiled } from '../language/compile.ts';
import type { CorpusRequest, CorpusResult, GradeRequest, GradeResult } from '../protocol/messages.ts';
import { alternativesIn } from '../tools/corpus/alternatives.ts';
import {
  leastOf,
  missesByCause,
  outcomesOfExamples,
  reportOn,
  withSmallest,
  type Outcome,
} from '../tools/corpus/corpus.ts';
import { missOf, trialOf, uncheckedBy } from '../tools/corpus/trial.ts';
import { Exercise, unreadable } from '../tools/grading/grade.ts';
import { readHomework } from '../tools/grading/homework.ts';

/** Shrinking is slow, and the window shows one text for each cause. */
const CAUSES_SHRUNK = 12;
const LONGEST_SENT = 2_000;

/** `tell` hears of the verdicts first, and then of each text that has been shrunk. */
export async function runCorpus(
  language: Compiled,
  { grammar, name, specimens }: CorpusRequest,
  signal: AbortSignal,
  tell: (result: CorpusResult) => void,
): Promise<CorpusResult> {
  const budget = new Budget(Infinity, signal);
  const outcomes = await outcomesOfExamples(language, name, grammar.source, budget);
  for (const specimen of specimens) {
    const file = specimen.name;
    if ('error' in specimen) outcomes.push({ file, used: [], miss: missOf('unchecked', specimen.error) });
    else
      outcomes.push({
        file,
        smallest: specimen.text,
        ...(await trialOf(language.grammar, specimen, budget).catch(uncheckedBy)),
      });
  }
  const used = new Set(outcomes.flatMap((outcome) => outcome.used));
  const alternatives = alternativesIn(language.grammar).map(({ span }, index) => ({
    ...span,
    isUsed: used.has(index),
  }));
  const resultAfter = (shrunk: number): CorpusResult => {
    const { failures, causes, ...report } = reportOn(language, outcomes, grammar);
    return {
      ...report,
      failures: failures.map(({ smallest, ...failure }) => failure),
      causes: causes.map((cause, at) => ({
        ...cause,
        smallest: at < shrunk && cause.smallest.length <= LONGEST_SENT ? cause.smallest : undefined,
      })),
      alternatives,
    };
  };
  const groups = missesByCause(outcomes).slice(0, CAUSES_SHRUNK);
  for (const [done, group] of groups.entries()) {
    tell(resultAfter(done));
    const least: Outcome = leastOf(group);
    Object.assign(least, await withSmallest(language, least, signal));
  }
  return resultAfter(groups.length);
}

export async function gradeAll(
  { reference, submissions, requirements }: GradeRequest,
  signal: AbortSignal,
): Promise<GradeResult> {
  const exercise = await Exercise.of(readHomework({ name: '', ...reference }).grammar, { requirements, signal });
  const grades = [];
  for (const submission of submissions) {
    // A turn of the event loop for each lets a cancellation in.
    await new Promise((resume) => setTimeout(resume));
    const { name, notation } = submission;
    grades.push(
      'error' in submission
        ? unreadable(name, submission.error)
        : await exercise.grade({ name, notation, source: submission.text }),
    );
  }
  return { grades, length: exercise.length };
}
