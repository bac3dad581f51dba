// Where the discounts of costs.ts apply. A grammar's `@discount` sets their sizes.
import { POINTS_PER_NAT, type ArcWeights } from '../../engine/lattice.ts';
import { cachedPer } from '../../base/collections.ts';
import { DISCOUNTS } from '../score/costs.ts';
import type { Grammar, SymbolId, Word } from '../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { weightOfEdit, type TokenEdit } from '../alignment.ts';
import type { Candidate } from './ranker.ts';

const sizesOf = cachedPer(({ errorModel }: Grammar) => ({ ...DISCOUNTS, ...errorModel.discounts }));

/** Gives each edit's discount, in nats. One that a token's spelling suggests gets none for that token being wrong. */
export function discountsIn(
  grammar: Grammar,
  snippet: Snippet,
  errorAt: number,
  isPunctuation: (at: number) => boolean,
) {
  const { lexicon, terminalCount } = grammar;
  const { tokens } = snippet;
  const size = sizesOf(grammar);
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
  const tail = tokens.findLastIndex((_, at) => !isPunctuation(at)) + 1;
  const ending = Math.max(sides.findLastIndex(Boolean) + 1, tail);

  return ({ kind, at, terminal }: TokenEdit, isSuggested: boolean): number => {
    const side = bracketSide(lexicon, terminal);
    const isBesideItsLike =
      tokens[at - 1]?.terminal === terminal || tokens[kind === 'insert' ? at : at + 1]?.terminal === terminal;
    let sum = at === errorAt ? size.error_position : 0;
    if (kind === 'insert') {
      const opened = unclosed.get(terminal) ?? -1;
      // A line's end is the likeliest place for a closing bracket.
      if (opened >= 0 && opened < at)
        sum += size.missing_closer * (tokens[at] && /^[\r\n]/.test(textOf(snippet, tokens[at])) ? 2 : 1);
      if (side < 0 && hasUnclosed && at === ending) sum += size.closing_at_end;
      return sum + (side !== 0 && isBesideItsLike ? size.beside_its_like : 0);
    }
    if (!isSuggested)
      sum += tokens[at].terminal >= terminalCount ? size.unknown_token : isLone(at) ? size.lone_bracket : 0;
    if (kind === 'substitute')
      return sum + (side === sides[at] ? Math.abs(side) * size.other_bracket : size.other_kind);
    if (at >= tail && errorAt >= tail && errorAt < tokens.length) sum += size.removing_at_end;
    return sum + (isPunctuation(at) && isBesideItsLike ? size.beside_its_like : 0);
  };
}

/** In nats. One lapse often takes several edits, so they may cost less together. */
export function costTogether(
  grammar: Grammar,
  weights: ArcWeights,
  original: Word,
  { word, edits }: Candidate,
): number {
  const { lexicon, checker, terminals } = grammar;
  const size = sizesOf(grammar);
  const isValue = ({ terminal }: TokenEdit) => terminals[terminal]?.kind === 'token';
  let growth = 0;
  /** Each edit's place in the word that has its terminal. */
  const places = edits.map(({ kind, at }) => {
    const place = kind === 'delete' ? at : at + growth;
    growth += Number(kind === 'insert') - Number(kind === 'delete');
    return place;
  });
  const costs = edits.map((edit, index) => {
    const { kind, at, terminal } = edit;
    const nats = weightOfEdit(weights, edit) / POINTS_PER_NAT;
    const earlier = edits.slice(0, index);
    const last = edits[index - 1];
    const goesAlike = (other: TokenEdit) => (other.kind === 'delete') === (kind === 'delete');
    const opener = lexicon.brackets.find(([, close]) => close === terminal)?.[0];
    const partner =
      opener === undefined ? -1 : openerBefore(kind === 'delete' ? original : word, places[index], opener);
    if (earlier.some((other, before) => places[before] === partner && goesAlike(other)))
      return nats * (1 - size.partner);
    if (last?.kind === kind && !isValue(last)) {
      if (kind === 'delete' && last.at === at - 1 && !isValue(edit)) return nats * (1 - size.in_run);
      if (kind === 'insert' && last.at === at && isValue(edit) && last.terminal === checker?.call.separator)
        return nats * (1 - size.filling);
    }
    const like = earlier.findLast((other) => other.terminal === terminal);
    if (!like || !goesAlike(like)) return nats - (like ? size.moved : 0);
    return nats * (1 - (at === like.at ? size.again_in_place : size.again));
  });
  return costs.reduce((sum, cost) => sum + cost, 0);
}

function openerBefore(word: Word, closer: number, opener: SymbolId): number {
  let at = closer - 1;
  for (let depth = 1; at >= 0; at--) {
    depth += Number(word[at] === word[closer]) - Number(word.charCodeAt(at) === opener);
    if (depth === 0) break;
  }
  return at;
}
