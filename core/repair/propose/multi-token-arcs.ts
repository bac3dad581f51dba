// The engines' lattices have arcs for one token at a time. A longer arc is searched as the edits that it amounts to, each
// with a share of its cost. Each word that is found is then aligned with the whole arcs, which gives its exact cost.
import { POINTS_PER_NAT, type ArcWeights } from '../../engine/lattice.ts';
import type { Word } from '../../grammar/grammar.ts';
import type { MultiTokenArc } from './rewrites.ts';
import { setWeight, weightOfEdit, type TokenEdit } from '../alignment.ts';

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
