// The body of a token, from the syntax tree to the pattern tree.
import { getOrAdd } from '../base/collections.ts';
import { single } from '../regular/characters.ts';
import { choiceOf, oneOf, sequenceOf, type Pattern } from '../regular/pattern.ts';
import type { Expression } from './expression.ts';
import { characterSets } from './token-bodies.ts';

/** `parts` are what names stand for. Each is lowered when a text first needs it. */
export function lowering(parts: ReadonlyMap<string, Expression>): (body: Expression) => Pattern {
  const setOf = characterSets(parts);
  const lowered = new Map<string, Pattern>();
  const partOf = (name: string) =>
    getOrAdd(lowered, name, () => ({ ...lower(parts.get(name) as Expression), name: name.split(' ')[0] }));

  function lower(expression: Expression): Pattern {
    const ranges = setOf(expression);
    if (ranges) return expression.kind === 'name' ? partOf(expression.text) : oneOf(ranges);
    switch (expression.kind) {
      case 'literal':
        return sequenceOf(Array.from(expression.text, (each) => oneOf(single(each, expression.ignoresCase))));
      case 'sequence':
        return sequenceOf(expression.items.map(lower));
      case 'choice':
        return choiceOf(expression.items.map(lower));
      case 'repeat': {
        const { item, min, max, isLazy } = expression;
        return { kind: 'repeat', item: lower(item), min, max, isLazy, takesFirst: isLazy };
      }
      case 'name':
        return { kind: 'call', part: () => partOf(expression.text) };
      case 'predicate':
        return { kind: 'guard', text: expression.text };
      case 'end':
        return { kind: 'end' };
      default:
        throw new Error(`The readers leave no ${expression.kind} inside a token`);
    }
  }
  return lower;
}
