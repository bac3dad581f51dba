// The numbers in ranking that were set by hand. `npm run calibrate` fits all others, and a grammar adds its own.

/** In log odds. What is so far behind the best repair changes no chance, so no time is spent on it. */
export const NEGLIGIBLE = 6;

/** The least chance of a sure repair. Above it, hardly fewer are wrong, and many plain slips become guesses. */
export const SURE = 0.85;
/** No repair is certain: its author may have meant what no model can guess. */
export const MOST_CHANCE = 0.99;

/** These trade time for the odd repair that is never looked at. */
export const EFFORT_LIMITS = {
  /** The words that a search finds for the score to choose from. Without a model of errors, many tie, and it takes up to four times as many. */
  pool: 24,
  /** How many of those are written out for the source to read. A long text has more places that are as good, and gets up to five times as many. */
  shortlist: 16,
  /** How many of a proposer's changes of characters are lexed and parsed, for one text. */
  tries: 24,
  /** At how many places, the most surprising, a character is put in. */
  places: 10,
  /** How many marks are tried at each, the likeliest. */
  marks: 5,
  /** How many strings before the error may have a slip of a quote. Code that is read as a string soon stops the parser. */
  strings: 3,
  /** How many tokens before the error a keystroke is looked for. Further back, the token search finds it. */
  reach: 80,
  /** How many partly repaired texts are taken further, and how many of those get a token search. */
  drafts: 24,
  searchedDrafts: 3,
};

export const SOURCE = {
  /** How much each different symbol after a context counts for the shorter context. Held-out code is predicted best from 4 to 6. */
  escape: 5,
  /** Added to every symbol's chance. An n-gram is far too sure of what never comes. */
  leastChance: 0.0002,
  /** In characters, on each side of the error. More takes time, and hardly predicts better. */
  learned: 8_000,
  /** How many more symbols count on one side of an edit than on the other. A sign with its two blanks has to count in full. */
  overhang: 2,
};

/** In nats, for the arcs of a lattice. */
export const ARCS = {
  /** Every edit costs something, or runs of likely edits would fill the pool. */
  least: 0.25,
  /** The chart has a byte for a weight, so one that is out of all proportion would blur the rest. */
  most: 30,
  /** For writing what neither a model nor the text gives any hint of: a terminal that it never saw, or a function's name. */
  unheardOf: 11,
  /** The most that the source may add to an arc, to steer the search. It sees only the arc's neighbours. */
  steering: 8,
};

/** A caller who says that a name exists knows better than any model. In nats, for writing it, and against dropping it. */
export const SUPPLIED_NAME = { writing: 0.25, dropping: 2 };
