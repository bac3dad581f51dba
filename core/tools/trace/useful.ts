import type { Work } from '../../base/budget.ts';
import { getOrAdd } from '../../base/collections.ts';
import { ABSENT, pairsOf, type ReferenceChart } from '../../engine/reference/chart.ts';

/** The part of a chart that some sentence's tree uses. It is the Bar-Hillel grammar without its useless rules. */
export interface Useful {
  /** `cells[p][q][A]` is 1 for a useful entry. */
  cells: (Uint8Array | undefined)[][];
  entries: number;
  rules: number;
  /** How many rules the construction makes before any is removed. */
  allRules: number;
}

export function* usefulEntries(chart: ReferenceChart): Work<Useful> {
  const { chomsky, automaton, reach } = chart;
  const { states, arcs } = automaton;
  const useful: Useful = { cells: states.map(() => []), entries: 0, rules: 0, allRules: 0 };
  /** By cell, the entries whose children are yet to be marked. */
  const pending = new Map<number, Uint8Array>();
  const mark = (p: number, q: number, symbol: number) => {
    const cell = (useful.cells[p][q] ??= new Uint8Array(chomsky.symbolCount));
    if (cell[symbol] === 1) return;
    cell[symbol] = 1;
    useful.entries++;
    getOrAdd(pending, p * states.length + q, () => new Uint8Array(chomsky.symbolCount))[symbol] = 1;
  };
  states.forEach(({ final }, q) => {
    if (!final) return;
    const isEmpty = q === 0 && chomsky.acceptsEmpty;
    const isUsed = chart.has(0, q, chomsky.root);
    useful.allRules += Number(q > 0 || reach[0].includes(0)) + Number(isEmpty);
    useful.rules += Number(isUsed) + Number(isEmpty);
    if (isUsed) mark(0, q, chomsky.root);
  });

  // With starts ascending and ends descending, parents come before their children. Only a cycle takes another pass.
  while (pending.size > 0) {
    for (const [p, ends] of reach.entries()) {
      for (const q of ends.toReversed()) {
        const parents = pending.get(p * states.length + q);
        if (!parents) continue;
        pending.delete(p * states.length + q);
        const midpoints = ends.filter((r) => chart.cell(p, r) && chart.cell(r, q));
        for (const { first, second, lefts } of pairsOf(chomsky)) {
          const users = lefts.reduce((sum, left) => sum + parents[left], 0);
          for (const r of users > 0 ? midpoints : []) {
            if ((chart.cell(p, r)?.[first] ?? ABSENT) === ABSENT || !chart.has(r, q, second)) continue;
            mark(p, r, first);
            mark(r, q, second);
            useful.rules += users;
          }
        }
        yield;
      }
    }
  }

  const leafRules = chomsky.rules.filter(({ right }) => right.length === 1);
  useful.allRules += (chomsky.rules.length - leafRules.length) * states.length ** 3;
  for (const pair of new Set(arcs.map(({ from, to }) => from * states.length + to))) {
    const p = Math.floor(pair / states.length);
    const q = pair % states.length;
    const terminals = new Set(chart.terminalsBetween(p, q));
    for (const { left, right } of leafRules) {
      if (!terminals.has(right[0])) continue;
      useful.allRules++;
      useful.rules += useful.cells[p][q]?.[left] ?? 0;
    }
    yield;
  }
  return useful;
}
