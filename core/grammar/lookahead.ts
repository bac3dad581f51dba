import { addBit, addBits, emptyBits, type BitSet } from '../base/bit-set.ts';
import { cachedPer, components } from '../base/collections.ts';
import type { RuleSet, SymbolId } from './grammar.ts';
import { binaryForm, derivingSymbols } from './normalize.ts';

/** Each is indexed by a symbol of the binary form. */
export interface Lookahead {
  /** The symbols that it can begin with, itself included. The terminals among them are its FIRST set. */
  corners: BitSet[];
  /** The terminals that can come next. Bit `terminalCount` is the end of the text. */
  follow: BitSet[];
}

export const lookaheadOf = cachedPer((grammar: RuleSet): Lookahead => {
  const { terminalCount, symbolCount, root, rules } = binaryForm(grammar);
  const perSymbol = <Value>(make: () => Value) => Array.from({ length: symbolCount }, make);

  const corners = perSymbol(() => emptyBits(symbolCount));
  const beginsWith = perSymbol((): SymbolId[] => []);
  corners.forEach((set, symbol) => addBit(set, symbol));
  for (const { left, right } of rules) beginsWith[left].push(right[0]);
  inherit(corners, beginsWith);

  const follow = perSymbol(() => emptyBits(terminalCount + 1));
  const ends = perSymbol((): SymbolId[] => []);
  const terminals = emptyBits(terminalCount + 1);
  for (let terminal = 0; terminal < terminalCount; terminal++) addBit(terminals, terminal);
  addBit(follow[root], terminalCount);
  for (const { left, right } of rules) {
    ends[right[right.length - 1]].push(left);
    if (right.length === 2)
      addBits(
        follow[right[0]],
        terminals.map((mask, index) => mask & corners[right[1]][index]),
      );
  }
  inherit(follow, ends);
  return { corners, follow };
});

/** By symbol of any form, the terminals that its words can begin with. */
export function firstSets(form: RuleSet): BitSet[] {
  const { terminalCount, symbolCount, rules } = form;
  const nullable = derivingSymbols(form, 'the empty text');
  const sets = Array.from({ length: symbolCount }, () => emptyBits(terminalCount));
  const beginsWith = sets.map((): SymbolId[] => []);
  for (let terminal = 0; terminal < terminalCount; terminal++) addBit(sets[terminal], terminal);
  for (const { left, right } of rules) right.every((symbol) => (beginsWith[left].push(symbol), nullable[symbol]));
  inherit(sets, beginsWith);
  return sets;
}

/** Adds to each set the members of every set that it reaches. */
export function inherit(sets: BitSet[], sources: readonly SymbolId[][]): void {
  for (const members of components(sources)) {
    const shared = sets[members[0]];
    for (const member of members) for (const source of [member, ...sources[member]]) addBits(shared, sets[source]);
    for (const member of members) sets[member] = shared;
  }
}
