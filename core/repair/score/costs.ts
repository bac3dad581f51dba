// Every cost that was set by judgement, in nats. fitted.json has those that were fitted, and a grammar adds its own.
import type { Discounts } from '../../grammar/syntax.ts';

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
  least: 0.25,
  most: 30,
};

/** Taken off an edit's cost. `@discount` sets any of them for one grammar, and docs/ranking.md explains each. */
export const DISCOUNTS: Discounts = {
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

/** For a trained model, where its training pairs say too little. */
export const TRAINED = {
  /** The least that an edit costs, or a run of likely edits would be free. */
  least: { counts: 1 / 16, neural: 0.25 },
  mend: 0.5,
  unseenTerminal: 12,
  /** For turning a word into one keyword when it is a single letter from another. */
  wrongKeyword: 2,
};

/** For the slips inside and across tokens. */
export const CHARACTER = {
  edit: {
    open: 3.25,
    close: 2.5,
    /** The closing quote of a text that had neither. */
    enclose: 1.5,
    /** The missing end of a keyword or a number. */
    complete: 2,
    /** One that a keyword lacks. */
    letter: 3.25,
    escape: 2.75,
    requote: 2.75,
    /** The other quote of a pair that is replaced. */
    partner: 0.25,
    insert: 3,
    delete: 3.5,
    /** A closing quote that was typed twice, where two are an escape. */
    undouble: 2.25,
    swap: 2,
    join: 1.5,
    /** A space after a sign that a longer token swallowed, and one inside a word. */
    part: 1,
    cut: 2.5,
  },
  /** For a further escape in one token. */
  again: 0.25,
  /** Added for a slip of another kind in the same token. */
  another: 2.5,
  /** Added for joining pieces into a name or a number that the text does not have. */
  newName: 4.5,
  /** Added for a slip of quotes where nothing shows that the strings are misread. */
  inCleanText: 1.5,
  /** For each new word that an earlier closing quote turns into a name. */
  stranger: 0.5,
  /** Added for a closing quote that leaves a blank before a separator. */
  looseBlank: 1.5,
  /** Added for joining a sign to its like, which may just have been typed twice. */
  twice: 2,
  most: 22,
};

/** For what stands inside quotes. `merged` is for each string that becomes part of another. */
export const ENCLOSED = {
  sign: 0.3,
  besideQuote: 2.25,
  betweenQuotes: 5,
  lineBreak: 1.5,
  loneBracket: 2,
  loneQuote: 0.5,
  oddEnd: 1,
  merged: 1,
};

/** For each token that a new pair of quotes takes in. A piece is a value with no blank before it. `keyword` is for a word that is nearly one. */
export const QUOTING = { bracket: 3, sign: 1.5, value: 2, piece: 0.5, keyword: 5 };

/** `keywords` is for two that are neighbours, and `arguments` for a swap that puts types right. */
export const MOVE = { closer: 4.5, swap: 5, keywords: 1.5, arguments: 2, token: 0.25 };

/** For a text that was cut short. `sign` only chooses among endings. */
export const FINISH = { act: 3.5, dangling: 1, sign: 0.25 };

/** For a dropped value: times the logarithm of its length, and added if a caller says that it exists. */
export const DROP = { size: 1.5, suppliedName: 3 };

/** For several rewrites, one after another. */
export const CHAIN = {
  /** The share that a slip costs when it is made again. */
  again: 0.3,
  mend: 3,
  /** The dearest slip that becomes an arc. */
  arc: 3,
  /** A chain is followed while it is within this of the best repair. */
  margin: 3,
  most: 20,
  /** These choose which chain is followed next: a flaw that it leaves, and the logarithm of the tokens that it gains. */
  flaw: 3,
  progress: 1.5,
};

export const VARIANT = {
  /** For each match of a `@gesture` that lets the parser get further. It is negative, since each is evidence for it. */
  gestureMatch: -6,
  /** For a function's name, this much and as much again for each wrong letter. */
  respelling: 1,
  /** For writing a name as the caller supplied it. It is twice this in quotes. */
  suppliedName: 0.25,
  /** For quotes round a supplied name that is one plain word. */
  needlessQuotes: 4,
  /** For a bracket inside a word, against 1 for any other lost character. The second is divided by the letters of known words that it frees. */
  cut: 0.6,
  unknownHalves: 0.8,
  /** For closing a bracket at once, where it ends a line and a statement follows. */
  emptyPair: 0,
  /** What a guess gains if the search found the same text, as by a `@mend`. It only breaks ties. */
  agreement: 0.25,
};

/** A token's usual surprise. A variant is not favoured for having fewer tokens, since it has the same characters. */
export const TOKEN_SURPRISE = 2.2;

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
