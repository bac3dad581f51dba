// The grammar of a pushdown automaton. ⟨p X q⟩ derives what is read on a way from p to q that takes X off the stack.
// Its trees and the accepting runs correspond one to one, and a leftmost derivation makes the moves in their order.
import { bucketed, getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { stackSymbolsOf, unusedName, type Pushdown } from '../regular/pushdown.ts';

export interface TripleRule {
  left: string;
  /** Terminals, which stand before the nonterminals. */
  read: readonly string[];
  children: readonly string[];
  /** The move that it makes, by its place. */
  move?: number;
  /** What a rule that makes no move is for. */
  purpose?: 'start' | 'several symbols' | 'rest of a pop' | 'acceptance';
}

export const TRIPLES_START = 'S';

/** A move that pops at most one symbol. With none, it leaves the top as it is. */
interface Step extends Pick<TripleRule, 'read' | 'move' | 'purpose'> {
  from: number;
  to: number;
  pop: string | undefined;
  push: readonly string[];
  /** For one that takes any top off. */
  drops?: true;
}

/** The ways to take some symbols off the stack, from one state. */
interface Goal {
  ends: Set<number>;
  listeners: ((end: number) => void)[];
}

/** Only its useful rules, the start's first. */
export function tripleRules(pushdown: Pushdown): TripleRule[] {
  const { names, steps, stack, lasts } = normalized(pushdown);
  const leaving = bucketed(names.length, steps, ({ from }) => from);
  const nameOf = (from: number, symbols: readonly string[], to: number) =>
    `⟨${names[from]} ${symbols.join(' ')} ${names[to]}⟩`;
  const rules: TripleRule[] = [];
  const goals = new Map<string, Goal>();
  // Tasks wait here and are not called at once, since a chain of them can be thousands long.
  const tasks: (() => void)[] = [];

  /** Tells of each state in which the symbols can be gone, with the nonterminals for the first and for the others. */
  const whenGone = (
    from: number,
    symbols: readonly string[],
    tell: (end: number, children: string[]) => void,
  ): void => {
    const first = symbols.slice(0, 1);
    const others = symbols.slice(1);
    if (symbols.length === 0) return tell(from, []);
    listen(from, first, (middle) => {
      const child = nameOf(from, first, middle);
      if (others.length === 0) tell(middle, [child]);
      else listen(middle, others, (end) => tell(end, [child, nameOf(middle, others, end)]));
    });
  };

  const listen = (from: number, symbols: readonly string[], listener: (end: number) => void): void => {
    const goal = getOrAdd(goals, JSON.stringify([from, symbols]), () => {
      const made: Goal = { ends: new Set(), listeners: [] };
      tasks.push(() => pursue(made, from, symbols));
      return made;
    });
    goal.listeners.push(listener);
    for (const end of goal.ends) tasks.push(() => listener(end));
  };

  const pursue = (goal: Goal, from: number, symbols: readonly string[]): void => {
    const adding = (rule: Omit<TripleRule, 'left' | 'children'>) => (end: number, children: string[]) => {
      enforceLimit('pushdownRules', rules.push({ left: nameOf(from, symbols, end), children, ...rule }));
      if (goal.ends.has(end)) return;
      goal.ends.add(end);
      for (const listener of goal.listeners) tasks.push(() => listener(end));
    };
    if (symbols.length > 1) return whenGone(from, symbols, adding({ read: [], purpose: 'several symbols' }));
    for (const { to, pop, push, drops, read, move, purpose } of leaving[from]) {
      if (pop !== undefined && pop !== symbols[0]) continue;
      whenGone(to, pop === undefined && !drops ? [...push, ...symbols] : push, adding({ read, move, purpose }));
    }
  };

  const starts: TripleRule[] = [];
  whenGone(0, stack, (end, children) => {
    if (lasts.includes(end)) starts.push({ left: TRIPLES_START, read: [], children, purpose: 'start' });
  });
  for (let done = 0; done < tasks.length; done++) {
    enforceLimit('graphEntries', done);
    tasks[done]();
  }

  const byLeft = new Map<string, TripleRule[]>();
  for (const rule of [...starts, ...rules]) getOrAdd(byLeft, rule.left, () => []).push(rule);
  const used = reachable([TRIPLES_START], (name) => byLeft.get(name)?.flatMap(({ children }) => children) ?? []);
  return [...used].flatMap((name) => byLeft.get(name) ?? []);
}

/**
 * An automaton that accepts in one of `lasts`, once all of `stack` is gone. Unless it does so already, it gets a mark under
 * its stack, and a state in which it clears that.
 */
function normalized(pushdown: Pushdown): { names: string[]; steps: Step[]; stack: string[]; lasts: number[] } {
  const { states, arcs, bottom, accepts } = pushdown;
  const names = states.map(({ name }) => name);
  const addState = (wanted: string) => names.push(unusedName(wanted, names)) - 1;
  const steps = arcs.flatMap(({ from, to, read, pop, push }, move): Step[] => {
    const path = [from, ...pop.slice(1).map(() => addState(`${names[from]}'`)), to];
    return path.slice(1).map((next, at) => ({
      from: path[at],
      to: next,
      pop: pop.at(at),
      push: at === path.length - 2 ? push : [],
      ...(at === 0 ? { read, move } : { read: [], purpose: 'rest of a pop' }),
    }));
  });
  const stack = bottom === undefined ? [] : [bottom];
  if (accepts === 'empty' && stack.length > 0 && arcs.every(({ pop }) => pop.length > 0))
    return { names, steps, stack, lasts: [...states.keys()] };

  const mark = unusedName('⊥', stackSymbolsOf(pushdown));
  const to = addState('end');
  const clearing = { to, read: [], push: [], purpose: 'acceptance', drops: true } as const;
  for (const [from, { final }] of states.entries()) {
    if (accepts === 'empty') steps.push({ ...clearing, from, pop: mark });
    else if (final) steps.push({ ...clearing, from, pop: undefined });
  }
  steps.push({ ...clearing, from: to, pop: undefined });
  return { names, steps, stack: [...stack, mark], lasts: [to] };
}
