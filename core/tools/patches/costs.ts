// What a change to a grammar costs, in nats: the sum of its features, each times its weight.
// The weights were adjusted on seeded faults, and on the part `tune` of bench/patch-history.ts.

export const WEIGHTS = {
  // The kinds that keep every sentence.
  optional: 0.9,
  repeated: 1.6,
  starred: 2.2,
  allow: 2.7,
  allowRepeated: 3.7,
  either: 3.9,
  alternative: 3.6,
  tokenOrder: -3,
  // The kinds that may lose some.
  drop: 2.2,
  add: 4.9,
  replace: 3.8,
  swap: 6,
  reattach: 5.4,
  narrow: 2,

  /** For each change of a patch after the first. */
  further: 3,
  /** A suffix on terms that need new brackets, or on those that have brackets and no other use for them. */
  bracketing: 3,
  bracketed: -2,
  /** Another suffix in the place of one. */
  resuffixing: 2.4,
  /** The keyword or mark that leads an alternative may be left out, or the operand after its last one. */
  beheading: 1.8,
  curtailing: 1.3,
  /** An alternative may be empty that could not, which seldom was the intent. */
  emptying: 3.7,
  /** A symbol is allowed in every round of a repetition. */
  looping: 0.3,
  /** What is repeated ends as the term before it does, so that they make a list. */
  listing: -1.8,
  /** A list may end in its separator. */
  trailing: -4.4,
  /** A blank stands before a suffix, where a symbol may have been. */
  vacancy: -2.2,
  /** A group or a repetition is dropped. */
  compound: 4,
  /** The alternative that is changed is there twice. */
  duplicate: -4,
  /** A whole alternative gives way, or an empty one is filled. */
  ousting: 0.8,
  filling: -3.2,

  /** How much more the rule surprises a bigram model of the grammar's rules: with a change that keeps its sentences, or another. */
  wording: 0.25,
  rewording: 0.22,
  /** How rare the symbols are that go. A slip tends to be a common one. */
  rarity: 0.4,
  /** How seldom the symbol has this suffix elsewhere. */
  unprecedented: 0.7,
  /** For each new symbol after the first, and more for each after the second that is put into an old alternative. */
  length: 0.8,
  crowding: 0.7,
  /** There are several new symbols. */
  phrase: 2.2,
  /** A rule is taken up that the changed rule has already. */
  echo: -0.7,
  /** A literal that the grammar lacks, and one that was read as several tokens. */
  newLiteral: 0.4,
  fusing: 2.1,
  /** A new keyword of one letter, which is more likely a name. */
  terse: 2.3,
  /** A rule or a token is left unused, or one that nothing used is taken up. */
  orphaned: 3.6,
  adoptedRule: -2,
  adoptedToken: -2.2,
  imbalance: 3.3,
  /** How far from the rule a rule that it takes up is written. */
  distance: 0.3,
  /** How few of a new alternative's siblings begin with its kind of symbol, and how many share a word with its name. */
  unlike: 0.7,
  kindred: -1.1,
  /** The logarithm of how many of them have the same kinds of symbols throughout, where it has several. */
  parallel: -0.9,
  /** The logarithm of the number of those siblings. */
  siblings: -0.7,

  /** How unlikely the reading is that the change gives to the text around the error. */
  reading: 0.15,
  /** The logarithm of how many pairs of terminals it puts side by side for the first time. */
  pairs: 0.4,
  /** Of its joints, the one with most terminals on both sides: the logarithm of the fewer. Two operands make a wide one. */
  juxtaposition: 0.5,
  /** The logarithm of how often the examples need a change that drops the old form, which they then never use. */
  uses: -1.1,
};

/**
 * For the first estimate of some symbols and their reading, before their place is known. These then have to stand in
 * for most other features, so they weigh more.
 */
export const ROUGHLY = { wording: 0.6, reading: 0.35 };

export type Features = Partial<Record<keyof typeof WEIGHTS, number | boolean>>;

export function costOf(features: Features): number {
  let cost = 0;
  for (const name in features) cost += WEIGHTS[name as keyof Features] * Number(features[name as keyof Features]);
  return cost;
}

export function sumOf(all: readonly Features[]): Features {
  const sum: Features = {};
  for (const features of all)
    for (const [name, value] of Object.entries(features) as [keyof Features, number | boolean][])
      sum[name] = Number(sum[name] ?? 0) + Number(value);
  return sum;
}
