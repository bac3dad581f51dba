// Grammars as lists of rules: the steps of a transformation, and the Bar-Hillel intersection.
import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import { entryName, intersectionDraft, productStartName } from '../tools/sentences/intersection.ts';
import { written, type Derived } from '../tools/convert.ts';
import { chomskyNames } from '../grammar/fresh-names.ts';
import type { Grammar, Rule } from '../grammar/grammar.ts';
import type { Entry } from '../engine/product.ts';
import type { Step } from '../tools/transforms/draft.ts';
import { nonterminalsOf } from '../grammar/draft.ts';
import { transformSteps, type TransformName } from '../tools/transforms/transforms.ts';
import { reasonsFor } from './chart.ts';
import { stateName } from './names.ts';
import { entriesOf, selectedWord, type Selection } from './selection.ts';

export interface RuleLine {
  left: string;
  right: string[];
  origin?: Span;
  /** In the intersection: the two states of its left side. */
  ends?: [number, number];
  /**
   * How the rule changed since the step before. In the intersection, `lit` means that the selected sentence uses its
   * left side.
   */
  status: 'kept' | 'added' | 'removed' | 'lit';
}

export interface TransformView {
  steps: { title: string; note: string; size: number }[];
  /** The step that the lines are of. */
  step: number;
  lines: RuleLine[];
  lineCount: number;
}

const knownSteps = cachedPer<Grammar, Map<TransformName, Step[]>>(() => new Map());
const stepsOf = (grammar: Grammar, name: TransformName) =>
  getOrAdd(knownSteps(grammar), name, () => transformSteps(grammar, name));

/** With no `step`, it is the result, and nothing is marked. */
export function* transformView(
  { grammar }: Stages,
  request: { name: TransformName; step?: number; shown: number },
): Work<TransformView> {
  const steps = stepsOf(grammar, request.name);
  const step = Math.min(request.step ?? Infinity, steps.length);
  yield;
  const keyOf = ({ left, right }: Rule) => `${left} ${right.join()}`;
  const [before, after] = [Math.max(step - 1, 0), Math.min(step, steps.length - 1)].map((at) => steps[at].draft);
  const [had, has] = [before, after].map(({ rules }) => new Set(rules.map(keyOf)));
  const order = new Map(
    [...new Set([after.root, ...nonterminalsOf(after), ...nonterminalsOf(before)])].map((symbol, at) => [symbol, at]),
  );
  const marked = [
    ...before.rules.filter((rule) => !has.has(keyOf(rule))).map((rule) => ({ rule, status: 'removed' as const })),
    ...after.rules.map((rule) => ({ rule, status: had.has(keyOf(rule)) ? ('kept' as const) : ('added' as const) })),
  ].sort((a, b) => (order.get(a.rule.left) ?? 0) - (order.get(b.rule.left) ?? 0));
  const lines = marked.slice(0, request.shown).map(({ rule, status }) => ({
    left: after.names[rule.left],
    right: rule.right.map((symbol) => after.names[symbol]),
    origin: rule.origin,
    status,
  }));
  const outline = steps.map(({ title, note, draft }) => ({ title, note, size: draft.rules.length }));
  const result = { title: 'Result', note: 'It has the same language.', size: outline[outline.length - 1].size };
  return { steps: [...outline, result], step, lines, lineCount: marked.length };
}

/** The text of a transformation's result, or with no name that of the Bar-Hillel grammar. */
export function* derivedView(stages: Stages, { name }: { name?: TransformName }): Work<Derived> {
  const { grammar } = stages;
  if (name) return written(grammar, (stepsOf(grammar, name).at(-1) as Step).draft);
  const automaton = stages.automaton();
  const states = automaton.states.map((state) => stateName(stages, state));
  return written(grammar, yield* intersectionDraft(grammar, automaton, states, stages.mayWrite));
}

export interface IntersectionView {
  start: string;
  all: { nonterminals: number; rules: number };
  useful: { nonterminals: number; rules: number };
  /** The first of the useful rules, from the start down. */
  lines: RuleLine[];
}

export function* intersectionView(stages: Stages, request: Selection & { shown: number }): Work<IntersectionView> {
  const chart = yield* stages.chart();
  const { entries, rules, allRules } = yield* stages.useful();
  const {
    chomsky,
    automaton: { states },
  } = chart;
  const names = chomskyNames(stages.grammar);
  const stateNames = states.map((state) => stateName(stages, state));
  const start = productStartName(stages.grammar);
  const nameOf = (entry: Entry) => entryName(entry, names, stateNames);
  const tree = (yield* entriesOf(stages, selectedWord(stages, request))).map(nameOf);
  const lit = new Set(tree);

  const lines: RuleLine[] = [];
  const met = new Map<string, Entry>();
  const list = (left: string, children: Entry[], right = children.map(nameOf), origin?: Span) => {
    for (const child of children) met.set(nameOf(child), child);
    const isLit =
      (left === start ? right.join() === (request.tokens?.length === 0 ? '' : tree[0]) : lit.has(left)) &&
      children.every((child) => lit.has(nameOf(child)));
    const entry = met.get(left);
    lines.push({ left, right, origin, ends: entry && [entry.p, entry.q], status: isLit ? 'lit' : 'kept' });
  };
  if (states[0].final && chomsky.acceptsEmpty) list(start, []);
  states.forEach(
    ({ final }, q) => final && chart.has(0, q, chomsky.root) && list(start, [{ p: 0, q, symbol: chomsky.root }]),
  );
  for (const [left, entry] of met) {
    if (lines.length >= request.shown) break;
    for (const { symbols, right, midpoint, origin } of reasonsFor(chart, entry, names)) {
      const children =
        midpoint === undefined
          ? []
          : [
              { ...entry, q: midpoint, symbol: symbols[0] },
              { ...entry, p: midpoint, symbol: symbols[1] },
            ];
      list(left, children, midpoint === undefined ? right : undefined, origin);
    }
    yield;
  }
  const nonterminals = new Set(chomsky.rules.map(({ left }) => left)).size * states.length ** 2 + 1;
  return {
    start,
    all: { nonterminals, rules: allRules },
    useful: { nonterminals: entries + Number(rules > 0), rules },
    lines: lines.slice(0, request.shown),
  };
}
