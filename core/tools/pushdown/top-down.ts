// The pushdown automaton of a grammar. Its stack holds what a leftmost derivation has yet to derive.
import { cachedPer } from '../../base/collections.ts';
import { draftOf } from '../../grammar/draft.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { unusedName, USUAL_BOTTOM, type Pushdown } from '../../regular/pushdown.ts';

/** `reasons` says what each move is for. A rule's move has that rule's place. */
export const topDownOf = cachedPer((grammar: Grammar): { pushdown: Pushdown; reasons: string[] } => {
  const { names, root, rules, terminalCount } = draftOf(grammar);
  const bottom = unusedName(USUAL_BOTTOM, names);
  const used = new Set(rules.flatMap(({ right }) => right));
  const terminals = names.filter((_, symbol) => symbol < terminalCount && used.has(symbol));
  const loop = { from: 1, to: 1 };
  const moves: (Pushdown['arcs'][0] & { reason: string })[] = [
    {
      from: 0,
      to: 1,
      read: [],
      pop: [bottom],
      push: [names[root], bottom],
      reason: `Begin with the start, ${names[root]}`,
    },
    ...rules.map(({ left, right, origin }) => {
      const push = right.map((symbol) => names[symbol]);
      const reason = `Expand by the rule ${names[left]} → ${push.join(' ') || 'ε'}`;
      return { ...loop, read: [], pop: [names[left]], push, span: origin, reason };
    }),
    ...terminals.map((name) => ({
      ...loop,
      read: [name],
      pop: [name],
      push: [],
      reason: `Match ${name} with the input`,
    })),
    { from: 1, to: 2, read: [], pop: [bottom], push: [bottom], reason: 'Accept once nothing is left to derive' },
  ];
  const states = ['p0', 'p1', 'p2'].map((name, state) => ({ name, final: state === 2 }));
  return {
    pushdown: { states, arcs: moves.map(({ reason, ...move }) => move), bottom, accepts: 'final' },
    reasons: moves.map(({ reason }) => reason),
  };
});

/** The automaton that it was read from, or else its own. */
export function pushdownOf(grammar: Grammar): Pushdown {
  return grammar.syntax.pushdown ?? topDownOf(grammar).pushdown;
}
