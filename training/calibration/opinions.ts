// Refits core/repair/score/opinions.json. docs/training.md explains the flags:
// npm run calibrate:lm -- --lm FOLDER --pairs FILE --counts FILE --grammars FOLDER --excel FILE [--only NAME]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { manifests } from '../../bench/broken-files.ts';
import { tablePrinter } from '../../bench/table.ts';
import { Budget, runToEnd } from '../../core/base/budget.ts';
import { applied } from '../../core/base/edits.ts';
import { LimitError } from '../../core/base/errors.ts';
import { compile } from '../../core/language/compile.ts';
import { fix } from '../../core/language/fix.ts';
import { lex } from '../../core/lexer/lexer.ts';
import type { RegionRepair } from '../../core/repair/regions/fixer.ts';
import type { CountsModel } from '../../core/repair/channel/counts-model.ts';
import {
  JUDGED,
  needsOpinion,
  opinionsOf,
  reordered,
  type Opinion,
  type OpinionFit,
} from '../../core/repair/score/second-opinion.ts';
import { SURE } from '../../core/repair/tuning.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { MODEL_HOST } from '../../node/lm/host.ts';
import { RESOURCES } from '../../node/resources.ts';
import { Random } from '../../core/base/random.ts';
import { pairsIn, readSplit, weightOf } from '../sources.ts';
import { pythonWith } from '../with-model.ts';
import { isValid, seededCase } from '../../core/language/learning/slips.ts';
import { humanCase, trialOf, type Trial, type Trials } from './cases.ts';
import { CONFIDENCE_COLUMNS, confidenceOf } from './confidence.ts';
import { grammarFoldersIn, suiteIn } from './corpus.ts';
import { maximized, short } from '../../core/language/learning/fitting.ts';

/** An answer that was not sure, with what the model said of it. */
interface Hearing {
  weight: number;
  repairs: (RegionRepair & { isRight: boolean })[];
  opinions: Opinion[];
}

const OUTPUT = 'core/repair/score/opinions.json';
const SEEDED = 300;
const SHRINKAGE = 0.05;
const CASES_PER_GRAMMAR = 3;
/** Seeded slips leave a text that was likely to begin with, which flatters the model. So their weights are multiplied by this. */
const CAUTION = 0.75;
/** With fewer answers to fit on, or with no gain on them, the model gets no say. */
const FEWEST = 20;
const NO_SAY: OpinionFit = { weight: 0, perCharacter: 0, sharpness: 1, listed: { bias: 0, before: 1 } };

const text = { type: 'string' } as const;
const { values: flags } = parseArgs({
  options: {
    lm: text,
    pairs: text,
    counts: text,
    grammars: text,
    excel: text,
    only: text,
    hearings: text,
  },
});

function required(flag: keyof typeof flags): string {
  const value = flags[flag];
  if (value === undefined) throw new Error(`--${flag} is needed. docs/training.md explains the flags`);
  return value;
}

function* seededIn(name: string, texts: readonly string[]): Trials {
  const language = compile(BUILTINS.find((each) => each.name === name)?.source ?? '', {}, RESOURCES);
  const random = new Random(3);
  for (let made = 0; made < SEEDED; made++) {
    const valid = random.pick(texts);
    if (isValid(language.grammar, valid)) yield trialOf(name, language, seededCase(language.grammar, valid, random));
  }
}

const SOURCES: Record<string, () => Trials> = {
  *python() {
    const python = pythonWith(JSON.parse(readFileSync(required('counts'), 'utf8')) as CountsModel);
    for (const pair of pairsIn(readSplit(python.grammar, [required('pairs')]).heldOut))
      yield trialOf('python', python, humanCase(python.grammar, pair.snippet.text, pair.fix.text), weightOf(pair));
  },
  json: () => seededIn('json', manifests()),
  excel: () => seededIn('excel', readFileSync(required('excel'), 'utf8').split(/\r?\n/).filter(Boolean)),
  async *other() {
    const random = new Random(4);
    // Every other grammar is left for measuring.
    for (const folder of grammarFoldersIn(required('grammars')).filter((_, at) => at % 2 === 0)) {
      const suite = await suiteIn(folder);
      for (let made = 0; suite?.examples.length && made < CASES_PER_GRAMMAR; made++)
        yield trialOf('other', suite.language, seededCase(suite.language.grammar, random.pick(suite.examples), random));
    }
  },
};

async function hearingOf({ language, broken, weight, isRight }: Trial): Promise<Hearing | undefined> {
  const { regions } = await fix(language, broken, { top: JUDGED, backend: 'cpu' }, new Budget(5_000));
  if (regions.length !== 1 || !needsOpinion(regions[0].repairs)) return undefined;
  const { grammar } = language;
  const [{ repairs }] = regions;
  const opinions = await opinionsOf(grammar, lex(grammar, broken), repairs, MODEL_HOST.open(required('lm')));
  const judged = opinions.map(({ change }, at) => ({
    ...repairs[at],
    isRight: isRight(applied(broken, change.edits)),
  }));
  return opinions.length > 0 ? { weight, repairs: judged, opinions } : undefined;
}

/** With `--hearings`, they are kept in that folder, and a later run only fits them again. */
async function hearingsFor(name: string): Promise<Hearing[]> {
  const kept = flags.hearings && path.join(flags.hearings, `${name}.json`);
  const hearings = [] as Hearing[];
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8')) as Hearing[];
  for await (const each of SOURCES[name]()) {
    const hearing =
      each &&
      (await hearingOf(each).catch((error: unknown) =>
        error instanceof LimitError ? undefined : Promise.reject(error),
      ));
    if (hearing) hearings.push(hearing);
  }
  if (kept) writeFileSync(kept, JSON.stringify(hearings));
  return hearings;
}

/** Climbs from a point. Each term is drawn a little toward 0, so that one which few answers have cannot run away. */
function maximize(start: number[], slopesAt: (point: number[], slopes: Float64Array) => void): number[] {
  const pointAt = (shifts: ArrayLike<number>) => start.map((value, at) => value + shifts[at]);
  const climb = maximized(start.length, (shifts, slopes) => {
    pointAt(shifts).forEach((value, at) => (slopes[at] -= SHRINKAGE * value));
    slopesAt(pointAt(shifts), slopes);
  });
  return pointAt(runToEnd(climb));
}

/** By maximum likelihood: first the order among the repairs, and then whether the right one is among them. */
function fitted(hearings: readonly Hearing[], caution: number): OpinionFit {
  const winnable = hearings.filter(({ repairs }) => repairs.some(({ isRight }) => isRight));
  const [sharpness, weight, perCharacter] = maximize([1, 0.2, 0], (point, slopes) => {
    for (const { repairs, opinions, weight: share } of winnable) {
      const rows = repairs.map(({ score }, at) => [
        score - repairs[0].score,
        opinions[at].logLikelihood,
        opinions[at].growth,
      ]);
      const odds = rows.map(
        (row) =>
          Math.exp(
            Math.min(
              row.reduce((sum, each, at) => sum + each * point[at], 0),
              50,
            ),
          ) + 1e-30,
      );
      const [all, right] = [odds, odds.filter((_, at) => repairs[at].isRight)].map((some) =>
        some.reduce((sum, each) => sum + each),
      );
      rows.forEach((row, at) =>
        row.forEach(
          (amount, term) =>
            (slopes[term] += share * odds[at] * (Number(repairs[at].isRight) / right - 1 / all) * amount),
        ),
      );
    }
  });
  const [bias, before] = maximize([0, 1], (point, slopes) => {
    for (const hearing of hearings) {
      const chance = Math.min(
        Math.max(
          hearing.repairs.reduce((sum, each) => sum + each.chance, 0),
          0.01,
        ),
        0.99,
      );
      const logOdds = Math.log(chance / (1 - chance));
      const error = Number(winnable.includes(hearing)) - 1 / (1 + Math.exp(-point[0] - point[1] * logOdds));
      [1, logOdds].forEach((term, at) => (slopes[at] += hearing.weight * error * term));
    }
  });
  // Seeded slips are tamer than real ones, so they may not raise the chance that the right repair is listed.
  const listed =
    caution < 1 ? { bias: short(Math.min(bias, 0)), before: 1 } : { bias: short(bias), before: short(before) };
  return {
    weight: short((caution * Math.max(weight, 0)) / sharpness),
    perCharacter: short(perCharacter / weight),
    sharpness: short(sharpness),
    listed,
  };
}

const print = tablePrinter(['language', 'asked', 'right before', ...CONFIDENCE_COLUMNS]);
for (const name of Object.keys(SOURCES).filter((each) => (flags.only ?? each) === each)) {
  const hearings = await hearingsFor(name);
  const found = fitted(hearings, name === 'python' ? 1 : CAUTION);
  const gain = hearings.reduce(
    (sum, { repairs, opinions, weight }) =>
      sum + weight * (Number(reordered(repairs, opinions, found)[0].isRight) - Number(repairs[0].isRight)),
    0,
  );
  const fit = hearings.length >= FEWEST && gain > 0 ? found : NO_SAY;
  const answersOf = (firstOf: (hearing: Hearing) => Hearing['repairs'][0]) =>
    hearings.map((hearing) => ({ ...firstOf(hearing), sure: firstOf(hearing).chance >= SURE, weight: hearing.weight }));
  const [before] = confidenceOf(answersOf(({ repairs }) => repairs[0]));
  print([
    name,
    `${hearings.length}`,
    before,
    ...confidenceOf(answersOf(({ repairs, opinions }) => reordered(repairs, opinions, fit)[0])),
  ]);
  writeFileSync(
    OUTPUT,
    `${JSON.stringify({ ...(JSON.parse(readFileSync(OUTPUT, 'utf8')) as object), [name]: fit }, null, 2)}\n`,
  );
}
