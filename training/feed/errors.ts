// The error in a real pair, in a form that can be replayed on other code.
import type { Grammar } from '../../core/grammar/grammar.ts';
import { bracketSide, matchBrackets } from '../../core/lexer/brackets.ts';
import type { Snippet, Token } from '../../core/lexer/token.ts';
import type { TokenEdit } from '../../core/repair/alignment.ts';
import { placesOf, type Place } from '../../core/repair/channel/places.ts';
import type { Pair } from '../pairs.ts';

/** Valid code, with the features needed to find places where an error can be replayed. */
export interface Sound {
  snippet: Snippet;
  places: Place[];
  partners: Int32Array;
}

/** A run of the fix's tokens, and what the person had written in its place. */
export interface Hunk {
  /** Where it is in the fix. */
  at: number;
  removed: string;
  written: string;
  /** The blanks before and after what was written. */
  gaps: [string, string];
  /** The hunk that holds this one's closing bracket, with where each bracket is in its hunk. */
  closing?: { hunk: Hunk; opensAt: number; closesAt: number };
}

export interface RealError {
  fix: Sound;
  hunks: Hunk[];
  /** The edits to indentation, which are replayed by whole lines. */
  layout: string;
  edits: number;
}

export function soundOf(grammar: Grammar, snippet: Snippet): Sound {
  return { snippet, places: placesOf(grammar, snippet, -1), partners: matchBrackets(grammar.lexicon, snippet.tokens) };
}

export function isIndentation({ lexicon }: Grammar, token: Token | undefined): boolean {
  return token !== undefined && token.isLayout && token.terminal !== lexicon.layout?.newline;
}

/** Which indents and dedents an alignment adds and removes, in any order. */
export function layoutSignature(grammar: Grammar, broken: Snippet, edits: readonly TokenEdit[]): string {
  const { indent, dedent } = grammar.lexicon.layout ?? {};
  return edits
    .flatMap(({ kind, at, terminal }) => [
      ...(kind !== 'insert' && isIndentation(grammar, broken.tokens[at]) ? [`-${broken.tokens[at].terminal}`] : []),
      ...(kind !== 'delete' && (terminal === indent || terminal === dedent) ? [`+${terminal}`] : []),
    ])
    .sort()
    .join('');
}

export function realErrorOf(grammar: Grammar, { snippet: broken, fix: fixed, edits }: Pair): RealError {
  const fix = soundOf(grammar, fixed);
  const runs: { from: number; to: number; at: number; end: number }[] = [];
  let growth = 0;
  for (const { kind, at } of edits) {
    if (runs.at(-1)?.to !== at) runs.push({ from: at, to: at, at: at + growth, end: at + growth });
    const run = runs[runs.length - 1];
    run.to += Number(kind !== 'insert');
    run.end += Number(kind !== 'delete');
    growth = run.end - run.to;
  }
  const hunks = runs.flatMap(({ from, to, at, end }): Hunk[] => {
    while (at < end && isIndentation(grammar, fixed.tokens[at])) at++;
    const removed = fixed.tokens.slice(at, end);
    const written = broken.tokens.slice(from, to).filter((token) => !isIndentation(grammar, token));
    if (removed.some((token) => isIndentation(grammar, token)) || removed.length + written.length === 0) return [];
    const gaps = [gapAt(broken, from), gapAt(broken, to)].map((gap) => (/^ *$/.test(gap) ? gap : ' ')) as Hunk['gaps'];
    return [{ at, removed: fixed.word.slice(at, end), written: spelt(broken, written), gaps }];
  });
  return {
    fix,
    hunks: paired(grammar, fix, hunks),
    layout: layoutSignature(grammar, broken, edits),
    edits: edits.length,
  };
}

/** The text between a token and the one before. There is none beside a line end or an indent. */
export function gapAt({ text, tokens }: Snippet, at: number): string {
  const [before, after] = [tokens[at - 1], tokens[at]] as (Token | undefined)[];
  return before && after && !before.isLayout && !after.isLayout ? text.slice(before.to, after.from) : '';
}

function spelt({ text }: Snippet, tokens: readonly Token[]): string {
  return tokens
    .map((token, index) => {
      const isSpaced = index > 0 && !tokens[index - 1].isLayout && tokens[index - 1].to < token.from;
      return token.isLayout ? '\n' : (isSpaced ? ' ' : '') + text.slice(token.from, token.to);
    })
    .join('');
}

/** Makes one hunk of each two that hold a bracket and its partner. */
function paired({ lexicon }: Grammar, { partners }: Sound, hunks: readonly Hunk[]): Hunk[] {
  const taken = new Set<Hunk>();
  for (const hunk of hunks) {
    for (let opensAt = 0; opensAt < hunk.removed.length && !hunk.closing && !taken.has(hunk); opensAt++) {
      if (bracketSide(lexicon, hunk.removed.charCodeAt(opensAt)) <= 0) continue;
      const partner = partners[hunk.at + opensAt];
      const other = hunks.find(({ at, removed }) => at > hunk.at && at <= partner && partner < at + removed.length);
      if (!other || taken.has(other)) continue;
      hunk.closing = { hunk: other, opensAt, closesAt: partner - other.at };
      taken.add(other);
    }
  }
  return hunks.filter((hunk) => !taken.has(hunk));
}
