// The steps to the Chomsky normal form that the chart is filled with.
import { chomskyForm, withoutUnitRules } from '../../grammar/chomsky.ts';
import { chomskyNames } from '../../grammar/fresh-names.ts';
import type { Grammar, RuleSet } from '../../grammar/grammar.ts';
import {
  binarized,
  binaryForm,
  rulesByLeft,
  withoutEmptyRules,
  withoutStubRules,
  withoutUselessRules,
} from '../../grammar/normalize.ts';
import { withSymbol, type Step } from './draft.ts';
import type { Draft } from '../../grammar/draft.ts';

export function chomskySteps(written: Grammar): Step[] {
  const grammar = withoutStubRules(written);
  const names = chomskyNames(grammar);
  const chomsky = chomskyForm(grammar);
  const step = (title: string, note: string, { terminalCount, root, rules }: RuleSet): Step => ({
    title,
    note,
    draft: { terminalCount, symbolCount: names.length, root, rules, names },
  });
  const aside = chomsky.acceptsEmpty ? ' The empty word is set aside until the last step.' : '';
  const steps = [
    step(
      'Two symbols at most',
      'A long right side is cut up, with a new nonterminal for each tail.',
      binarized(grammar),
    ),
    step(
      'No empty rules',
      `Where a symbol is nullable, a rule is added without it.${aside}`,
      withoutEmptyRules(binarized(grammar)),
    ),
    step('No useless rules', 'What derives no word goes, and what the start cannot reach.', binaryForm(grammar)),
    step(
      'No unit rules',
      'For A → B, A takes over the rules of B.',
      withoutUselessRules(withoutUnitRules(binaryForm(grammar))),
    ),
    step('Terminals alone', 'Each rule is now A → B C or A → a. T_a stands for the terminal a.', chomsky),
  ];
  return chomsky.acceptsEmpty ? [...steps, withEmptyWord(steps[steps.length - 1].draft, grammar)] : steps;
}

/** Only a start that is on no right side may have an empty rule. */
function withEmptyWord(before: Draft, { rules: [{ origin }] }: Grammar): Step {
  const { root, rules, names } = before;
  const isUsed = rules.some(({ right }) => right.includes(root));
  const [draft, start] = isUsed ? withSymbol(before, 'start', root) : [before, root];
  const copies = isUsed ? rulesByLeft(before)[root].map((rule) => ({ ...rule, left: start })) : [];
  return {
    title: 'The empty word',
    note: isUsed
      ? `${names[root]} is on a right side, so a new start, ${draft.names[start]}, has its rules and ε.`
      : `${names[root]} is on no right side, so it may have the rule for ε.`,
    draft: { ...draft, root: start, rules: [...copies, ...rules, { left: start, right: [], origin }] },
  };
}
