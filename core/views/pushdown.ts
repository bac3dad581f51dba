// The views of a pushdown automaton: its run, its conversion, and its product with a finite automaton.
import type { Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { terminalNames } from '../grammar/grammar.ts';
import type { Pushdown } from '../regular/pushdown.ts';
import { pushdownProduct, type PushdownProduct } from '../tools/pushdown/product.ts';
import { acceptingRun } from '../tools/pushdown/run.ts';
import { stepsOfConversion, stepsOfRun, type Steps } from '../tools/pushdown/steps.ts';
import { pushdownOf } from '../tools/pushdown/top-down.ts';
import type { Stages } from '../tools/trace/stages.ts';
import { selectedWord, type Selection } from './selection.ts';

/** Of a deeper stack, only the top is drawn. */
const STACK_SHOWN = 7;

export interface PushdownView {
  pushdown: Pushdown;
  /** Whether the grammar was made from it, and not it from the grammar. */
  isGiven: boolean;
  /** Absent where no run accepts the text. */
  steps?: Steps;
  /** For a run, by step. */
  configurations?: { state: number; top: string[]; depth: number }[];
}

export function* pushdownView(stages: Stages, request: Selection & { of: 'run' | 'conversion' }): Work<PushdownView> {
  const { grammar } = stages;
  const pushdown = pushdownOf(grammar);
  const view = { pushdown, isGiven: grammar.syntax.pushdown !== undefined };
  enforceLimit('referenceStates', pushdown.states.length);
  if (request.of === 'conversion') return { ...view, steps: stepsOfConversion(grammar) };
  const input = terminalNames(grammar, selectedWord(stages, request));
  const run = yield* acceptingRun(pushdown, input);
  const configurations = run?.map(({ state, stack }) => ({
    state,
    top: stack.slice(0, STACK_SHOWN),
    depth: stack.length,
  }));
  return { ...view, steps: run && stepsOfRun(pushdown, input, run), configurations };
}

const productIn = cachedPer(({ grammar, automaton }: Stages) =>
  pushdownProduct(
    pushdownOf(grammar),
    automaton(),
    grammar.terminals.map(({ name }) => name),
  ),
);

/** `lit` are the moves of a run that accepts the selected sentence. */
export function* productView(stages: Stages, selection: Selection): Work<PushdownProduct & { lit: number[] }> {
  const product = productIn(stages);
  enforceLimit('referenceStates', product.pushdown.states.length);
  const run = selection.tokens && (yield* acceptingRun(product.pushdown, selection.tokens));
  return { ...product, lit: [...new Set(run?.flatMap(({ move }) => move ?? []))] };
}
