// The slips inside and across tokens that may explain an error.
import { cachedPer, distinctBy, getOrAdd } from '../../base/collections.ts';
import { LINE_BREAK } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { stringPiecesOf } from '../../lexer/interpolation.ts';
import { tokenStartsOf } from '../../lexer/token-automaton.ts';
import { modesAt, type Snippet, type Token } from '../../lexer/token.ts';
import { isQuoted } from '../quotes.ts';
import { CHARACTER } from '../score/costs.ts';
import { enclosedIn, enclosingCost } from './enclosure.ts';
import { NearTokens, type NearToken, type Slip } from './near-tokens.ts';
import { Plausibility } from './plausibility.ts';
import type { Rewrite } from './rewrites.ts';

const REASONS: Record<Slip, string> = {
  open: 'A quote is missing',
  close: 'It is not closed',
  enclose: 'Text goes in quotes',
  complete: 'It is cut short',
  letter: 'A letter is missing',
  escape: 'It needs an escape',
  requote: 'The quotes are of the wrong kind',
  partner: 'The quotes are of the wrong kind',
  insert: 'A character is missing',
  delete: 'A character is stray',
  undouble: 'A quote is doubled',
  swap: 'Two characters are swapped',
  join: 'They are one token',
  part: 'Without a space, they are one token',
  cut: 'Without a space, they are one token',
};

/** A misread token may begin this many tokens before an error on its line, or be one of the last few strings. */
const REACH = { tokens: 6, strings: 2 };
const MOST_SLIPS = 24;

/** Lightest first. `sites` are the tokens at which something is wrong. */
export function characterSlipsAt(
  grammar: Grammar,
  snippet: Snippet,
  sites: readonly number[],
  bound: number,
  reach = REACH.tokens,
): Rewrite[] {
  const { text, tokens } = snippet;
  const plausibility = new Plausibility(grammar, snippet);
  const pieces = stringPiecesOf(grammar);
  const isEnclosed = new Uint8Array(text.length);
  for (const token of tokens)
    if (isQuoted(text, token) || pieces.has(token.terminal)) isEnclosed.fill(1, token.from, token.to);
  const near = new NearTokens(text, (at) => (isEnclosed[at] ? 0 : enclosingCost(grammar, text, at)), bound, pieces);
  const found = [...new Set(sites.flatMap((site) => startsBefore(grammar, snippet, site, reach)))].flatMap((at) => {
    const { from, to } = tokens[at];
    const start = tokenStartsOf(grammar)(modesAt(snippet, from)?.top);
    // The blanks before a token may be text, if the end of a field was lost before them.
    const gap = tokens[at - 1]?.to ?? from;
    const afterField =
      gap < from && pieces.size > 0 ? near.at(start, gap, gap).filter(({ terminal }) => pieces.has(terminal)) : [];
    const slips = [...near.at(start, from, to), ...afterField, ...shortKeywords(grammar, text, tokens[at])].flatMap(
      (each) => {
        const [spelt, isNew] = plausibility.spelt(at, each);
        const surcharge = plausibility.fits(at, each) ? plausibility.surchargeOf(at, spelt, isNew) : Infinity;
        // Each new name is a slip of its own.
        const reason = isNew ? `${text.slice(from, each.to)} is one token` : REASONS[each.slip];
        return each.weight + surcharge > bound
          ? []
          : { ...spelt, reason, cost: each.cost + surcharge, weight: each.weight + surcharge };
      },
    );
    return distinctBy(slips.sort(byWeight), ({ to: end, terminal, slip }) => `${end} ${terminal} ${slip}`);
  });
  return found
    .sort(byWeight)
    .slice(0, MOST_SLIPS)
    .map(({ edits, cost, slip, reason }) => ({
      edits: slip === 'part' ? evenly(text, edits[0].from) : edits,
      cost,
      reason,
      feature: 'characters',
    }));
}

const byWeight = (a: NearToken, b: NearToken) => a.weight - b.weight;

/** The keywords that a word is one letter short of. */
function shortKeywords(grammar: Grammar, text: string, { from, to }: Token): NearToken[] {
  const typed = text.slice(from, to);
  const cost = CHARACTER.edit.letter;
  return (shortFormsOf(grammar).get(typed) ?? []).map((terminal) => {
    const edits = [{ from, to, insert: grammar.terminals[terminal].text as string }];
    return { terminal, to, edits, cost, weight: cost, slip: 'letter' };
  });
}

const shortFormsOf = cachedPer(({ terminals }: Grammar) => {
  const forms = new Map<string, SymbolId[]>();
  terminals.forEach(({ kind, text = '' }, terminal) => {
    const letters = kind === 'literal' && /^\p{L}{5,}$/u.test(text) ? [...text] : [];
    for (const form of new Set(letters.map((_, at) => letters.toSpliced(at, 1).join(''))))
      getOrAdd(forms, form, () => []).push(terminal);
  });
  return forms;
});

function startsBefore(grammar: Grammar, { text, tokens }: Snippet, site: number, reach: number): number[] {
  const starts: number[] = [];
  let strings = reach < REACH.tokens ? REACH.strings : 0;
  let isNear = true;
  for (let at = Math.min(site, tokens.length - 1); at >= 0 && (isNear || strings < REACH.strings); at--) {
    const isString = isQuoted(text, tokens[at]);
    if (!isString) starts.push(...(isNear && !tokens[at].isLayout ? [at] : []));
    else if (at >= site || strings++ === 0 || enclosedIn(grammar, { text, tokens: [tokens[at]] }) > 0) starts.push(at);
    const startsLine = at < site && LINE_BREAK.test(text.slice(tokens[at - 1]?.to ?? 0, tokens[at].from));
    isNear &&= site - at < reach && !startsLine;
  }
  return starts;
}

/** A sign that is parted from the value after it is also parted from the one before, as in `7 - 4`. */
function evenly(text: string, at: number): Rewrite['edits'] {
  const sign =
    /^[\p{L}\p{N}]/u.test(text.slice(at, at + 2)) &&
    /(?<=[\p{L}\p{N})\]])[^\p{L}\p{N}\s]$/u.exec(text.slice(Math.max(at - 3, 0), at));
  return (sign ? [at - 1, at] : [at]).map((from) => ({ from, to: from, insert: ' ' }));
}
