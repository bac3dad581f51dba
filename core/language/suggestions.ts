// From a lattice to texts in order: search, score, splice. Repair and completion share it.
import type { ArcWeights, Lattice } from '../automata/lattice.ts';
import type { Budget, Work } from '../base/budget.ts';
import { compareText, distinctBy, getOrAdd } from '../base/collections.ts';
import type { Span, TextEdit } from '../base/text.ts';
import type { WeightedWord } from '../decoding/decoded.ts';
import type { Search } from '../engines/engine.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Snippet } from '../lexing/token.ts';
import { withArcs } from '../ranking/multi-token-arcs.ts';
import type { Parts, Ranking } from '../ranking/ranker.ts';
import { Candidates, type Mending, type Scored } from './candidates.ts';
import type { Settings } from './options.ts';

/** A valid text near the input. */
export interface Suggestion {
  text: string;
  /** The names of its terminals. */
  tokens: string[];
  /** The fewest token edits from the input. */
  distance: number;
  /** Higher is likelier. Scores compare only within one result. */
  score: number;
  /** What the score is the sum of. */
  parts: Parts;
  /** Ascending and disjoint, in UTF-16 offsets into the input. Applying them gives `text`. */
  edits: TextEdit[];
  /** Where `text` has a sample name or literal, for a person to replace. */
  placeholders: Span[];
  /** The edits in words. */
  summary: string;
}

/** Where a result came from. */
export interface Provenance {
  /** The engine that answered. */
  backend: string;
  /** The GPU's name, if that answered. */
  adapter?: string;
  /** Anything that did not go as planned, such as a lost GPU. */
  notes: string[];
}

export interface Suggestions extends Pick<Search, 'distance'> {
  provenance: Provenance;
  /** Splices the best of the words that were found. */
  best(): Promise<{ list: Suggestion[]; exhaustive: boolean }>;
}

/** The search finds at least this many words for the score to choose from. */
export const POOL = 40;
/** The rest of a longer list follows these, in the order of its other parts. */
const MOST_RERANKED = 200;
/** Where a filter leaves too few, the pool grows by this factor, until it has passed this size. */
const WIDENING = 4;
const MOST_SIFTED = 2_000;

export async function suggest(
  grammar: Grammar,
  snippet: Snippet,
  lattice: Lattice,
  ranking: Ranking,
  settings: Settings,
  budget: Budget,
  mending: Mending = { arcs: [], weighsFit: true, converts: false },
  count = Math.max(ranking.pool ?? POOL, settings.top + POOL / 2),
): Promise<Suggestions> {
  const { engine, top, accept } = settings;
  const candidates = new Candidates(grammar, snippet, lattice, ranking, mending);
  const scored = new Map<WeightedWord, Scored>();
  const scoredOf = (found: WeightedWord) => getOrAdd(scored, found, () => candidates.score(found));
  const latticeOf = (weights: ArcWeights, radius: number): Lattice => ({
    ...withArcs(weights, snippet.word, mending.arcs),
    word: snippet.word,
    radius,
  });

  // A long list is spliced as it is found, so that a time budget covers that too.
  const onWord = top > POOL ? (found: WeightedWord) => void scoredOf(found).spliced() : undefined;
  const query = { grammar, lattice: latticeOf(lattice, lattice.radius), count, ngram: ranking.ngram, onWord };
  const { answerer, note, distance, words, exhaustive } = await engine.search(query, budget);
  const notes = note === undefined ? [] : [note];
  if (ranking.nearby && !exhaustive && distance !== null && distance <= ranking.nearby.radius && top < Infinity) {
    const radius = Math.min(ranking.nearby.radius, lattice.radius);
    const near = await engine.search({ ...query, lattice: latticeOf(ranking.nearby.weights, radius) }, budget);
    const known = new Set(words.map(({ word }) => word));
    words.unshift(...near.words.filter(({ word }) => !known.has(word)).slice(0, MOST_RERANKED / 2));
    if (near.note !== undefined) notes.push(near.note);
  }
  return {
    distance,
    provenance: { ...answerer, notes },
    async best() {
      const allowed = () => words.map(scoredOf).filter(({ isBarred }) => !isBarred);
      const ranked = await budget.measureWait('rank', () => inOrder(allowed(), ranking));
      const readable = await budget.finish('splice', firstReadable(ranked, top, accept ? Infinity : top));
      const { list, refused } = await sifted(readable, top, accept);
      const dropped = words.length - ranked.length + refused;
      if (list.length < top && dropped > 0 && !exhaustive && count < MOST_SIFTED && !budget.ranOut) {
        const wider = await suggest(grammar, snippet, lattice, ranking, settings, budget, mending, WIDENING * count);
        const more = await wider.best();
        if (more.list.length >= list.length) return more;
      }
      return { list, exhaustive: exhaustive && list.length + dropped === words.length };
    },
  };
}

/** The first few that the caller's check lets through. */
export async function sifted(
  suggestions: Suggestion[],
  top: number,
  accept: Settings['accept'],
): Promise<{ list: Suggestion[]; refused: number }> {
  if (!accept) return { list: suggestions, refused: 0 };
  const result = { list: [] as Suggestion[], refused: 0 };
  for (const suggestion of suggestions) {
    if (result.list.length === top) break;
    if (await accept(suggestion.text)) result.list.push(suggestion);
    else result.refused++;
  }
  return result;
}

export function rounded(score: number): number {
  return Math.round(score * 1e6) / 1e6 + 0;
}

function scoreOf({ parts }: Scored): number {
  let score = 0;
  for (const part in parts) score += parts[part];
  return rounded(score);
}

/** Takes the likelier ones first. */
async function inOrder(found: readonly Scored[], ranking: Ranking): Promise<Scored[]> {
  if (ranking.rerank && found.length > 0) {
    const [head, tail] = [found.slice(0, MOST_RERANKED), found.slice(MOST_RERANKED)];
    const corrections = await ranking.rerank(head.map(({ candidate }) => candidate));
    head.forEach(({ parts }, index) => (parts.reranker = corrections[index]));
    const drop = Math.min(...head.map(scoreOf)) - tail.reduce((best, each) => Math.max(best, scoreOf(each)), -Infinity);
    for (const { parts } of tail) parts.reranker = drop - 1;
  }
  return found
    .map((each) => ({ each, score: scoreOf(each) }))
    .sort((a, b) => b.score - a.score || compareText(a.each.candidate.word, b.each.candidate.word))
    .map(({ each }) => each);
}

/** A sentence that no text spells is of no use as a suggestion, but a list of all sentences must have it. */
function* firstReadable(ranked: readonly Scored[], top: number, most: number): Work<Suggestion[]> {
  const list: Suggestion[] = [];
  // A conversion may write out what the search also found.
  const texts = new Set<string>();
  for (const each of ranked) {
    if (list.length === most) break;
    const { readsBack, suggestion } = each.spliced();
    const parts = Object.fromEntries(Object.entries(each.parts).map(([part, amount]) => [part, rounded(amount)]));
    if (top === Infinity || (readsBack && texts.size < texts.add(suggestion.text).size))
      list.push({ ...suggestion, score: scoreOf(each), parts });
    yield;
  }
  return list;
}

/** One list from several, with each word where it scores best. */
export function merged(...lists: (readonly Suggestion[])[]): Suggestion[] {
  const ranked = lists.flat().sort((a, b) => b.score - a.score);
  return distinctBy(ranked, ({ tokens }) => tokens.join('\0'));
}
