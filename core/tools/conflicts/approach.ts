// A shortest way for a parser to come to a conflict, with the conflict's token truly able to come next.
import { hasBit } from '../../base/bit-set.ts';
import type { Work } from '../../base/budget.ts';
import { bucketed, cachedPer, reachable } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { flowsOf, restsOf, rulesOf } from '../../parsers/lr/lr1.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import type { TableForm } from '../../parsers/tables/form.ts';
import type { Clash, Table } from '../../parsers/tables/table.ts';

export interface Approach {
  /** What has been read. */
  before: SymbolId[];
  /** For an LL parser, what waits on its stack. */
  after: SymbolId[];
  /** The actions that are right for some text that begins so. With fewer than two, the table has only blurred its contexts. */
  actions: Clash['actions'];
}

const flowIn = cachedPer(({ form, states }: Table) => flowsOf(form, states));
const predecessorsIn = cachedPer(({ states }: Table) => {
  const arcs = states.flatMap(({ next }, from) => Array.from(next.values(), (to) => ({ from, to })));
  return bucketed(states.length, arcs, ({ to }) => to).map((own) => own.map(({ from }) => from));
});

export function approachOf(table: Table, clash: Clash): Work<Approach> {
  return table.kind === 'll1' ? fromAbove(table.form, table.rows[clash.row], clash) : fromBelow(table, clash);
}

/** Any shortest way to an LR state, whatever comes next. */
export const pathsIn = cachedPer(({ form, states }: Table): SymbolId[][] => {
  const { lengths } = shortestOf(form);
  const paths = [] as SymbolId[][];
  const open = new Heap<{ key: number; state: number; path: SymbolId[]; last: SymbolId[] }>();
  open.push({ key: 0, state: 0, path: [], last: [] });
  for (let top; (top = open.pop());) {
    if (paths[top.state]) continue;
    const path = (paths[top.state] = [...top.path, ...top.last]);
    for (const [symbol, state] of states[top.state].next)
      if (!paths[state]) open.push({ key: top.key + lengths[symbol], state, path, last: [symbol] });
  }
  return paths;
});

/** Searches the LR(1) automaton, with each set of lookaheads cut down to whether it has the one token. */
function* fromBelow(table: Table, { row, terminal, actions }: Clash): Work<Approach> {
  const { form, states } = table;
  const target = table.rows[row];
  const { lengths } = shortestOf(form);
  const leading = reachable([target], (state) => predecessorsIn(table)[state]);
  const open = new Heap<{ key: number; state: number; has: boolean[]; path: SymbolId[] }>();
  const seen = new Set<string>();
  let best: Approach | undefined;
  open.push({ key: 0, state: 0, has: [false], path: [] });
  for (let top; (top = open.pop());) {
    const { key, state, has, path } = top;
    const flow = flowIn(table)(states[state]);
    const gets = ({ own, kernel }: (typeof flow.reductions)[0]) =>
      hasBit(own, terminal) || [...kernel].some((at) => has[at]);
    const visit = `${state} ${has.map(Number).join('')}`;
    if (seen.has(visit)) continue;
    seen.add(visit);
    if (state === target) {
      const right = actions.filter(
        ({ kind, to }) => kind !== 'reduce' || gets(flow.reductions[states[state].reductions.indexOf(to)]),
      );
      if (right.length > (best?.actions.length ?? -1)) best = { before: path, after: [], actions: right };
      if (right.length > 1) break;
    }
    for (const [symbol, to] of states[state].next)
      if (leading.has(to))
        open.push({
          key: key + lengths[symbol] + 1e-3,
          state: to,
          has: (flow.next.get(symbol) ?? []).map(gets),
          path: [...path, symbol],
        });
    yield;
  }
  return best as Approach;
}

/** Goes down from the start, and keeps track of whether the token can follow. */
function* fromAbove(form: TableForm, target: SymbolId, { terminal, actions }: Clash): Work<Approach> {
  const shortest = shortestOf(form);
  const rests = restsOf(form);
  const open = new Heap<{ key: number; symbol: SymbolId; isFollowed: boolean } & Omit<Approach, 'actions'>>();
  const seen = new Set<string>();
  let best: Approach | undefined;
  open.push({ key: 0, symbol: form.root, isFollowed: false, before: [], after: [] });
  for (let top; (top = open.pop());) {
    const { key, symbol, isFollowed, before, after } = top;
    const visit = `${symbol} ${isFollowed}`;
    if (seen.has(visit)) continue;
    seen.add(visit);
    if (symbol === target) {
      const right = actions.filter(({ to }) => isFollowed || hasBit(rests[to][0].first, terminal));
      if (right.length > (best?.actions.length ?? -1)) best = { before, after, actions: right };
      if (right.length > 1) break;
    }
    for (const rule of rulesOf(form)[symbol])
      form.rules[rule].right.forEach((child, at, right) => {
        const { first, isNullable } = rests[rule][at + 1];
        const passed = right.slice(0, at);
        if (child < form.terminalCount) return;
        open.push({
          key: key + shortest.lengthOf(passed) + 1e-3 * right.length,
          symbol: child,
          isFollowed: hasBit(first, terminal) || (isNullable && isFollowed),
          before: [...before, ...passed],
          after: [...right.slice(at + 1), ...after],
        });
      });
    yield;
  }
  return best as Approach;
}
