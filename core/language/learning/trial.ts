// Tries a model on slips in texts that it has not seen. Two in three fit its weights, and the rest say how well it then does.
import type { Budget } from '../../base/budget.ts';
import { NearmissError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import type { LearnedModel } from '../../repair/channel/counts-model.ts';
import type { Fit } from '../../repair/score/fit.ts';
import type { Compiled } from '../compile.ts';
import { fix } from '../fix.ts';
import { contestOf, type Contest } from './contests.ts';
import { fitted } from './fitting.ts';
import type { HeldOut } from './held-out.ts';
import { caseOf, isValid, seededCase, type Case } from './slips.ts';

export interface Pair {
  broken: string;
  fixed: string;
}

/** Seeded slips are tamer than people's, so they move the general weights only where they agree in numbers. */
const FIRMNESS = 4;
/** More slips in one text would mostly fall on the same places. */
const CHARACTERS_PER_SLIP = 10;
const MEASURED_ONE_IN = 3;

/** Undefined if no slip breaks the texts. A model of people's errors keeps its own weights, so then there is no fit. */
export async function trialOf(
  language: Compiled,
  model: LearnedModel,
  { heldOut, pairs, slips }: { heldOut: readonly string[]; pairs: readonly Pair[]; slips: number },
  budget: Budget,
  tell: (done: number, total: number) => void,
): Promise<{ fit: Fit | undefined; heldOut: HeldOut } | undefined> {
  const { grammar, rankers } = language;
  const random = new Random(1);
  const count = Math.min(slips, Math.ceil(heldOut.join('').length / CHARACTERS_PER_SLIP));
  const seeded = Array.from({ length: count }, (_, at) => seededCase(grammar, heldOut[at % heldOut.length], random));
  const cases = seeded.filter((each) => each !== undefined);
  if (cases.length === 0) return undefined;
  const measured = cases.splice(-Math.ceil(cases.length / MEASURED_ONE_IN));
  const untried = rankers.with(model);
  const start = untried.fitOfCosts();
  const people = pairs.filter(({ broken, fixed }) => isValid(grammar, fixed) && isValid(grammar, broken) === false);
  const fitting = start ? [...cases, ...people.map(({ broken, fixed }) => caseOf(grammar, broken, fixed))] : [];
  const total = fitting.length + measured.length;

  const contests: Contest[] = [];
  for (const [index, each] of fitting.entries()) {
    const candidates = await contestOf({ ...language, rankers: untried }, each, budget);
    if (candidates) contests.push({ weight: 1, candidates });
    tell(index + 1, total);
  }
  const fit = start && (await budget.finish('learn', fitted(start, contests, FIRMNESS)));
  const tried = { ...language, rankers: rankers.with({ ...model, fit }) };
  const outcomes: Outcome[] = [];
  for (const each of measured) {
    outcomes.push(await outcomeOf(tried, each, budget));
    tell(fitting.length + outcomes.length, total);
  }
  const shareOf = (some: Outcome[], among = outcomes) =>
    Math.round((1_000 * some.length) / (among.length || 1)) / 1_000;
  const sure = outcomes.filter(({ isSure }) => isSure);
  const right = (some: Outcome[]) => some.filter(({ isRight }) => isRight);
  const figures = { restored: shareOf(right(outcomes)), sure: shareOf(sure), sureRight: shareOf(right(sure), sure) };
  return { fit, heldOut: { slips: outcomes.length, ...figures } };
}

interface Outcome {
  isRight: boolean;
  isSure: boolean;
}

async function outcomeOf(language: Compiled, { broken, isRight }: Case, budget: Budget): Promise<Outcome> {
  try {
    const { text, regions } = await fix(language, broken, { backend: 'cpu' }, budget);
    return { isRight: isRight(text), isSure: regions.length > 0 && regions.every(({ sure }) => sure) };
  } catch (error) {
    if (!(error instanceof NearmissError)) throw error;
    return { isRight: false, isSure: false };
  }
}
