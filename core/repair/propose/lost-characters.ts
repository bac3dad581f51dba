// Variants for any grammar: a lost character that changed how the text around it is cut into tokens.
import { getOrAdd } from '../../base/collections.ts';
import { wordsIn, type TextEdit } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { textOf } from '../../lexer/token.ts';
import { LETTERS } from '../score/character-model.ts';
import { VARIANT } from '../score/costs.ts';
import type { Evidence } from '../score/evidence.ts';
import { emptyOpenersIn, misalignedIn } from '../source/misalignment.ts';
import { errorOffsetOf, type Pass } from '../verify/verdict.ts';
import { variantOf, type Variant } from './variants.ts';

/** Matches at the start of two characters that seldom stand together in one word. */
const SEAM = /^(?:\p{L}[^\p{L}_]|\p{Ll}\p{Lu}|[^\p{L}_][\p{L}_])/u;
const WORD_EDGE = /(?<![\p{L}\p{N}_\s])|(?<=\s)(?=\S)|(?<=\S)(?![\p{L}\p{N}_])/gu;
/** How many characters from the error position one is looked for. */
const REACH = 120;
/** Each is lexed and parsed, so only this many of each kind are taken. */
const MOST = { cuts: 12, edges: 40, usual: 12 };

const insertion = (from: number, insert: string): TextEdit => ({ from, to: from, insert });
const guess = (edits: TextEdit[], cost = edits.length): Variant => variantOf([{ edits, cost, feature: 'guess' }]);

function edgesNear(text: string, offset: number): number[] {
  const start = Math.max(offset - REACH, 0);
  return Array.from(text.slice(start, offset + REACH).matchAll(WORD_EDGE), ({ index }) => start + index);
}

/** `isFar` is whether the search found no repair of one edit. With `keys`, keystrokes are proposed too. */
export function lostCharactersIn(
  grammar: Grammar,
  pass: Pass,
  evidence: Evidence,
  { isFar, keys }: { isFar: boolean; keys: boolean },
): Variant[] {
  const { text } = pass.snippet;
  const offset = errorOffsetOf(pass);
  const start = Math.max(offset - REACH, 0);
  const likeliest = (edits: TextEdit[], count: number) =>
    edits.sort((a, b) => evidence.gainOf(b) - evidence.gainOf(a)).slice(0, count);
  const countOf = (character: string) => evidence.around.split(character).length;
  const brackets = ['()', '[]', '{}'].flatMap(([open, close]) => [
    ...(countOf(open) < countOf(close) || text[offset] === close ? [open] : []),
    ...(countOf(open) > countOf(close) ? [close] : []),
  ]);
  const variants = [
    ...(brackets.length > 0 ? cutsIn(grammar, pass, evidence.around) : []).flatMap(({ from, cost }) =>
      brackets.map((bracket) => guess([insertion(from, bracket)], cost)),
    ),
    ...closersIn(grammar, pass),
  ];
  // Only the text's evidence can choose among the rest, and keystrokes take them in.
  if (evidence.trust === 0 || keys) return variants;
  const atEdges = isFar
    ? edgesNear(text, offset).flatMap((from) => brackets.map((bracket) => insertion(from, bracket)))
    : [];
  const usual = usualPunctuation(text, start, Math.min(offset + REACH, text.length), evidence.around).filter(
    (edit) => evidence.gainOf(edit) > 0,
  );
  return [
    ...variants,
    ...[...likeliest(atEdges, MOST.edges), ...likeliest(usual, MOST.usual)].map((edit) => guess([edit])),
  ];
}

/** The closers that the indentation asks for. */
function closersIn(grammar: Grammar, pass: Pass): Variant[] {
  const closerOf = (opener: SymbolId | undefined, from: number) => {
    const close = grammar.lexicon.brackets.find(([open]) => open === opener)?.[1];
    return close === undefined ? [] : [insertion(from, grammar.terminals[close].text ?? '')];
  };
  // The search has too many ways to place several closing brackets to find those that the indentation asks for.
  const closers = misalignedIn(grammar, pass.snippet).flatMap(({ at, opener }) =>
    closerOf(opener, pass.snippet.tokens[at].from),
  );
  return [
    ...(closers.length > 1 ? [guess(closers)] : []),
    ...emptyOpenersIn(grammar, pass.snippet).map(({ terminal, to }) =>
      guess(closerOf(terminal, to), VARIANT.emptyPair),
    ),
  ];
}

/** Where two words may have run together: best where that leaves words which the text or the grammar has elsewhere. */
function cutsIn({ terminals, checker }: Grammar, pass: Pass, around: string): { from: number; cost: number }[] {
  const uses = new Map(terminals.map(({ text }) => [text?.toLowerCase(), 2]));
  for (const word of wordsIn(around.toLowerCase())) uses.set(word, (uses.get(word) ?? 0) + 1);
  const isKnown = (word: string, own = 0) => (uses.get(word.toLowerCase()) ?? 0) > own || checker?.isFunction(word);
  const cuts = pass.snippet.tokens.flatMap((token) => {
    const typed = Math.abs(token.from - errorOffsetOf(pass)) > REACH ? '' : textOf(pass.snippet, token);
    const word = isKnown(typed, 1) ? '' : (/^[\p{L}\p{N}_.$]{1,120}/u.exec(typed)?.[0] ?? '');
    return Array.from({ length: Math.max(Math.min(word.length, typed.length - 1), 0) }, (_, at) => {
      const known = [word.slice(0, at + 1), word.slice(at + 1)].filter((half) => isKnown(half)).join('');
      return { from: token.from + at + 1, merit: known.length + Number(SEAM.test(typed.slice(at, at + 2))) };
    });
  });
  const best = cuts
    .filter(({ merit }) => merit > 0)
    .sort((a, b) => b.merit - a.merit)
    .slice(0, MOST.cuts);
  return best.map(({ from, merit }) => ({ from, cost: VARIANT.cut + VARIANT.unknownHalves / merit }));
}

/** Punctuation that the text has elsewhere beside the same two characters, such as the start of a comment. */
function usualPunctuation(text: string, start: number, end: number, around: string): TextEdit[] {
  const sidesOf = (whole: string, from: number, to: number) =>
    [`${whole.slice(Math.max(from - 2, 0), from)}_`, `_${whole.slice(to, to + 2)}`].map(LETTERS);
  const beside = new Map<string, Set<string>>();
  for (const { 0: mark, index } of around.matchAll(/[!#-&(-/:-@[-^{-~]/g))
    for (const side of sidesOf(around, index, index + 1)) getOrAdd(beside, side, () => new Set()).add(mark);
  return Array.from({ length: end - start + 1 }, (_, at) => start + at).flatMap((from) =>
    [...new Set(sidesOf(text, from, from).flatMap((side) => [...(beside.get(side) ?? [])]))].map((mark) =>
      insertion(from, mark),
    ),
  );
}
