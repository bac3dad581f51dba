import { treeCount } from '../engine/counting/measures.ts';
import { Nfa } from '../tools/trace/nfa.ts';
import { sampleIndices } from '../engine/counting/sampling.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import type { Word } from '../grammar/grammar.ts';
import { NOTHING, type Expression } from '../engine/reference/expression.ts';
import { folded, type Graph, type Unfolded } from './folding.ts';
import { dfaOf, expressionIn } from './intersection.ts';
import { firstEditIn, selectedWord, spliced, type Selection } from './selection.ts';

type Machine = Pick<Nfa, 'start' | 'isFinal' | 'arcsOf'>;

const ROOM = 40;
const LONGEST_LABEL = 12;
const LARGEST_MATRIX = 10;
/** Each dead end in `acceptingPath` counts as this many steps against the limit. */
const SEARCH_STEP = 100;
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const NO_GRAPH: Graph = { nodes: [], edges: [] };

const nfaOf = cachedPer((expression: Expression) => new Nfa(expression));

export function* automatonView(
  stages: Stages,
  request: Selection & { kind: 'nfa' | 'dfa'; unfolded: Unfolded },
): Work<Graph> {
  const word = selectedWord(stages, request);
  if (request.kind === 'nfa') {
    const expression = yield* expressionIn(stages);
    if (expression === NOTHING) return NO_GRAPH;
    const graph = graphOf(stages, nfaOf(expression), word, request.unfolded, () => ({ label: '', note: '' }));
    return { ...graph, nodes: graph.nodes.map((node, index) => ({ ...node, label: String(index) })) };
  }
  const dfa = yield* dfaOf(stages)();
  if (dfa.size === 0n) return NO_GRAPH;
  const { start, sets } = dfa;
  const machine: Machine = { start, isFinal: (state) => sets.isFinal(state), arcsOf: (state) => sets.arcsOf(state) };
  const describe = (state: number) => ({
    label: String(dfa.states().indexOf(state)),
    note: COMPACT.format(dfa.counts().get(state) ?? 0n),
  });
  return graphOf(stages, machine, word, request.unfolded, describe);
}

function graphOf(
  stages: Stages,
  machine: Machine,
  word: Word,
  unfolded: Unfolded,
  describe: (state: number) => { label: string; note: string },
): Graph {
  const path = acceptingPath(machine, word);
  const edgesOf = (from: number) => {
    const byTarget = new Map<number, string[]>();
    for (const { terminal, to } of machine.arcsOf(from))
      getOrAdd(byTarget, to, () => []).push(stages.grammar.terminals[terminal].name);
    return [...byTarget].map(([to, names]) => {
      const label =
        names.join(' ').length > LONGEST_LABEL && names.length > 1
          ? `${names[0]} & ${names.length - 1} more`
          : names.join(' ');
      return { from, to, label, isLit: path.includes(from) && path[path.indexOf(from) + 1] === to };
    });
  };
  const node = (state: number) => ({
    ...describe(state),
    shape: machine.isFinal(state) ? ('final' as const) : ('state' as const),
    isLit: path.includes(state),
  });
  return folded(machine.start, edgesOf, node, unfolded, ROOM, { nodes: path, home: firstEditIn(stages, word) });
}

/** The states of one run that accepts the word, or none. */
function acceptingPath(machine: Machine, word: Word): number[] {
  const failed = new Set<string>();
  const search = (state: number, at: number): number[] | undefined => {
    if (at === word.length) return machine.isFinal(state) ? [state] : undefined;
    if (failed.has(`${state} ${at}`)) return undefined;
    for (const { terminal, to } of machine.arcsOf(state)) {
      const rest = terminal === word.charCodeAt(at) ? search(to, at + 1) : undefined;
      if (rest) return [state, ...rest];
    }
    failed.add(`${state} ${at}`);
    enforceLimit('nfaSteps', failed.size * SEARCH_STEP);
    return undefined;
  };
  return search(machine.start, 0) ?? [];
}

export interface WordsView {
  states: number;
  words: string;
  byLength: { length: number; words: string }[];
  /** How many labels lead from each state to each, if the DFA is small. */
  transfer?: number[][];
}

export function* wordsView(stages: Stages): Work<WordsView> {
  const dfa = yield* dfaOf(stages)();
  const states = dfa.states();
  const sizes = yield* dfa.sizesByLength();
  const row = (from: number) => states.map((state) => dfa.sets.arcsOf(from).filter(({ to }) => to === state).length);
  return {
    states: states.length,
    words: sizes.reduce((sum, size) => sum + size).toString(),
    byLength: sizes.flatMap((size, length) => (size > 0n ? [{ length, words: size.toString() }] : [])),
    transfer: states.length <= LARGEST_MATRIX ? states.map(row) : undefined,
  };
}

export function* treeCountView(stages: Stages): Work<string> {
  return treeCount(yield* expressionIn(stages)).toString();
}

/** Uniform over sentences, and without replacement. */
export function* sampleView(
  stages: Stages,
  { seed, count }: { seed: number; count: number },
): Work<{ index: string; edits: TextEdit[] }[]> {
  const dfa = yield* dfaOf(stages)();
  return sampleIndices(dfa.size, count, seed).map((index) => ({
    index: index.toString(),
    edits: spliced(stages, dfa.wordAt(index)).edits,
  }));
}
