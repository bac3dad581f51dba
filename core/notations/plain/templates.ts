// Instantiates rules such as `E<X> -> E<X> + E<X>` once for each alternative of X.
import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Located } from '../../base/text.ts';

export interface PlainRule {
  name: Located;
  alternatives: { words: Located[]; span: Located['span'] }[];
}

/** A name between angle brackets or commas. The lookbehind leaves a whole-word `<name>` of classic BNF alone. */
const ARGUMENT = /(?<=.<(?:[^<>]*,)?)[^<>,]+(?=[,>])/g;

export function instantiateTemplates(rules: readonly PlainRule[]): PlainRule[] {
  const parameters = parametersOf(rules);
  const instances: PlainRule[] = [];
  for (const rule of rules) {
    const words = [rule.name, ...rule.alternatives.flatMap((alternative) => alternative.words)];
    let variants = [rule];
    for (const parameter of new Set(words.flatMap((word) => word.text.match(ARGUMENT) ?? []))) {
      const values = parameters.get(parameter);
      if (!values) continue;
      enforceLimit('rules', instances.length + variants.length * values.length * rule.alternatives.length);
      variants = variants.flatMap((variant) => values.map((value) => instantiate(variant, parameter, value)));
    }
    instances.push(...variants);
  }
  return withoutRepeats(instances);
}

/** A parameter is a nonterminal whose alternatives are single symbols, and which is no value of another parameter. */
function parametersOf(rules: readonly PlainRule[]): Map<string, string[]> {
  const used = new Set(
    rules
      .flatMap((rule) => [rule.name, ...rule.alternatives.flatMap(({ words }) => words)])
      .flatMap((word) => word.text.match(ARGUMENT) ?? []),
  );
  const bodies = new Map<string, Located[][]>();
  for (const { name, alternatives } of rules) {
    if (used.has(name.text)) getOrAdd(bodies, name.text, () => []).push(...alternatives.map(({ words }) => words));
  }
  const parameters = new Map<string, string[]>();
  for (const [name, alternatives] of bodies) {
    if (alternatives.every((words) => words.length === 1))
      parameters.set(
        name,
        alternatives.map(([word]) => word.text),
      );
  }
  for (const value of [...parameters.values()].flat()) parameters.delete(value);
  return parameters;
}

/**
 * Puts a value in place of a parameter. The bare parameter is replaced too, if the alternative or the rule's name has
 * it as an argument.
 */
function instantiate(rule: PlainRule, parameter: string, value: string): PlainRule {
  const mentions = ({ text }: Located) => text.match(ARGUMENT)?.includes(parameter) ?? false;
  const put = ({ text, span }: Located, isTied: boolean): Located => ({
    text:
      isTied && text === parameter
        ? value
        : text.replace(ARGUMENT, (argument) => (argument === parameter ? value : argument)),
    span,
  });
  return {
    name: put(rule.name, false),
    alternatives: rule.alternatives.map(({ words, span }) => {
      const isTied = [rule.name, ...words].some(mentions);
      return { words: words.map((word) => put(word, isTied)), span };
    }),
  };
}

/** Removes duplicates. An alternative with no parameter is copied for each value, which would make it ambiguous. */
function withoutRepeats(rules: PlainRule[]): PlainRule[] {
  const seen = new Set<string>();
  return rules.map(({ name, alternatives }) => ({
    name,
    alternatives: alternatives.filter(({ words, span }) => {
      const key = [span.from, name.text, ...words.map((word) => word.text)].join(' ');
      return !seen.has(key) && seen.add(key);
    }),
  }));
}
