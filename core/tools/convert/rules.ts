// A grammar's plain rules, with its groups and repetitions folded back in. Precedence is already written into them.
import { distinctBy, getOrAdd, reachable } from '../../base/collections.ts';
import { NearmissError } from '../../base/errors.ts';
import type { Grammar, Rule, SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft, withoutStubRules, withoutUselessRules } from '../../grammar/normalize.ts';
import { Names } from '../../notations/names.ts';
import { listing, type Notes } from './notes.ts';
import {
  alternativesOf,
  choice,
  isEmpty,
  itemsOf,
  keyOf,
  mapChildren,
  nameOf,
  namesIn,
  partsOf,
  repeat,
  sequence,
  star,
  type Rules,
  type Term,
} from './term.ts';

/** A group that is used in several places is written out in each, if it has no more parts than this. */
const LARGEST_REPEATED = 16;

export function rulesOf(grammar: Grammar, notes: Notes): Rules {
  const form = withoutUselessRules({ ...withoutStubRules(grammar), acceptsEmpty: false });
  if (form.rules.length === 0) throw new NearmissError('The grammar has no sentence, so there is nothing to export');
  const { terminals, nonterminals, terminalCount, root } = grammar;
  const byLeft = rulesByLeft(form);
  const writtenAs = (symbol: SymbolId) => nonterminals[symbol - terminalCount];
  const uses = new Map<SymbolId, Set<Rule['origin']>>();
  for (const { left, right, origin } of form.rules)
    for (const symbol of right) if (symbol !== left) uses.set(symbol, (uses.get(symbol) ?? new Set()).add(origin));

  // A group has the name of the rule that it is in, and comes after that.
  const firsts = new Map(nonterminals.map(({ name }, at) => [name, terminalCount + at] as const).reverse());
  const isGroup = (symbol: SymbolId) => {
    const { name, hidden } = writtenAs(symbol);
    return symbol !== root && hidden && (firsts.get(name) !== symbol || byLeft[symbol].every(isOneTerminal));
  };
  const isOneTerminal = ({ right }: Rule) => right.length === 1 && right[0] < terminalCount;

  const names = new Names<SymbolId>(new Set());
  const named = [root, ...new Set(form.rules.map(({ left }) => left))].filter((symbol) => !isGroup(symbol));
  const referenceTo = (symbol: SymbolId) => nameOf(names.of(symbol, writtenAs(symbol).name));
  const terms = new Map(named.map((symbol) => [symbol, referenceTo(symbol)]));
  const open = new Set<SymbolId>();
  const kept = new Set(named);

  function termOf(symbol: SymbolId): Term {
    if (symbol < terminalCount) return { kind: 'token', terminal: terminals[symbol].varietyOf ?? symbol };
    const known = terms.get(symbol);
    if (known) return known;
    if (open.has(symbol)) kept.add(symbol);
    else {
      open.add(symbol);
      const group = groupOf(symbol);
      const isSmall = (uses.get(symbol)?.size ?? 0) <= 1 || partsOf(group).length <= LARGEST_REPEATED;
      if (isSmall && !kept.has(symbol)) terms.set(symbol, group);
      else kept.add(symbol);
    }
    if (kept.has(symbol)) terms.set(symbol, referenceTo(symbol));
    return terms.get(symbol) as Term;
  }

  const rowOf = (symbols: readonly SymbolId[]) => sequence(...symbols.map(termOf));

  function groupOf(symbol: SymbolId): Term {
    const loops = byLeft[symbol].filter(({ right }) => right[0] === symbol);
    const ends = byLeft[symbol].filter(({ right }) => right[0] !== symbol);
    const first = choice(...ends.map(({ right }) => rowOf(right)));
    const again = choice(...loops.map(({ right }) => rowOf(right.slice(1))));
    return keyOf(first) === keyOf(again) ? repeat(again, 1, Infinity) : sequence(first, star(again));
  }

  const bodies = new Map<SymbolId, Term[]>();
  for (const symbol of kept) {
    const own = isGroup(symbol)
      ? alternativesOf(groupOf(symbol))
      : byLeft[symbol].map(({ right, label }) => ({ ...rowOf(right), label }));
    bodies.set(symbol, distinctBy(own, keyOf));
  }
  const rankOf = (symbol: SymbolId) => (symbol === root ? 0 : (firsts.get(writtenAs(symbol).name) as number));
  const order = [...kept].sort((a, b) => rankOf(a) - rankOf(b));

  const written = new Set(order.map((symbol) => writtenAs(symbol).name));
  const lost = nonterminals.flatMap(({ name, hidden }) => (hidden || written.has(name) ? [] : name));
  if (lost.length > 0) notes.add(`The rules that no sentence uses are left out: ${listing(lost)}`);
  return new Map(order.map((symbol) => [names.of(symbol, ''), bodies.get(symbol) as Term[]]));
}

/** Without those that the start no longer leads to. */
export function usedRules(rules: Rules): Rules {
  const [start] = rules.keys();
  const used = reachable([start], (name) => rules.get(name)?.flatMap(namesIn) ?? []);
  return new Map([...rules].filter(([name]) => used.has(name)));
}

/** A name that no rule has. */
export function freshName(rules: ReadonlyMap<string, unknown>, wanted: string): string {
  return new Names<string>(new Set(rules.keys())).of(wanted, wanted);
}

/** For a notation that has no empty alternative. */
export function withOptions(alternatives: readonly Term[]): Term[] {
  return alternatives.some(isEmpty) ? [choice(...alternatives)] : [...alternatives];
}

/** What alternatives begin with alike is written once. */
export function factored(alternatives: readonly Term[]): Term[] {
  const byFirst = new Map<string, (readonly Term[])[]>();
  for (const row of alternatives.map((each) => itemsOf(factoredInside(each))))
    getOrAdd(byFirst, row.length > 0 ? keyOf(row[0]) : '', () => []).push(row);
  return Array.from(byFirst.values(), (rows) => {
    if (rows.length === 1 || rows[0].length === 0) return sequence(...rows[0]);
    return sequence(rows[0][0], choice(...factored(rows.map((row) => sequence(...row.slice(1))))));
  });
}

function factoredInside(term: Term): Term {
  return term.kind === 'choice' ? choice(...factored(term.items)) : mapChildren(term, factoredInside);
}
