// The pieces of random grammars, in no tool's notation yet.
import type { Random } from '../../core/base/random.ts';

export const LETTERS = [...'abc'];

export function several<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index));
}

export function textsOver(random: Random, characters: readonly string[], count = 40): string[] {
  return several(count, () => several(1 + random.below(7), () => random.pick(characters)).join(''));
}

export interface PatternStyle {
  atoms: readonly string[];
  marks: readonly string[];
  space: string;
}

/** It never matches the empty text, and repeats nothing that does. */
export function randomPattern(random: Random, style: PatternStyle, depth = 2): string {
  const inner = () => randomPattern(random, style, depth - 1);
  const solid = () => (depth > 0 && random.below(4) === 0 ? `(${inner()}|${inner()})` : random.pick(style.atoms));
  const items = several(random.below(3), () => solid() + random.pick(['', ...style.marks]));
  return items.toSpliced(random.below(items.length + 1), 0, solid()).join(style.space);
}

export const RULE_NAMES = ['top', 'one', 'two'];

/** By rule, its alternatives. */
export function randomRules(random: Random, terminals: readonly string[]): [string, string[][]][] {
  const symbols = [...RULE_NAMES, ...terminals, ...terminals];
  const alternative = () => several(random.pick([0, 1, 2, 2, 3]), () => random.pick(symbols));
  return RULE_NAMES.map((name) => {
    const sides = [...several(1 + random.below(2), alternative), [random.pick(terminals)]];
    return [name, [...new Set(sides.map((side) => side.join(' ')))].map((side) => side.split(' ').filter(Boolean))];
  });
}

/** `e` is an operand. */
const OPERATORS = ['e+e', 'e*e', 'e^e', '-e', '~e', 'e!', 'e?e:e', 'e<e>'];

export function randomOperators(random: Random): string[] {
  return OPERATORS.map((shape) => ({ shape, key: random.below(1_000) }))
    .sort((a, b) => a.key - b.key)
    .slice(random.below(3))
    .map(({ shape }) => shape);
}

export function expressionsOf(random: Random, operators: readonly string[]): string[] {
  const expression = (depth: number): string =>
    depth === 0 || random.below(5) === 0 ? 'x' : random.pick(operators).replaceAll('e', () => expression(depth - 1));
  return several(30, () => expression(3));
}

export function sideOf(shape: string): string {
  return Array.from(shape, (each) => (each === 'e' ? each : `'${each}'`)).join(' ');
}
