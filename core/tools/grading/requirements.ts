// What an exercise may ask of a grammar, besides its language.
import type { Work } from '../../base/budget.ts';
import { components } from '../../base/collections.ts';
import { draftOf } from '../../grammar/draft.ts';
import { terminalNames, type Grammar, type Rule } from '../../grammar/grammar.ts';
import { derivingSymbols, rulesByLeft } from '../../grammar/normalize.ts';
import { clashesIn, tableOf } from '../../parsers/tables/table.ts';
import { ruleText } from '../../parsers/tables/form.ts';
import { AmbiguitySearch, noAmbiguityIn } from '../sentences/ambiguity.ts';
import type { Requirement } from './terms.ts';

export interface Finding {
  /** Null if it could not be told. */
  met: boolean | null;
  detail: string;
}

const CHECKS: Record<Requirement, (grammar: Grammar, length: number) => Finding | Work<Finding>> = {
  cnf: (grammar) =>
    normalForm(
      grammar,
      'A → B C or A → a',
      (terminals) => terminals.join() === 'true' || terminals.join() === 'false,false',
    ),
  gnf: (grammar) =>
    normalForm(grammar, 'a terminal and then nonterminals', (terminals) => terminals.lastIndexOf(true) === 0),
  unambiguous,
  ll1,
  'no-left-recursion': noLeftRecursion,
};

/** `length` is that of the longest sentences to search. */
export function* findingOn(requirement: Requirement, grammar: Grammar, length: number): Work<Finding> {
  if (grammar.syntax.pushdown && requirement !== 'unambiguous')
    return { met: false, detail: 'This asks for a grammar, and not an automaton' };
  const finding = CHECKS[requirement](grammar, length);
  return 'met' in finding ? finding : yield* finding;
}

/** `fits` is told which symbols of a right side are terminals. The start may be empty, if no rule uses it. */
function normalForm(grammar: Grammar, shape: string, fits: (terminals: boolean[]) => boolean): Finding {
  const { rules, root, names, terminalCount } = draftOf(grammar);
  const told = ({ left, right }: Rule) => `${names[left]} → ${right.map((symbol) => names[symbol]).join(' ') || 'ε'}`;
  if (grammar.nonterminals.some(({ hidden }) => hidden))
    return { met: false, detail: 'It has groups, repetitions or several starts' };
  const misfit = rules.find(({ right }) => right.length > 0 && !fits(right.map((symbol) => symbol < terminalCount)));
  if (misfit) return { met: false, detail: `${told(misfit)} is not ${shape}` };
  const empty = rules.find(
    ({ left, right }) => right.length === 0 && (left !== root || rules.some((rule) => rule.right.includes(root))),
  );
  if (empty) return { met: false, detail: `${told(empty)} is allowed only for a start that no rule uses` };
  return { met: true, detail: '' };
}

function* unambiguous(grammar: Grammar, length: number): Work<Finding> {
  const search = new AmbiguitySearch(grammar);
  yield* search.run(length);
  if (!search.found) return { met: search.inconclusive === null ? true : null, detail: noAmbiguityIn(search) };
  const sentence = terminalNames(grammar, search.found.word).join(' ') || 'The empty text';
  return { met: false, detail: `${sentence} has two ${grammar.syntax.pushdown ? 'accepting runs' : 'trees'}` };
}

function* ll1(grammar: Grammar): Work<Finding> {
  const table = yield* tableOf(grammar, 'll1');
  const [clash] = clashesIn(table);
  if (!clash) return { met: true, detail: '' };
  const { form } = table;
  const choices = clash.actions.map(({ to }) => ruleText(form, to)).join(' and ');
  return { met: false, detail: `On ${form.names[clash.terminal]}, a parser cannot choose between ${choices}` };
}

/** A repetition is not the author's recursion. */
function noLeftRecursion(grammar: Grammar): Finding {
  const draft = draftOf(grammar);
  const nullable = derivingSymbols(draft, 'the empty text');
  const cornersOf = ({ right }: Rule) =>
    right.filter((_, at) => right.slice(0, at).every((symbol) => nullable[symbol]));
  const corners = rulesByLeft(draft).map((rules) => rules.flatMap(cornersOf));
  const written = components(corners)
    .filter((members) => members.length > 1 || corners[members[0]].includes(members[0]))
    .flat()
    .sort((a, b) => a - b)
    .map((symbol) => grammar.nonterminals[symbol - grammar.terminalCount])
    .find(({ hidden }) => !hidden);
  return written
    ? { met: false, detail: `${written.name} can derive a form that begins with ${written.name}` }
    : { met: true, detail: '' };
}
