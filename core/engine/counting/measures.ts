// Counts over an expression, and the paper's bijection between numbers and its trees.
import { cachedPer, reachable } from '../../base/collections.ts';
import type { Span } from '../../base/text.ts';
import type { Word } from '../../grammar/grammar.ts';
import { NOTHING, type Expression } from '../reference/expression.ts';

export function partsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === 'choice') return expression.options;
  return expression.kind === 'sequence' ? [expression.first, expression.second] : [];
}

export const nodeCount = cachedPer((expression: Expression) =>
  expression === NOTHING ? 0 : reachable([expression], partsOf).size,
);

export const treeCount: (expression: Expression) => bigint = cachedPer((expression: Expression) =>
  expression.kind === 'choice'
    ? expression.options.reduce((sum, option) => sum + treeCount(option), 0n)
    : partsOf(expression).reduce((product, part) => product * treeCount(part), 1n),
);

/** One tree of an expression: its word, and the parts that it takes at each node. */
export interface Branch {
  word: Word;
  taken: Map<Expression, readonly Expression[]>;
  /** Each part that it takes, parents first, with the stretch of the word that the part spells. */
  spans: (Span & { part: Expression })[];
}

/** The tree with a given number. A choice numbers its options' trees in turn, and a sequence uses mixed radix. */
export function treeAt(whole: Expression, wholeIndex: bigint): Branch {
  const taken: Branch['taken'] = new Map();
  const spans: Branch['spans'] = [];
  let word = '';
  const take = (part: Expression, index: bigint): void => {
    const span = { part, from: word.length, to: word.length };
    spans.push(span);
    taken.set(part, partsOf(part));
    if (part.kind === 'terminal') word += String.fromCharCode(part.terminal);
    else if (part.kind === 'sequence') {
      const size = treeCount(part.second);
      take(part.first, index / size);
      take(part.second, index % size);
    } else if (part.kind === 'choice') {
      let at = 0;
      for (; index >= treeCount(part.options[at]); at++) index -= treeCount(part.options[at]);
      taken.set(part, [part.options[at]]);
      take(part.options[at], index);
    }
    span.to = word.length;
  };
  take(whole, wholeIndex);
  return { word, taken, spans };
}

const lengthsOf: (expression: Expression) => [least: number, most: number] = cachedPer(
  (expression: Expression): [number, number] => {
    const parts = partsOf(expression).map(lengthsOf);
    if (expression.kind === 'choice')
      return parts.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])], [Infinity, -1]);
    return parts.reduce((a, b) => [a[0] + b[0], a[1] + b[1]], expression.kind === 'terminal' ? [1, 1] : [0, 0]);
  },
);

/** The number of the first tree that spells a word. */
export function indexOfWord(whole: Expression, word: Word): bigint | undefined {
  const failed = new Map<Expression, Set<number>>();
  const search = (expression: Expression, from: number, to: number): bigint | undefined => {
    const [least, most] = lengthsOf(expression);
    const span = from * (word.length + 1) + to;
    if (to - from < least || to - from > most || failed.get(expression)?.has(span)) return undefined;
    if (expression.kind === 'empty') return 0n;
    if (expression.kind === 'terminal') return expression.terminal === word.charCodeAt(from) ? 0n : undefined;
    if (expression.kind === 'sequence') {
      const [shortest, longest] = lengthsOf(expression.first);
      for (let middle = from + shortest; middle <= Math.min(from + longest, to); middle++) {
        const first = search(expression.first, from, middle);
        const second = first === undefined ? undefined : search(expression.second, middle, to);
        if (first !== undefined && second !== undefined) return first * treeCount(expression.second) + second;
      }
    } else {
      let passed = 0n;
      for (const option of expression.options) {
        const index = search(option, from, to);
        if (index !== undefined) return passed + index;
        passed += treeCount(option);
      }
    }
    failed.set(expression, (failed.get(expression) ?? new Set<number>()).add(span));
    return undefined;
  };
  return search(whole, 0, word.length);
}
