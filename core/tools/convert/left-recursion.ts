// Removes left recursion from rules that have groups and repetitions, and changes as few of them as it can.
// Of rules that begin with one another, the one that most begin with takes in the beginnings of the others.
import { components, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { Emptiness } from './emptiness.ts';
import {
  alternativesOf,
  choice,
  EMPTY,
  isEmpty,
  isNever,
  itemsOf,
  mapRules,
  nameOf,
  NEVER,
  optional,
  partsOf,
  repeat,
  sequence,
  star,
  type Rules,
  type Term,
} from './term.ts';

/**
 * What a tool can take. `direct` is an alternative whose first item is its own rule, with something after it.
 * `visible` is any that is not behind something empty, and that reads something on its way round.
 */
export type Tolerance = 'none' | 'direct' | 'visible';

/** The rules that a term can begin with. */
export function cornersOf(term: Term, emptiness: Emptiness): string[] {
  if (term.kind === 'name') return [term.name];
  if (term.kind === 'repeat') return cornersOf(term.item, emptiness);
  if (!('items' in term)) return [];
  const solid = term.kind === 'sequence' ? term.items.findIndex((item) => !emptiness.isNullable(item)) : -1;
  return term.items.slice(0, solid + 1 || undefined).flatMap((item) => cornersOf(item, emptiness));
}

function cyclesAmong(names: readonly string[], successors: (name: string) => string[]): string[][] {
  const numbers = new Map(names.map((name, at) => [name, at]));
  const edges = names.map((name) => successors(name).flatMap((next) => numbers.get(next) ?? []));
  return components(edges)
    .filter((members) => members.length > 1 || edges[members[0]].includes(members[0]))
    .map((members) => members.sort((a, b) => a - b).map((at) => names[at]));
}

/** The groups of rules that can begin with one another. */
export function leftRecursionsIn(
  rules: Rules,
  emptiness = new Emptiness(rules),
  among = [...rules.keys()],
): string[][] {
  return cyclesAmong(among, (name) => rules.get(name)?.flatMap((each) => cornersOf(each, emptiness)) ?? []);
}

export function isTolerated(group: readonly string[], rules: Rules, emptiness: Emptiness, by: Tolerance): boolean {
  const leads = (term: Term) => cornersOf(term, emptiness).some((name) => group.includes(name));
  const rowsOf = (name: string) => (rules.get(name) ?? []).filter(leads).map(itemsOf);
  const isOpen = ([first, ...rest]: readonly Term[]) =>
    first.kind === 'name' && !(emptiness.isNullable(first) && leads(sequence(...rest)));
  const readsOn = (row: readonly Term[]) => !emptiness.isNullable(sequence(...row.slice(1)));
  if (by === 'none' || !group.flatMap(rowsOf).every(isOpen)) return false;
  if (by === 'direct') return group.length === 1 && rowsOf(group[0]).every(readsOn);
  const idle = (name: string) => rowsOf(name).flatMap((row) => (readsOn(row) ? [] : cornersOf(row[0], emptiness)));
  return cyclesAmong(group, idle).length === 0;
}

/** Nothing is repeated in the result that can be empty. */
export function withoutLeftRecursion(written: Rules, tolerance: Tolerance): Rules {
  const rules = new Map(written);
  const emptiness = new Emptiness(rules);
  const remover = new Remover(rules, emptiness, tolerance);
  // Each step may add rules that are not empty, and those may need the same steps.
  for (let size = 0; size < rules.size;) {
    size = rules.size;
    for (const [name, alternatives] of mapRules(rules, (each) => emptiness.withSolidLoops(each)))
      rules.set(name, alternatives);
    for (const group of leftRecursionsIn(rules, emptiness)) remover.remove(group);
  }
  return rules;
}

/** The texts of a term that begin with one rule, less that rule, and the others that are not empty. */
interface Split {
  tail: Term;
  rest: Term;
}

class Remover {
  constructor(
    private readonly rules: Rules,
    private readonly emptiness: Emptiness,
    private readonly tolerance: Tolerance,
  ) {}

  remove(group: readonly string[]): void {
    const { rules, emptiness, tolerance } = this;
    if (isTolerated(group, rules, emptiness, tolerance)) return;
    const nullable = group.filter((name) => emptiness.isNullable(nameOf(name)));
    if (nullable.length === 0) return this.solve(group, tolerance === 'none' ? 'loop' : 'direct');
    const solids = nullable.map((name) => emptiness.solid(nameOf(name)));
    nullable.forEach((name, at) => rules.set(name, [optional(solids[at])]));
    const solidNames = solids.flatMap((solid) => (solid.kind === 'name' ? solid.name : []));
    // The others may still begin with a rule that is now only an option.
    for (const name of [...group.filter((each) => !nullable.includes(each)), ...solidNames])
      rules.set(
        name,
        this.alternativesOf(name).flatMap((each) => alternativesOf(this.opened(each, nullable))),
      );
    for (const rest of leftRecursionsIn(rules, emptiness, [...group, ...solidNames])) this.remove(rest);
  }

  private alternativesOf(name: string): Term[] {
    return this.rules.get(name) ?? [];
  }

  /** With the bodies of some rules in the place of their names, where it begins with them. */
  private opened(term: Term, names: readonly string[]): Term {
    if (!cornersOf(term, this.emptiness).some((name) => names.includes(name))) return term;
    const open = (inner: Term) => this.opened(inner, names);
    if (term.kind === 'name') return choice(...this.alternativesOf(term.name));
    if (term.kind === 'repeat') return repeat(open(term.item), term.min, term.max);
    if (term.kind !== 'sequence') return choice(...alternativesOf(term).map(open));
    const [first, ...rest] = term.items;
    return sequence(open(first), this.emptiness.isNullable(first) ? open(sequence(...rest)) : sequence(...rest));
  }

  /** No member can be empty. */
  private solve(group: readonly string[], form: 'loop' | 'direct'): void {
    const { rules, emptiness } = this;
    const corners = group.flatMap((name) => this.alternativesOf(name).flatMap((each) => cornersOf(each, emptiness)));
    const countOf = (name: string) => corners.filter((corner) => corner === name).length;
    const hub = group.reduce((best, name) => (countOf(name) > countOf(best) ? name : best));
    const others = group.filter((name) => name !== hub);
    for (const inner of leftRecursionsIn(rules, emptiness, others)) this.solve(inner, 'loop');

    const known = new Map<string, Split>();
    const splits = this.alternativesOf(hub).map((each) => this.split(each, hub, others, known));
    const tails = splits.map(({ tail }) => alternativesOf(emptiness.solid(tail)));
    const rests = splits.map(({ rest }) => alternativesOf(rest));
    const alternatives =
      form === 'loop'
        ? [sequence(choice(...rests.flat()), star(choice(...tails.flat())))].flatMap(alternativesOf)
        : splits.flatMap((_, at) => [...tails[at].map((tail) => sequence(nameOf(hub), tail)), ...rests[at]]);
    enforceLimit('rules', alternatives.flatMap(partsOf).length);
    rules.set(hub, alternatives);
  }

  private split(term: Term, hub: string, others: readonly string[], known: Map<string, Split>): Split {
    const { emptiness } = this;
    const split = (inner: Term) => this.split(inner, hub, others, known);
    const followed = ({ tail, rest }: Split, next: Term): Split => ({
      tail: choice(...alternativesOf(tail).map((each) => sequence(each, next))),
      rest: sequence(rest, next),
    });
    const either = (splits: readonly Split[]): Split => ({
      tail: tailsOf(splits),
      rest: choice(...splits.map(({ rest }) => rest)),
    });
    const leads = cornersOf(term, emptiness).some((name) => name === hub || others.includes(name));
    if (!leads) return { tail: NEVER, rest: emptiness.solid(term) };
    if (term.kind === 'repeat') return followed(split(term.item), repeat(term.item, 0, term.max - 1));
    if (term.kind === 'name') {
      if (term.name === hub) return { tail: EMPTY, rest: NEVER };
      const inner = getOrAdd(known, term.name, () => either(this.alternativesOf(term.name).map(split)));
      return isNever(inner.tail) ? { tail: NEVER, rest: term } : inner;
    }
    if (term.kind !== 'sequence') return either(alternativesOf(term).map(split));
    const [first, ...more] = term.items;
    const begun = followed(split(first), sequence(...more));
    return emptiness.isNullable(first) ? either([begun, split(sequence(...more))]) : begun;
  }
}

/** Their order is kept, and an empty one stays an alternative, since in ANTLR the order is the precedence. */
function tailsOf(splits: readonly Split[]): Term {
  const items = splits.flatMap(({ tail }) => alternativesOf(tail));
  return items.some(isEmpty) ? { kind: 'choice', items } : choice(...items);
}
