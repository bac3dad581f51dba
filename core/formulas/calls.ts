// Compiles arity into a grammar. Each arity gets a terminal for its functions, and an alternative of the call rule.
import type { RuleSyntax } from '../grammar/syntax.ts';
import type { Alternative, Reference, Term } from '../grammar/expression.ts';
import { allows, type Arity } from './signature.ts';

/** The parts of an alternative such as `NAME "(" (argument ("," argument)*)? ")"`. */
export interface CallShape {
  written: Alternative;
  name: Reference;
  open: Reference;
  separator: Reference;
  argument: Term;
  close: Reference;
}

export function callShapeOf({ alternatives }: RuleSyntax): CallShape | undefined {
  for (const written of alternatives) {
    const [name, open, ...inner] = written.terms;
    const close = inner.pop();
    const [separator, argument] = inner.flatMap(repeatedPairsIn).at(0) ?? [];
    if (name?.kind !== 'name' || open?.kind !== 'literal' || close?.kind !== 'literal') continue;
    if (separator && 'text' in separator && argument) return { written, name, open, separator, argument, close };
  }
  return undefined;
}

function repeatedPairsIn(term: Term): Term[][] {
  if (term.kind === 'group') return term.alternatives.flatMap(({ terms }) => terms.flatMap(repeatedPairsIn));
  if (!('term' in term)) return [];
  const [only, ...others] = term.term.kind === 'group' ? term.term.alternatives : [];
  return term.kind !== '?' && only?.terms.length === 2 && others.length === 0
    ? [only.terms]
    : repeatedPairsIn(term.term);
}

/** The calls of the functions that `terminal` stands for. */
export function callsWith(arity: Arity, terminal: string, shape: CallShape): Alternative[] {
  const { written, name, open, separator, argument, close } = shape;
  const { span } = written;
  const { least, most, step } = arity;
  const more = (count: number): Term[] => Array.from({ length: count }, () => [separator, argument]).flat();
  const marked = (kind: '?' | '*', terms: Term[]): Term => ({
    kind,
    term: { kind: 'group', alternatives: [{ terms, span }], span },
    span,
  });
  const upTo = (count: number): Term[] => (count > 0 ? [marked('?', [...more(1), ...upTo(count - 1)])] : []);

  const insides: Term[][] = least === 0 ? [[]] : [];
  // If an argument may be empty, `f()` still counts as no arguments, so a single argument must not be empty.
  const isApart = argument.kind === '?';
  if (isApart && allows(arity, 1)) insides.push([argument.term]);
  let fewest = least;
  while (fewest < (isApart ? 2 : 1)) fewest += step;
  if (fewest <= most)
    insides.push([
      argument,
      ...more(fewest - 1),
      ...(most < Infinity ? upTo(most - fewest) : [marked('*', more(step))]),
    ]);
  return insides.map((inside) => ({ terms: [{ ...name, text: terminal }, open, ...inside, close], span }));
}
