// From a lattice to texts in order: search, score, splice. Repair and completion share it.
import type { Lattice } from '../automata/lattice.ts';
import type { Budget, Work } from '../base/budget.ts';
import { compareText, getOrAdd, lazy } from '../base/collections.ts';
import type { Span, TextEdit } from '../base/text.ts';
import type { WeightedWord } from '../decoding/decoded.ts';
import type { Search } from '../engines/engine.ts';
import { terminalNames, type Grammar } from '../grammar/grammar.ts';
import type { Snippet } from '../lexing/token.ts';
import { align, editDistance } from '../ranking/alignment.ts';
import type { Candidate, Parts, Ranking } from '../ranking/ranker.ts';
import { Splicer } from '../splicing/splicer.ts';
import type { Settings } from './options.ts';
import { summarize } from './wording.ts';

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

export async function suggest(
  grammar: Grammar,
  snippet: Snippet,
  lattice: Lattice,
  ranking: Ranking,
  { engine, top }: Settings,
  budget: Budget,
): Promise<Suggestions> {
  const splicer = new Splicer(grammar, snippet);
  const scored = new Map<WeightedWord, Scored>();
  const scoredOf = (found: WeightedWord) =>
    getOrAdd(scored, found, (): Scored => {
      const { word } = found;
      const edits = align(lattice, word);
      const candidate = { ...found, edits };
      const spliced = lazy(() => {
        const { readsBack, text, edits: textEdits, placeholders } = splicer.splice(edits, word);
        const [tokens, summary] = [terminalNames(grammar, word), summarize(grammar, snippet, edits)];
        const distance = editDistance(snippet.word, word);
        return { readsBack, suggestion: { text, tokens, distance, edits: textEdits, placeholders, summary } };
      });
      return { candidate, parts: ranking.score(candidate), spliced };
    });

  // A long list is spliced as it is found, so that a time budget covers that too.
  const onWord = top > POOL ? (found: WeightedWord) => void scoredOf(found).spliced() : undefined;
  const count = Math.max(POOL, top + POOL / 2);
  const query = { grammar, lattice, count, ngram: ranking.ngram, onWord };
  const { answerer, note, distance, words, exhaustive } = await engine.search(query, budget);
  const notes = note === undefined ? [] : [note];
  if (ranking.nearby && !exhaustive && distance !== null && distance <= ranking.nearby.radius && top < Infinity) {
    const radius = Math.min(ranking.nearby.radius, lattice.radius);
    const near = await engine.search({ ...query, lattice: { ...lattice, ...ranking.nearby.weights, radius } }, budget);
    const known = new Set(words.map(({ word }) => word));
    words.unshift(...near.words.filter(({ word }) => !known.has(word)).slice(0, MOST_RERANKED / 2));
    if (near.note !== undefined) notes.push(near.note);
  }
  return {
    distance,
    provenance: { ...answerer, notes },
    async best() {
      const ranked = await budget.measureWait('rank', () => inOrder(words.map(scoredOf), ranking));
      const list = await budget.finish('splice', firstReadable(ranked, top));
      return { list, exhaustive: exhaustive && list.length === words.length };
    },
  };
}

interface Scored {
  candidate: Candidate;
  parts: Parts;
  spliced(): { readsBack: boolean; suggestion: Omit<Suggestion, 'score' | 'parts'> };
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
function* firstReadable(ranked: readonly Scored[], top: number): Work<Suggestion[]> {
  const list: Suggestion[] = [];
  for (const each of ranked) {
    if (list.length === top) break;
    const { readsBack, suggestion } = each.spliced();
    const parts = Object.fromEntries(Object.entries(each.parts).map(([part, amount]) => [part, rounded(amount)]));
    if (readsBack || top === Infinity) list.push({ ...suggestion, score: scoreOf(each), parts });
    yield;
  }
  return list;
}
