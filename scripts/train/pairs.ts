import { readFileSync } from 'node:fs';
import { POINTS_PER_NAT, uniformWeights } from '../../core/automata/lattice.ts';
import { runToEnd } from '../../core/base/budget.ts';
import type { Grammar, Word } from '../../core/grammar/grammar.ts';
import { lex } from '../../core/lexing/lexer.ts';
import { textOf, type Snippet } from '../../core/lexing/token.ts';
import { recognize } from '../../core/parsing/recognizer.ts';
import { align, editDistance, type TokenEdit } from '../../core/ranking/alignment.ts';
import { placesOf, type Place } from '../../core/ranking/surroundings.ts';
import { hasLostBreaks, snippetOfNames, withoutText } from './token-pairs.ts';

/** A person's broken text and their fix. */
export interface Pair {
  snippet: Snippet;
  places: Place[];
  fixed: Word;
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
    const row = { valid: fixed.word, hasText };
    const { valid, stoppedAt } = runToEnd(recognize(grammar, snippet.word));
    if (
      valid ||
      editDistance(snippet.word, fixed.word) > MOST_EDITS ||
      (!hasText && hasLostBreaks(grammar, snippet, fixed))
    )
      return [row];
    const places = placesOf(grammar, snippet, stoppedAt).map((place) => (hasText ? place : withoutText(place)));
    return [{ ...row, pair: { snippet, places, fixed: fixed.word, edits: editsBetween(grammar, snippet, fixed) } }];
  });
}

/** The fewest edits. Of two names side by side, it removes the one whose spelling is gone from the fix. */
function editsBetween({ terminalCount }: Grammar, broken: Snippet, fixed: Snippet): TokenEdit[] {
  const weights = uniformWeights(terminalCount, broken.tokens.length, POINTS_PER_NAT);
  const count = (snippet: Snippet, text: string) =>
    snippet.tokens.filter((token) => textOf(snippet, token) === text).length;
  broken.tokens.forEach((token, at) => {
    const text = textOf(broken, token);
    if (token.isLayout || count(broken, text) <= count(fixed, text)) return;
    weights.remove[at]--;
    weights.substitute.fill(POINTS_PER_NAT - 1, at * terminalCount, (at + 1) * terminalCount);
  });
  return align({ ...weights, word: broken.word, radius: MOST_EDITS }, fixed.word);
}
