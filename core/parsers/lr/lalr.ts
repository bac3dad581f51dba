// LALR(1) lookaheads, by DeRemer and Pennello's relations among the transitions on nonterminals.
import { addBit, addBits, emptyBits, type BitSet } from '../../base/bit-set.ts';
import { bucketed } from '../../base/collections.ts';
import type { RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { inherit } from '../../grammar/lookahead.ts';
import { derivingSymbols } from '../../grammar/normalize.ts';
import type { LrState } from './lr0.ts';

/** By state, and then in the order of its reductions. */
export function lalrLookaheads(form: RuleSet, states: readonly LrState[]): BitSet[][] {
  const { terminalCount, symbolCount, rules } = form;
  const nullable = derivingSymbols(form, 'the empty text');
  const byLeft = bucketed(symbolCount, rules.keys(), (rule) => rules[rule].left);
  const transitions = states.flatMap(({ next }, from) =>
    [...next].flatMap(([symbol, to]) => (symbol < terminalCount ? [] : { from, symbol, to })),
  );
  const numbers = new Map(transitions.map(({ from, symbol }, number) => [from * symbolCount + symbol, number]));
  const numberOf = (from: number, symbol: SymbolId) => numbers.get(from * symbolCount + symbol) as number;

  const direct = transitions.map(() => emptyBits(terminalCount));
  const reads = transitions.map(({ to }, number) =>
    [...states[to].next.keys()].flatMap((symbol) => {
      if (symbol < terminalCount) addBit(direct[number], symbol);
      return nullable[symbol] ? numberOf(to, symbol) : [];
    }),
  );
  inherit(direct, reads);

  const includes = transitions.map((): number[] => []);
  const lookbacks = states.map(({ reductions }) => reductions.map((): number[] => []));
  const lastSolid = rules.map(({ right }) => right.findLastIndex((symbol) => !nullable[symbol]));
  transitions.forEach(({ from, symbol: left }, number) => {
    for (const rule of byLeft[left]) {
      let state = from;
      rules[rule].right.forEach((symbol, at) => {
        if (symbol >= terminalCount && at >= lastSolid[rule]) includes[numberOf(state, symbol)].push(number);
        state = states[state].next.get(symbol) as number;
      });
      lookbacks[state][states[state].reductions.indexOf(rule)].push(number);
    }
  });
  const follow = direct.map((set) => set.slice());
  inherit(follow, includes);
  return lookbacks.map((own) =>
    own.map((sources) =>
      sources.reduce((set, number) => (addBits(set, follow[number]), set), emptyBits(terminalCount)),
    ),
  );
}
