// Trains the counts model of a built-in language: npm run train -- LANGUAGE PAIRS.jsonl...
import { writeFileSync } from 'node:fs';
import { Budget } from '../../core/base/budget.ts';
import { cpuEngine } from '../../core/engines/cpu.ts';
import { compile } from '../../core/language/compile.ts';
import { USUAL_RADIUS } from '../../core/language/repair.ts';
import { POOL } from '../../core/language/suggestions.ts';
import { align } from '../../core/ranking/alignment.ts';
import { ngramOf } from '../../core/ranking/counts.ts';
import { gramCode, type CountsModel } from '../../core/ranking/counts-model.ts';
import { EditWeights } from '../../core/ranking/edit-weights.ts';
import { BOUNDARY, countGrams } from '../../core/ranking/ngram.ts';
import { RepairFeatures } from '../../core/ranking/rescoring.ts';
import { BUILTINS, MODELS } from '../../grammars/index.ts';
import { countEdits } from './edit-counts.ts';
import { readPairs } from './pairs.ts';
import { fitRescoring, scoresOf, type Contest } from './rescoring-weights.ts';

const NGRAM_ORDER = 5;
const FOLDS = 5;

const [name, ...files] = process.argv.slice(2);
const builtin = BUILTINS.find((candidate) => candidate.name === name);
if (!builtin || files.length === 0) throw new Error('Usage: npm run train -- LANGUAGE PAIRS.jsonl...');
const { grammar } = compile(builtin.source, builtin, { models: MODELS });
const allRows = files.flatMap((file) => readPairs(grammar, file));
/** Only these can be held out and scored as a user's text would be. */
const rows = allRows.filter(({ hasText }) => hasText);
const tokenRows = allRows.filter(({ hasText }) => !hasText);

function count(from: typeof rows): Omit<CountsModel, 'rescoring'> {
  const coded = (gram: string) =>
    Array.from(gram, (unit) => gramCode(unit === BOUNDARY ? -1 : unit.charCodeAt(0))).join('');
  const grams = [
    ...countGrams(
      from.map(({ valid }) => valid),
      NGRAM_ORDER,
    ),
  ];
  return {
    format: 1,
    terminals: grammar.terminals.map((terminal) => terminal.name),
    ngram: { order: NGRAM_ORDER, counts: Object.fromEntries(grams.map(([gram, times]) => [coded(gram), times])) },
    ...countEdits(
      grammar,
      from.flatMap(({ pair }) => pair ?? []),
    ),
  };
}

/** The candidates for one fold's pairs, from counts that have not seen them. */
async function contestsOf(fold: number): Promise<Contest[]> {
  // Neighbouring rows may come from one post, so a fold is a run of rows.
  const isHeldOut = (_: unknown, index: number) => Math.floor((index * FOLDS) / rows.length) === fold;
  const model = count([...rows.filter((row, index) => !isHeldOut(row, index)), ...tokenRows]);
  const [editWeights, ngram] = [new EditWeights(grammar, model), ngramOf(grammar, model)];
  const contests: Contest[] = [];
  for (const { snippet, places, fixed, edits } of rows.filter(isHeldOut).flatMap(({ pair }) => pair ?? [])) {
    const lattice = { ...editWeights.of(snippet, places), word: snippet.word, radius: USUAL_RADIUS };
    const search = (count: number) => cpuEngine.search({ grammar, lattice, count }, new Budget());
    lattice.radius = Math.max(USUAL_RADIUS, ((await search(0)).distance ?? edits.length) + 1);
    const { words } = await search(POOL);
    const features = new RepairFeatures(grammar, ngram, snippet, places);
    const candidates = words.map((found) => {
      const candidate = { ...found, edits: align(lattice, found.word) };
      return [...features.ofWhole(candidate), ...candidate.edits.flatMap((edit) => features.ofEdit(edit))];
    });
    contests.push({ candidates, winner: words.findIndex(({ word }) => word === fixed) });
  }
  return contests;
}

function report(title: string, ranks: number[]): void {
  const within = (k: number) => (ranks.filter((rank) => rank < k).length / ranks.length).toFixed(3);
  console.log(
    `${title.padEnd(12)} first ${within(1)}  top 10 ${within(10)}  found ${within(Infinity)}  of ${ranks.length} held-out pairs`,
  );
}

const folds: Contest[][] = [];
for (let fold = 0; fold < FOLDS; fold++) folds.push(await contestsOf(fold));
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

const model: CountsModel = { ...count(allRows), rescoring: Object.fromEntries(fitRescoring(folds.flat())) };
writeFileSync(`assets/models/${name}.counts.json`, `${JSON.stringify(model)}\n`);
