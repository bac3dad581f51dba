// The pairs of a graph's nodes that a sentence joins.
import type { Work } from '../base/budget.ts';
import { NearmissError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { notesOnLacking, readMachine } from '../engine/automaton-source.ts';
import { terminalsByName } from '../engine/machine-automaton.ts';
import { Reachability, type Edge } from '../engine/reachability.ts';
import type { Grammar, Rule, RuleSet } from '../grammar/grammar.ts';
import { binaryForm, withoutStubRules, type NormalForm } from '../grammar/normalize.ts';
import { ANY_LABEL, EMPTY_LABEL, type Machine } from '../regular/machine.ts';

export interface ReachOptions {
  /** Only the pairs that start at the node of this name, or that end there. */
  from?: string;
  to?: string;
  /** False leaves the paths out. */
  paths?: boolean;
  signal?: AbortSignal;
}

export interface ReachResult {
  /** By the nodes' names. */
  pairs: [from: string, to: string][];
  /** For each pair, a path with the fewest arcs: its nodes, and the sentence that it spells. Absent past a limit. */
  paths?: { states: string[]; tokens: string[] }[];
  notes: string[];
}

/** The terminal of an edge that reads nothing. */
const NOTHING = -1;

export class Pairs {
  private constructor(
    private readonly found: Reachability,
    private readonly form: RuleSet,
    private readonly acceptsEmpty: boolean,
  ) {}

  static *of(grammar: Grammar, size: number, edges: readonly Edge[]): Work<Pairs> {
    const binary = binaryForm(withoutStubRules(grammar));
    const hasEmpty = edges.some(({ terminal }) => terminal === NOTHING);
    const form = hasEmpty ? withSilence(binary) : binary;
    const own = hasEmpty ? edges.map((edge) => ({ ...edge, terminal: edge.terminal + 1 })) : edges;
    return new Pairs(yield* Reachability.of(form, size, own), form, binary.acceptsEmpty);
  }

  /** Ascending. */
  endsOf(from: number): number[] {
    const ends = this.found.endsOf(from, this.form.root);
    return (this.acceptsEmpty && !ends.includes(from) ? [...ends, from] : ends).sort((a, b) => a - b);
  }

  lengthOf(from: number, to: number): number {
    return this.acceptsEmpty && from === to ? 0 : this.found.lengthOf(from, this.form.root, to);
  }

  /** As places among the edges. */
  pathOf(from: number, to: number): number[] {
    return this.acceptsEmpty && from === to ? [] : this.found.pathOf(from, this.form.root, to);
  }
}

/** The same sentences, with a new first terminal that may stand anywhere in them. */
function withSilence({ terminalCount, symbolCount, root, rules, acceptsEmpty }: NormalForm): RuleSet {
  const silence = 0;
  const newRoot = symbolCount + 1;
  // Each terminal gets a nonterminal, for itself and the silence after it.
  const symbolFor = (symbol: number) => (symbol < terminalCount ? newRoot + 1 + symbol : symbol + 1);
  const rule = (left: number, ...right: number[]): Rule => ({ left, right, origin: { from: 0, to: 0 } });
  const terminals = Array.from({ length: terminalCount }, (_, terminal) => terminal);
  return {
    terminalCount: terminalCount + 1,
    symbolCount: newRoot + 1 + terminalCount,
    root: newRoot,
    rules: [
      ...rules.map(({ left, right }) => rule(symbolFor(left), ...right.map(symbolFor))),
      ...terminals.flatMap((each) => [
        rule(symbolFor(each), each + 1),
        rule(symbolFor(each), symbolFor(each), silence),
      ]),
      rule(newRoot, symbolFor(root)),
      rule(newRoot, silence, newRoot),
      ...(acceptsEmpty ? [rule(newRoot, silence)] : []),
    ],
  };
}

/** An arc whose label is no terminal has none. */
export function edgesIn({ arcs }: Machine, terminals: ReadonlyMap<string, number>): (Edge & { arc: number })[] {
  const readBy = new Map<string, number[]>([
    ...Array.from(terminals, ([name, terminal]): [string, number[]] => [name, [terminal]]),
    [ANY_LABEL, [...new Set(terminals.values())]],
    [EMPTY_LABEL, [NOTHING]],
  ]);
  return arcs.flatMap(
    ({ from, to, label }, arc) => readBy.get(label)?.map((terminal) => ({ from, to, terminal, arc })) ?? [],
  );
}

export function tokensOn({ terminals }: Grammar, path: readonly Edge[]): string[] {
  return path.flatMap(({ terminal }) => (terminal === NOTHING ? [] : terminals[terminal].name));
}

/** `graph` is a typed automaton or a JFLAP one. Its start and its final states play no part. */
export function* reach(grammar: Grammar, graph: string, options: ReachOptions): Work<ReachResult> {
  const terminals = terminalsByName(grammar);
  const { machine } = readMachine({ automaton: graph }, [...terminals.keys()]);
  const names = machine.states.map(({ name }) => name);
  for (const name of [options.from, options.to])
    if (name !== undefined && !names.includes(name)) throw new NearmissError(`The graph has no node ${name}`);
  const edges = edgesIn(machine, terminals);
  const read = new Set(edges.map(({ arc }) => arc));
  const notes = notesOnLacking([...new Set(machine.arcs.flatMap(({ label }, arc) => (read.has(arc) ? [] : label)))]);

  const found = yield* Pairs.of(grammar, names.length, edges);
  const isWanted = (wanted: string | undefined, node: number) => wanted === undefined || wanted === names[node];
  const joined = [...names.keys()]
    .filter((from) => isWanted(options.from, from))
    .flatMap((from) => found.endsOf(from).flatMap((to) => (isWanted(options.to, to) ? { from, to } : [])));
  const pairs = joined.map(({ from, to }): [string, string] => [names[from], names[to]]);
  if (options.paths === false) return { pairs, notes };
  const { max, what } = LIMITS.pathArcs;
  if (joined.reduce((sum, { from, to }) => sum + found.lengthOf(from, to), 0) > max)
    return {
      pairs,
      notes: [
        ...notes,
        `The paths are left out, since the limit is ${max.toLocaleString('en-US')} ${what}. Ask for those from one node`,
      ],
    };
  const paths: NonNullable<ReachResult['paths']> = [];
  for (const { from, to } of joined) {
    const path = found.pathOf(from, to).map((edge) => edges[edge]);
    paths.push({ states: [names[from], ...path.map((edge) => names[edge.to])], tokens: tokensOn(grammar, path) });
    yield;
  }
  return { pairs, paths, notes };
}
