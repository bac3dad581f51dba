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
import type { Ranking } from '../ranking/ranker.ts';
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
  const scoreOf = (found: WeightedWord) =>
    getOrAdd(scored, found, (): Scored => {
      const { word } = found;
      const edits = align(lattice, word);
      const score = Math.round(ranking.score({ ...found, edits }) * 1e6) / 1e6;
      const spliced = lazy(() => {
        const { readsBack, text, edits: textEdits, placeholders } = splicer.splice(edits, word);
        const [tokens, summary] = [terminalNames(grammar, word), summarize(grammar, snippet, edits)];
        const distance = editDistance(snippet.word, word);
        return { readsBack, suggestion: { text, tokens, distance, score, edits: textEdits, placeholders, summary } };
      });
      return { word, score, spliced };
    });

  // A long list is spliced as it is found, so that a time budget covers that too.
  const onWord = top > POOL ? (found: WeightedWord) => void scoreOf(found).spliced() : undefined;
  const count = Math.max(POOL, top + POOL / 2);
  const query = { grammar, lattice, count, ngram: ranking.ngram, onWord };
  const { answerer, note, distance, words, exhaustive } = await engine.search(query, budget);
  return {
    distance,
    provenance: { ...answerer, notes: note === undefined ? [] : [note] },
    async best() {
      const ranked = budget.measure('rank', () =>
        words.map(scoreOf).sort((a, b) => b.score - a.score || compareText(a.word, b.word)),
      );
      const list = await budget.finish('splice', firstReadable(ranked, top));
      return { list, exhaustive: exhaustive && list.length === words.length };
    },
  };
}

interface Scored {
  word: string;
  score: number;
  spliced(): { readsBack: boolean; suggestion: Suggestion };
}

/** A sentence that no text spells is of no use as a suggestion, but a list of all sentences must have it. */
function* firstReadable(ranked: readonly Scored[], top: number): Work<Suggestion[]> {
  const list: Suggestion[] = [];
  for (const { spliced } of ranked) {
    if (list.length === top) break;
    if (spliced().readsBack || top === Infinity) list.push(spliced().suggestion);
    yield;
  }
  return list;
}
