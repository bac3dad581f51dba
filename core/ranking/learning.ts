// Learns a grammar's n-gram from valid texts.
import type { Work } from '../base/budget.ts';
import { LimitError } from '../base/errors.ts';
import { positionAt } from '../base/text.ts';
import type { Grammar, Word } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import { recognize } from '../parsing/recognizer.ts';
import { gramCode, type LearnedModel } from './counts-model.ts';
import { BOUNDARY, countGrams } from './ngram.ts';

export const NGRAM_ORDER = 5;
/** Past this many, the rarest n-grams are dropped. It keeps a model under a megabyte, and quick to load. */
const MOST_GRAMS = 60_000;

export function modelOf({ terminals }: Grammar, grams: Iterable<[Word, number]>): LearnedModel {
  const coded = (gram: Word) =>
    gram
      .split('')
      .map((unit) => gramCode(unit === BOUNDARY ? -1 : unit.charCodeAt(0)))
      .join('');
  return {
    format: 1,
    terminals: terminals.map(({ name }) => name),
    ngram: {
      order: NGRAM_ORDER,
      counts: Object.fromEntries(Array.from(grams, ([gram, times]) => [coded(gram), times])),
    },
  };
}

export class Learner {
  texts = 0;
  tokens = 0;
  private readonly grams = new Map<Word, number>();

  constructor(private readonly grammar: Grammar) {}

  /** Gives why the text was of no use, if it was not. */
  *read(text: string): Work<string | undefined> {
    try {
      const { word, tokens } = lex(this.grammar, text);
      const { valid, errorAt } = yield* recognize(this.grammar, word);
      if (!valid) {
        const { line, column } = positionAt(text, tokens.at(errorAt)?.from ?? text.trimEnd().length);
        return `it stops parsing at ${line}:${column}`;
      }
      if (word === '') return 'it has no tokens';
      // One long file of data would otherwise outvote all the others.
      for (const [gram, times] of countGrams([word], NGRAM_ORDER))
        this.grams.set(gram, (this.grams.get(gram) ?? 0) + Math.ceil(Math.sqrt(times)));
      this.texts++;
      this.tokens += word.length;
      return undefined;
    } catch (error) {
      if (error instanceof LimitError) return error.message;
      throw error;
    }
  }

  model(): LearnedModel {
    return modelOf(this.grammar, [...this.grams].sort((a, b) => b[1] - a[1]).slice(0, MOST_GRAMS));
  }
}
