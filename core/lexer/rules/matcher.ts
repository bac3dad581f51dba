import type { Located } from '../../base/text.ts';

export interface Match {
  rule: number;
  to: number;
  /** A predicate that has to hold for it. */
  guard?: Located;
}

export type Allows = (rule: number, guard: Located | undefined) => boolean;

/** What came of a search for a text that a rule wins. */
export interface Trial {
  won?: string;
  /** Texts that it matches, each with the rule that takes it. */
  lost: { text: string; winner: number }[];
  /** Whether every text was covered. */
  isProof: boolean;
}

/** Matches a lexer's rules, in one tool's way. */
export interface Matcher {
  /** Gives the winner at any place of one text. */
  reading(text: string): (from: number, mode: string, allows?: Allows) => Match | undefined;
  /** Every rule that matches at a place, each as far as it would by itself. */
  all(text: string, from: number, mode: string): Match[];
  trial(rule: number): Trial;
}
