// Learns a grammar's n-gram from valid texts.
import type { Budget } from '../base/budget.ts';
import { LimitError, messageOf, NearmissError } from '../base/errors.ts';
import { plural, positionAt } from '../base/text.ts';
import type { Word } from '../grammar/grammar.ts';
import { lex } from '../lexer/lexer.ts';
import { recognize } from '../parsers/recognizer.ts';
import { modelOf, NGRAM_ORDER } from '../repair/channel/counts-model.ts';
import { countGrams } from '../repair/source/ngram.ts';
import type { Compiled } from './compile.ts';

/** Past this many, the rarest n-grams are dropped. It keeps a model under a megabyte, and quick to load. */
const MOST_GRAMS = 60_000;

export interface Sample {
  name: string;
  /** It may throw, if the file cannot be read. */
  read: () => string | Promise<string>;
}

export interface Learned {
  /** The content of a model file. */
  model: string;
  files: number;
  tokens: number;
  skipped: { name: string; reason: string }[];
}

/** Fits a model to the samples that are valid. `tell` hears how many have been looked at. */
export async function learn(
  { grammar }: Compiled,
  samples: readonly Sample[],
  budget: Budget,
  tell: (done: number) => void,
): Promise<Learned> {
  if (samples.length === 0) throw new NearmissError('There are no files to learn from');
  const grams = new Map<Word, number>();
  const skipped = [] as Learned['skipped'];
  let total = 0;
  /** Gives why the text was of no use, if it was not. */
  const take = async (text: string) => {
    const { word, tokens } = lex(grammar, text);
    const { valid, errorAt } = await budget.finish('learn', recognize(grammar, word));
    if (!valid) {
      const { line, column } = positionAt(text, tokens.at(errorAt)?.from ?? text.trimEnd().length);
      return `it stops parsing at ${line}:${column}`;
    }
    // One long file of data would otherwise outvote all the others.
    for (const [gram, times] of word === '' ? [] : countGrams([word], NGRAM_ORDER))
      grams.set(gram, (grams.get(gram) ?? 0) + Math.ceil(Math.sqrt(times)));
    total += word.length;
    return word === '' ? 'it has no tokens' : undefined;
  };
  for (const [index, { name, read }] of samples.entries()) {
    const reason = await Promise.resolve()
      .then(read)
      .then(take, messageOf)
      .catch((error: unknown) => {
        if (!(error instanceof LimitError)) throw error;
        return error.message;
      });
    if (reason !== undefined) skipped.push({ name, reason });
    tell(index + 1);
  }
  if (total === 0) {
    const [{ name, reason }] = skipped;
    throw new NearmissError(
      `Nothing was learned, since no file is valid (${plural(samples.length, 'file')}). ${name}: ${reason}`,
    );
  }
  const model = modelOf(grammar, [...grams].sort((a, b) => b[1] - a[1]).slice(0, MOST_GRAMS));
  return { model: `${JSON.stringify(model)}\n`, files: samples.length - skipped.length, tokens: total, skipped };
}
