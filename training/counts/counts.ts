import { Budget } from '../../core/base/budget.ts';
import { cpuEngine } from '../../core/engine/cpu/engine.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { EFFORT_LIMITS } from '../../core/repair/tuning.ts';
import { USUAL_RADIUS } from '../../core/repair/propose/tokens/search.ts';
import { align } from '../../core/repair/alignment.ts';
import { ngramOf } from '../../core/repair/channel/counts.ts';
import type { CountsModel } from '../../core/repair/channel/counts-model.ts';
import { EditWeights } from '../../core/repair/channel/edit-weights.ts';
import { RepairFeatures, type Feature } from '../../core/repair/channel/rescoring.ts';
import { countRows } from './edit-counts.ts';
import type { Row } from '../pairs.ts';
import { fitRescoring, scoresOf, type Contest } from './rescoring-weights.ts';

const FOLDS = 5;

/** The candidates for one fold's pairs, from counts that have not seen them. */
async function contestsOf(grammar: Grammar, allRows: readonly Row[], fold: number): Promise<Contest[]> {
  // Only a row with text can be held out and scored as a user's text would be.
  const [rows, tokenRows] = [true, false].map((wanted) => allRows.filter(({ hasText }) => hasText === wanted));
  // Neighbouring rows may come from one post, so a fold is a run of rows.
  const isHeldOut = (_: unknown, index: number) => Math.floor((index * FOLDS) / rows.length) === fold;
  const model = countRows(grammar, [...rows.filter((row, index) => !isHeldOut(row, index)), ...tokenRows]);
  const editWeights = new EditWeights(grammar, model);
  const ngram = ngramOf(grammar, model);
  const contests: Contest[] = [];
  for (const { snippet, places, fix, edits } of rows.filter(isHeldOut).flatMap(({ pair }) => pair ?? [])) {
    const lattice = { ...editWeights.of(snippet, places), word: snippet.word, radius: USUAL_RADIUS };
    const search = (count: number) => cpuEngine.search({ grammar, lattice, count }, new Budget());
    lattice.radius = Math.max(USUAL_RADIUS, ((await search(0)).distance ?? edits.length) + 1);
    const { words } = await search(EFFORT_LIMITS.pool);
    const features = new RepairFeatures(grammar, snippet, places);
    const surpriseOf = ngram.comparedWith(snippet.word);
    const candidates = words.map((found) => {
      const candidate = { ...found, edits: align(lattice, found.word) };
      const [arcs, ...together] = features.ofWhole(candidate);
      const fluency: Feature = ['ngram', surpriseOf(found)];
      return [arcs, fluency, ...together, ...candidate.edits.flatMap((edit) => features.ofEdit(edit))];
    });
    contests.push({ candidates, winner: words.findIndex(({ word }) => word === fix.word) });
  }
  return contests;
}

function report(title: string, ranks: number[]): void {
  const within = (k: number) => (ranks.filter((rank) => rank < k).length / ranks.length).toFixed(3);
  console.log(
    `${title.padEnd(12)} first ${within(1)}  top 10 ${within(10)}  found ${within(Infinity)}  of ${ranks.length} held-out pairs`,
  );
}

/** It prints the held-out accuracy on the way. */
export async function trainCounts(grammar: Grammar, allRows: readonly Row[]): Promise<CountsModel> {
  const folds: Contest[][] = [];
  for (let fold = 0; fold < FOLDS; fold++) folds.push(await contestsOf(grammar, allRows, fold));
  report(
    'arc weights',
    folds.flat().map(({ winner }) => (winner < 0 ? Infinity : winner)),
  );
  report(
    'rescored',
    folds.flatMap((heldOut) => {
      const weights = fitRescoring(folds.filter((fold) => fold !== heldOut).flat());
      return heldOut.map((contest) => {
        const scores = scoresOf(contest, weights);
        return contest.winner < 0 ? Infinity : scores.filter((score) => score >= scores[contest.winner]).length - 1;
      });
    }),
  );

  return { ...countRows(grammar, allRows), rescoring: Object.fromEntries(fitRescoring(folds.flat())) };
}
