import { cachedPer, getOrAdd } from '../base/collections.ts';
import { slipDistance } from '../base/spelling.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../lexing/token.ts';

/** A terminal that a token's spelling is close to. */
export interface Kin {
  terminal: SymbolId;
  /** Letters that differ, case aside. */
  distance: number;
  text: string;
}

/** The same names come back with each keystroke, so their kin are kept, up to this many. */
const MOST_REMEMBERED = 10_000;

const rememberedKin = cachedPer<Grammar, Map<string, Kin[]>>(() => new Map());

export function kinOf(grammar: Grammar, snippet: Snippet, token: Token): Kin[] {
  if (token.isLayout) return [];
  const typed = textOf(snippet, token);
  const remembered = rememberedKin(grammar);
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  return getOrAdd(remembered, typed, () => {
    const kin: Kin[] = [];
    const isWord = isWordLike(typed);
    for (const { terminal, text } of isWord ? literalsOf(grammar).words : literalsOf(grammar).signs) {
      const distance = text === typed ? undefined : slipDistance(typed, text);
      if (distance !== undefined) kin.push({ terminal, distance, text });
    }
    return kin;
  });
}

const literalsOf = cachedPer(({ terminals }: Grammar) => {
  const literals = terminals.flatMap(({ kind, text }, terminal) =>
    kind === 'literal' && text ? [{ terminal, text }] : [],
  );
  return {
    words: literals.filter(({ text }) => isWordLike(text)),
    signs: literals.filter(({ text }) => !isWordLike(text)),
  };
});
