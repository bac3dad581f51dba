import type { Budget } from '../base/budget.ts';
import { messageOf, NearmissError } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { Learner } from '../ranking/learning.ts';
import type { Compiled } from './compile.ts';

export interface Sample {
  name: string;
  /** It may throw, if the file cannot be read. */
  read(): string | Promise<string>;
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
  const learner = new Learner(grammar);
  const skipped: Learned['skipped'] = [];
  for (const [index, sample] of samples.entries()) {
    const [text] = await Promise.allSettled([sample.read()]);
    const reason =
      text.status === 'fulfilled' ? await budget.finish('learn', learner.read(text.value)) : messageOf(text.reason);
    if (reason !== undefined) skipped.push({ name: sample.name, reason });
    tell(index + 1);
  }
  if (samples.length === 0) throw new NearmissError('There are no files to learn from');
  if (learner.texts === 0) {
    const [{ name, reason }] = skipped;
    throw new NearmissError(
      `Nothing was learned, since no file is valid (${plural(samples.length, 'file')}). ${name}: ${reason}`,
    );
  }
  return { model: `${JSON.stringify(learner.model())}\n`, files: learner.texts, tokens: learner.tokens, skipped };
}
