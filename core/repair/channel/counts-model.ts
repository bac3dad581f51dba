import { cachedPer } from '../../base/collections.ts';
import { messageOf, NearmissError } from '../../base/errors.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { FEATURES } from '../score/features.ts';
import type { Fit } from '../score/fit.ts';
import { BOUNDARY } from '../source/ngram.ts';
import type { Tables } from '../source/source.ts';
import { GramTable } from '../source/table.ts';

/** What valid texts teach, as it is stored. It refers to terminals by name, so it outlives changes to its grammar. */
export interface LearnedModel {
  format: 1 | 2;
  terminals: string[];
  /** Each key spells `order` terminals by their index in `terminals`, in the code of `gramCode`. */
  ngram: { order: number; counts: Record<string, number> };
  /** From format 2 on: the source's tables in base 64, and what was fitted on seeded slips. */
  tables?: Record<keyof Tables, string>;
  fit?: Fit;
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
  const { format, terminals, ngram, tables, fit } = model;
  if (typeof format === 'number' && format > 2) throw refuse(`its format is ${format}, from a later Nearmiss`);
  if ((format !== 1 && format !== 2) || !Array.isArray(terminals) || !ngram?.counts)
    throw refuse('it is not a Nearmiss model');
  const { order, counts } = ngram;
  const isSound = ([gram, count]: [string, number]) => gram.length === order && (count | 0) === count && count > 0;
  if (!(order >= 1 && order <= HIGHEST_ORDER) || !Object.entries(counts).every(isSound))
    throw refuse('its counts are damaged');
  if (fit !== undefined && !isSoundFit(fit)) throw refuse('its weights are damaged');
  const sound = { format, terminals, ngram, tables, fit };
  try {
    tablesOf(sound);
  } catch {
    throw refuse('its tables of characters are damaged');
  }
  return sound;
}

/** No fit comes near this, and sums of larger weights would lose their small terms. */
const LARGEST_WEIGHT = 1_000;

function isSoundFit(fit: Fit): boolean {
  const { weights, blind, listed } = Object(fit) as Partial<Fit>;
  if (!weights || !blind || !listed) return false;
  const named = [weights, blind].flatMap((own) => FEATURES.map((name) => (own[name] === undefined ? 0 : own[name])));
  const amounts = [...named, listed.bias, listed.score, listed.steps];
  return amounts.every((amount) => typeof amount === 'number' && Math.abs(amount) <= LARGEST_WEIGHT);
}

const decodedTables = cachedPer(({ letters, shapes }: NonNullable<LearnedModel['tables']>): Tables => ({
  letters: GramTable.fromText(letters),
  shapes: GramTable.fromText(shapes),
}));

export function tablesOf(model: LearnedModel | undefined): Tables | undefined {
  return model?.tables === undefined ? undefined : decodedTables(model.tables);
}

/** The character for a terminal's index in an n-gram. The boundary is -1. */
export function gramCode(index: number): string {
  return String.fromCharCode(0x24 + index);
}
