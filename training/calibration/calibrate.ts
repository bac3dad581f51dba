// Refits core/repair/score/fitted.json from start.json, and from nothing that it wrote. docs/training.md explains the flags:
// npm run calibrate -- --pairs FILE,FILE --c-pairs FILE --corpora FOLDER --grammars FOLDER [--only NAME,NAME] [--contests FOLDER]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { tablePrinter } from '../../bench/table.ts';
import { Budget, runToEnd } from '../../core/base/budget.ts';
import { contestOf, type Contest } from '../../core/language/learning/contests.ts';
import { fitted, outcomeOf } from '../../core/language/learning/fitting.ts';
import type { RankerName } from '../../core/repair/channel/rankers.ts';
import { scoringOf, type Fit, type FITS } from '../../core/repair/score/fit.ts';
import { listedChanceOf } from '../../core/repair/score/score.ts';
import { SURE } from '../../core/repair/tuning.ts';
import { lazy } from '../../core/base/collections.ts';
import { trainCounts } from '../counts/counts.ts';
import { readSplit } from '../sources.ts';
import { pythonWith } from '../with-model.ts';
import { corpusTrials, generalTrials, jsonTrials, pythonTrials, UNSEEN, type Inputs, type Trials } from './cases.ts';
import { CONFIDENCE_COLUMNS, confidenceOf } from './confidence.ts';
import START from './start.json';

type Name = keyof typeof FITS;
type Reported = Contest & { kind: string };

const OUTPUT = 'core/repair/score/fitted.json';
/** A feature that few cases have stays near its start, and any other is left to the cases. */
const FIRMNESS = 1;

const SOURCES: Record<Name, [RankerName, (inputs: Inputs) => Trials]> = {
  neural: ['neural', pythonTrials],
  counts: ['counts', pythonTrials],
  json: ['auto', jsonTrials],
  general: ['auto', generalTrials],
  distance: ['distance', (inputs) => corpusTrials(inputs, 1)],
};

const text = { type: 'string' } as const;
const { values: flags } = parseArgs({
  options: { pairs: text, 'c-pairs': text, corpora: text, grammars: text, only: text, contests: text },
});

function required(flag: keyof typeof flags): string {
  const value = flags[flag];
  if (value === undefined) throw new Error(`--${flag} is needed. docs/training.md explains the flags`);
  return value;
}

const inputs: Inputs = {
  pairs: () => required('pairs').split(','),
  counts: lazy(() =>
    kept('python.counts', () => {
      const { grammar } = pythonWith();
      return trainCounts(grammar, readSplit(grammar, inputs.pairs()).learning);
    }),
  ),
  cPairs: () => required('c-pairs'),
  corpora: () => required('corpora'),
  grammars: () => required('grammars'),
  fits: START,
};

/** With `--contests`, what takes long is kept in that folder, and a later run only fits again. */
async function kept<Value>(name: string, make: () => Promise<Value>): Promise<Value> {
  const file = flags.contests && path.join(flags.contests, `${name}.json`);
  if (file && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8')) as Value;
  const value = await make();
  if (file) writeFileSync(file, JSON.stringify(value));
  return value;
}

async function contestsFor(name: Name): Promise<Reported[]> {
  const [ranker, trials] = SOURCES[name];
  const contests: Reported[] = [];
  for await (const trial of trials(inputs)) {
    const candidates = trial && (await contestOf(trial.language, trial, new Budget(), ranker));
    if (candidates) contests.push({ kind: trial.kind, weight: trial.weight, candidates });
  }
  return contests;
}

const print = tablePrinter(['fit     ', 'cases'.padEnd(30), 'count', 'found', ...CONFIDENCE_COLUMNS]);
for (const name of (flags.only?.split(',') ?? Object.keys(SOURCES)) as Name[]) {
  const contests = await kept(name, () => contestsFor(name));
  const seen = contests.filter(({ kind }) => kind !== UNSEEN);
  const own = runToEnd(fitted(START[name], seen, FIRMNESS));
  // Grammars declare their costs by the general blind weights, so those have to stay as the manual gives them.
  const fit = name === 'general' ? { ...own, blind: START.general.blind } : own;
  const { weights } = scoringOf(fit, { evidence: 1, discounts: {} });
  for (const kind of new Set(contests.map((each) => each.kind))) {
    const some = contests.filter((each) => each.kind === kind);
    const answers = some.map((contest) => {
      const { isRight, share, total, steps } = outcomeOf(contest, weights);
      const chance = share * listedChanceOf(fit.listed, total, steps);
      return { isRight, chance, sure: chance >= SURE, weight: contest.weight };
    });
    const found = some.filter(({ candidates }) => candidates.some(({ isRight }) => isRight)).length / some.length;
    print([name, kind, `${some.length}`, found.toFixed(3), ...confidenceOf(answers)]);
  }
  const all = JSON.parse(readFileSync(OUTPUT, 'utf8')) as Record<string, Fit>;
  writeFileSync(OUTPUT, `${JSON.stringify({ ...all, [name]: fit }, null, 2)}\n`);
}
