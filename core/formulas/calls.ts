// Compiles arity into a grammar. Each arity gets a terminal for its functions, and an alternative of the call rule.
import type { RuleSyntax } from '../grammar/syntax.ts';
import {
  alternativesOf,
  childrenOf,
  choiceOf,
  isReference,
  sequenceOf,
  suffixed,
  type Expression,
  type Reference,
  type Sequence,
  type Suffix,
} from '../grammar/expression.ts';
import { allows, type Arity } from './signature.ts';

/** The parts of an alternative such as `NAME "(" (argument ("," argument)*)? ")"`. */
export interface CallShape {
  written: Sequence;
  name: Reference;
  open: Reference;
  separator: Reference;
  argument: Expression;
  close: Reference;
}

export function callShapeOf({ alternatives }: RuleSyntax): CallShape | undefined {
  for (const written of alternatives) {
    const [name, open, ...inner] = written.items;
    const close = inner.pop();
    const [separator, argument] = inner.flatMap(repeatedPairsIn).at(0) ?? [];
    if (name?.kind !== 'name' || open?.kind !== 'literal' || close?.kind !== 'literal') continue;
    if (separator && isReference(separator) && argument) return { written, name, open, separator, argument, close };
  }
  return undefined;
}

function repeatedPairsIn(term: Expression): Expression[][] {
  const [only, ...others] = term.kind === 'repeat' && term.max > 1 ? alternativesOf(term.item) : [];
  return only?.items.length === 2 && others.length === 0 ? [only.items] : childrenOf(term).flatMap(repeatedPairsIn);
}

/** The calls of the functions that `terminal` stands for. */
export function callsWith(arity: Arity, terminal: string, shape: CallShape): Sequence[] {
  const { written, name, open, separator, argument, close } = shape;
  const { span } = written;
  const { least, most, step } = arity;
  const more = (count: number): Expression[] => Array.from({ length: count }, () => [separator, argument]).flat();
  const marked = (suffix: Suffix, items: Expression[]) =>
    suffixed(choiceOf([sequenceOf(items, span)], span), suffix, span);
  const upTo = (count: number): Expression[] => (count > 0 ? [marked('?', [...more(1), ...upTo(count - 1)])] : []);

  const insides: Expression[][] = least === 0 ? [[]] : [];
  // If an argument may be empty, `f()` still counts as no arguments, so a single argument must not be empty.
  const isApart = argument.kind === 'repeat' && argument.max === 1;
  if (isApart && allows(arity, 1)) insides.push([argument.item]);
  let fewest = least;
  while (fewest < (isApart ? 2 : 1)) fewest += step;
  if (fewest <= most)
    insides.push([
      argument,
      ...more(fewest - 1),
      ...(most < Infinity ? upTo(most - fewest) : [marked('*', more(step))]),
    ]);
  return insides.map((inside) => ({
    ...written,
    items: [{ ...name, text: terminal }, open, ...inside, close],
    weight: undefined,
  }));
}
