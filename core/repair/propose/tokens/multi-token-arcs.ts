// The engines' lattices have arcs for one token at a time. A longer arc is searched as the edits that it amounts to, each
// with a share of its cost. Each word that is found is then aligned with the whole arcs, which gives its exact cost.
import { applied } from '../../../base/edits.ts';
import { POINTS_PER_NAT, type ArcWeights } from '../../../engine/lattice.ts';
import type { Word } from '../../../grammar/grammar.ts';
import { lex } from '../../../lexer/lexer.ts';
import { textOf, type Snippet } from '../../../lexer/token.ts';
import { onOneClock } from '../../../regular/timed-pattern.ts';
import { setWeight, weightOfEdit, type Arc, type TokenEdit } from '../../alignment.ts';
import { changedTokens, spanOf } from '../../differences.ts';
import type { Request } from '../../request.ts';
import { weighed } from '../../score/score.ts';
import type { Pass } from '../../verify/verdict.ts';
import { rewritesIn } from '../habits/rewrites.ts';
import type { Rewrite } from '../proposal.ts';

export interface MultiTokenArc extends Arc, Rewrite {}

/** A rewrite that changes more tokens than this, as a quote can, is no arc. */
const LONGEST_ARC = 4;

/** The rewrites that change only a few tokens, wherever in the text they are. */
export function arcsIn({ grammar, ranker }: Request, pass: Pass): MultiTokenArc[] {
  const { snippet } = pass;
  const costOf = ({ features }: Rewrite) => -weighed(features, ranker.scoring.blind);
  const arcs: MultiTokenArc[] = [];
  snippet.tokens.forEach((token, at) => {
    const known =
      token.misnamed === undefined ? [] : grammar.checker?.respellingsOf(token.misnamed, textOf(snippet, token));
    for (const { text, terminal, distance } of known ?? []) {
      const edits = [{ from: token.from, to: token.to, insert: text }];
      const rewrite = { edits, features: { edited: 1, respeltWord: 1 + distance } };
      arcs.push({ ...rewrite, from: at, to: at + 1, word: String.fromCharCode(terminal), cost: costOf(rewrite) });
    }
  });
  const lexed = (rewrite: Rewrite) => [rewrite, lex(grammar, applied(snippet.text, rewrite.edits))] as const;
  for (const [rewrite, after] of onOneClock(() => rewritesIn(grammar, pass).map(lexed))) {
    const arc = arcBetween(snippet, after, rewrite);
    if (arc?.word.split('').every((unit) => unit.charCodeAt(0) < grammar.terminalCount))
      arcs.push({ ...rewrite, ...arc, cost: costOf(rewrite) });
  }
  return arcs;
}

function arcBetween(before: Snippet, after: Snippet, { edits }: Rewrite): Omit<Arc, 'cost'> | undefined {
  const { head, tail } = changedTokens(before, after, spanOf(edits));
  const [read, word] = [before, after].map((each) => each.word.slice(head, each.word.length - tail));
  const isArc = Math.max(read.length, word.length) <= LONGEST_ARC && word !== read;
  return isArc ? { from: head, to: head + read.length, word } : undefined;
}

function editsOf({ from, to, word }: MultiTokenArc, original: Word): TokenEdit[] {
  return Array.from({ length: Math.max(to - from, word.length) }, (_, index): TokenEdit => {
    if (index >= word.length) return { kind: 'delete', at: from + index, terminal: original.charCodeAt(from + index) };
    const terminal = word.charCodeAt(index);
    return from + index < to
      ? { kind: 'substitute', at: from + index, terminal }
      : { kind: 'insert', at: to, terminal };
  }).filter(({ kind, at, terminal }) => kind !== 'substitute' || original.charCodeAt(at) !== terminal);
}

/** Lowers the weights in place. */
export function addArcs(weights: ArcWeights, word: Word, arcs: readonly MultiTokenArc[]): void {
  for (const arc of arcs) {
    const edits = editsOf(arc, word);
    const share = Math.max(Math.round((arc.cost * POINTS_PER_NAT) / edits.length), 1);
    for (const edit of edits) setWeight(weights, edit, Math.min(weightOfEdit(weights, edit), share));
  }
}

/** How many more edits than one each the arcs can come to, where they do not overlap. */
export function extraEditsOf(word: Word, arcs: readonly MultiTokenArc[]): number {
  let extra = 0;
  let reached = 0;
  for (const arc of arcs.toSorted((a, b) => a.from - b.from)) {
    if (arc.from < reached) continue;
    extra += editsOf(arc, word).length - 1;
    reached = arc.to;
  }
  return extra;
}
