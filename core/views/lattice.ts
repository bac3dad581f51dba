import { closureSteps, pathsBetween } from '../tools/trace/paths.ts';
import type { Stages } from '../tools/trace/stages.ts';
import { pruned } from '../tools/trace/trace.ts';
import { untouchedTokens } from '../tools/trace/untouched.ts';
import type { Arc, State } from '../engine/automaton.ts';
import type { Machine } from '../regular/machine.ts';
import type { Work } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Span } from '../base/text.ts';
import { textOf } from '../lexer/token.ts';
import { gridOf, type Grid } from './grid.ts';
import { stateName } from './names.ts';
import { alignmentsIn, selectedWord, type Selection } from './selection.ts';

export interface LatticeView {
  mode: Stages['mode'];
  /** The user's automaton as it was given, with its empty arcs. */
  machine?: Machine;
  tokens: (Span & { name: string; text: string })[];
  states: (State & { name: string; isPruned: boolean })[];
  /** `label` is the predicate: a terminal, `≠` and a terminal, or `Σ` for any. */
  arcs: (Pick<Arc, 'from' | 'to' | 'kind'> & { label: string })[];
}

export function* latticeView(stages: Stages): Work<LatticeView> {
  const { grammar, snippet, mode } = stages;
  const { states, arcs } = stages.automaton();
  const dead = new Set(yield* pruned(stages));
  const labelOf = ({ reads, terminal }: Arc) => {
    const name = grammar.terminals.at(terminal)?.name;
    if (name === undefined) return reads === 'only' ? '∅' : 'Σ';
    return reads === 'only' ? name : `≠${name}`;
  };
  return {
    mode,
    machine: stages.given?.machine,
    tokens: snippet.tokens.map((token) => {
      const text = textOf(snippet, token).trim();
      const name = grammar.terminals.at(token.terminal)?.name ?? (text || '?');
      return { from: token.from, to: token.to, name, text: text || name };
    }),
    states: states.map((state, index) => ({ ...state, name: stateName(stages, state), isPruned: dead.has(index) })),
    arcs: arcs.map((arc) => ({ from: arc.from, to: arc.to, kind: arc.kind, label: labelOf(arc) })),
  };
}

/** Arcs by their index. `best` is one path, in order. */
export interface PathsView {
  count: string;
  arcs: number[];
  best: number[];
}

export function* alignmentsView(stages: Stages, selection: Selection): Work<PathsView> {
  yield;
  const { count, arcs, best } = alignmentsIn(stages, selectedWord(stages, selection));
  return { count: count.toString(), arcs, best };
}

export function* closureView(stages: Stages): Work<{ joinedAt: Grid; steps: number }> {
  enforceLimit('matrixStates', stages.stateCount);
  const { joinedAt, steps } = yield* closureSteps(stages.automaton());
  return { joinedAt: gridOf(joinedAt), steps };
}

export function* pathsView(
  stages: Stages,
  { p, q, longest }: { p: number; q: number; longest: number },
): Work<PathsView> {
  yield;
  const { count, arcs } = pathsBetween(stages.automaton(), p, q, longest);
  return { count: count.toString(), arcs, best: [] };
}

export function* untouchedView(stages: Stages): Work<Span[]> {
  const tokens = stages.mode === 'repair' ? yield* stages.onFastChart(untouchedTokens) : [];
  return tokens
    .map((at) => stages.snippet.tokens[at])
    .flatMap(({ from, to, isLayout }) => (isLayout ? [] : [{ from, to }]));
}
