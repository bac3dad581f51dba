// Builds `@left`, `@right` and `@nonassoc` into a grammar's rules, by what they settle in its LALR table.
import { distinctBy, reachable } from '../../base/collections.ts';
import type { Problem } from '../../base/errors.ts';
import { isReference, leavesOf, namesIn, type Sequence } from '../../grammar/expression.ts';
import type { Operators } from '../../grammar/operators.ts';
import { layered } from '../../grammar/precedence.ts';
import { problems } from '../../grammar/problems.ts';
import type { GrammarSyntax, Production, RuleSyntax } from '../../grammar/syntax.ts';
import { unfolded } from '../../grammar/unfold.ts';
import { Rulings, type Meeting } from './bans.ts';
import { BisonParser } from './bison.ts';

const START = '$start';

export function settledRules(syntax: GrammarSyntax, operators: Operators, found: Problem[]): RuleSyntax[] {
  const hasOperator = (alternative: Sequence) =>
    alternative.precedence !== undefined ||
    leavesOf(alternative).some((leaf) => isReference(leaf) && operators.precedenceOf(leaf));
  const rules = unfolded(syntax.rules, hasOperator);
  const parser = parserOf(rules, startsOf(syntax), operators);
  const rulings = new Rulings(parser);
  const cutOff = rulings.cutOff();
  const warnings = [
    ...cutOff.map(({ rule, terminal }) => problems.cutOff(parser.productions[rule].span, parser.names[terminal])),
    ...rulings.unsettled().flatMap((conflict) => complaintAbout(parser, conflict) ?? []),
  ];
  found.push(...distinctBy(warnings, ({ from, to }) => `${from} ${to}`));
  const dead = new Set(cutOff.map(({ rule }) => parser.productions[rule].alternative));
  const live = rules.map((rule) => ({ ...rule, alternatives: rule.alternatives.filter((each) => !dead.has(each)) }));
  return layered(live, rulings.bans(), true);
}

/** The grammar's own, and each rule that those do not reach, since any rule can be chosen as the start. */
function startsOf({ start, rules }: GrammarSyntax): string[] {
  const uses = new Map(
    rules.map(({ name, alternatives }) => [name.text, alternatives.flatMap(namesIn).map(({ text }) => text)]),
  );
  const declared = (start.length > 0 ? start : [rules[0].name]).map(({ text }) => text);
  const reached = reachable(declared, (name) => uses.get(name) ?? []);
  return [...declared, ...[...uses.keys()].filter((name) => !reached.has(name))];
}

function parserOf(rules: readonly RuleSyntax[], starts: readonly string[], operators: Operators): BisonParser {
  const ruleNames = new Set(rules.map(({ name }) => name.text));
  const productionOf = (left: string, alternative: Sequence): Production => {
    const terms = alternative.items.filter(isReference);
    const operator = alternative.precedence ?? terms.findLast((term) => !ruleNames.has(operators.keyOf(term)));
    const right = terms.map((term) => ({ name: operators.keyOf(term), term }));
    return {
      left,
      right,
      span: alternative.span,
      precedence: operator && operators.precedenceOf(operator),
      alternative,
    };
  };
  // A terminal of its own before each start keeps it from being in conflict with the others.
  const entries = starts.map((name) => ({
    left: START,
    right: [{ name: `$${name} follows` }, { name }],
    span: { from: 0, to: 0 },
  }));
  return new BisonParser({
    productions: [
      ...entries,
      ...rules.flatMap(({ name, alternatives }) => alternatives.map((each) => productionOf(name.text, each))),
    ],
    start: START,
    precedences: operators.precedences,
    isGeneral: true,
    declared: { isCanonical: false },
  });
}

/** An alternative that ends in an operand and meets an operator was surely meant to have a precedence. */
function complaintAbout(
  { form, names, productions, syntax }: BisonParser,
  { rule, terminal }: Meeting,
): Problem | undefined {
  const { right } = form.rules[rule];
  const { precedence, alternative } = productions[rule];
  const endsInOperand = right.length > 1 && right[right.length - 1] >= form.terminalCount;
  if (precedence || !alternative || !endsInOperand || !syntax.precedences.has(names[terminal])) return undefined;
  const last = right.findLast((symbol) => symbol < form.terminalCount);
  return problems.unsettled(alternative.span, names[terminal], last === undefined ? undefined : names[last]);
}
