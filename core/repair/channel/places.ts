// What a trained model may know of each place in a snippet, as short strings.
import { isWordLike } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';

/** Describes a token, and the gap before it. One more follows the last token. */
export interface Place {
  /** The terminal's name, or `!` and the sort of stray that it is. */
  kind: string;
  /** The text of a short name, and otherwise the kind. */
  spelling: string;
  /** The blanks before it. */
  gap: string;
  /** The innermost bracket that is open before it, with `!` if that is never closed. */
  enclosing: string;
  /** The brackets of its line that have no partner, with `·` for where it stands among them. */
  lone: string;
  /** How its line starts, in one token and in two, and how that ends. */
  head: string;
  opening: string;
  tail: string;
  /** How far before the error position it lies. The name is stored in the models. */
  stop: string;
}

export const OUTSIDE: Place = {
  kind: '∅',
  spelling: '∅',
  gap: '',
  enclosing: '',
  lone: '',
  head: '',
  opening: '',
  tail: '',
  stop: '',
};

const LONGEST_NAME = 12;
const LONE_BRACKETS_SHOWN = 2;

export function placesOf(grammar: Grammar, snippet: Snippet, errorAt: number): Place[] {
  const { lexicon } = grammar;
  const { tokens } = snippet;
  const places = tokens.map((token, at): Place => {
    const kind = kindOf(grammar, snippet, token);
    const text = grammar.terminals[token.terminal]?.kind === 'token' ? textOf(snippet, token) : kind;
    const spelling = text.length <= LONGEST_NAME && /^\p{L}\w*$/u.test(text) ? text : kind;
    return { ...OUTSIDE, kind, spelling, gap: gapBefore(snippet, at) };
  });
  places.push({ ...OUTSIDE });

  const partners = matchBrackets(lexicon, tokens);
  const isLone = (at: number) => partners[at] === NO_PARTNER && bracketSide(lexicon, tokens[at].terminal) !== 0;
  for (let start = 0, end; start < places.length; start = end + 1) {
    for (end = start; end < tokens.length && tokens[end].terminal !== lexicon.layout?.newline;) end++;
    let first = start;
    while (first < end && tokens[first].isLayout) first++;
    const lone: number[] = [];
    for (let at = first; at < end; at++) if (isLone(at)) lone.push(at);
    const kinds = (indices: number[]) => indices.map((at) => places[at].kind).join('');
    const head = places[first].spelling;
    const opening = `${head} ${(places[first + 1] ?? OUTSIDE).kind}`;
    const tail = `${(places[end - 1] ?? OUTSIDE).kind} ${places[end + 1] && tokens[end + 1]?.isLayout ? places[end + 1].kind : ''}`;
    const open: number[] = [];
    for (let at = start; at <= end; at++) {
      const place = places[at];
      const inner = open.at(-1);
      place.head = head;
      place.opening = opening;
      place.tail = tail;
      place.stop = distanceToError(errorAt - at, start <= errorAt && errorAt <= end);
      if (inner !== undefined) place.enclosing = places[inner].kind + (isLone(inner) ? '!' : '');
      if (lone.length > 0) {
        const before = lone.filter((other) => other < at);
        const after = lone.filter((other) => other >= at);
        place.lone =
          kinds(before.slice(-LONE_BRACKETS_SHOWN)) +
          (after[0] === at ? '··' : '·') +
          kinds(after.slice(0, LONE_BRACKETS_SHOWN));
      }
      if (at < end && bracketSide(lexicon, tokens[at].terminal) > 0) open.push(at);
      else if (at < end && partners[at] !== NO_PARTNER) open.length = Math.max(open.indexOf(partners[at]), 0);
    }
  }
  return places;
}

function kindOf({ terminals }: Grammar, snippet: Snippet, token: Token): string {
  const nameOf = (terminal: SymbolId) => terminals[terminals[terminal].standIn ?? terminal].name;
  if (token.terminal < terminals.length) return nameOf(token.terminal);
  if (token.mend) return `!${nameOf(token.mend.terminal)}`;
  const text = textOf(snippet, token);
  return token.isLayout ? '!layout' : isWordLike(text) ? '!word' : `!${text}`;
}

function gapBefore({ text, tokens }: Snippet, at: number): string {
  if (at === 0 || tokens[at].isLayout || tokens[at - 1].isLayout) return 'edge';
  const gap = text.slice(tokens[at - 1].to, tokens[at].from);
  if (gap.length <= 1 && gap !== '\n' && gap !== '\r') return gap === '' ? 'none' : 'space';
  return /[\r\n]$/.test(gap) ? 'margin' : /[\r\n]/.test(gap) ? 'break' : 'wide';
}

function distanceToError(tokensAhead: number, isSameLine: boolean): string {
  if (tokensAhead >= -2 && tokensAhead <= 3) return String(tokensAhead);
  return (tokensAhead > 0 ? 'before' : 'after') + (isSameLine ? '' : ' line');
}
