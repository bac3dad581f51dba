import type { Suggestion } from '../../core/language/suggestions.ts';

/** The new order, with one row left where it stands. If the new list lacks it, it takes the place of the last. */
export function aroundKept(list: readonly Suggestion[], kept: Suggestion, index: number, top: number): Suggestion[] {
  const isKept = ({ tokens }: Suggestion) => tokens.join('\0') === kept.tokens.join('\0');
  const { score, parts } = list.find(isKept) ?? kept;
  return list
    .filter((each) => !isKept(each))
    .toSpliced(index, 0, { ...kept, score, parts })
    .slice(0, Math.max(top, index + 1));
}
