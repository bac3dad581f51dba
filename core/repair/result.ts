// What a caller gets: valid texts near its own.
import type { Span, TextEdit } from '../base/text.ts';
import type { Parts } from './score/features.ts';

/** A valid text near the input. */
export interface Suggestion {
  text: string;
  /** The names of its terminals. */
  tokens: string[];
  /** The fewest token edits from the input. */
  distance: number;
  /** Higher is likelier. Scores compare only within one result. */
  score: number;
  /** What the score is the sum of. */
  parts: Parts;
  /** Ascending and disjoint, in UTF-16 offsets into the input. Applying them gives `text`. */
  edits: TextEdit[];
  /** Where `text` has a sample name or literal, for a person to replace. */
  placeholders: Span[];
  /** The names, numbers and strings of the input that it takes out. */
  drops: string[];
  /** What it costs, in phrases such as "drops // a note" or "turns NaN into a string". A repair with any is never sure. */
  losses: string[];
  /** The edits in words. */
  summary: string;
}

export interface Repair extends Suggestion {
  /** From 0 to 1: how likely it is to be what was meant. */
  chance: number;
}

/** Where a result came from. */
export interface Provenance {
  /** The engine that answered. */
  backend: string;
  /** The GPU's name, if that answered. */
  adapter?: string;
  /** Anything that did not go as planned, such as a lost GPU. */
  notes: string[];
}
