// Where each discount applies. Its size is fitted, unless a grammar's `@discount` sets it.
import { POINTS_PER_NAT, type ArcWeights } from '../../engine/lattice.ts';
import type { Grammar, SymbolId, Word } from '../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';
import { weightOfEdit, type TokenEdit } from '../alignment.ts';
import { isMark } from '../marks.ts';
import { addTo, type Features } from '../score/features.ts';
import type { Candidate } from './ranker.ts';

/** Adds an edit's discounts to some features. One that a token's spelling suggests gets none for that token being wrong. */
export type Discounter = (features: Features, edit: TokenEdit, isSuggested: boolean) => void;

export function discountsIn(grammar: Grammar, snippet: Snippet, errorAt: number): Discounter {
  const { lexicon, terminalCount } = grammar;
  const { tokens } = snippet;
  const marks = tokens.map((token) => isMark(grammar, snippet, token));
  const sides = tokens.map(({ terminal }) => bracketSide(lexicon, terminal));
  const partners = matchBrackets(lexicon, tokens);
  const isLone = (at: number) => partners[at] === NO_PARTNER && sides[at] !== 0;
  /** By closing bracket, the first of its opening ones that has no partner. */
  const unclosed = new Map(
    lexicon.brackets.map(([open, close]) => [
      close,
      tokens.findIndex(({ terminal }, at) => terminal === open && isLone(at)),
    ]),
  );
  const hasUnclosed = [...unclosed.values()].some((at) => at >= 0);
  // The punctuation that ends the text starts at `tail`, and its last bracket is before `ending`.
  const tail = marks.lastIndexOf(false) + 1;
  const ending = Math.max(sides.findLastIndex(Boolean) + 1, tail);

  return (features, { kind, at, terminal }, isSuggested) => {
    const side = bracketSide(lexicon, terminal);
    const isBesideItsLike =
      tokens[at - 1]?.terminal === terminal || tokens[kind === 'insert' ? at : at + 1]?.terminal === terminal;
    if (at === errorAt) addTo(features, 'error_position', 1);
    if (kind === 'insert') {
      const opened = unclosed.get(terminal) ?? -1;
      if (opened >= 0 && opened < at) addTo(features, 'missing_closer', 1);
      if (side < 0 && hasUnclosed && at === ending) addTo(features, 'closing_at_end', 1);
      if (side !== 0 && isBesideItsLike) addTo(features, 'beside_its_like', 1);
      return;
    }
    if (!isSuggested && tokens[at].terminal >= terminalCount) addTo(features, 'unknown_token', 1);
    if (!isSuggested && isLone(at)) addTo(features, 'lone_bracket', 1);
    if (kind === 'substitute') {
      if (side !== sides[at] || side !== 0) addTo(features, side === sides[at] ? 'other_bracket' : 'other_kind', 1);
      return;
    }
    if (at >= tail && errorAt >= tail && errorAt < tokens.length) addTo(features, 'removing_at_end', 1);
    if (marks[at] && isBesideItsLike) addTo(features, 'beside_its_like', 1);
  };
}

/** One lapse often takes several edits, so a later one is spared a share of its cost. The amount is that cost. */
export function addLapses(
  features: Features,
  grammar: Grammar,
  weights: ArcWeights,
  original: Word,
  { word, edits }: Candidate,
): void {
  const { lexicon, checker, terminals } = grammar;
  const isValue = ({ terminal }: TokenEdit) => terminals[terminal]?.kind === 'token';
  let growth = 0;
  /** Each edit's place in the word that has its terminal. */
  const places = edits.map(({ kind, at }) => {
    const place = kind === 'delete' ? at : at + growth;
    growth += Number(kind === 'insert') - Number(kind === 'delete');
    return place;
  });
  edits.forEach((edit, index) => {
    if (index === 0) return;
    const { kind, at, terminal } = edit;
    const nats = weightOfEdit(weights, edit) / POINTS_PER_NAT;
    const earlier = edits.slice(0, index);
    const last = edits[index - 1];
    const goesAlike = (other: TokenEdit) => (other.kind === 'delete') === (kind === 'delete');
    const opener = lexicon.brackets.find(([, close]) => close === terminal)?.[0];
    const partner =
      opener === undefined ? -1 : openerBefore(kind === 'delete' ? original : word, places[index], opener);
    const followsMark = last.kind === kind && !isValue(last);
    const like = earlier.findLast((other) => other.terminal === terminal);
    if (earlier.some((other, before) => places[before] === partner && goesAlike(other)))
      addTo(features, 'partner', nats);
    else if (followsMark && kind === 'delete' && last.at === at - 1 && !isValue(edit)) addTo(features, 'in_run', nats);
    else if (
      followsMark &&
      kind === 'insert' &&
      last.at === at &&
      isValue(edit) &&
      last.terminal === checker?.call.separator
    )
      addTo(features, 'filling', nats);
    else if (like && !goesAlike(like)) addTo(features, 'moved', 1);
    else if (like) addTo(features, at === like.at ? 'again_in_place' : 'again', nats);
  });
}

function openerBefore(word: Word, closer: number, opener: SymbolId): number {
  let at = closer - 1;
  for (let depth = 1; at >= 0; at--) {
    depth += Number(word[at] === word[closer]) - Number(word.charCodeAt(at) === opener);
    if (depth === 0) break;
  }
  return at;
}
