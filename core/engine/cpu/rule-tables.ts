// A compact form as the kernel reads it, in 32-bit words from address 0:
//   rules      (parent, first, second) for each binary rule
//   uses       (parent, sibling, 1 if the sibling is on the right) for each use of each symbol, by symbol
//   useStarts  the address of each symbol's first use, and of the end
// In a unit rule the sibling is `symbolCount`, a symbol whose empty span is free.
import { cachedPer } from '../../base/collections.ts';
import type { NormalForm } from '../../grammar/normalize.ts';

export interface RuleTables {
  words: Int32Array;
  rulesEnd: number;
  useStarts: number;
}

export const ruleTablesOf = cachedPer(({ symbolCount, rules }: NormalForm): RuleTables => {
  const binary: number[] = [];
  const uses = Array.from({ length: symbolCount }, (): number[] => []);
  for (const { left, right } of rules) {
    const [first, second] = right;
    if (right.length === 1) {
      uses[first].push(left, symbolCount, 0);
      continue;
    }
    binary.push(left, first, second);
    uses[first].push(left, second, 1);
    uses[second].push(left, first, 0);
  }
  const rulesEnd = 4 * binary.length;
  const starts = [rulesEnd];
  for (const list of uses) starts.push(starts[starts.length - 1] + 4 * list.length);
  return { words: new Int32Array([binary, ...uses, starts].flat()), rulesEnd, useStarts: starts[symbolCount] };
});
