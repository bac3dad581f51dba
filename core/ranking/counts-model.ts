/** A trained model as it is stored. It refers to terminals by name, so it outlives changes to its grammar. */
export interface CountsModel {
  format: 1;
  terminals: string[];
  /** Each key spells `order` terminals by their index in `terminals`, in the code of `gramCode`. */
  ngram: { order: number; counts: Record<string, number> };
  gap: ContextCounts;
  token: ContextCounts;
  /** The most that a substitution by a near spelling weighs, by `kinContexts`. */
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

/** The character for a terminal's index in an n-gram. The boundary is -1. */
export function gramCode(index: number): string {
  return String.fromCharCode(0x24 + index);
}
