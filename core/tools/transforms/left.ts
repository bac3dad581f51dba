// Readies a grammar for a top-down parser: removes left recursion, and factors out common beginnings.
import { components } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Rule, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { derivingSymbols, rulesByLeft } from '../../grammar/normalize.ts';
import { inTurn, withRules, withSymbol, type Step, type Transformation } from './draft.ts';
import { nonterminalsOf, type Draft } from '../../grammar/draft.ts';
import { withoutEmpty, withoutUnits, withoutUnproductive } from './simplifying.ts';

/** The groups of nonterminals that can begin with one another, or with themselves. */
export function leftRecursionsOf(form: RuleSet): SymbolId[][] {
  const nullable = derivingSymbols(form, 'the empty text');
  const cornersOf = ({ right }: Rule) =>
    right.slice(0, right.findIndex((symbol) => !nullable[symbol]) + 1 || undefined);
  const corners = rulesByLeft(form).map((rules) => rules.flatMap(cornersOf));
  return components(corners).filter((members) => members.length > 1 || corners[members[0]].includes(members[0]));
}

/** The rules of one nonterminal are replaced where they stand. */
function replacing(draft: Draft, left: SymbolId, rules: readonly Rule[]): Draft {
  const others = draft.rules.filter((rule) => rule.left !== left);
  const place = draft.rules.findIndex((rule) => rule.left === left);
  return withRules(draft, [...others.slice(0, place), ...rules, ...others.slice(place)]);
}

/** Paull's algorithm, within each group alone. */
const withRightRecursion: Transformation = (first) => {
  const steps: Step[] = [];
  const order: SymbolId[] = nonterminalsOf(first);
  let draft = first;
  const rulesOf = (symbol: SymbolId) => draft.rules.filter(({ left }) => left === symbol);
  const groups = leftRecursionsOf(first).map((members) => order.filter((symbol) => members.includes(symbol)));
  for (const left of order) {
    const group = groups.find((members) => members.includes(left));
    if (!group) continue;
    const name = draft.names[left];
    for (const earlier of group.slice(0, group.indexOf(left))) {
      if (!rulesOf(left).some(({ right }) => right[0] === earlier)) continue;
      const expanded = (rule: Rule) =>
        rulesOf(earlier).map(({ right }) => ({ ...rule, right: [...right, ...rule.right.slice(1)] }));
      draft = replacing(
        draft,
        left,
        rulesOf(left).flatMap((rule) => (rule.right[0] === earlier ? expanded(rule) : rule)),
      );
      const other = draft.names[earlier];
      steps.push({
        title: `${other} into ${name}`,
        note: `${name} and ${other} can begin with each other. Where ${name} begins with ${other}, the rules of ${other} are put in.`,
        draft,
      });
    }
    const own = rulesOf(left).filter(({ right }) => right.length !== 1 || right[0] !== left);
    const [loops, ends] = [true, false].map((isLoop) => own.filter(({ right }) => (right[0] === left) === isLoop));
    if (ends.length === rulesOf(left).length) continue;
    if (loops.length === 0) {
      steps.push({
        title: `Recursion of ${name}`,
        note: `${name} → ${name} adds nothing, and goes.`,
        draft: (draft = replacing(draft, left, ends)),
      });
      continue;
    }
    const [wider, rest] = withSymbol(draft, 'primed', left);
    draft = replacing(wider, left, [
      ...ends.map((rule) => ({ ...rule, right: [...rule.right, rest] })),
      ...loops.map((rule) => ({ ...rule, left: rest, right: [...rule.right.slice(1), rest] })),
      { left: rest, right: [], origin: loops[0].origin },
    ]);
    const primed = draft.names[rest];
    steps.push({
      title: `Recursion of ${name}`,
      note: `${name} → ${name} α | β becomes ${name} → β ${primed} and ${primed} → α ${primed} | ε.`,
      draft,
    });
  }
  return steps;
};

/** Recursion can hide behind a nullable symbol or in a cycle of unit rules. Those are removed only if it does. */
export const withoutLeftRecursion: Transformation = (draft) => {
  let steps: Step[] = [];
  if (leftRecursionsOf(draft).length === 0) return steps;
  for (const preparations of [[], [withoutEmpty], [withoutEmpty, withoutUnits]]) {
    steps = inTurn(withoutUnproductive, ...preparations, withRightRecursion)(draft);
    if (leftRecursionsOf(steps.at(-1)?.draft ?? draft).length === 0) break;
  }
  return steps;
};

/** The longest beginning that two of the right sides share. */
function longestSharedPrefix(rules: readonly Rule[]): readonly SymbolId[] {
  const sorted = rules
    .map(({ right }) => ({ right, key: `${right.join()},` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  let longest: readonly SymbolId[] = [];
  sorted.slice(1).forEach(({ right }, at) => {
    let length = 0;
    while (length < right.length && right[length] === sorted[at].right[length]) length++;
    if (length > longest.length) longest = right.slice(0, length);
  });
  return longest;
}

export const leftFactored: Transformation = (first) => {
  const steps: Step[] = [];
  let draft = withRules(first, first.rules);
  if (draft.rules.length < first.rules.length)
    steps.push({ title: 'Repeated rules', note: 'Each is kept once.', draft });
  for (const left of nonterminalsOf(first)) {
    for (;;) {
      const own = draft.rules.filter((rule) => rule.left === left);
      const prefix = longestSharedPrefix(own);
      if (prefix.length === 0) break;
      const sharing = own.filter(({ right }) => prefix.every((symbol, at) => right[at] === symbol));
      const [wider, rest] = withSymbol(draft, 'primed', left);
      draft = replacing(wider, left, [
        ...own.flatMap((rule) =>
          rule === sharing[0] ? { ...rule, right: [...prefix, rest] } : sharing.includes(rule) ? [] : rule,
        ),
        ...sharing.map((rule) => ({ ...rule, left: rest, right: rule.right.slice(prefix.length) })),
      ]);
      const name = draft.names[left];
      const begun = prefix.map((symbol) => draft.names[symbol]).join(' ');
      const note = `${sharing.length} rules of ${name} begin with ${begun}. What follows that moves to ${draft.names[rest]}.`;
      enforceLimit('transformSteps', steps.push({ title: `Factor ${name}`, note, draft }));
    }
  }
  return steps;
};
