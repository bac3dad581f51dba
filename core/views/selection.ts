// One sentence, as it runs through every view: its text, its path and its trees.
import { alignmentsOf, type Alignments } from '../tools/trace/paths.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Entry } from '../engine/product.ts';
import type { Arc } from '../engine/automaton.ts';
import { runToEnd, type Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import type { Span, TextEdit } from '../base/text.ts';
import { sentenceOf } from '../tools/sentences/sentences.ts';
import { chomskyForm } from '../grammar/chomsky.ts';
import { terminalNames, type Word } from '../grammar/grammar.ts';
import { lex } from '../lexer/lexer.ts';
import { textOf } from '../lexer/token.ts';
import { parseForest } from '../parsers/forest.ts';
import { recognize } from '../parsers/recognizer.ts';
import { Trees } from '../parsers/trees.ts';
import { align } from '../repair/alignment.ts';
import { Splicer } from '../repair/splice/splicer.ts';
import { wordNamed } from './names.ts';

export interface Selection {
  /** The terminals of the selected repair. Without them, the snippet itself is meant. */
  tokens?: readonly string[];
}

export function selectedWord(stages: Stages, { tokens }: Selection): Word {
  return tokens ? wordNamed(stages.grammar, tokens) : stages.snippet.word;
}

/** The lattice with the counts ranker's weights, so that a sentence is aligned here as in that ranker's repairs. */
const weighted = cachedPer(({ mode, lattice, language, grammar, snippet }: Stages) => {
  if (mode !== 'repair') return lattice;
  return {
    ...lattice,
    ...language.rankers.counts().rank(snippet, runToEnd(recognize(grammar, snippet.word)).errorAt).weights,
  };
});

export function alignmentsIn(stages: Stages, word: Word): Alignments {
  const automaton = stages.automaton();
  const { terminalCount, insert, substitute, remove } = weighted(stages);
  const removal = (from: number, to?: number) => remove.subarray(from, to).reduce((sum, weight) => sum + weight, 0);
  const costOf = ({ kind, from, to }: Arc, terminal: number) => {
    const { position } = automaton.states[from];
    if (kind === 'skip') return removal(position, automaton.states[to].position - 1);
    return kind === 'match' || stages.given
      ? 0
      : (kind === 'insert' ? insert : substitute)[position * terminalCount + terminal];
  };
  return alignmentsOf(automaton, word, costOf, (state) => removal(automaton.states[state].position));
}

/** The place in the word of the token that the pictures open on: the first that an edit or a hole wrote. */
export function firstEditIn(stages: Stages, word: Word): number {
  const { arcs } = stages.automaton();
  const found = alignmentsIn(stages, word).best.findIndex((arc) => arcs[arc].kind !== 'match');
  // Tokens that are deleted at the end have no arc.
  return found < 0 && stages.mode === 'repair' ? Math.max(word.length - 1, 0) : Math.max(found, 0);
}

/** As the repair spells them. A token of layout goes by its name. */
export function tokenTexts(stages: Stages, word: Word): string[] {
  const snippet = lex(stages.grammar, spliced(stages, word).text);
  const names = terminalNames(stages.grammar, word);
  return snippet.word === word ? snippet.tokens.map((token, at) => textOf(snippet, token).trim() || names[at]) : names;
}

/** The chart's entries in one tree of the word, along its best path. Each has its span of the word. */
export function* entriesOf(stages: Stages, word: Word): Work<(Entry & Span)[]> {
  const chomsky = chomskyForm(stages.grammar);
  const { best } = alignmentsIn(stages, word);
  if (best.length === 0 || !(yield* recognize(chomsky, word)).valid) return [];
  const path = [0, ...best.map((arc) => stages.automaton().arcs[arc].to)];
  const nodes = new Trees(yield* parseForest(chomsky, word)).at(0n, (symbol) => symbol >= chomsky.terminalCount);
  return nodes.map(({ symbol, from, to }) => ({ p: path[from], q: path[to], symbol, from, to }));
}

/** A sentence of the intersection, written into the snippet. */
export function spliced(stages: Stages, word: Word): { text: string; edits: TextEdit[] } {
  if (stages.given) {
    const { text } = sentenceOf(stages.grammar, word);
    return { text, edits: [{ from: 0, to: 0, insert: text }] };
  }
  const {
    snippet: { text },
    edits,
  } = new Splicer(stages.grammar, stages.snippet).splice(align(weighted(stages), word), word);
  return { text, edits };
}
