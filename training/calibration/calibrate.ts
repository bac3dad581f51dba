// Refits core/repair/score/fitted.json. docs/training.md explains the flags:
// npm run calibrate -- --pairs FILE --counts FILE --modules FOLDER --grammars FOLDER [--only neural] [--contests FOLDER]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { tablePrinter } from '../../bench/table.ts';
import type { CountsModel } from '../../core/repair/score/counts-model.ts';
import { FITS, type Fit } from '../../core/repair/score/fitted.ts';
import type { RankerName } from '../../core/repair/score/rankers.ts';
import { chancesAmong, inOrder, scoreOf } from '../../core/repair/score/score.ts';
import { SURE } from '../../core/repair/sure/sureness.ts';
import { Random } from '../random.ts';
import { pairsIn, readSplit, weightOf } from '../sources.ts';
import { pythonWith } from '../with-model.ts';
import { humanCase, insideModule, modulesIn, seededCase, type Case } from './cases.ts';
import { characterErrorIn, withInnerQuotes } from './character-cases.ts';
import { CONFIDENCE_COLUMNS, confidenceOf } from './confidence.ts';
import { contestOf, type Contest } from './contests.ts';
import { grammarFoldersIn, suiteIn } from './corpus.ts';
import { fitted } from './fitting.ts';

const OUTPUT = 'core/repair/score/fitted.json';
const MODULES = 600;
/** People make these far less often than they are seeded. */
const CHARACTER_WEIGHT = 0.3;
const CASES_PER_GRAMMAR = 6;
/** Every other grammar is left out of the fit, and only reported on. */
const UNSEEN = 'grammars left out of the fit';

const text = { type: 'string' } as const;
const { values: flags } = parseArgs({
  options: { pairs: text, counts: text, modules: text, grammars: text, only: text, contests: text },
});

function required(flag: keyof typeof flags): string {
  const value = flags[flag];
  if (value === undefined) throw new Error(`--${flag} is needed. docs/training.md explains the flags`);
  return value;
}

function* pythonCases(): Generator<Case | undefined> {
  const python = pythonWith(JSON.parse(readFileSync(required('counts'), 'utf8')) as CountsModel);
  const random = new Random(1);
  const modules = modulesIn(required('modules'), python, MODULES, random);
  for (const pair of pairsIn(readSplit(python.grammar, [required('pairs')]).heldOut)) {
    const alone = humanCase('held-out pairs', python, pair.snippet.text, pair.fix.text, weightOf(pair));
    yield* [alone, insideModule(alone, random.pick(modules))];
    const slipped = seededCase(
      'seeded slips of characters',
      python,
      withInnerQuotes(pair.fix.text, random),
      random,
      characterErrorIn,
    );
    yield slipped && { ...slipped, weight: CHARACTER_WEIGHT };
  }
  for (const module of modules) yield seededCase('seeded errors in modules', python, module, random);
}

async function* corpusCases(perGrammar: number): AsyncGenerator<Case | undefined> {
  const random = new Random(2);
  for (const [index, folder] of grammarFoldersIn(required('grammars')).entries()) {
    const suite = await suiteIn(folder);
    for (let made = 0; suite?.examples.length && made < perGrammar; made++)
      yield seededCase(index % 2 === 0 ? 'seeded errors' : UNSEEN, suite.language, random.pick(suite.examples), random);
  }
}

const SOURCES: Record<
  keyof typeof FITS,
  [RankerName, () => Iterable<Case | undefined> | AsyncIterable<Case | undefined>]
> = {
  neural: ['neural', pythonCases],
  counts: ['counts', pythonCases],
  costs: ['auto', () => corpusCases(CASES_PER_GRAMMAR)],
  distance: ['distance', () => corpusCases(1)],
};

/** With `--contests`, they are kept in that folder, and a later run only fits them again. */
async function contestsFor(name: keyof typeof FITS): Promise<Contest[]> {
  const kept = flags.contests && path.join(flags.contests, `${name}.json`);
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8')) as Contest[];
  const [ranker, cases] = SOURCES[name];
  const contests = [] as Contest[];
  for await (const each of cases()) {
    const contest = each && (await contestOf(each, ranker));
    if (contest) contests.push(contest);
  }
  if (kept) writeFileSync(kept, JSON.stringify(contests));
  return contests;
}

const print = tablePrinter(['ranker  ', 'cases'.padEnd(34), 'count', ...CONFIDENCE_COLUMNS]);
for (const name of Object.keys(FITS) as (keyof typeof FITS)[]) {
  if ((flags.only ?? name) !== name) continue;
  const contests = await contestsFor(name);
  const fit = fitted(
    FITS[name],
    contests.filter(({ kind }) => kind !== UNSEEN),
    SOURCES[name][1] !== pythonCases,
  );
  for (const kind of new Set(contests.map((each) => each.kind))) {
    const answers = contests
      .filter((each) => each.kind === kind)
      .map(({ repairs, weight }) => {
        const ranked = inOrder(repairs, fit);
        const chance = chancesAmong(ranked, fit)(scoreOf(ranked[0], fit));
        return { isRight: ranked[0].isRight, chance, sure: chance >= SURE, weight };
      });
    print([name, kind, `${answers.length}`, ...confidenceOf(answers)]);
  }
  const all = JSON.parse(readFileSync(OUTPUT, 'utf8')) as Record<string, Fit>;
  writeFileSync(OUTPUT, `${JSON.stringify({ ...all, [name]: fit }, null, 2)}\n`);
}
