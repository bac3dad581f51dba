// One sentence, as it runs through every view: its text, its path and its trees.
import { alignmentsOf, type Alignments } from '../analysis/paths.ts';
import type { Entry, Study } from '../analysis/study.ts';
import type { Arc } from '../automata/automaton.ts';
import { runToEnd, type Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import type { TextEdit } from '../base/text.ts';
import { chomskyForm } from '../grammar/chomsky.ts';
import type { Word } from '../grammar/grammar.ts';
import { parseForest } from '../parsing/forest.ts';
import { recognize } from '../parsing/recognizer.ts';
import { Trees } from '../parsing/trees.ts';
import { align } from '../ranking/alignment.ts';
import { Splicer } from '../splicing/splicer.ts';
import { wordNamed } from './names.ts';

export interface Selection {
  /** The terminals of the selected repair. Without them, the snippet itself is meant. */
  tokens?: readonly string[];
}

export function selectedWord(study: Study, { tokens }: Selection): Word {
  return tokens ? wordNamed(study.grammar, tokens) : study.snippet.word;
}

/** With the counts' weights, so that a sentence is aligned here as it is in their list of repairs. */
const weighted = cachedPer(({ mode, lattice, language, grammar, snippet }: Study) => {
  if (mode !== 'repair') return lattice;
  return {
    ...lattice,
    ...language.rankers.counts().rank(snippet, runToEnd(recognize(grammar, snippet.word)).stoppedAt).weights,
  };
});

export function alignmentsIn(study: Study, word: Word): Alignments {
  const automaton = study.automaton();
  const { terminalCount, insert, substitute, remove } = weighted(study);
  const removal = (from: number, to?: number) => remove.subarray(from, to).reduce((sum, weight) => sum + weight, 0);
  const costOf = ({ kind, from, to }: Arc, terminal: number) => {
    const { position } = automaton.states[from];
    if (kind === 'skip') return removal(position, automaton.states[to].position - 1);
    return kind === 'match' ? 0 : (kind === 'insert' ? insert : substitute)[position * terminalCount + terminal];
  };
  return alignmentsOf(automaton, word, costOf, (state) => removal(automaton.states[state].position));
}

/** The chart's entries in one tree of the word, along its best path. */
export function* entriesOf(study: Study, word: Word): Work<Entry[]> {
  const chomsky = chomskyForm(study.grammar);
  const { best } = alignmentsIn(study, word);
  if (best.length === 0 || !(yield* recognize(chomsky, word)).valid) return [];
  const path = [0, ...best.map((arc) => study.automaton().arcs[arc].to)];
  const nodes = new Trees(yield* parseForest(chomsky, word)).at(0n, (symbol) => symbol >= chomsky.terminalCount);
  return nodes.map(({ symbol, from, to }) => ({ p: path[from], q: path[to], symbol }));
}

/** A sentence of the intersection, written into the snippet. */
export function spliced(study: Study, word: Word): { text: string; edits: TextEdit[] } {
  const { text, edits } = new Splicer(study.grammar, study.snippet).splice(align(weighted(study), word), word);
  return { text, edits };
}
