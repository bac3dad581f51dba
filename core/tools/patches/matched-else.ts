// Gives each `else` to the nearest `if`. What stands before an `else` gets a rule, in which every `if` has its own.
import { alternativesOf, type Expression, type Sequence } from '../../grammar/expression.ts';
import type { Rewrite, RuleText } from './rule-text.ts';

interface Form {
  items: Expression[];
  /** Absent for the two forms of an alternative whose `else` is optional. */
  alternative?: Sequence;
}

export function matchedElseOf(rule: RuleText): Rewrite | undefined {
  const { source } = rule;
  const written = (items: readonly Expression[]) => items.map(({ span }) => source.at(span)).join(' ');
  const extendsForm = (long: Form, { items }: Form) =>
    long.items.length > items.length && written(long.items.slice(0, items.length)) === written(items);
  const forms = rule.alternatives.flatMap((alternative) => formsOf(rule, alternative));
  const open = forms.filter(
    (form) =>
      form.items.length > 1 && rule.isSelf(form.items.at(-1)) && forms.some((other) => extendsForm(other, form)),
  );
  if (open.length === 0) return undefined;

  const matched = rule.freshName();
  const textOf = (form: Form, isMatched: boolean) => {
    const { items, alternative } = form;
    const elseAt = open.find((short) => extendsForm(form, short))?.items.length ?? 0;
    const renamed = items.filter(
      (term, at) => rule.isSelf(term) && (at === elseAt - 1 || (isMatched && at === items.length - 1)),
    );
    if (alternative) return rule.textOf(alternative, new Map(renamed.map((term) => [term, matched])));
    return source.joined(items.map((term) => (renamed.includes(term) ? matched : source.at(term.span))));
  };
  const { items: long } = forms.find((form) => extendsForm(form, open[0])) as Form;
  const elseWord = source.at(long[open[0].items.length].span);
  return {
    summary: `Give each ${elseWord} to the nearest ${source.at(long[0].span)}, by a rule ${matched} for what has both`,
    rules: [
      { name: rule.self, alternatives: forms.map((form) => textOf(form, false)) },
      { name: matched, alternatives: forms.filter((form) => !open.includes(form)).map((form) => textOf(form, true)) },
    ],
  };
}

function formsOf(rule: RuleText, alternative: Sequence): Form[] {
  const last = alternative.items.at(-1);
  const before = alternative.items.slice(0, -1);
  const optional = last?.kind === 'repeat' && last.max === 1 ? alternativesOf(last.item) : [];
  const held = optional.length === 1 ? optional[0].items : [];
  const hasOptionalElse = rule.isSelf(before.at(-1)) && rule.isSelf(held.at(-1));
  return hasOptionalElse
    ? [{ items: before }, { items: [...before, ...held] }]
    : [{ items: alternative.items, alternative }];
}
