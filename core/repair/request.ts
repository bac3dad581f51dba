// What every step of a repair is given.
import type { Budget } from '../base/budget.ts';
import type { Engine } from '../engine/engine.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Candidate } from './score/merging.ts';
import type { Ranker } from './channel/ranker.ts';
import type { RankerName } from './channel/rankers.ts';
import type { TextScorer } from './score/text-scorer.ts';
import type { Tables } from './source/source.ts';

export const DEFAULT_TOP = 10;

/** Options, checked and with their defaults. */
export interface Settings {
  top: number;
  engine: Engine;
  /** Whether a search may go as far as its ranker likes. That is too much to list in full, or for the reference engine. */
  goesFar: boolean;
  /** A radius that was given, and is searched as it is. */
  radius: number | undefined;
  /** Otherwise: the most that a search starts with, and how far away the nearest repair may be. */
  widest: number;
  farthest: number;
  /** Whether to offer what can go past the radius: keystrokes, habits and conversions. */
  mayVary: boolean;
  ranker: RankerName;
  stubs: boolean;
  guessedEncoding: boolean;
  accept: ((text: string) => boolean | Promise<boolean>) | undefined;
  /** With one, `top` is at least as many as it judges. */
  scorer: TextScorer | undefined;
  /** Calibration is shown each region's repairs, with their features. */
  observe?(ranked: readonly Candidate[]): void;
}

export interface Request {
  grammar: Grammar;
  ranker: Ranker;
  /** The learned parts of the source model. */
  tables: readonly Tables[];
  settings: Settings;
  budget: Budget;
  /** Whether the text is cut from a longer one. */
  isExcerpt?: boolean;
  /** Whether more text follows, so that a repair need only be the start of a sentence. */
  isCutShort?: boolean;
  /** How many times the usual number of words is wanted. */
  breadth: number;
}
