// An accepting run. It is read off a tree of the automaton's grammar, so a loop of empty moves cannot hang the search.
import type { Work } from '../../base/budget.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Span } from '../../base/text.ts';
import { UNKNOWN, wordOf, type RuleSet } from '../../grammar/grammar.ts';
import { tripleRules, TRIPLES_START } from '../../grammar/triples.ts';
import { parseForest } from '../../parsers/forest.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { Trees } from '../../parsers/trees.ts';
import type { Pushdown } from '../../regular/pushdown.ts';

export interface Configuration {
  state: number;
  /** How many symbols of the input have been read. */
  read: number;
  /** The top comes first. */
  stack: string[];
  /** The move that led to it, by its place. The first has none. */
  move?: number;
}

const grammarOf = cachedPer((pushdown: Pushdown) => {
  const triples = tripleRules(pushdown);
  const terminals = new Map(
    [...new Set(triples.flatMap(({ read }) => read))].map((name, terminal) => [name, terminal]),
  );
  const nonterminals = new Map<string, number>();
  const symbolOf = (name: string) => getOrAdd(nonterminals, name, () => terminals.size + nonterminals.size);
  const root = symbolOf(TRIPLES_START);
  // A rule keeps its origin in every normal form, so each gets an object of its own.
  const moves = new Map<Span, number | undefined>();
  const rules = triples.map(({ left, read, children, move }) => {
    const origin = { from: 0, to: 0 };
    moves.set(origin, move);
    return {
      left: symbolOf(left),
      right: [...read.map((name) => terminals.get(name) as number), ...children.map(symbolOf)],
      origin,
    };
  });
  const form: RuleSet = { terminalCount: terminals.size, symbolCount: terminals.size + nonterminals.size, root, rules };
  return { form, terminals, moves };
});

/** Undefined if there is none. */
export function* acceptingRun(pushdown: Pushdown, input: readonly string[]): Work<Configuration[] | undefined> {
  const { form, terminals, moves } = grammarOf(pushdown);
  const word = wordOf(input.map((name) => terminals.get(name) ?? UNKNOWN));
  if (!(yield* recognize(form, word)).valid) return undefined;
  const nodes = new Trees(yield* parseForest(form, word)).at(0n, (symbol) => symbol < form.symbolCount);
  const run: Configuration[] = [{ state: 0, read: 0, stack: pushdown.bottom === undefined ? [] : [pushdown.bottom] }];
  let size = 0;
  for (const move of nodes.flatMap(({ rule }) => (rule && moves.get(rule.origin)) ?? [])) {
    const { to, read, pop, push } = pushdown.arcs[move];
    const before = run[run.length - 1];
    const stack = [...push, ...before.stack.slice(pop.length)];
    enforceLimit('derivationSymbols', (size += stack.length));
    run.push({ state: to, read: before.read + read.length, stack, move });
  }
  return run;
}
