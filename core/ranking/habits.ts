// What is usually true of slips with brackets and signs. It counts where weights rank, and not the number of edits.
import { POINTS_PER_NAT, type ArcWeights } from '../automata/lattice.ts';
import type { Grammar, SymbolId, Word } from '../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import type { Snippet } from '../lexing/token.ts';
import { weightOfEdit, type TokenEdit } from './alignment.ts';
import type { Candidate } from './ranker.ts';

/** In nats, off the weight of an edit. */
const RELIEF = {
  /** People lose count of brackets at the end, and leave stray signs there. */
  closingAtEnd: 1,
  removingAtEnd: 1.5,
  /** Beside its like, an edit could have been made in several places to the same effect. */
  besideItsLike: 0.5,
  otherBracket: 2,
  bracketForSign: -1.5,
};
/** The share of its weight that an edit is let off, where it goes with an earlier one. */
const DISCOUNT = { again: 0.25, againInPlace: 0.5, partner: 0.6, inRun: 0.6, filling: 0.7 };
/** In nats. A bracket is less often in the wrong place than missing or spare. */
const MOVE = 1;

/** Gives the relief for each edit of a snippet. `isSign` is asked of its tokens. */
export function reliefsIn({ lexicon }: Grammar, { tokens }: Snippet, errorAt: number, isSign: (at: number) => boolean) {
  const sideAt = (at: number) => bracketSide(lexicon, tokens[at]?.terminal ?? -1);
  const lone = matchBrackets(lexicon, tokens).filter((partner, at) => partner === NO_PARTNER && sideAt(at) > 0).length;
  let tail = tokens.length;
  while (tail > 0 && isSign(tail - 1)) tail--;
  let ending = tokens.length;
  while (ending > tail && sideAt(ending - 1) === 0) ending--;
  return ({ kind, at, terminal }: TokenEdit): number => {
    const side = bracketSide(lexicon, terminal);
    if (kind === 'substitute')
      return side === sideAt(at) ? Math.abs(side) * RELIEF.otherBracket : RELIEF.bracketForSign;
    const beside = [at - 1, kind === 'insert' ? at : at + 1].some((other) => tokens[other]?.terminal === terminal);
    const atEnd =
      kind === 'delete'
        ? Number(at >= tail && errorAt >= tail && errorAt < tokens.length) * RELIEF.removingAtEnd
        : Number(side < 0 && lone > 0 && at === ending) * RELIEF.closingAtEnd;
    return atEnd + Number(beside && (kind === 'insert' ? side !== 0 : isSign(at))) * RELIEF.besideItsLike;
  };
}

/** In nats. One slip of the mind often takes several edits, so they weigh less together. */
export function weightTogether(
  { lexicon, signatures, terminals }: Grammar,
  weights: ArcWeights,
  original: Word,
  { word, edits }: Candidate,
): number {
  let growth = 0;
  /** Each edit's place in the word that has its terminal. */
  const places = edits.map(({ kind, at }) => {
    const place = kind === 'delete' ? at : at + growth;
    growth += Number(kind === 'insert') - Number(kind === 'delete');
    return place;
  });
  return edits.reduce((sum, edit, index) => {
    const { kind, at, terminal } = edit;
    const nats = weightOfEdit(weights, edit) / POINTS_PER_NAT;
    const earlier = edits.slice(0, index);
    const goesAlike = (other: TokenEdit) => (other.kind === 'delete') === (kind === 'delete');
    const opener = lexicon.brackets.find(([, close]) => close === terminal)?.[0];
    const partner =
      opener === undefined ? -1 : openerBefore(kind === 'delete' ? original : word, places[index], opener);
    if (earlier.some((other, before) => places[before] === partner && goesAlike(other)))
      return sum + nats * (1 - DISCOUNT.partner);
    const last = earlier.at(-1);
    const isSign = (other: TokenEdit) => terminals[other.terminal]?.kind !== 'token';
    if (kind === 'delete' && last?.kind === kind && last.at === at - 1 && isSign(last) && isSign(edit))
      return sum + nats * (1 - DISCOUNT.inRun);
    if (
      kind === 'insert' &&
      !isSign(edit) &&
      last?.kind === kind &&
      last.at === at &&
      last.terminal === signatures?.call.separator
    )
      return sum + nats * (1 - DISCOUNT.filling);
    const like = earlier.findLast((other) => other.terminal === terminal);
    if (!like || !goesAlike(like)) return sum + nats + (like ? MOVE : 0);
    return sum + nats * (1 - (at === like.at ? DISCOUNT.againInPlace : DISCOUNT.again));
  }, 0);
}

function openerBefore(word: Word, closer: number, opener: SymbolId): number {
  let at = closer - 1;
  for (let depth = 1; at >= 0; at--) {
    depth += Number(word[at] === word[closer]) - Number(word.charCodeAt(at) === opener);
    if (depth === 0) break;
  }
  return at;
}
