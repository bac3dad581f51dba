// Parts of a text that are right in themselves, and in the wrong place.
import { hasBit } from '../../../base/bit-set.ts';
import { LINE_BREAK, type Span } from '../../../base/text.ts';
import type { Grammar, SymbolId } from '../../../grammar/grammar.ts';
import { lookaheadOf } from '../../../grammar/lookahead.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../../lexer/brackets.ts';
import { textOf, type Snippet } from '../../../lexer/token.ts';
import { marksOf } from '../../marks.ts';
import { mostHopeful, type Proposer, type Rewrite } from '../proposal.ts';

/** In tokens, where what brackets hold counts as one. */
const LONGEST_PART = 5;
const CLOSER_REACH = 2;

export const proposeMoves: Proposer = (request, { snippet, errorAt }, source) => {
  const { grammar } = request;
  const partners = matchBrackets(grammar.lexicon, snippet.tokens);
  const moves = [...lateClosers(grammar, snippet, errorAt, partners), ...swaps(grammar, snippet, errorAt, partners)];
  return mostHopeful(request, snippet, source, moves);
};

/** Whether some sentence has the two side by side. `terminalCount` is the end of the text. What is no terminal may be any. */
function mayFollow(grammar: Grammar, before: SymbolId | undefined, after: SymbolId): boolean {
  const { terminalCount } = grammar;
  if (before === undefined || before >= terminalCount || after > terminalCount) return true;
  return hasBit(lookaheadOf(grammar).follow[before], after);
}

/** A closer just before the error goes to the end of what holds it. */
function lateClosers({ lexicon }: Grammar, snippet: Snippet, errorAt: number, partners: Int32Array): Rewrite[] {
  const { tokens } = snippet;
  return Array.from({ length: CLOSER_REACH }, (_, back) => errorAt - 1 - back).flatMap((at) => {
    if (!(partners[at] >= 0 && partners[at] < at)) return [];
    let end = at + 1;
    while (end < tokens.length && !tokens[end].isLayout && bracketSide(lexicon, tokens[end].terminal) >= 0)
      end = Math.max(end, partners[end]) + 1;
    if (end <= errorAt + 1) return [];
    const { from, to } = tokens[at];
    const last = tokens[end - 1].to;
    const edits = [
      { from, to, insert: '' },
      { from: last, to: last, insert: textOf(snippet, tokens[at]) },
    ];
    return { edits, features: { movedCloser: 1 }, reason: 'It is closed too soon' };
  });
}

/** Two parts change places. They are neighbours, or have one sign between them. */
function swaps(grammar: Grammar, snippet: Snippet, errorAt: number, partners: Int32Array): Rewrite[] {
  const { text, tokens } = snippet;
  const { lexicon, terminalCount } = grammar;
  /** The far ends of the parts that begin at a token, going one way. */
  const endsFrom = (first: number, way: 1 | -1) => {
    const ends: number[] = [];
    for (
      let at = first;
      ends.length < LONGEST_PART && tokens[at]?.terminal < terminalCount && !tokens[at].isLayout;
      at += way
    ) {
      const side = way * bracketSide(lexicon, tokens[at].terminal);
      if (side < 0 || (side > 0 && partners[at] === NO_PARTNER)) break;
      ends.push((at = side > 0 ? partners[at] : at));
    }
    return ends;
  };
  const meets = (one: number, other: number) =>
    mayFollow(grammar, tokens[one]?.terminal, tokens[other]?.terminal ?? terminalCount);
  const spanOf = (first: number, last: number): Span => ({ from: tokens[first].from, to: tokens[last].to });
  const isMark = (at: number) => marksOf(grammar)[tokens[at]?.terminal];
  const isLiteral = (at: number) => grammar.terminals[tokens[at].terminal].kind === 'literal';
  const isSign = (at: number) => isMark(at) && !tokens[at].isLayout && bracketSide(lexicon, tokens[at].terminal) === 0;
  const found: Rewrite[] = [];
  const seams = [...endsFrom(errorAt - 1, -1), errorAt, ...endsFrom(errorAt, 1).map((at) => at + 1)];
  for (const seam of seams)
    for (const next of isSign(seam) ? [seam + 1] : Math.abs(seam - errorAt) <= 1 ? [seam] : [])
      for (const first of endsFrom(seam - 1, -1))
        for (const last of endsFrom(next, 1)) {
          const joins = next === seam ? meets(last, first) : meets(last, seam) && meets(seam, first);
          if (first > errorAt || last < errorAt - 1 || !joins || !meets(first - 1, next) || !meets(seam - 1, last + 1))
            continue;
          const left = spanOf(first, seam - 1);
          const right = spanOf(next, last);
          // A sign at the edge of a part belongs to what is round it.
          if ([first, seam - 1, next, last].some(isSign) || LINE_BREAK.test(text.slice(left.from, right.to))) continue;
          const edits = [
            { ...left, insert: textOf(snippet, right) },
            { ...right, insert: textOf(snippet, left) },
          ];
          const swappedKeywords = Number(last === first + 1 && isLiteral(first) && isLiteral(last));
          const features = {
            swappedParts: 1,
            swappedTokens: Math.log((seam - first + last + 1 - next) / 2),
            swappedKeywords,
          };
          found.push({ edits, features, reason: 'They are in the wrong order' });
        }
  return found;
}
