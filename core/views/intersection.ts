// The intersection with an automaton that the user gave.
import { NO_FINAL_STATE } from '../engine/automaton-source.ts';
import type { Dfa } from '../engine/counting/dfa.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Machine } from '../regular/machine.ts';
import { shared, type Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import { Intersection } from '../tools/sentences/intersection.ts';
import { bounded } from '../tools/sentences/searches.ts';
import { sentenceOf, type Sentence } from '../tools/sentences/sentences.ts';
import type { Word } from '../grammar/grammar.ts';
import type { Expression } from '../engine/reference/expression.ts';
import { pairsIn } from './pairs.ts';

const SENTENCES_SHOWN = 20;
/** The counts go this far past the shortest sentence. */
const LENGTHS_SHOWN = 16;
const COUNTING_MS = 600;

const intersectionOf = cachedPer((stages: Stages) => shared(() => Intersection.of(stages.grammar, stages.automaton())));

export interface IntersectionSummary {
  machine: Machine;
  notes: string[];
  empty: boolean;
  finite: boolean;
  /** The first few, by length. */
  sentences: Sentence[];
  /** By length, in decimal. */
  counts: string[];
  /** Whether `counts` covers every sentence. */
  isWhole: boolean;
  /** With no final state it is a graph. This is then how many pairs of its nodes a sentence joins. */
  pairs?: number;
}

export function* summaryOf(stages: Stages): Work<IntersectionSummary> {
  const { grammar, given } = stages;
  const intersection = yield* intersectionOf(stages)();
  const { shortest, byLength } = intersection;
  const longest = intersection.longest();
  if (shortest !== undefined)
    yield* bounded(intersection.grow(Math.min(shortest.length + LENGTHS_SHOWN, longest)), COUNTING_MS);
  const words = new Set<Word>();
  for (const dfa of byLength)
    for (let index = 0n; index < dfa.size && words.size < SENTENCES_SHOWN; index++) words.add(dfa.wordAt(index));
  if (shortest !== undefined && words.size === 0) words.add(shortest);
  const pairs = stages.automaton().states.some(({ final }) => final) ? undefined : (yield* pairsIn(stages)()).count;
  return {
    machine: given?.machine ?? { states: [], arcs: [] },
    notes: given?.notes.filter((note) => !pairs || note !== NO_FINAL_STATE) ?? [],
    empty: intersection.isEmpty,
    finite: longest < Infinity,
    sentences: Array.from(words, (word) => sentenceOf(grammar, word)),
    counts: byLength.map(({ size }) => size.toString()),
    isWhole: byLength.length > longest,
    pairs,
  };
}

function* finite(stages: Stages): Work<Intersection> {
  const intersection = yield* intersectionOf(stages)();
  if (intersection.longest() < Infinity) return intersection;
  throw new NearmissError(
    'This intersection is infinite, so it may have no regular expression and no finite automaton. Bar-Hillel shows its grammar',
  );
}

export const dfaOf = cachedPer((stages: Stages) =>
  shared(function* (): Work<Dfa> {
    return stages.given ? yield* (yield* finite(stages)).dfa() : yield* stages.dfa();
  }),
);

export function* expressionIn(stages: Stages): Work<Expression> {
  if (stages.given) yield* finite(stages);
  return yield* stages.expression();
}
