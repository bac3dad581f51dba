// Parts of a text that are right in themselves, and in the wrong place.
import { LINE_BREAK, type Span } from '../../base/text.ts';
import { MOVE } from '../score/costs.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import { mayFollow } from './flaws.ts';
import type { Rewrite } from './rewrites.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';

/** In tokens, where what brackets hold counts as one. */
const LONGEST_PART = 5;
const CLOSER_REACH = 2;
const MOST_SWAPS = 10;

/** `parses` is whether only the types are wrong. */
export function movesAt(grammar: Grammar, snippet: Snippet, errorAt: number, parses: boolean): Rewrite[] {
  const partners = matchBrackets(grammar.lexicon, snippet.tokens);
  return [
    ...lateClosers(grammar, snippet, errorAt, partners),
    ...swaps(grammar, snippet, errorAt, partners, parses ? MOVE.arguments : MOVE.swap),
  ];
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
    return { edits, cost: MOVE.closer, reason: 'It is closed too soon', feature: 'moves' };
  });
}

/** Two parts change places. They are neighbours, or have one sign between them. */
function swaps(grammar: Grammar, snippet: Snippet, errorAt: number, partners: Int32Array, least: number): Rewrite[] {
  const { text, tokens } = snippet;
  const { lexicon, terminalCount, terminals } = grammar;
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
  const isSign = (at: number) => /^[,;=:]$/.test(terminals[tokens[at]?.terminal]?.text ?? '');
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
          // A sign by itself is moved by the lattice.
          const isBare = [left, right].some((part) => !/[\p{L}\p{N}"']/u.test(textOf(snippet, part)));
          if (isBare || LINE_BREAK.test(text.slice(left.from, right.to))) continue;
          const edits = [
            { ...left, insert: textOf(snippet, right) },
            { ...right, insert: textOf(snippet, left) },
          ];
          const cost =
            (last - first === 1 && [first, last].every((at) => terminals[tokens[at].terminal].kind === 'literal')
              ? MOVE.keywords
              : least) +
            MOVE.token * Math.min(last - first, 2 * LONGEST_PART);
          found.push({ edits, cost, reason: 'They are in the wrong order', feature: 'moves' });
        }
  return found.sort((a, b) => a.cost - b.cost).slice(0, MOST_SWAPS);
}
