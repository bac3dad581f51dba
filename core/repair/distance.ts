// How many token edits lie between a text and its repair.
import { offsetMapper } from '../base/edits.ts';
import { LIMITS } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import type { Snippet } from '../lexer/token.ts';
import { editDistance } from './alignment.ts';

/** In tokens. */
const STRETCH = 64;

/**
 * The exact distance takes time by its square. So a text that is longer than a snippet is measured stretch by stretch,
 * which is linear, and may count an edit too many where two stretches meet.
 */
export function tokenDistance(before: Snippet, after: Snippet, edits: readonly TextEdit[]): number {
  if (before.tokens.length <= LIMITS.tokens.max) return editDistance(before.word, after.word);
  const offsetAfter = offsetMapper(edits, 'to');
  let distance = 0;
  let start = 0;
  for (let from = 0; from < before.tokens.length; from += STRETCH) {
    const next = before.tokens.at(from + STRETCH);
    const boundary = next ? offsetAfter(next.from) : Infinity;
    let end = start;
    while (end < after.tokens.length && after.tokens[end].from < boundary) end++;
    distance += editDistance(before.word.slice(from, from + STRETCH), after.word.slice(start, end));
    start = end;
  }
  return distance;
}
