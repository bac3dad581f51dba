// Grammars as lists of rules: the steps to Chomsky normal form, and the Bar-Hillel intersection.
import type { Entry, Stages } from '../analysis/stages.ts';
import type { Work } from '../base/budget.ts';
import type { Span } from '../base/text.ts';
import { chomskyForm, withoutUnitRules } from '../grammar/chomsky.ts';
import type { Rule, RuleSet } from '../grammar/grammar.ts';
import { binarized, binaryForm, withoutEmptyRules, withoutUselessRules } from '../grammar/normalize.ts';
import { reasonsFor } from './chart.ts';
import { chomskyNames, stateName } from './names.ts';
import { entriesOf, selectedWord, type Selection } from './selection.ts';

const NEW_START = 'S′';

export interface RuleLine {
  left: string;
  right: string[];
  origin?: Span;
  /**
   * How the rule changed since the step before. In the intersection, `lit` means that the selected sentence uses its
   * left side.
   */
  status: 'kept' | 'added' | 'removed' | 'lit';
}

export interface NormalFormView {
  /** The number of rules before the first step, and after each step. */
  sizes: number[];
  acceptsEmpty: boolean;
  lines: RuleLine[];
  lineCount: number;
}

export function* normalFormView(
  { grammar }: Stages,
  { step, shown }: { step: number; shown: number },
): Work<NormalFormView> {
  const binary = binaryForm(grammar);
  const forms: RuleSet[] = [grammar, binarized(grammar), withoutEmptyRules(binarized(grammar)), binary];
  forms.push(withoutUselessRules(withoutUnitRules(binary)), chomskyForm(grammar));
  yield;
  const keyOf = ({ left, right }: Rule) => `${left} ${right.join()}`;
  const [before, after] = [forms[Math.max(step - 1, 0)].rules, forms[step].rules];
  const [had, has] = [new Set(before.map(keyOf)), new Set(after.map(keyOf))];
  const marked = [
    ...before.filter((rule) => !has.has(keyOf(rule))).map((rule) => ({ rule, status: 'removed' as const })),
    ...after.map((rule) => ({ rule, status: had.has(keyOf(rule)) ? ('kept' as const) : ('added' as const) })),
  ].sort((a, b) => a.rule.left - b.rule.left);
  const names = chomskyNames(grammar);
  const lines = marked.slice(0, shown).map(({ rule, status }) => ({
    left: names[rule.left],
    right: rule.right.map((symbol) => names[symbol]),
    origin: rule.origin,
    status,
  }));
  return {
    sizes: forms.map(({ rules }) => rules.length),
    acceptsEmpty: binary.acceptsEmpty,
    lines,
    lineCount: marked.length,
  };
}

export interface IntersectionView {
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
  const nameOf = ({ p, q, symbol }: Entry) =>
    `[${stateName(stages, states[p])} ${names[symbol]} ${stateName(stages, states[q])}]`;
  const tree = (yield* entriesOf(stages, selectedWord(stages, request))).map(nameOf);
  const lit = new Set(tree);

  const lines: RuleLine[] = [];
  const met = new Map<string, Entry>();
  const list = (left: string, children: Entry[], right = children.map(nameOf), origin?: Span) => {
    for (const child of children) met.set(nameOf(child), child);
    const isLit =
      (left === NEW_START ? right.join() === tree[0] : lit.has(left)) &&
      children.every((child) => lit.has(nameOf(child)));
    lines.push({ left, right, origin, status: isLit ? 'lit' : 'kept' });
  };
  if (states[0].final && chomsky.acceptsEmpty) list(NEW_START, []);
  states.forEach(
    ({ final }, q) => final && chart.has(0, q, chomsky.root) && list(NEW_START, [{ p: 0, q, symbol: chomsky.root }]),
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
    all: { nonterminals, rules: allRules },
    useful: { nonterminals: entries + Number(rules > 0), rules },
    lines: lines.slice(0, request.shown),
  };
}
