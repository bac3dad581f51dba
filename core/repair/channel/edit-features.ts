// The sorts of token edit. A grammar with no model of errors is priced by these alone, and a trained model is corrected by them.
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import { isMark, marksOf } from '../marks.ts';
import { addTo, type Features } from '../score/features.ts';
import { unalignedPlacesIn } from '../source/misalignment.ts';
import { sizeOfValue } from './drops.ts';
import { spellingCandidatesOf } from './spelling-candidates.ts';

export function addEditFeatures(
  features: Features,
  grammar: Grammar,
  snippet: Snippet,
  edits: readonly TokenEdit[],
): void {
  if (edits.length > 0) features.edited = 1;
  for (const edit of edits) {
    addSort(features, grammar, snippet, edit);
    const addsBracket = edit.kind === 'insert' && bracketSide(grammar.lexicon, edit.terminal) !== 0;
    if (addsBracket && unalignedPlacesIn(grammar, snippet).has(edit.at)) addTo(features, 'aligned', 1);
    if (edit.kind !== 'insert' && !isSuggested(grammar, snippet, edit))
      addTo(features, 'dropped', sizeOfValue(grammar, snippet, edit.at));
  }
}

/** Whether it writes what the token is a malformed or a misspelt form of. */
export function isSuggested(grammar: Grammar, snippet: Snippet, { kind, at, terminal }: TokenEdit): boolean {
  if (kind !== 'substitute') return false;
  const token = snippet.tokens[at];
  if (token.mend?.terminal === terminal) return true;
  return spellingCandidatesOf(grammar, snippet, token).some((near) => near.terminal === terminal);
}

export function addSort(
  features: Features,
  grammar: Grammar,
  snippet: Snippet,
  { kind, at, terminal }: TokenEdit,
): void {
  const writesMark = marksOf(grammar)[terminal];
  if (kind === 'insert') return addTo(features, writesMark ? 'insertedMark' : 'insertedWord', 1);
  const token = snippet.tokens[at];
  const takesMark = isMark(grammar, snippet, token);
  if (kind === 'delete') return addTo(features, takesMark ? 'deletedMark' : 'deletedWord', 1);
  if (token.mend?.terminal === terminal) return addTo(features, 'mended', 1);
  const spellings = spellingCandidatesOf(grammar, snippet, token);
  const near = spellings.find((each) => each.terminal === terminal);
  if (near) return takesMark ? addTo(features, 'respeltMark', 1) : addTo(features, 'respeltWord', 1 + near.distance);
  if (takesMark) return addTo(features, writesMark ? 'markForMark' : 'wordForMark', 1);
  addTo(features, writesMark ? 'markForWord' : 'wordForWord', 1);
  if (!writesMark && spellings.some(({ distance }) => distance <= 1)) addTo(features, 'wrongKeyword', 1);
}
