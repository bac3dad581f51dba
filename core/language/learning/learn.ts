// Learns a grammar's model from valid texts: its source from all of them, and its weights from slips in a few that are held out.
import type { Budget } from '../../base/budget.ts';
import { LimitError, messageOf, NearmissError } from '../../base/errors.ts';
import { plural, positionAt } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { modelOf, NGRAM_ORDER, type LearnedModel } from '../../repair/channel/counts-model.ts';
import { countGrams } from '../../repair/source/ngram.ts';
import { shapesIn } from '../../repair/source/source.ts';
import type { Compiled } from '../compile.ts';
import { checkCount } from '../options.ts';
import { Readings } from './tables.ts';
import type { HeldOut } from './held-out.ts';
import { trialOf, type Pair } from './trial.ts';

/** Past this many, the rarest n-grams are dropped. It keeps a model under two megabytes, and quick to load. */
const MOST_GRAMS = 60_000;
/** More teach the tables little, and would take more memory than a small machine has. */
const MOST_CHARACTERS = 4_000_000;
const HELD_OUT_ONE_IN = 5;
/** A slip in a longer text takes long to repair, and teaches no more. */
const LONGEST_HELD_OUT = 20_000;
const USUAL_SLIPS = 300;

export interface Sample {
  name: string;
  /** It may throw, if the file cannot be read. */
  read: () => string | Promise<string>;
}

export interface LearnOptions {
  /** The most slips to seed in the files that are held out. With 0, the weights are the general ones. */
  slips?: number;
  /** Whether the model keeps runs of characters. Without them, it has nothing of the texts' spelling. */
  characters?: boolean;
  /** People's own errors, to fit on too. */
  pairs?: readonly Pair[];
}

/** First each file is read, and then each slip is tried. */
export interface LearningProgress {
  stage: 'file' | 'slip';
  done: number;
  total: number;
}

export interface Learned {
  /** The content of a model file. */
  model: string;
  files: number;
  tokens: number;
  skipped: { name: string; reason: string }[];
  /** Absent if the files are too few to hold any out. */
  heldOut?: HeldOut;
}

/** What some valid texts teach. */
class Lessons {
  tokens = 0;
  private readonly grams = new Map<Word, number>();
  private readonly readings = new Readings();

  constructor(
    private readonly grammar: Grammar,
    private readonly keepsCharacters: boolean,
  ) {}

  add(snippet: Snippet): void {
    const { grams, readings } = this;
    // One long file of data would otherwise outvote all the others.
    for (const [gram, times] of countGrams([snippet.word], NGRAM_ORDER))
      grams.set(gram, (grams.get(gram) ?? 0) + Math.ceil(Math.sqrt(times)));
    this.tokens += snippet.word.length;
    if (this.keepsCharacters && readings.characters < MOST_CHARACTERS)
      readings.add(snippet.text, shapesIn(this.grammar, snippet));
  }

  model(): LearnedModel {
    const model = modelOf(this.grammar, [...this.grams].sort((a, b) => b[1] - a[1]).slice(0, MOST_GRAMS));
    if (!this.keepsCharacters) return { ...model, format: 2 };
    const { letters, shapes } = this.readings.tables();
    return { ...model, format: 2, tables: { letters: letters.toText(), shapes: shapes.toText() } };
  }
}

/** Fits a model to the samples that are valid. */
export async function learn(
  language: Compiled,
  samples: readonly Sample[],
  { slips = USUAL_SLIPS, characters = true, pairs = [] }: LearnOptions,
  budget: Budget,
  tell: (progress: LearningProgress) => void,
): Promise<Learned> {
  if (samples.length === 0) throw new NearmissError('There are no files to learn from');
  checkCount('slips', slips, 0);
  const { grammar } = language;
  const lessons = new Lessons(grammar, characters);
  const heldOut: string[] = [];
  const skipped: Learned['skipped'] = [];
  for (const [index, sample] of samples.entries()) {
    const read = await snippetOf(grammar, sample, budget);
    const isHeldOut = (index + 1 - skipped.length) % HELD_OUT_ONE_IN === 0 && heldOut.length < slips;
    if (typeof read === 'string') skipped.push({ name: sample.name, reason: read });
    else if (isHeldOut && read.text.length <= LONGEST_HELD_OUT) heldOut.push(read.text);
    else lessons.add(read);
    tell({ stage: 'file', done: index + 1, total: samples.length });
  }
  if (lessons.tokens === 0) {
    const [{ name, reason }] = skipped;
    throw new NearmissError(
      `Nothing was learned, since no file is valid (${plural(samples.length, 'file')}). ${name}: ${reason}`,
    );
  }
  const onSlip = (done: number, total: number) => tell({ stage: 'slip', done, total });
  const trial =
    heldOut.length > 0
      ? await trialOf(language, lessons.model(), { heldOut, pairs, slips }, budget, onSlip)
      : undefined;
  for (const text of heldOut) lessons.add(lex(grammar, text));
  return {
    model: `${JSON.stringify({ ...lessons.model(), fit: trial?.fit })}\n`,
    files: samples.length - skipped.length,
    tokens: lessons.tokens,
    skipped,
    ...(trial && { heldOut: trial.heldOut }),
  };
}

/** Or else why the sample is of no use. */
async function snippetOf(grammar: Grammar, { read }: Sample, budget: Budget): Promise<Snippet | string> {
  let text: string;
  try {
    text = await read();
  } catch (error) {
    return messageOf(error);
  }
  try {
    const snippet = lex(grammar, text);
    const { valid, errorAt } = await budget.finish('learn', recognize(grammar, snippet.word));
    if (valid) return snippet.word === '' ? 'it has no tokens' : snippet;
    const { line, column } = positionAt(text, snippet.tokens.at(errorAt)?.from ?? text.trimEnd().length);
    return `it stops parsing at ${line}:${column}`;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return error.message;
  }
}
