// Rewrites a rule of operators as one rule for each level of precedence, and one for the operands.
import { compareText, getOrAdd } from '../../base/collections.ts';
import { alternativesOf, isReference, leavesOf, type Expression, type Sequence } from '../../grammar/expression.ts';
import { CUSTOMS, infixCustomOf, orderInWords, type Custom } from './customary.ts';
import { fixedTextsOf } from './fixed-texts.ts';
import type { NewRule, Rewrite, RuleText } from './rule-text.ts';

/** An alternative that has the rule itself at one end or both. */
interface Operation extends Custom {
  alternative: Sequence;
  /** As a summary names it. */
  word: string;
  isInfix: boolean;
  /** Where the alternative has a choice of operators: the one that this stands for. */
  chosen?: Sequence;
}

export function layersOf(rule: RuleText): Rewrite | undefined {
  const operations = operationsOf(rule);
  const byRank = new Map<number, Operation[]>();
  for (const operation of operations.toSorted((a, b) => a.rank - b.rank))
    getOrAdd(byRank, operation.rank, () => []).push(operation);
  const tiers = [...byRank.values()];
  const infixes = operations.filter(({ isInfix }) => isInfix);
  if (infixes.length === 0 && tiers.length < 2) return undefined;

  const operands = rule.alternatives.filter((each) => !operations.some(({ alternative }) => alternative === each));
  const isList = operations.length === 1 && operations[0].rank === CUSTOMS.juxtaposition.rank;
  // A list that may be empty stays so, and its items may not.
  const items = isList ? operands.filter((each) => each.items.length > 0) : operands;
  const names = [rule.self, ...tiers.map(() => rule.freshName())];
  const rules = tiers.map((tier, at): NewRule => {
    const [name, next] = names.slice(at);
    const last = items.length < operands.length ? rule.source.nothing : next;
    return { name, alternatives: [...tier.map((operation) => textOf(rule, operation, name, next)), last] };
  });
  rules.push({ name: names[tiers.length], alternatives: items.map((each) => rule.textOf(each)) });

  const levels = tiers.map((tier) => [...new Set(tier.map(({ word }) => word))].sort(compareText).join(' '));
  const toRight = infixes.flatMap((each) => (each.toRight ? each.word : []));
  const summary = isList
    ? `Make ${rule.name} a list of single items`
    : `Give ${rule.name} a rule for each level: ${orderInWords(levels, toRight, infixes.length > 0)}`;
  const [first, ...offshoots] = rules;
  return { summary, edits: rule.editsOf(first.alternatives, offshoots) };
}

function operationsOf(rule: RuleText): Operation[] {
  const { alternatives } = rule;
  return alternatives.flatMap((alternative, place): Operation[] => {
    const { items } = alternative;
    const leads = rule.isSelf(items.at(0));
    const trails = rule.isSelf(items.at(-1));
    if (items.length < 2 || (!leads && !trails)) return [];
    if (!leads) return [{ alternative, ...CUSTOMS.prefix, word: 'prefixes', isInfix: false }];
    if (!trails) return [{ alternative, ...CUSTOMS.suffix, word: 'suffixes', isInfix: false }];
    if (items.length === 2) return [{ alternative, ...CUSTOMS.juxtaposition, word: 'juxtaposition', isInfix: true }];
    const infixOf = (operator: Expression): Operation => {
      const word = firstTextOf(rule, operator);
      return { alternative, ...infixCustomOf(word, place, alternatives.length), word, isInfix: true };
    };
    const choices = operatorsOf(rule, items[1]).map((chosen) => ({ ...infixOf(chosen), chosen }));
    return new Set(choices.map(({ rank }) => rank)).size > 1 ? choices : [infixOf(items[1])];
  });
}

/** The alternatives of a group, or of a rule that is just a choice of terminals. */
function operatorsOf({ network, source }: RuleText, term: Expression): Sequence[] {
  const { syntax, terminalCount } = network.grammar;
  const named = syntax.rules.flatMap((rule) =>
    term.kind === 'name' && rule.name.text === term.text ? rule.alternatives : [],
  );
  const isTerminal = (each: Expression) => isReference(each) && network.symbolOf(each) < terminalCount;
  const isPlain = ({ items, span, label }: Sequence) =>
    items.length === 1 && isTerminal(items[0]) && !span.inFile && !label;
  // The rule's value may be all that tells an action, or a tree in Lark, which operator it was.
  const hasValue = source.notation === 'lark' || (source.notation === 'yacc' && /\$[$\d]/.test(source.text));
  return named.length > 0 && named.every(isPlain) && !hasValue ? named : alternativesOf(term);
}

function firstTextOf({ network }: RuleText, operator: Expression): string {
  const first = leavesOf(operator).at(0);
  if (!first || !isReference(first)) return '…';
  return fixedTextsOf(network.grammar)[network.symbolOf(first)] ?? first.text;
}

/** The operand on the side to which it groups stays on the level `own`. */
function textOf(rule: RuleText, { alternative, toRight, chosen }: Operation, own: string, next: string): string {
  const { items } = alternative;
  const replacements = new Map<Expression, string>();
  if (rule.isSelf(items.at(0))) replacements.set(items[0], toRight ? next : own);
  if (rule.isSelf(items.at(-1))) replacements.set(items[items.length - 1], toRight ? own : next);
  if (chosen) replacements.set(items[1], rule.source.at(chosen.span));
  return rule.textOf(alternative, replacements);
}
