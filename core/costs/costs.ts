// Every cost that was set by judgement, in nats. fitted.json has those that were fitted, and a grammar adds its own.

/**
 * For a grammar with no model of errors. Punctuation is mistyped and forgotten more often than words are.
 * The costs are multiples of a quarter, which the chart holds exactly.
 */
export const EDIT = {
  insert: { punctuation: 3, word: 5.5 },
  delete: { punctuation: 3.5, word: 6.5 },
  substitute: { punctuation: { punctuation: 4.5, word: 7.5 }, word: { punctuation: 8, word: 7 } },
  /** For a word, this much and as much again for each wrong letter. */
  nearSpelling: { punctuation: 3.75, word: 1 },
  mend: 2.5,
  /** A word that is one letter from a keyword is more likely that keyword than a malformed token. */
  mendOfKeyword: 8,
  /** Added for writing a function's name that nothing in the text suggests. */
  guessedFunction: 10,
  /** What `@unreliable` adds. */
  unreliable: -2,
  least: 0.25,
  most: 30,
};

/** Taken off an edit's cost. `@discount` sets any of them for one grammar, and docs/ranking.md explains each. */
export const DISCOUNTS = {
  unknown_token: 2,
  missing_closer: 0.5,
  lone_bracket: 0,
  error_position: 0.25,
  closing_at_end: 0,
  removing_at_end: 0,
  beside_its_like: 0,
  other_bracket: 0,
  other_kind: 0,
  moved: 0,
  // These five are shares of the cost, for an edit that goes with an earlier one.
  partner: 0,
  in_run: 0,
  filling: 0,
  again: 0,
  again_in_place: 0,
};
export type Discounts = typeof DISCOUNTS;

/** For a trained model, where its training pairs say too little. */
export const TRAINED = {
  /** The least that an edit costs, or a run of likely edits would be free. */
  least: { counts: 1 / 16, neural: 0.25 },
  mend: 0.5,
  unseenTerminal: 12,
  /** For turning a word into one keyword when it is a single letter from another. */
  wrongKeyword: 2,
};

export const VARIANT = {
  /** For each match of a `@gesture` that lets the parser get further. It is negative, since each is evidence for it. */
  gestureMatch: -6,
  /** For a function's name, this much and as much again for each wrong letter. */
  respelling: 1,
  /** For spaces round a sign that a longer token swallowed. */
  parting: 1,
  /** What each flaw that a variant leaves is expected to cost. It chooses which variants are searched. */
  flaw: 3,
  /** For a bracket inside a word, against 1 for any other lost character. The second is divided by the letters of known words that it frees. */
  cut: 0.6,
  unknownHalves: 0.8,
  /** What a guess gains if the search found the same text, as by a `@mend`. It only breaks ties. */
  agreement: 0.25,
};

/** For a formula that its signatures allow, but that people seldom mean. */
export const MISFIT = {
  emptyArgument: 3,
  bracketedAtom: 2.5,
  bracketedArgument: 0.5,
  bracketedList: 3,
  uncalled: 3.5,
  unknownCall: 2,
  unknownArgument: 0.7,
  danglingOperator: 2,
};

/** How much of an n-gram's surprise counts. A grammar's few examples say less than a folder of real files. */
export const NGRAM_SHARE = { examples: 0.05, learned: 0.5 };

/** These change which words the search finds first, and never a score. */
export const STEERING = {
  /** The most that an n-gram or a rule's weight adds to an arc, or takes off. */
  most: 8,
  /** Taken off a bracket that is inserted where the indentation asks for one. */
  alignedBracket: 4,
};

export const EVIDENCE = {
  /** A text of this many characters is trusted by the square root of a half. */
  halfTrusted: 800,
  /** What the text has to gain for a new token to be placed otherwise than by the usual spacing. */
  usualSpacing: 1,
};
