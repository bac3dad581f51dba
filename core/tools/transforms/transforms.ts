import { NearmissError } from '../../base/errors.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { chomskySteps } from './chomsky.ts';
import type { Step } from './draft.ts';
import { draftOf } from '../../grammar/draft.ts';
import { leftFactored, withoutLeftRecursion } from './left.ts';
import { withoutEmpty, withoutUnits, withoutUseless } from './simplifying.ts';

const STEPS = {
  'no-useless': (grammar: Grammar) => withoutUseless(draftOf(grammar)),
  'no-empty': (grammar: Grammar) => withoutEmpty(draftOf(grammar)),
  'no-unit': (grammar: Grammar) => withoutUnits(draftOf(grammar)),
  cnf: chomskySteps,
  'no-left-recursion': (grammar: Grammar) => withoutLeftRecursion(draftOf(grammar)),
  'left-factored': (grammar: Grammar) => leftFactored(draftOf(grammar)),
};

export type TransformName = keyof typeof STEPS;
export const TRANSFORMS = Object.keys(STEPS) as TransformName[];

/** The first step is the grammar as it is, and the last is the result. */
export function transformSteps(grammar: Grammar, name: TransformName): Step[] {
  if (!TRANSFORMS.includes(name))
    throw new NearmissError(`There is no transformation ${name}. Use one of: ${TRANSFORMS.join(', ')}`);
  const steps = STEPS[name](grammar);
  const hasGroups = grammar.nonterminals.some(({ hidden }) => hidden);
  const note =
    steps.length === 0
      ? 'There is nothing to change.'
      : `Your rules${hasGroups ? ', with each group as a numbered rule of its own' : ''}.`;
  return [{ title: 'As written', note, draft: draftOf(grammar) }, ...steps];
}
