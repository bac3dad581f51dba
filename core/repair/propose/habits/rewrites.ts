// What a grammar says that people write: its `@rewrite`s and `@mend`s, and the names that a caller supplies.
import { lineAround, type Span, type TextEdit } from '../../../base/text.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import type { Rewriting } from '../../../grammar/syntax.ts';
import { editsFor } from '../../../lexer/replacements.ts';
import { mayMatchOf } from '../../../regular/required-pieces.ts';
import { onOneClock } from '../../../regular/timed-pattern.ts';
import { SUPPLIED_NAME } from '../../tuning.ts';
import { errorOffsetOf, type Pass } from '../../verify/verdict.ts';
import { proposalOf, type Proposer, type Rewrite } from '../proposal.ts';

export interface Match extends Span {
  edits: TextEdit[];
}

/** Each match is lexed, so only this many are taken: those nearest to the error position. */
const MOST_MATCHES = 150;

/** What begins after the error cannot get the parser further, unless only the types are wrong. */
export const proposeRewrites: Proposer = ({ grammar }, pass) => {
  const { snippet, errorAt, parses } = pass;
  const token = snippet.tokens.at(errorAt);
  // An unknown token may be the start of a longer one, which the rest of its line spoils.
  const end = token && token.terminal >= grammar.terminalCount ? lineAround(snippet.text, token.to).to : token?.to;
  const rewrites = rewritesIn(grammar, pass).filter(({ edits }) => parses || edits[0].from <= (end ?? Infinity));
  if (token?.mend) {
    const edits = [{ from: token.from, to: token.to, insert: token.mend.text }];
    rewrites.push({ edits, features: { edited: 1, mended: 1 } });
  }
  return rewrites.map((rewrite) => proposalOf(grammar, snippet, rewrite));
};

export function rewritesIn(grammar: Grammar, pass: Pass): Rewrite[] {
  const { text } = pass.snippet;
  return [...declaredRewrites(grammar, text, errorOffsetOf(pass)), ...nameRewrites(grammar, text)];
}

/** The edits for every match of each pattern. Where they overlap, that is for the caller to settle. */
export function matchesOf({ changes, unless }: Rewriting<RegExp>, text: string): Match[] {
  // A byte-order mark is not part of the first line.
  const searched = text.replace(/^\uFEFF/, '\n');
  const hopeful = changes.filter(({ pattern }) => mayMatchOf(pattern).test(searched));
  if (hopeful.length === 0) return [];
  return onOneClock(() => {
    if (unless && ((unless.lastIndex = 0), unless.test(searched))) return [];
    const found: Match[] = [];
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
function declaredRewrites({ errorModel }: Grammar, text: string, offset: number): Rewrite[] {
  const distanceOf = ({ edits }: Rewrite) => Math.abs(edits[0].from - offset);
  return onOneClock(() =>
    errorModel.rewrites.flatMap((rewrite) =>
      matchesOf(rewrite, text).map(({ edits }): Rewrite => ({
        edits,
        features: { rewritten: 1, rewrites: -rewrite.cost },
        reason: rewrite.reason,
      })),
    ),
  )
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .slice(0, MOST_MATCHES);
}

/** Where a supplied name is written with other blanks or quotes than it needs: that name as it is, and in quotes if it is no plain word. */
function nameRewrites({ names }: Grammar, text: string): Rewrite[] {
  const bare = (piece: string) => piece.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const whole = names?.size ? bare(text) : '';
  return [...(names?.values() ?? [])].flatMap((name) => {
    if (bare(name) === '' || !whole.includes(bare(name))) return [];
    const pattern = new RegExp(
      `['"]?(?<![\\p{L}\\p{N}])${[...bare(name)].join('[ _&/-]*')}(?![\\p{L}\\p{N}])['"]?`,
      'giu',
    );
    const spellings = /^\p{L}\w*$/u.test(name) ? [name] : [name, `'${name.replaceAll("'", "''")}'`];
    return [...text.matchAll(pattern)].flatMap(({ 0: typed, index: from }) =>
      spellings
        .filter((insert) => insert !== typed)
        .map((insert) => ({
          edits: [{ from, to: from + typed.length, insert }],
          features: { rewritten: 1, rewrites: -SUPPLIED_NAME.writing },
          reason: `There is a name ${name}`,
        })),
    );
  });
}
