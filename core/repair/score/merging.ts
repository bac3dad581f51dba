// Two proposals of one text are one candidate, which is as likely as all of its explanations together.
import { distinctBy, getOrAdd } from '../../base/collections.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Explanation } from './explanation.ts';
import type { Weights } from './fit.ts';
import { inOrder, scoreOf, totalOf } from './score.ts';

export interface Candidate extends Explanation {
  /** Likeliest first. */
  explanations: Explanation[];
}

/** Two texts read the same if only their spacing differs. */
export function readingOf({ text, tokens, word }: Snippet): string {
  let reading = word;
  for (const { from, to, isLayout } of tokens) if (!isLayout) reading += `\0${text.slice(from, to)}`;
  return reading;
}

/** Best first. Each is written as its likeliest explanation has it. */
export function candidatesOf(all: readonly Explanation[], weights: Weights): Candidate[] {
  const byReading = new Map<string, Explanation[]>();
  for (const each of inOrder(all, weights)) {
    const { snippet, readsBack } = each.spliced();
    getOrAdd(byReading, readsBack ? readingOf(snippet) : each.word, () => []).push(each);
  }
  return inOrder(
    Array.from(byReading.values(), (own) => merged(own, weights)),
    weights,
  );
}

function merged(all: Explanation[], weights: Weights): Candidate {
  // The same slips may have been found in another order, and the same edits of tokens by another proposer.
  const keyOf = ({ features, spliced }: Explanation) =>
    `${'edited' in features ? 'edited' : Object.keys(features).sort().join()} ${spliced().snippet.text}`;
  const explanations = all.length > 1 ? distinctBy(all, keyOf) : all;
  const [best] = explanations;
  if (explanations.length === 1) return { ...best, features: { ...best.features }, explanations };
  const scores = explanations.map((each) => scoreOf(each, weights));
  // Tokens are the plainest way to tell a repair, and to compare it with others. A gesture has a name of its own.
  const isPlain = ({ features }: Explanation) => 'edited' in features && features.gesture === best.features.gesture;
  const told = explanations.find(isPlain) ?? best;
  return {
    word: best.word,
    steps: told.steps,
    features: { ...best.features, agreement: totalOf(scores) - scores[0] },
    spliced: () => ({ ...best.spliced(), summary: told.spliced().summary }),
    explanations,
  };
}
