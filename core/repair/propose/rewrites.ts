// Changes of a text's characters, and what they do to its tokens.
import type { Span, TextEdit } from '../../base/text.ts';
import { VARIANT } from '../score/costs.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import type { Rewriting } from '../../grammar/syntax.ts';
import { onOneClock } from '../../regular/timed-pattern.ts';
import { mayMatchOf } from '../../regular/required-pieces.ts';
import { editsFor } from '../../lexer/replacements.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';

export interface Rewrite {
  edits: TextEdit[];
  /** In nats. It is the feature of this name, with its sign turned. */
  cost: number;
  feature: 'rewrites' | 'characters' | 'moves' | 'gesture' | 'guess';
  reason?: string;
}

/** An extra arc of the lattice. It spans some tokens of the snippet, and reads `word` in their place. */
export interface MultiTokenArc extends Rewrite, Span {
  word: Word;
}

/** A rewrite that changes more tokens than this, as a quote can, is a variant and not an arc. */
const LONGEST_ARC = 4;
/** Each match is lexed, so only this many are taken: those nearest to the error position. */
const MOST_MATCHES = 150;

export function spanOf(edits: readonly TextEdit[]): Span {
  return { from: edits[0].from, to: edits[edits.length - 1].to };
}

/** The edits for every match of each pattern. Where they overlap, that is for the caller to settle. */
export function matchesOf({ changes, unless }: Rewriting<RegExp>, text: string): (Span & { edits: TextEdit[] })[] {
  // A byte-order mark is not part of the first line.
  const searched = text.replace(/^\uFEFF/, '\n');
  const hopeful = changes.filter(({ pattern }) => mayMatchOf(pattern).test(searched));
  if (hopeful.length === 0) return [];
  return onOneClock(() => {
    if (unless && ((unless.lastIndex = 0), unless.test(searched))) return [];
    const found: ReturnType<typeof matchesOf> = [];
    for (const { pattern, replacement } of hopeful) {
      pattern.lastIndex = Number(searched !== text);
      for (let match; (match = pattern.exec(searched));) {
        const from = match.index;
        const to = pattern.lastIndex;
        const edits = editsFor(replacement, match);
        if (edits.length > 0) found.push({ from, to, edits });
        if (from === to) pattern.lastIndex += (searched.codePointAt(to) ?? 0) > 0xffff ? 2 : 1;
      }
    }
    return found.sort((a, b) => a.from - b.from);
  });
}

/** The grammar's own `@rewrite`s, nearest to an offset first. */
export function declaredRewrites({ errorModel }: Grammar, text: string, offset: number): Rewrite[] {
  const distanceOf = ({ edits }: Rewrite) => Math.abs(edits[0].from - offset);
  return onOneClock(() =>
    errorModel.rewrites.flatMap((rewrite) =>
      matchesOf(rewrite, text).map(({ edits }): Rewrite => ({
        edits,
        cost: rewrite.cost,
        reason: rewrite.reason,
        feature: 'rewrites',
      })),
    ),
  )
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .slice(0, MOST_MATCHES);
}

/** Where a supplied name is written with other blanks or quotes than it needs: that name as it is, and in quotes. */
export function nameRewrites({ names }: Grammar, text: string): Rewrite[] {
  const bare = (piece: string) => piece.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const whole = bare(text);
  return [...(names?.values() ?? [])].flatMap((name) => {
    if (bare(name) === '' || !whole.includes(bare(name))) return [];
    const pattern = new RegExp(
      `['"]?(?<![\\p{L}\\p{N}])${[...bare(name)].join('[ _&/-]*')}(?![\\p{L}\\p{N}])['"]?`,
      'giu',
    );
    return [...text.matchAll(pattern)].flatMap(({ 0: typed, index: from }) =>
      [name, `'${name.replaceAll("'", "''")}'`].flatMap((insert, at): Rewrite[] =>
        insert === typed
          ? []
          : [
              {
                edits: [{ from, to: from + typed.length, insert }],
                cost: at > 0 && /^\p{L}\w*$/u.test(name) ? VARIANT.needlessQuotes : VARIANT.suppliedName * (1 + at),
                feature: 'rewrites',
                reason: `There is a name ${name}`,
              },
            ],
      ),
    );
  });
}

export function respellingsIn({ checker }: Grammar, snippet: Snippet): MultiTokenArc[] {
  if (!checker) return [];
  return snippet.tokens.flatMap((token, at) =>
    (token.misnamed !== undefined ? checker.respellingsOf(token.misnamed, textOf(snippet, token)) : []).map(
      ({ text, terminal, distance }): MultiTokenArc => ({
        from: at,
        to: at + 1,
        word: String.fromCharCode(terminal),
        edits: [{ from: token.from, to: token.to, insert: text }],
        cost: VARIANT.respelling * (1 + distance),
        feature: 'rewrites',
      }),
    ),
  );
}

/** Undefined unless the rewrite changes a few tokens, into terminals. `after` is the text that it gives. */
export function arcOf(
  { terminalCount }: Grammar,
  before: Snippet,
  after: Snippet,
  rewrite: Rewrite,
): MultiTokenArc | undefined {
  const growth = after.text.length - before.text.length;
  const { from, to } = spanOf(rewrite.edits);
  const isSame = (old: Token, token: Token, shift: number) =>
    old.terminal === token.terminal && old.from + shift === token.from && old.to + shift === token.to;
  const shortest = Math.min(before.tokens.length, after.tokens.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && before.tokens[head].to <= from && isSame(before.tokens[head], after.tokens[head], 0))
    head++;
  for (; head + tail < shortest; tail++) {
    const [old, token] = [before, after].map(({ tokens }) => tokens[tokens.length - 1 - tail]);
    if (old.from < to || !isSame(old, token, growth)) break;
  }
  const [read, word] = [before, after].map((each) => each.word.slice(head, each.word.length - tail));
  const isArc =
    Math.max(read.length, word.length) <= LONGEST_ARC &&
    word !== read &&
    word.split('').every((unit) => unit.charCodeAt(0) < terminalCount);
  return isArc ? { ...rewrite, from: head, to: head + read.length, word } : undefined;
}
