import { messageOf, NearmissError } from '../../base/errors.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { BOUNDARY } from '../source/ngram.ts';

/** What valid texts teach, as it is stored. It refers to terminals by name, so it outlives changes to its grammar. */
export interface LearnedModel {
  format: 1;
  terminals: string[];
  /** Each key spells `order` terminals by their index in `terminals`, in the code of `gramCode`. */
  ngram: { order: number; counts: Record<string, number> };
}

/** What people's errors teach besides. */
export interface CountsModel extends LearnedModel {
  gap: ContextCounts;
  token: ContextCounts;
  /** The most that a substitution by a near spelling weighs, by `respellingContexts`. */
  kin: Record<string, number>;
  /** The weight of each feature of rescoring.ts, in a repair's score. */
  rescoring: Record<string, number>;
}

/** By context, as contexts.ts writes it, and then by the context's value. */
export type ContextCounts = Record<string, Record<string, Corrections>>;

/**
 * Points to add to arc weights: first to every edit at the site, then pairs of an edit and its own points.
 * An edit is the index of the terminal written, or one past the last for a deletion.
 */
export type Corrections = number[];

export const NGRAM_ORDER = 5;
const HIGHEST_ORDER = 9;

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

/** Reads a user's model file, and checks all of it that is used. */
export function readModel(text: string): LearnedModel {
  const refuse = (reason: string) => new NearmissError(`The model cannot be used: ${reason}`);
  let model: Partial<LearnedModel>;
  try {
    model = Object(JSON.parse(text.replace(/^\uFEFF/, ''))) as typeof model;
  } catch (error) {
    throw refuse(`it is not JSON (${messageOf(error)})`);
  }
  const { format, terminals, ngram } = model;
  if (typeof format === 'number' && format > 1) throw refuse(`its format is ${format}, from a later Nearmiss`);
  if (format !== 1 || !Array.isArray(terminals) || !ngram?.counts) throw refuse('it is not a Nearmiss model');
  const { order, counts } = ngram;
  const isSound = ([gram, count]: [string, number]) => gram.length === order && (count | 0) === count && count > 0;
  if (!(order >= 1 && order <= HIGHEST_ORDER) || !Object.entries(counts).every(isSound))
    throw refuse('its counts are damaged');
  return { format, terminals, ngram };
}

/** The character for a terminal's index in an n-gram. The boundary is -1. */
export function gramCode(index: number): string {
  return String.fromCharCode(0x24 + index);
}
