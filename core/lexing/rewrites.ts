// Where a grammar's `@rewrite`s apply in a snippet, and what they do to its tokens.
import { hasBit } from '../base/bit-set.ts';
import type { Work } from '../base/budget.ts';
import { distinctBy } from '../base/collections.ts';
import { isInsideWord, isWordLike, type Span, type TextEdit } from '../base/text.ts';
import { VARIANT } from '../costs/costs.ts';
import type { Grammar, Word } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import type { Rewriting } from '../grammar/syntax.ts';
import { onOneClock } from '../grammar/timed-pattern.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from './brackets.ts';
import { lex } from './lexer.ts';
import { respellingsOf } from './names.ts';
import { rivalsOf } from './rivals.ts';
import { filledIn } from './scanner.ts';
import { textOf, type Snippet, type Token } from './token.ts';

export interface Rewrite {
  edit: TextEdit;
  /** In nats. */
  cost: number;
  reason?: string;
}

/** An extra arc of the lattice. It spans some tokens of the snippet, and reads `word` in their place. */
export interface MultiTokenArc extends Rewrite, Span {
  word: Word;
}

/** A rewrite that changes more tokens than this, as a quote can, is a variant and not an arc. */
const LONGEST_ARC = 4;
const MOST_VARIANTS = 3;
/** Each match is lexed, so only this many are taken: those nearest to the error position. */
const MOST_MATCHES = 150;

/** Every match of each pattern. Where they overlap, that is for the caller to settle. */
export function matchesOf({ changes, unless }: Rewriting<RegExp>, text: string): TextEdit[] {
  // A byte-order mark is not part of the first line.
  const searched = text.replace(/^\uFEFF/, '\n');
  if (unless && ((unless.lastIndex = 0), unless.test(searched))) return [];
  return changes
    .flatMap(({ pattern, replacement }) =>
      Array.from(searched.matchAll(pattern), (match) => ({
        from: match.index,
        to: match.index + match[0].length,
        insert: filledIn(replacement, match),
      })),
    )
    .filter(({ from, to, insert }) => text.slice(from, to) !== insert && !(from === 0 && searched !== text))
    .sort((a, b) => a.from - b.from);
}

/** Of the variants, it gives those that leave the fewest flaws for their cost. */
export function* rewritesIn(
  grammar: Grammar,
  snippet: Snippet,
  errorAt: number,
): Work<{ arcs: MultiTokenArc[]; variants: Rewrite[] }> {
  const { text, tokens } = snippet;
  const errorOffset = tokens.at(errorAt)?.from ?? text.length;
  const rewrites = onOneClock(() =>
    grammar.lexicon.rewrites.flatMap((rewrite) =>
      matchesOf(rewrite, text).map((edit) => ({ edit, cost: rewrite.cost, reason: rewrite.reason })),
    ),
  )
    .sort((a, b) => Math.abs(a.edit.from - errorOffset) - Math.abs(b.edit.from - errorOffset))
    .slice(0, MOST_MATCHES);
  rewrites.push(...partingsIn(grammar, snippet, errorAt));
  const arcs = respellingsIn(grammar, snippet);
  const variants: (Rewrite & { text: string; flaws: number })[] = [];
  for (const rewrite of rewrites) {
    const { from, to, insert } = rewrite.edit;
    const rewritten = lex(grammar, text.slice(0, from) + insert + text.slice(to));
    const arc = changeBetween(snippet, rewritten, rewrite.edit);
    if (Math.max(arc.to - arc.from, arc.word.length) > LONGEST_ARC)
      variants.push({ ...rewrite, text: rewritten.text, flaws: flawsIn(grammar, rewritten) });
    else if (arc.word !== snippet.word.slice(arc.from, arc.to) && isAllTerminals(grammar, arc.word))
      arcs.push({ ...rewrite, ...arc });
    yield;
  }
  const flaws = variants.length > 0 ? flawsIn(grammar, snippet) : 0;
  const expectedCost = (variant: (typeof variants)[number]) => variant.cost + VARIANT.flaw * variant.flaws;
  const better = variants.filter((each) => each.flaws < flaws).sort((a, b) => expectedCost(a) - expectedCost(b));
  return { arcs, variants: distinctBy(better, (each) => each.text).slice(0, MOST_VARIANTS) };
}

/** Spaces round a sign that a longer token swallowed, as in `7-4`. Only a token that does not fit is parted. */
function partingsIn(grammar: Grammar, snippet: Snippet, errorAt: number): (Rewrite & { reason: string })[] {
  const [{ text, tokens }, { follow }] = [snippet, lookaheadOf(grammar)];
  return tokens.flatMap((token, at) => {
    const before = tokens[at - 1] as Token | undefined;
    const isMisfit =
      at === errorAt ||
      at === errorAt - 1 ||
      (before && before.terminal < grammar.terminalCount && !hasBit(follow[before.terminal], token.terminal));
    if (!isMisfit || token.isLayout || token.terminal >= grammar.terminalCount) return [];
    const cuts = rivalsOf(grammar, snippet, token).flatMap(({ to }) =>
      to < token.to && !isInsideWord(text, to) ? to : [],
    );
    return Array.from(new Set(cuts), (cut) => {
      const head = text.slice(token.from, cut);
      const isInfix = before?.to === token.from && !isWordLike(head) && isWordLike(text.slice(cut));
      const edit = isInfix ? { from: token.from, to: cut, insert: ` ${head} ` } : { from: cut, to: cut, insert: ' ' };
      return { edit, cost: VARIANT.parting, reason: 'without a space, they are one token' };
    });
  });
}

function respellingsIn({ signatures }: Grammar, snippet: Snippet): MultiTokenArc[] {
  return snippet.tokens.flatMap((token, at) =>
    (signatures && token.misnamed !== undefined
      ? respellingsOf(signatures, token.misnamed, textOf(snippet, token))
      : []
    ).map(({ text, terminal, distance }): MultiTokenArc => ({
      from: at,
      to: at + 1,
      word: String.fromCharCode(terminal),
      edit: { from: token.from, to: token.to, insert: text },
      cost: VARIANT.respelling * (1 + distance),
    })),
  );
}

function isAllTerminals({ terminalCount }: Grammar, word: Word): boolean {
  return word.split('').every((unit) => unit.charCodeAt(0) < terminalCount);
}

function changeBetween(before: Snippet, after: Snippet, edit: TextEdit): Span & { word: Word } {
  const growth = after.text.length - before.text.length;
  const isSame = (old: Token, token: Token, shift: number) =>
    old.terminal === token.terminal && old.from + shift === token.from && old.to + shift === token.to;
  const shortest = Math.min(before.tokens.length, after.tokens.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before.tokens[head].to <= edit.from && isSame(before.tokens[head], after.tokens[head], 0))
    head++;
  for (; head + tail < shortest; tail++) {
    const [old, token] = [before, after].map(({ tokens }) => tokens[tokens.length - 1 - tail]);
    if (old.from < edit.to || !isSame(old, token, growth)) break;
  }
  return { from: head, to: before.tokens.length - tail, word: after.word.slice(head, after.word.length - tail) };
}

/** Unknown tokens, lone brackets, and neighbours that no sentence has. */
function flawsIn(grammar: Grammar, { tokens }: Snippet): number {
  const { follow } = lookaheadOf(grammar);
  const { terminalCount, lexicon } = grammar;
  const partners = matchBrackets(lexicon, tokens);
  return tokens.filter(({ terminal }, at) => {
    const next = tokens.at(at + 1)?.terminal ?? terminalCount;
    if (terminal >= terminalCount || (next <= terminalCount && !hasBit(follow[terminal], next))) return true;
    return partners[at] === NO_PARTNER && bracketSide(lexicon, terminal) !== 0;
  }).length;
}
