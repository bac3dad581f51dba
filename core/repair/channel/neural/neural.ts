// Ranks by two networks: the localizer weighs the arcs, and the reranker scores each whole repair.
import { LIMITS } from '../../../base/limits.ts';
import type { ArcWeights } from '../../../engine/lattice.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import type { Snippet } from '../../../lexer/token.ts';
import { weightOfEdit, type TokenEdit } from '../../alignment.ts';
import type { CountsRanker } from '../counts.ts';
import { placesOf } from '../places.ts';
import type { Fit } from '../../score/fit.ts';
import { declaredCost, scoredBy, type Candidate, type Ranker, type Suspect } from '../ranker.ts';
import { Coder, ROW_FIELDS } from './coding.ts';
import { evidenceOf } from './features.ts';
import { Localization } from './localizer.ts';
import type { NeuralModel, Tensor } from './model.ts';

/** The networks have seen repairs of up to this many edits. */
export const NEURAL_RADIUS = 6;
/** Most errors are no further than this. */
const NEAR_RADIUS = 3;
/** A place is not shown as suspect with less of a chance than this. */
const LEAST_SUSPICION = 0.05;
/** Candidates are padded to the longest of their group. */
const GROUP_SIZE = 16;

export function neuralRanker(
  grammar: Grammar,
  { card, localizer, reranker }: NeuralModel,
  counts: CountsRanker,
  fit: Fit,
): Ranker {
  const coder = new Coder(grammar, card);
  const { ngram } = counts;
  return {
    name: 'neural',
    ...scoredBy(grammar, fit, ngram, 'ngram'),
    fill: counts.fill,
    async rank(snippet, errorAt) {
      const places = placesOf(grammar, snippet, errorAt);
      const evidence = evidenceOf(grammar, snippet, places, errorAt);
      const localization = await Localization.of(localizer, coder, evidence);
      const { states, odds } = localization.outputs;
      const counted = counts.rank(snippet, errorAt);
      const weights = localization.arcWeights(grammar, snippet);
      const suspects = suspectsOf(snippet, localization);
      const expectedEdits = suspects.reduce((sum, { chance }) => sum + chance, 0);
      const oddsOf = ({ edits }: Candidate) => sum(edits, (edit) => localization.oddsOf(edit));
      return {
        weights,
        nearby: { weights: averaged(weights, counted.weights), radius: NEAR_RADIUS },
        ngram,
        suspects,
        radius: Math.min(Math.max(NEURAL_RADIUS, Math.round(expectedEdits) + 1), LIMITS.radius.max),
        featuresOf: (candidate) => ({
          localizer: oddsOf(candidate),
          ...counted.featuresOf({
            ...candidate,
            weight: sum(candidate.edits, (edit) => weightOfEdit(counted.weights, edit)),
          }),
          costs: -sum(candidate.edits, (edit) => declaredCost(grammar, snippet, edit)),
        }),
        async rerank(candidates) {
          const coded = candidates.map(({ edits }, index) => ({
            index,
            rows: coder.encodeCandidate(snippet, evidence, edits),
          }));
          coded.sort((a, b) => a.rows.length - b.rows.length);
          const corrections: number[] = [];
          for (let first = 0; first < coded.length; first += GROUP_SIZE) {
            const group = coded.slice(first, first + GROUP_SIZE);
            const { scores } = await reranker({ states, odds, rows: padded(group.map(({ rows }) => rows)) });
            // The network's score includes the localizer's odds.
            group.forEach(({ index }, at) => (corrections[index] = scores.data[at] - oddsOf(candidates[index])));
          }
          return corrections;
        },
      };
    },
  };
}

function sum(edits: readonly TokenEdit[], measure: (edit: TokenEdit) => number): number {
  return edits.reduce((total, edit) => total + measure(edit), 0);
}

function averaged(one: ArcWeights, other: ArcWeights): ArcWeights {
  const mean = (table: 'insert' | 'substitute' | 'remove') => {
    const own = one[table].slice();
    const others = other[table];
    for (let arc = 0; arc < own.length; arc++) own[arc] = (own[arc] + others[arc]) >> 1;
    return own;
  };
  return {
    terminalCount: one.terminalCount,
    insert: mean('insert'),
    substitute: mean('substitute'),
    remove: mean('remove'),
  };
}

function padded(candidates: readonly number[][]): Tensor {
  // One that only takes rewrites has no rows.
  const longest = Math.max(ROW_FIELDS, ...candidates.map(({ length }) => length));
  const data = new Int32Array(candidates.length * longest);
  candidates.forEach((rows, index) => data.set(rows, index * longest));
  return { data, dims: [candidates.length, longest / ROW_FIELDS, ROW_FIELDS] };
}

/** A gap is an empty span, at the end of the token before it unless that is on another line. */
function suspectsOf({ tokens }: Snippet, localization: Localization): Suspect[] {
  const suspects: Suspect[] = [];
  const note = (from: number, to: number, chance: number) =>
    chance >= LEAST_SUSPICION && suspects.push({ from, to, chance: Math.round(chance * 1_000) / 1_000 });
  for (let at = 0; at <= tokens.length; at++) {
    const { missing, wrong } = localization.chancesAt(at);
    const before = at > 0 ? tokens[at - 1] : undefined;
    const token = tokens.at(at);
    const gap = (before?.isLayout ? token?.from : undefined) ?? before?.to ?? token?.from ?? 0;
    note(gap, gap, missing);
    if (token) note(token.from, token.to, wrong);
  }
  return suspects;
}
