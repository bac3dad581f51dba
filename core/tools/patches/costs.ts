/** What a change to a grammar costs, in nats. The model of its own rules adds to these. */
export const PATCH = {
  suffix: { '': 1, '?': 1, '*': 1.25, '+': 1 },
  /** Added for a suffix on terms that need new brackets, and for another suffix in the place of one. */
  bracketing: 4,
  resuffixing: 2,
  /** Added where the old sentences are kept too, since that is a larger change. */
  keeping: 2,
  /** Added for letting a whole alternative be empty, which seldom was the intent. */
  emptying: 3,
  /** Taken off for dropping a symbol, which admits fewer sentences than making it optional. */
  dropping: 1.5,
  /** Taken off for changing an alternative that its rule has twice. */
  duplicate: 3,
  /** Added for allowing a symbol in every round of a repetition. */
  looping: 1.5,
  swap: 3,
  alternative: 6,
  /** For each symbol of a new alternative. */
  symbol: 1.5,
  omission: 3,
  newLiteral: 0,
  tokenOrder: -3,
  /** For leaving a rule or a token unused. Using one that was gains as much. */
  orphan: 3,
  imbalance: 3,
  /** Times the logarithm of how many tokens a new symbol can begin with. */
  breadth: 0.3,
  /** Times the logarithm of how many short sentences come or go, which counts up to `mostSentences`. */
  sentences: 1.5,
  mostSentences: 5,
  /** How many uses a symbol's neighbours are shrunk by. */
  smoothing: 3,
};
