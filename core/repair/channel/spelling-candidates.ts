import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { misspellingDistance } from '../../base/spelling.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';

/** A terminal that a token's spelling is close to. */
export interface SpellingCandidate {
  terminal: SymbolId;
  /** Letters that differ, case aside. */
  distance: number;
  text: string;
}

/** The same names come back with each keystroke, so their candidates are kept, up to this many. */
const MOST_REMEMBERED = 10_000;

const rememberedCandidates = cachedPer<Grammar, Map<string, SpellingCandidate[]>>(() => new Map());

export function spellingCandidatesOf(grammar: Grammar, snippet: Snippet, token: Token): SpellingCandidate[] {
  if (token.isLayout) return [];
  const typed = textOf(snippet, token);
  const remembered = rememberedCandidates(grammar);
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  return getOrAdd(remembered, typed, () => {
    const near: SpellingCandidate[] = [];
    const isWord = isWordLike(typed);
    for (const { terminal, text } of isWord ? literalsOf(grammar).words : literalsOf(grammar).punctuation) {
      const distance = text === typed ? undefined : misspellingDistance(typed, text);
      if (distance !== undefined) near.push({ terminal, distance, text });
    }
    return near;
  });
}

const literalsOf = cachedPer(({ terminals }: Grammar) => {
  const literals = terminals.flatMap(({ kind, text }, terminal) =>
    kind === 'literal' && text ? [{ terminal, text }] : [],
  );
  return {
    words: literals.filter(({ text }) => isWordLike(text)),
    punctuation: literals.filter(({ text }) => !isWordLike(text)),
  };
});
