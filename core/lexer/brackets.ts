import { cachedPer } from '../base/collections.ts';
import type { Lexicon } from '../grammar/grammar.ts';
import type { Token } from './token.ts';

export const NO_PARTNER = -1;

/** 1 for an opening bracket, -1 for a closing one and 0 for any other terminal. */
export function bracketSide({ brackets }: Lexicon, terminal: number): number {
  for (const pair of brackets) if (terminal === pair[0] || terminal === pair[1]) return terminal === pair[0] ? 1 : -1;
  return 0;
}

/** By terminal, the side of each bracket. It is quicker than `bracketSide` for a whole text. */
export const bracketSidesOf = cachedPer((lexicon: Lexicon): Int8Array => {
  const count = Math.max(-1, ...lexicon.brackets.flat()) + 1;
  return Int8Array.from({ length: count }, (_, terminal) => bracketSide(lexicon, terminal));
});

/**
 * For each token, the index of its partner. A closing bracket takes the nearest open one of its kind,
 * and leaves those in between unclosed. In a text that is cut short, what is open at the end closes past it.
 */
export function matchBrackets(lexicon: Lexicon, tokens: readonly Token[], isCutShort = false): Int32Array {
  const partners = new Int32Array(tokens.length).fill(NO_PARTNER);
  const openByKind = lexicon.brackets.map((): number[] => []);
  const sides = bracketSidesOf(lexicon);
  tokens.forEach(({ terminal }, index) => {
    const side = terminal < sides.length ? sides[terminal] : 0;
    if (side === 0) return;
    const open = openByKind[lexicon.brackets.findIndex((pair) => pair.includes(terminal))];
    if (side > 0) return void open.push(index);
    const partner = open.pop();
    if (partner === undefined) return;
    partners[index] = partner;
    partners[partner] = index;
    for (const others of openByKind) while (others[others.length - 1] > partner) others.pop();
  });
  if (isCutShort) for (const index of openByKind.flat()) partners[index] = tokens.length;
  return partners;
}
