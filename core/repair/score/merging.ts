// Two proposals of one text are one candidate, which is as likely as both of its explanations together.
import { getOrAdd } from '../../base/collections.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import type { Fit } from './fitted.ts';
import { inOrder, scoreOf, type Featured } from './score.ts';

/** Two texts read the same if only their spacing differs. */
export function readingOf(snippet: Snippet): string {
  return snippet.tokens.map((token) => (token.isLayout ? token.terminal : textOf(snippet, token))).join('\0');
}

/** Best first. The likeliest of those with one key stands for them all. */
export function mergedBy<Item extends Featured>(
  items: readonly Item[],
  fit: Fit,
  keyOf: (item: Item) => string,
): (Item & { explanations: Item[] })[] {
  const byKey = new Map<string, Item[]>();
  for (const each of inOrder(items, fit)) getOrAdd(byKey, keyOf(each), () => []).push(each);
  const merged = Array.from(byKey.values(), (explanations) => {
    const [best] = explanations;
    const odds = explanations.map((each) => Math.exp(fit.sharpness * (scoreOf(each, fit) - scoreOf(best, fit))));
    const agreement = Math.log(odds.reduce((sum, each) => sum + each)) / fit.sharpness;
    return { ...best, features: { ...best.features, agreement }, explanations };
  });
  return inOrder(merged, fit);
}
