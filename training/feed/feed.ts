// Gives training/ its examples, from the engine's own lexer and search: node scripts/run.js training/feed/feed.ts FLAGS
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Budget } from '../../core/base/budget.ts';
import { getOrAdd } from '../../core/base/collections.ts';
import { cpuEngine } from '../../core/engine/cpu/engine.ts';
import { compile } from '../../core/language/compile.ts';
import { align } from '../../core/repair/alignment.ts';
import { FEATURES, evidenceOf, TEXT_FEATURES, type Evidence } from '../../core/repair/channel/neural/features.ts';
import { Coder } from '../../core/repair/channel/neural/coding.ts';
import { Localization } from '../../core/repair/channel/neural/localizer.ts';
import type { Legend, Network, NeuralCard } from '../../core/repair/channel/neural/model.ts';
import { NEURAL_RADIUS } from '../../core/repair/channel/neural/neural.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { MODELS } from '../../node/models.ts';
import { loadNetwork } from '../../node/onnx.ts';
import { trainCounts } from '../counts/counts.ts';
import { type Pair } from '../pairs.ts';
import { Random } from '../../core/base/random.ts';
import { writeExamples, type Example } from './records.ts';
import { Replayer } from './replay.ts';
import { realErrorOf } from './errors.ts';
import { pairsIn, readCode, readSplit, weightOf } from '../sources.ts';

/** A feature's value gets an embedding if so many real fixes, or replayed errors, have it. */
const LEAST_REAL_USES = 6;
const LEAST_REPLAYED_USES = 24;
const LEGEND_SAMPLE = 20_000;

const { values: flags, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    language: { type: 'string', default: 'python' },
    make: { type: 'string', default: '' },
    output: { type: 'string', default: '' },
    legend: { type: 'string', default: '' },
    corpus: { type: 'string', default: '' },
    /** With it, each example has the candidates that a search by this network finds. */
    localizer: { type: 'string' },
    candidates: { type: 'string', default: '32' },
    count: { type: 'string', default: '0' },
    seed: { type: 'string', default: '1' },
  },
});

const builtin = BUILTINS.find(({ name }) => name === flags.language);
if (!builtin) throw new Error(`There is no built-in language ${flags.language}`);
const { grammar } = compile(builtin.source, builtin, { models: MODELS });
const split = readSplit(grammar, files);
const random = new Random(Number(flags.seed));

function readJson<Content>(file: string): Content {
  return JSON.parse(readFileSync(file, 'utf8')) as Content;
}

function* replayed(count: number): Generator<Pair> {
  const errors = pairsIn(split.learning.filter(({ hasText }) => hasText)).flatMap((pair) =>
    new Array(weightOf(pair)).fill(realErrorOf(grammar, pair)),
  );
  // A short run has no use for the whole corpus, which is slow to read.
  const code = readCode(grammar, flags.corpus, () => random.chance(count / 100_000));
  const replayer = new Replayer(grammar, errors, code, random);
  for (let made = 0; made < count; made++) yield replayer.next();
}

function evidenceFor({ snippet, places, errorAt }: Pair): Evidence {
  const evidence = evidenceOf(grammar, snippet, places, errorAt);
  if (snippet.text === '')
    for (const place of evidence.features) for (const feature of TEXT_FEATURES) place[feature] = 'untold';
  return evidence;
}

function makeLegend(): Legend {
  const known = FEATURES.map(() => new Set<string>());
  const note = (pairs: Iterable<Pair>, leastUses: number) => {
    const uses = FEATURES.map(() => new Map<string, { count: number }>());
    for (const pair of pairs) {
      const { features } = evidenceFor(pair);
      FEATURES.forEach((feature, index) => {
        for (const value of new Set(features.map((place) => place[feature])))
          if (++getOrAdd(uses[index], value, () => ({ count: 0 })).count >= leastUses) known[index].add(value);
      });
    }
  };
  note(pairsIn(split.learning), LEAST_REAL_USES);
  note(replayed(LEGEND_SAMPLE), LEAST_REPLAYED_USES);
  const features = Object.fromEntries(FEATURES.map((feature, index) => [feature, [...known[index]].sort()]));
  return { terminals: grammar.terminals.map(({ name }) => name), features };
}

async function* examplesOf(pairs: Iterable<Pair>, weigh: (pair: Pair) => number): AsyncGenerator<Example> {
  const coder = new Coder(grammar, readJson<Legend>(flags.legend));
  const localizer = flags.localizer === undefined ? undefined : await loadNetwork(readFileSync(flags.localizer));
  for (const pair of pairs) {
    const evidence = evidenceFor(pair);
    const contest = localizer ? await contestOf(pair, evidence, coder, localizer) : { candidates: [], winner: -1 };
    const places = coder.encodePlaces(evidence);
    yield { places, placeCount: evidence.features.length, edits: pair.edits, weight: weigh(pair), ...contest };
  }
}

async function contestOf({ snippet, fix }: Pair, evidence: Evidence, coder: Coder, localizer: Network) {
  const weights = (await Localization.of(localizer, coder, evidence)).arcWeights(grammar, snippet);
  const lattice = { ...weights, word: snippet.word, radius: NEURAL_RADIUS };
  const { words } = await cpuEngine.search({ grammar, lattice, count: Number(flags.candidates) }, new Budget(1_000));
  return {
    candidates: words.map(({ word }) => coder.encodeCandidate(snippet, evidence, align(lattice, word))),
    winner: words.findIndex(({ word }) => word === fix.word),
  };
}

const writeJson = (content: unknown) => writeFileSync(flags.output, `${JSON.stringify(content)}\n`);
const MAKERS: Record<string, () => unknown> = {
  legend: () => writeJson(makeLegend()),
  counts: async () => writeJson(await trainCounts(grammar, split.learning)),
  card: () => writeJson({ format: 1, ...readJson<Legend>(flags.legend) } satisfies NeuralCard),
  replayed: () =>
    writeExamples(
      flags.output,
      examplesOf(replayed(Number(flags.count)), () => 1),
    ),
  learning: () => writeExamples(flags.output, examplesOf(pairsIn(split.learning), weightOf)),
  'held-out': () => writeExamples(flags.output, examplesOf(pairsIn(split.heldOut), weightOf)),
};
if (!(flags.make in MAKERS)) throw new Error(`--make takes one of: ${Object.keys(MAKERS).join(', ')}`);
await MAKERS[flags.make]();
