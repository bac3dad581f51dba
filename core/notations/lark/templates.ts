import { enforceLimit } from '../../base/limits.ts';
import { fail } from '../../grammar/failure.ts';
import { mapLeaves, type Definition, type Expression } from '../../grammar/expression.ts';
import type { LarkDefinition } from './reader.ts';

const MOST_INSTANCES_OF_A_TEMPLATE = 200;

/** The rules, and one more for each way in which a template is used. */
export function instantiated(
  written: readonly Definition[],
  definitions: ReadonlyMap<string, LarkDefinition>,
): Definition[] {
  const rules = [...written];
  const instances = new Map<string, Map<string, string>>();
  const expand = (body: Expression, bound: ReadonlyMap<string, Expression>): Expression =>
    mapLeaves(body, (leaf) => {
      if (leaf.kind !== 'name') return leaf;
      if (!leaf.arguments) return bound.get(leaf.text) ?? leaf;
      const given = leaf.arguments.map((argument) => expand(argument, bound));
      const passed = bound.get(leaf.text);
      const template = definitions.get(passed?.kind === 'name' ? passed.text : leaf.text);
      if (template?.parameters.length !== given.length)
        return fail(
          leaf.span,
          `${leaf.text} is not a template that takes ${given.length}`,
          'Give one argument for each of its parameters.',
        );
      const own = instances.get(template.name.text) ?? new Map<string, string>();
      instances.set(template.name.text, own);
      const key = JSON.stringify(given, (field, value: unknown) => (field === 'span' ? undefined : value));
      if (!own.has(key)) {
        if (own.size === MOST_INSTANCES_OF_A_TEMPLATE)
          fail(leaf.span, `${leaf.text} expands without end`, 'Let it use itself only with the same arguments.');
        const text = own.size === 0 ? template.name.text : `${template.name.text} ${own.size}`;
        own.set(key, text);
        enforceLimit('rules', rules.push({ name: { ...template.name, text }, body: template.body }));
        bindings.push(new Map(template.parameters.map((parameter, index) => [parameter, given[index]])));
      }
      return { kind: 'name', text: own.get(key) as string, span: leaf.span };
    });
  const bindings = written.map(() => new Map<string, Expression>());
  for (const [index, rule] of rules.entries())
    rules[index] = { name: rule.name, body: expand(rule.body, bindings[index]) };
  return rules;
}
