// The ways to break a signature, and the words for each.
import type { Span } from '../base/text.ts';
import type { Violation } from '../grammar/checker.ts';
import type { Arity } from './signature.ts';
import type { Signatures } from './signatures.ts';

export function wrongCount(
  { from, to }: Span,
  name: string,
  arity: Arity,
  count: number,
  { separator, close }: Signatures['call'],
): Violation {
  return {
    kind: 'arity',
    from,
    to,
    demand: `${name} takes ${arityInWords(arity)}`,
    finding: `has ${inWords(count, 'none')}`,
    // The parser knows the arities, so it stops at a separator too many, or at a bracket that comes too soon.
    explains: (at, refused) => {
      if (at <= from || at >= to) return false;
      return count > arity.most ? refused === separator || arity.most === 0 : refused === close && at === to - 1;
    },
  };
}

/** `index` is the argument's, where there are several. */
export function wrongType(
  { from, to, type }: Span & { type: string },
  name: string,
  wanted: string,
  index: number | undefined,
  wrapping: Violation['wrapping'],
): Violation {
  const place = index === undefined ? '' : ` as argument ${index + 1}`;
  const demand = `${name} takes ${withArticle(wanted)}${place}`;
  return { kind: 'type', from, to, demand, finding: `this is ${withArticle(type)}`, wrapping };
}

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

function inWords(count: number, zero: string): string {
  return count === 0 ? zero : (NUMBERS[count - 1] ?? `${count}`);
}

function arityInWords({ least, most, step }: Arity): string {
  const counted = (count: number) => `${inWords(count, 'no')} argument${count === 1 ? '' : 's'}`;
  if (least === most) return counted(least);
  if (step > 1) return `${[0, 1, 2].map((round) => least + round * step).join(', ')}, … arguments`;
  if (most === Infinity) return `at least ${counted(least)}`;
  return least === 0
    ? `at most ${counted(most)}`
    : `${inWords(least, '')} ${most - least === 1 ? 'or' : 'to'} ${counted(most)}`;
}

function withArticle(type: string): string {
  return `${/^[aeiou]/i.test(type) ? 'an' : 'a'} ${type.replaceAll('_', ' ')}`;
}
