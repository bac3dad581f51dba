// The steps from a grammar to its normal forms. Each keeps the symbols' numbers and each rule's origin.
import { bucketed, cachedPer, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Cfg, Rule, RuleSet, SymbolId } from './grammar.ts';

/** A form with no empty rule. Whether the empty text is valid is kept aside. */
export interface NormalForm extends RuleSet {
  acceptsEmpty: boolean;
}

export const rulesByLeft = cachedPer(({ symbolCount, rules }: RuleSet): readonly (readonly Rule[])[] =>
  bucketed(symbolCount, rules, (rule) => rule.left),
);

/** The rules that the author wrote. A stub, `<Name>`, is no part of the language. */
export const withoutStubRules = cachedPer((grammar: Cfg): Cfg => {
  const { terminals } = grammar;
  const rules = grammar.rules.filter(
    ({ right, origin }) => terminals[right[0]]?.kind !== 'stub' || origin !== terminals[right[0]].span,
  );
  return rules.length === grammar.rules.length ? grammar : { ...grammar, rules };
}) as <Form extends Cfg>(grammar: Form) => Form;

/** The grammar of the same sentences, read from the end. */
export const mirrored = cachedPer(({ terminalCount, symbolCount, root, rules }: RuleSet): RuleSet => ({
  terminalCount,
  symbolCount,
  root,
  rules: rules.map((rule) => ({ ...rule, right: rule.right.toReversed() })),
}));

export function isUnitRule({ right }: Rule, terminalCount: number): boolean {
  return right.length === 1 && right[0] >= terminalCount;
}

/** Which symbols are productive, or which are nullable. */
export function derivingSymbols(form: RuleSet, goal: 'any text' | 'the empty text'): boolean[] {
  const derives = Array.from({ length: form.symbolCount }, (_, id) => goal === 'any text' && id < form.terminalCount);
  const waiting = derives.map((): { left: SymbolId; missing: number }[] => []);
  const proven: SymbolId[] = [];
  for (const { left, right } of form.rules) {
    const unproven = right.filter((symbol) => !derives[symbol]);
    const progress = { left, missing: unproven.length };
    for (const symbol of unproven) waiting[symbol].push(progress);
    if (unproven.length === 0) proven.push(left);
  }
  for (const symbol of proven) {
    if (derives[symbol]) continue;
    derives[symbol] = true;
    for (const progress of waiting[symbol]) if (--progress.missing === 0) proven.push(progress.left);
  }
  return derives;
}

/** Cuts right sides down to two symbols, with a new symbol for each distinct tail. Trees map one to one. */
export const binarized = cachedPer((form: RuleSet): RuleSet => {
  const { terminalCount, root } = form;
  let { symbolCount } = form;
  const tails = new Map<string, SymbolId>();
  const rules: Rule[] = [];
  for (const rule of form.rules) {
    const { right, origin } = rule;
    let tail = right[right.length - 1];
    for (let index = right.length - 2; index > 0; index--) {
      const pair = [right[index], tail];
      const known = tails.get(pair.join());
      tail = known ?? symbolCount++;
      if (known !== undefined) continue;
      tails.set(pair.join(), tail);
      rules.push({ left: tail, right: pair, origin });
    }
    enforceLimit('rules', rules.push(right.length > 2 ? { ...rule, right: [right[0], tail] } : rule));
  }
  return { terminalCount, symbolCount, root, rules };
});

/** Takes a binarized form, so that each rule has at most three variants. */
export function withoutEmptyRules(form: RuleSet): NormalForm {
  const nullable = derivingSymbols(form, 'the empty text');
  const rules = form.rules.flatMap((rule) => {
    if (rule.right.length < 2) return rule.right.length === 0 ? [] : [rule];
    const alone = rule.right.filter((_, side) => nullable[rule.right[1 - side]]);
    return [rule, ...alone.map((symbol) => ({ ...rule, right: [symbol] }))];
  });
  return { ...form, rules: distinctRules(rules), acceptsEmpty: nullable[form.root] };
}

export function withoutUselessRules(form: NormalForm): NormalForm {
  const productive = derivingSymbols(form, 'any text');
  const sound = form.rules.filter(({ right }) => right.every((symbol) => productive[symbol]));
  const byLeft = rulesByLeft({ ...form, rules: sound });
  const used = reachable([form.root], (symbol) => byLeft[symbol].flatMap((rule) => rule.right));
  return { ...form, rules: sound.filter(({ left }) => used.has(left)) };
}

/** Drops repeated rules, and those of the form A → A. */
export function distinctRules(rules: readonly Rule[]): Rule[] {
  const seen = new Set<string>();
  return rules.filter(({ left, right }) => {
    const key = `${left} ${right.join()}`;
    return key !== `${left} ${left}` && !seen.has(key) && seen.add(key);
  });
}

/** Right sides of one or two symbols, all useful. Unit rules stay, since removing them multiplies the rest. */
export const binaryForm = cachedPer((grammar: RuleSet) => withoutUselessRules(withoutEmptyRules(binarized(grammar))));
