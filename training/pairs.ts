import { readFileSync } from 'node:fs';
import { POINTS_PER_NAT, uniformWeights } from '../core/engine/lattice.ts';
import { runToEnd } from '../core/base/budget.ts';
import { lazy } from '../core/base/collections.ts';
import type { Grammar, Word } from '../core/grammar/grammar.ts';
import { lex } from '../core/lexer/lexer.ts';
import { textOf, type Snippet } from '../core/lexer/token.ts';
import { recognize } from '../core/parsers/recognizer.ts';
import { align, editDistance, type TokenEdit } from '../core/repair/alignment.ts';
import { placesOf, type Place } from '../core/repair/channel/places.ts';
import { hasLostBreaks, snippetOfNames, withoutText } from './token-pairs.ts';

/** A person's broken text and their fix. */
export interface Pair {
  snippet: Snippet;
  errorAt: number;
  readonly places: Place[];
  fix: Snippet;
  edits: TokenEdit[];
}

/** A fix that goes further is mostly a rewrite, and says little about slips. */
const MOST_EDITS = 6;

/** A fix that parses. `pair` is absent if what it fixed is of no use. */
export interface Row {
  valid: Word;
  hasText: boolean;
  pair?: Pair;
}

type Line = { broken: string; fixed: string } | { broken_tokens: string; fixed_tokens: string };

export function readPairs(grammar: Grammar, file: string): Row[] {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.filter(Boolean).flatMap((written) => {
    const line = JSON.parse(written) as Line;
    const hasText = 'broken' in line;
    const [snippet, fixed] = hasText
      ? [lex(grammar, line.broken), lex(grammar, line.fixed)]
      : [snippetOfNames(grammar, line.broken_tokens), snippetOfNames(grammar, line.fixed_tokens)];
    if (!runToEnd(recognize(grammar, fixed.word)).valid) return [];
    const pair = hasText || !hasLostBreaks(grammar, snippet, fixed) ? pairOf(grammar, snippet, fixed) : undefined;
    return [{ valid: fixed.word, hasText, pair }];
  });
}

/** Undefined if the broken text is valid, or too far from its fix. */
export function pairOf(grammar: Grammar, snippet: Snippet, fix: Snippet): Pair | undefined {
  const { valid, errorAt } = runToEnd(recognize(grammar, snippet.word));
  if (valid || editDistance(snippet.word, fix.word) > MOST_EDITS) return undefined;
  const places = lazy(() =>
    placesOf(grammar, snippet, errorAt).map(snippet.text === '' ? withoutText : (place) => place),
  );
  return {
    snippet,
    errorAt,
    fix,
    edits: editsBetween(grammar, snippet, fix),
    get places() {
      return places();
    },
  };
}

/** The fewest edits. Of two names side by side, it removes the one whose spelling is gone from the fix. */
function editsBetween({ terminalCount }: Grammar, broken: Snippet, fixed: Snippet): TokenEdit[] {
  const weights = uniformWeights(terminalCount, broken.tokens.length, POINTS_PER_NAT);
  const surplus = new Map<string, number>();
  for (const snippet of [broken, fixed]) {
    for (const text of snippet.tokens.map((token) => textOf(snippet, token)))
      surplus.set(text, (surplus.get(text) ?? 0) + (snippet === broken ? 1 : -1));
  }
  broken.tokens.forEach((token, at) => {
    if (token.isLayout || (surplus.get(textOf(broken, token)) ?? 0) <= 0) return;
    weights.remove[at]--;
    weights.substitute.fill(POINTS_PER_NAT - 1, at * terminalCount, (at + 1) * terminalCount);
  });
  return align({ ...weights, word: broken.word, radius: MOST_EDITS }, fixed.word);
}
