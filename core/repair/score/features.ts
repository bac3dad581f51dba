// Every term of the score. A feature is an amount that a repair has, and `npm run calibrate` fits its weight.
// Features are shown to people in parts, and each part belongs to one half of the score.
import { DISCOUNT_NAMES } from '../../grammar/syntax.ts';

/** How much likelier the repaired text is than the typed one. These need its characters, and `@evidence` scales them. */
const OF_TEXT = {
  letters: 'letters',
  shapes: 'shapes',
  /** The same two again, as far as the words near the error are the rest of the file's own. Pasted code is not like it. */
  familiarLetters: 'letters',
  familiarShapes: 'shapes',
  kinds: 'kinds',
  words: 'words',
  strangers: 'words',
  /** That the same signs come to spell an operator. */
  operators: 'words',
  /** That it joins numbers. All digits are one letter, so the letters see no harm in that. */
  renumbered: 'words',
  /** How many more names its code has: those that the text has only once, as prose does, and those that recur. */
  loneNames: 'words',
  knownNames: 'words',
  margins: 'indentation',
  alignment: 'indentation',
  likeness: 'likeness',
  comments: 'comments',
  /** How many fewer brackets and quotes have no partner inside their strings. */
  unpaired: 'shapes',
  /** How many brackets gain their partner. An n-gram cannot see that one foretells the other. */
  partnered: 'shapes',
} as const;

/** The same, by its tokens alone. */
const OF_TOKENS = {
  ngram: 'ngram',
  /** How many tokens it gains, since an n-gram finds any shorter text likelier. */
  length: 'ngram',
  examples: 'ngram',
  /** How many marks of the code it takes into strings or comments. */
  enclosed: 'enclosed',
  rules: 'rules',
  fit: 'fit',
  further: 'further',
} as const;

/** The edits of whole tokens. A mark is punctuation, and a word is any other token. */
const TOKEN_EDITS = {
  localizer: 'localizer',
  reranker: 'reranker',
  counts: 'counts',
  features: 'features',
  /** A draft may be made so broken that a model is sure of its next edits. That says nothing of the typed text. */
  provoked: 'features',
  edits: 'edits',
  /** That there is any. */
  edited: 'costs',
  insertedMark: 'costs',
  insertedWord: 'costs',
  deletedMark: 'costs',
  deletedWord: 'costs',
  markForMark: 'costs',
  wordForMark: 'costs',
  markForWord: 'costs',
  wordForWord: 'costs',
  respeltMark: 'costs',
  /** Once, and once more for each wrong letter. */
  respeltWord: 'costs',
  /** A keyword in the place of a word that is nearly another one. */
  wrongKeyword: 'costs',
  mended: 'costs',
  /** A bracket that is inserted where the indentation asks for one. */
  aligned: 'costs',
  dropped: 'dropped',
  movedCloser: 'moves',
  swappedParts: 'moves',
  /** How many tokens the two parts have, beyond one each. */
  swappedTokens: 'moves',
  /** Few keywords stand side by side, so each such pair is mixed up far more often than two names are. */
  swappedKeywords: 'moves',
  /** That some of its edits alone are a likelier repair. */
  needless: 'needless',
  ...(Object.fromEntries(DISCOUNT_NAMES.map((name) => [name, 'costs'])) as Record<Discount, 'costs'>),
} as const;

const KEYSTROKES = {
  lostMark: 'characters',
  lostLetter: 'characters',
  lostBlank: 'characters',
  lostBreak: 'characters',
  strayMark: 'characters',
  strayLetter: 'characters',
  strayBlank: 'characters',
  strayBreak: 'characters',
  doubled: 'characters',
  swapped: 'characters',
  wrongMark: 'characters',
  wrongLetter: 'characters',
  /** A text that was put between quotes as it was, how many escapes it lacks, and whether its backslashes are among them. */
  unescaped: 'characters',
  escapes: 'characters',
  backslashes: 'characters',
  /** A string's closer of several characters. */
  unclosed: 'characters',
  /** A slip that was made before in the same text. */
  repeated: 'repeated',
  /** A text that was cut short, whether inside a token, how many values its ending makes up, and whether its last sign is dropped. */
  cut: 'finish',
  cutInToken: 'finish',
  madeUp: 'finish',
  dangling: 'finish',
} as const;

const HABITS = {
  /** What the grammar's `@cost`s add. */
  costs: 'costs',
  /** What its `@rewrite`s cost, and how many they are. */
  rewrites: 'rewrites',
  rewritten: 'costs',
  /** That a `@gesture` was made, and the logarithm of how many matches it has. */
  gesture: 'gesture',
  matches: 'gesture',
  /** That signs which only look plain are made so. */
  lookalikes: 'gesture',
} as const;

/**
 * A slip of the fingers leaves unlikely text. Who leaves out a whole token, or pastes another format, still types what looks
 * likely, and a model of errors knows the source already. So for such a slip, a share of these gains is taken back.
 */
const FORESEEN = {
  foreseenLetters: 'foreseen',
  foreseenShapes: 'foreseen',
  foreseenWords: 'foreseen',
  foreseenNgram: 'foreseen',
  foreseenLength: 'foreseen',
  /** A loss is another matter than a gain: what was meant still has to be likely. */
  marredLetters: 'foreseen',
  marredShapes: 'foreseen',
  /** In code that belongs to its file, more errors are slips of the fingers. */
  familiarEdits: 'foreseen',
} as const;

const OF_LIST = {
  agreement: 'agreement',
  /** A list is of more use with repairs that really differ, so a needless one that is not first goes behind those. */
  deferred: 'needless',
} as const;

export const PART_OF = { ...OF_TEXT, ...OF_TOKENS, ...TOKEN_EDITS, ...KEYSTROKES, ...HABITS, ...FORESEEN, ...OF_LIST };

export type Discount = (typeof DISCOUNT_NAMES)[number];
export type Feature = keyof typeof PART_OF;
export type Features = Partial<Record<Feature, number>>;
export type Part = (typeof PART_OF)[Feature] | 'lm';
/** What a score is the sum of. Higher is likelier. */
export type Parts = Record<string, number>;

export const FEATURES = Object.keys(PART_OF) as Feature[];

/** These are in nats already, as the grammar or the score itself gives them. Their weight is 1. */
export const UNWEIGHTED: Feature[] = ['provoked', 'costs', 'rewrites', 'rules', 'fit', 'agreement', 'deferred'];

const SOURCE_PARTS = new Set<string>([...Object.values(OF_TEXT), ...Object.values(OF_TOKENS), 'lm']);

/** Whether a part says how likely the repaired text is. The others say how likely the slip is. */
export function isOfSource(part: string): boolean {
  return SOURCE_PARTS.has(part);
}

/** Whether it counts only as far as `@evidence` says. */
export function isEvidence(name: Feature): boolean {
  return name in OF_TEXT || name in FORESEEN;
}

/** Adds what is foreseen of an explanation's gains, unless it has only keystrokes and rewrites. */
export function addForeseen(features: Features, familiarity: number): void {
  if (!(features.edited || features.gesture || features.cut)) return;
  const { letters = 0, shapes = 0 } = features;
  addTo(features, letters > 0 ? 'foreseenLetters' : 'marredLetters', letters);
  addTo(features, shapes > 0 ? 'foreseenShapes' : 'marredShapes', shapes);
  addTo(features, 'familiarEdits', familiarity);
  addTo(features, 'foreseenWords', features.words ?? 0);
  addTo(features, 'foreseenNgram', features.ngram ?? 0);
  addTo(features, 'foreseenLength', features.length ?? 0);
}

export function addTo(features: Features, name: Feature, amount: number): void {
  if (amount !== 0) features[name] = (features[name] ?? 0) + amount;
}

export function sumOf(...all: Features[]): Features {
  const sum: Features = {};
  for (const features of all) for (const name in features) addTo(sum, name as Feature, features[name as Feature] ?? 0);
  return sum;
}
