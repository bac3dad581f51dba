// Refits core/repair/score/fitted.json. docs/training.md explains the flags:
// npm run calibrate -- --pairs FILE,FILE --modules FOLDER --grammars FOLDER [--only neural] [--contests FOLDER]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { tablePrinter } from '../../bench/table.ts';
import { compile } from '../../core/language/compile.ts';
import { KEYSTROKES } from '../../core/repair/propose/keystrokes.ts';
import type { CountsModel } from '../../core/repair/channel/counts-model.ts';
import { FITS, type Fit } from '../../core/repair/score/fitted.ts';
import type { RankerName } from '../../core/repair/channel/rankers.ts';
import { chancesAmong, scoreOf } from '../../core/repair/score/score.ts';
import { SURE } from '../../core/repair/sure/sureness.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { MODELS } from '../../node/models.ts';
import { countRows } from '../counts/edit-counts.ts';
import { Random } from '../../core/base/random.ts';
import { pairsIn, readSplit, weightOf } from '../sources.ts';
import { pythonWith } from '../with-model.ts';
import { humanCase, insideModule, modulesIn, seededCase, type Case } from './cases.ts';
import { characterErrorIn, withInnerQuotes } from './character-cases.ts';
import { CONFIDENCE_COLUMNS, confidenceOf } from './confidence.ts';
import { candidatesOf, contestOf, type Contest } from './contests.ts';
import { grammarFoldersIn, suiteIn } from './corpus.ts';
import { fitted, type Priors } from './fitting.ts';
import { cutCase, functionsIn, keystrokeCase, objectsUnder, unescapedCase } from './keystroke-cases.ts';
import PRIORS from './priors.json';

const OUTPUT = 'core/repair/score/fitted.json';
const MODULES = 150;
const KEYSTROKE_CASES = 800;
/** Against a person's error, since people make such slips far less often than they are seeded. With more, fewer held-out pairs come first. */
const SEEDED_WEIGHT = 0.05;
const INSIDE_ONE_IN = 3;
const CASES_PER_GRAMMAR = 6;
/** Every other grammar is left out of the fit, and only reported on. */
const UNSEEN = 'grammars left out of the fit';

/**
 * Besides the rates, only these are fitted. For Python and JSON, the cases have too few habits to keep the other weights in step
 * with what the grammar charges for those.
 */
const FREE: Record<keyof typeof FITS, string[]> = {
  neural: ['keyedSource', 'keyedNgram'],
  counts: ['keyedSource', 'keyedNgram'],
  json: ['characters', 'enclosed', 'keyedNgram'],
  costs: Object.keys(PRIORS.costs).filter((name) => name !== 'likeness'),
  distance: Object.keys(PRIORS.distance),
};
const RATES: string[] = [...KEYSTROKES, 'keyedGrowth', 'commented'];
/** With no person's errors to check them, JSON's rates are held nearer to their priors. */
const FIRMNESS = { rates: 0.1, seededRates: 2, others: 10 };

const text = { type: 'string' } as const;
const { values: flags } = parseArgs({
  options: { pairs: text, modules: text, grammars: text, only: text, contests: text },
});

function required(flag: keyof typeof flags): string {
  const value = flags[flag];
  if (value === undefined) throw new Error(`--${flag} is needed. docs/training.md explains the flags`);
  return value;
}

const weighed = (each: Case | undefined, weight: number) => each && { ...each, weight };

/** With counts that have not seen the held-out pairs. */
function* pythonCases(): Generator<Case | undefined> {
  const { grammar } = pythonWith();
  const { learning, heldOut } = readSplit(grammar, required('pairs').split(','));
  const { rescoring } = MODELS.get('python')?.counts?.() as CountsModel;
  const python = pythonWith({ ...countRows(grammar, learning), rescoring });
  const random = new Random(1);
  const modules = modulesIn(required('modules'), python, MODULES, random);
  for (const [index, pair] of pairsIn(heldOut).entries()) {
    const alone = humanCase('held-out pairs', python, pair.snippet.text, pair.fix.text, weightOf(pair));
    yield alone;
    if (index % INSIDE_ONE_IN === 0) yield insideModule(alone, random.pick(modules));
    const quoted = withInnerQuotes(pair.fix.text, random);
    if (index % 2 === 0)
      yield weighed(seededCase('seeded slips of characters', python, quoted, random, characterErrorIn), SEEDED_WEIGHT);
  }
  const functions = modules.flatMap(functionsIn);
  for (let made = 0; made < KEYSTROKE_CASES; made++)
    yield weighed(keystrokeCase(python, random.pick(functions), random), SEEDED_WEIGHT);
  for (const module of modules) yield seededCase('seeded errors in modules', python, module, random);
}

function* jsonCases(): Generator<Case | undefined> {
  const [builtin] = BUILTINS.filter(({ name }) => name === 'json');
  const json = compile(builtin.source, builtin, { models: MODELS });
  const random = new Random(3);
  const objects = objectsUnder('node_modules', random);
  for (let made = 0; made < KEYSTROKE_CASES; made++) {
    yield keystrokeCase(json, random.pick(objects), random);
    yield unescapedCase(json, random.pick(objects), random);
    yield made % 2 === 0
      ? seededCase('seeded errors', json, random.pick(objects), random)
      : cutCase(json, random.pick(objects), random);
  }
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
  json: ['auto', jsonCases],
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

function priorsOf(ranker: keyof typeof FITS): Priors {
  const ofRates = SOURCES[ranker][1] === pythonCases ? FIRMNESS.rates : FIRMNESS.seededRates;
  const firmnessOf = (name: string) =>
    RATES.includes(name) ? ofRates : FREE[ranker].includes(name) ? FIRMNESS.others : Infinity;
  return Object.fromEntries(
    Object.entries(PRIORS[ranker]).map(([name, weight]) => [name, { weight, firmness: firmnessOf(name) }]),
  );
}

const print = tablePrinter(['ranker  ', 'cases'.padEnd(34), 'count', ...CONFIDENCE_COLUMNS]);
for (const name of Object.keys(FITS) as (keyof typeof FITS)[]) {
  if ((flags.only ?? name) !== name) continue;
  const contests = await contestsFor(name);
  const fit = fitted(
    FITS[name],
    priorsOf(name),
    contests.filter(({ kind }) => kind !== UNSEEN),
  );
  for (const kind of new Set(contests.map((each) => each.kind))) {
    const answers = contests
      .filter((each) => each.kind === kind)
      .map(({ repairs, weight }) => {
        const ranked = candidatesOf(repairs, fit);
        const chance = chancesAmong(ranked, fit)(scoreOf(ranked[0], fit));
        return { isRight: ranked[0].isRight, chance, sure: chance >= SURE, weight };
      });
    print([name, kind, `${answers.length}`, ...confidenceOf(answers)]);
  }
  const all = JSON.parse(readFileSync(OUTPUT, 'utf8')) as Record<string, Fit>;
  writeFileSync(OUTPUT, `${JSON.stringify({ ...all, [name]: fit }, null, 2)}\n`);
}
