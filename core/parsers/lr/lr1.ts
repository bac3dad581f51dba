// The canonical LR(1) automaton, made by splitting the states of the LR(0) one by their items' lookaheads.
import { addBits, emptyBits, type BitSet } from '../../base/bit-set.ts';
import type { Work } from '../../base/budget.ts';
import { bucketed, cachedPer, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { firstSets, inherit } from '../../grammar/lookahead.ts';
import { derivingSymbols } from '../../grammar/normalize.ts';
import type { Item, LrState } from './lr0.ts';

/** An item's lookaheads: some of its own, and those of some of its state's kernel items. */
interface Sources {
  own: BitSet;
  kernel: Set<number>;
}

/** How lookaheads flow through one LR(0) state. */
export interface Flow {
  /** By symbol, for each kernel item of the state that it leads to. */
  next: Map<SymbolId, Sources[]>;
  reductions: Sources[];
}

export const rulesOf = cachedPer(({ symbolCount, rules }: RuleSet) =>
  bucketed(symbolCount, rules.keys(), (rule) => rules[rule].left),
);

/** By rule and place: what the rest of the rule can begin with, and whether it can be empty. */
export const restsOf = cachedPer((form: RuleSet): { first: BitSet; isNullable: boolean }[][] => {
  const firsts = firstSets(form);
  const nullable = derivingSymbols(form, 'the empty text');
  return form.rules.map(({ right }) => {
    const rests = [{ first: emptyBits(form.terminalCount), isNullable: true }];
    for (const symbol of right.toReversed()) {
      const first = firsts[symbol].slice();
      if (nullable[symbol]) addBits(first, rests[0].first);
      rests.unshift({ first, isNullable: nullable[symbol] && rests[0].isNullable });
    }
    return rests;
  });
});

export function flowsOf(form: RuleSet, states: readonly LrState[]): (state: LrState) => Flow {
  const { rules, terminalCount } = form;
  const rests = restsOf(form);
  const none = (): Sources => ({ own: emptyBits(terminalCount), kernel: new Set() });
  return cachedPer(({ kernel, next, reductions }: LrState): Flow => {
    const ofKernel = kernel.map((_, at) => ({ ...none(), kernel: new Set([at]) }));
    const predicted = new Map<SymbolId, Sources>();
    const pending = new Set<SymbolId>();
    const pass = ({ rule, dot }: Item, from: Sources) => {
      const symbol = rules[rule].right.at(dot) ?? 0;
      if (symbol < terminalCount) return;
      const { first, isNullable } = rests[rule][dot + 1];
      const to = getOrAdd(predicted, symbol, () => (pending.add(symbol), none()));
      const before = to.own.slice();
      const size = to.kernel.size;
      addBits(to.own, first);
      if (isNullable) addBits(to.own, from.own);
      if (isNullable) for (const at of from.kernel) to.kernel.add(at);
      if (to.kernel.size > size || before.some((bits, at) => bits !== to.own[at])) pending.add(symbol);
    };
    kernel.forEach((item, at) => pass(item, ofKernel[at]));
    for (const symbol of pending) {
      pending.delete(symbol);
      for (const rule of rulesOf(form)[symbol]) pass({ rule, dot: 0 }, predicted.get(symbol) as Sources);
    }
    const sourcesOf = (rule: number, dot: number) =>
      ofKernel[kernel.findIndex((item) => item.rule === rule && item.dot === dot)] ?? predicted.get(rules[rule].left);
    return {
      next: new Map(
        Array.from(next, ([symbol, to]) => [
          symbol,
          states[to].kernel.map(({ rule, dot }) => sourcesOf(rule, dot - 1)),
        ]),
      ),
      reductions: reductions.map((rule) => sourcesOf(rule, rules[rule].right.length)),
    };
  });
}

export interface Lr1State extends LrState {
  /** In the order of the kernel, and of the reductions. */
  kernelLookaheads: BitSet[];
  lookaheads: BitSet[];
}

export function* lr1States(form: RuleSet, cores: readonly LrState[]): Work<Lr1State[]> {
  const flowOf = flowsOf(form, cores);
  const states = [] as Lr1State[];
  const numbers = new Map<string, number>();
  const coreOf = [] as LrState[];
  const numberOf = (core: number, kernelLookaheads: BitSet[]) =>
    getOrAdd(numbers, `${core} ${kernelLookaheads.join(' ')}`, () => {
      enforceLimit('lr1States', coreOf.push(cores[core]));
      return states.push({ ...cores[core], next: new Map(), kernelLookaheads, lookaheads: [] }) - 1;
    });
  numberOf(
    0,
    cores[0].kernel.map(() => emptyBits(form.terminalCount)),
  );
  for (const [number, state] of states.entries()) {
    const flow = flowOf(coreOf[number]);
    const gathered = ({ own, kernel }: Sources) => {
      const set = own.slice();
      for (const at of kernel) addBits(set, state.kernelLookaheads[at]);
      return set;
    };
    state.lookaheads = flow.reductions.map(gathered);
    for (const [symbol, sources] of flow.next)
      state.next.set(symbol, numberOf(coreOf[number].next.get(symbol) as number, sources.map(gathered)));
    yield;
  }
  return states;
}

/** By symbol. */
export function followSets(form: RuleSet): BitSet[] {
  const follow = Array.from({ length: form.symbolCount }, () => emptyBits(form.terminalCount));
  const ends = follow.map((): SymbolId[] => []);
  form.rules.forEach(({ left, right }, rule) =>
    right.forEach((symbol, at) => {
      const { first, isNullable } = restsOf(form)[rule][at + 1];
      addBits(follow[symbol], first);
      if (isNullable) ends[symbol].push(left);
    }),
  );
  inherit(follow, ends);
  return follow;
}
