// Paths through an automaton: its closure, those between two states, and those that read one word.
import { arcReads, type Arc, type Automaton } from '../../engine/automaton.ts';
import { addBit, addBits, emptyBits, hasBit } from '../../base/bit-set.ts';
import type { Work } from '../../base/budget.ts';
import { bucketed } from '../../base/collections.ts';
import type { Word } from '../../grammar/grammar.ts';

/**
 * Squares the adjacency matrix, R ← R + R², until nothing changes. For each pair of states, `joinedAt` is 1 more than
 * the step that joined them, or 0 if none did.
 */
export function* closureSteps({ states, arcs }: Automaton): Work<{ joinedAt: Uint8Array; steps: number }> {
  const size = states.length;
  const joinedAt = new Uint8Array(size * size);
  let rows = states.map(() => emptyBits(size));
  for (const { from, to } of arcs) addBit(rows[from], to);
  for (let step = 0; ; step++) {
    let grew = false;
    const next = rows.map((row) => row.slice());
    for (let p = 0; p < size; p++, yield) {
      for (let q = 0; q < size; q++) {
        if (!hasBit(rows[p], q)) continue;
        addBits(next[p], rows[q]);
        if (joinedAt[p * size + q] === 0) {
          joinedAt[p * size + q] = step + 1;
          grew = true;
        }
      }
    }
    if (!grew) return { joinedAt, steps: Math.max(step - 1, 0) };
    rows = next;
  }
}

export interface Paths {
  count: bigint;
  /** The indices of the arcs that lie on any of the paths. */
  arcs: number[];
}

/** The paths from p to q of at most `longest` arcs. */
export function pathsBetween({ states, arcs }: Automaton, p: number, q: number, longest: number): Paths {
  const after = states.map(() => Infinity);
  const before = states.map(() => Infinity);
  let count = 0n;
  let walks = new Map([[p, 1n]]);
  let behind = new Set([q]);
  after[p] = before[q] = 0;
  const [leaving, entering] = (['from', 'to'] as const).map((end) => bucketed(states.length, arcs, (arc) => arc[end]));
  for (let length = 1; length <= longest && walks.size + behind.size > 0; length++) {
    const next = new Map<number, bigint>();
    for (const [state, ways] of walks) for (const { to } of leaving[state]) next.set(to, (next.get(to) ?? 0n) + ways);
    walks = next;
    count = count + (next.get(q) ?? 0n);
    behind = new Set(
      [...behind].flatMap((state) => entering[state].flatMap(({ from }) => (before[from] > length ? from : []))),
    );
    for (const state of walks.keys()) after[state] = Math.min(after[state], length);
    for (const state of behind) before[state] = length;
  }
  const fits = ({ from, to }: Arc) => after[from] + 1 + before[to] <= Math.min(longest, 2 * states.length);
  return { count, arcs: arcs.flatMap((arc, index) => (fits(arc) ? [index] : [])) };
}

export interface Alignments extends Paths {
  /** The arcs of the cheapest path, in order. */
  best: number[];
}

/** The accepting paths that read a word. `costOf` takes an arc with the terminal it reads, and `endCost` a final state. */
export function alignmentsOf(
  { states, arcs }: Automaton,
  word: Word,
  costOf: (arc: Arc, terminal: number) => number,
  endCost: (state: number) => number,
): Alignments {
  const leaving = bucketed(states.length, arcs.keys(), (index) => arcs[index].from);
  const options = (state: number, at: number) =>
    leaving[state].filter((index) => arcReads(arcs[index], word.charCodeAt(at)));
  const fronts = [new Set([0])];
  for (let at = 0; at < word.length; at++)
    fronts.push(new Set([...fronts[at]].flatMap((state) => options(state, at).map((index) => arcs[index].to))));

  type Rest = { count: bigint; cost: number; arc?: number; next?: Rest };
  let rests = new Map(
    [...fronts[word.length]].flatMap((state): [number, Rest][] =>
      states[state].final ? [[state, { count: 1n, cost: endCost(state) }]] : [],
    ),
  );
  const used = new Set<number>();
  for (let at = word.length - 1; at >= 0; at--) {
    const earlier = new Map<number, Rest>();
    for (const state of fronts[at]) {
      for (const arc of options(state, at)) {
        const next = rests.get(arcs[arc].to);
        if (!next) continue;
        const known = earlier.get(state);
        const cost = next.cost + costOf(arcs[arc], word.charCodeAt(at));
        earlier.set(state, {
          ...(known && known.cost <= cost ? known : { cost, arc, next }),
          count: next.count + (known?.count ?? 0n),
        });
        used.add(arc);
      }
    }
    rests = earlier;
  }
  const best: number[] = [];
  for (let rest = rests.get(0); rest?.arc !== undefined; rest = rest.next) best.push(rest.arc);
  return { count: rests.get(0)?.count ?? 0n, arcs: [...used], best };
}
