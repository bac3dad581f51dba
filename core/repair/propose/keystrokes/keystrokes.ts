// Proposes to take back one keystroke: in a name, a quote, a blank or an indentation.
// The source finds the few that make the text likelier, and the parser then says which of those mend it.
import { lazy } from '../../../base/collections.ts';
import { isWordLike, sharedEnds, type TextEdit } from '../../../base/text.ts';
import type { Grammar, Word } from '../../../grammar/grammar.ts';
import type { Snippet, Token } from '../../../lexer/token.ts';
import { differencesOf } from '../../differences.ts';
import type { Explanation } from '../../score/explanation.ts';
import { addTo, type Feature, type Features } from '../../score/features.ts';
import type { Pass } from '../../verify/verdict.ts';
import { mostHopeful, type Proposal, type Proposer, type Rewrite } from '../proposal.ts';
import { keystrokesNear } from './places.ts';

/** What no finger slips on. A tab is a whole level of indentation, and a sign beyond ASCII was pasted. */
const NO_KEY = /[^ -~\r\n\p{L}]|[\u{10000}-\u{10ffff}]/u;

export const proposeKeystrokes: Proposer = (request, pass, source) => {
  const { grammar, ranker } = request;
  const { snippet } = pass;
  const rewrites: Rewrite[] = [];
  for (const edit of ranker.readsText ? keystrokesNear(grammar, pass, source) : []) {
    const slip = slipOf(snippet.text, edit);
    if (slip) rewrites.push({ edits: [edit], features: { [slip]: 1 } });
  }
  return mostHopeful(request, snippet, source, rewrites).map((proposal) => priced(grammar, snippet, proposal));
};

/** The same repair as one keystroke, if it is just that. */
export function asKeystroke(grammar: Grammar, { snippet }: Pass, repair: Explanation): Explanation | undefined {
  const { edits, readsBack, placeholders } = repair.spliced();
  const [edit, second] =
    edits.length <= 2 && readsBack && placeholders.length === 0 ? differencesOf(snippet.text, edits) : [];
  const slip = edit && !second && slipOf(snippet.text, edit);
  if (!slip) return undefined;
  const features: Features = { [slip]: 1 };
  addTo(features, 'costs', -declaredCostBetween(grammar, snippet.word, repair.word));
  addTo(features, 'fit', repair.features.fit ?? 0);
  return { ...repair, features };
}

function classOf(key: string): 'Letter' | 'Blank' | 'Break' | 'Mark' {
  if (key.trim() === '') return key === ' ' ? 'Blank' : 'Break';
  return isWordLike(key) ? 'Letter' : 'Mark';
}

/** The slip that an edit takes back. Undefined unless that is one keystroke. */
function slipOf(text: string, { from, to, insert }: TextEdit): Feature | undefined {
  const removed = text.slice(from, to);
  if (NO_KEY.test(removed + insert)) return undefined;
  if (removed.length === 2) return insert === removed[1] + removed[0] ? 'swapped' : undefined;
  if (removed.length > 1 || insert.length > 1) return undefined;
  if (removed === '') return `lost${classOf(insert)}`;
  if (insert !== '') return isWordLike(insert) || isWordLike(removed) ? 'wrongLetter' : 'wrongMark';
  const isDoubled = removed !== ' ' && (text[from - 1] === removed || text[to] === removed);
  return isDoubled ? 'doubled' : `stray${classOf(removed)}`;
}

/** What the grammar charges for its tokens is known once it is lexed, and so is whether it makes one up. */
function priced(grammar: Grammar, snippet: Snippet, proposal: Proposal): Proposal {
  const spliced = lazy(() => {
    const own = proposal.spliced();
    const [edit] = own.edits;
    const cost = declaredCostBetween(grammar, snippet.word, own.snippet.word);
    if (cost !== 0) proposal.features.costs = -cost;
    const isNew = ({ from, to, terminal }: Token) =>
      from === edit.from && to === from + 1 && grammar.terminals[terminal]?.kind === 'token';
    const isMadeUp = edit.insert.length === 1 && isWordLike(edit.insert) && own.snippet.tokens.some(isNew);
    if (isMadeUp) proposal.features.madeUp = 1;
    return isMadeUp ? { ...own, placeholders: [{ from: edit.from, to: edit.from + 1 }] } : own;
  });
  return { ...proposal, spliced };
}

/** What `@cost` adds for the terminals that go and come, where two words differ. */
function declaredCostBetween({ errorModel: { costs } }: Grammar, before: Word, after: Word): number {
  const [prefix, suffix] = sharedEnds(before, after);
  // A keystroke that changes more has only made the lexer read the rest otherwise.
  if (Math.max(before.length, after.length) - prefix - suffix > 1) return 0;
  const costOf = (word: Word, way: 'adding' | 'removing') =>
    prefix + suffix < word.length ? (costs[word.charCodeAt(prefix)]?.[way] ?? 0) : 0;
  return costOf(before, 'removing') + costOf(after, 'adding');
}
