// Warnings about a grammar that compiles but probably has a mistake.
import { distinctBy, getOrAdd, reachable } from '../../base/collections.ts';
import type { Problem } from '../../base/errors.ts';
import { misspellingDistance } from '../../base/spelling.ts';
import type { Located, Span } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { problems } from '../../grammar/problems.ts';
import { isOwn } from '../../grammar/notation.ts';
import { alternativesOf, childrenOf, type Expression, type Sequence } from '../../grammar/expression.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { sameLengthOrder } from '../sentences/slices.ts';
import { homeToolProblems } from './home-tools.ts';

const SHORTEST_MISSPELT = 3;

export function lint(grammar: Grammar, source: string): Problem[] {
  // The rules of an automaton are not its author's.
  if (grammar.syntax.pushdown) return [];
  return [
    ...uselessSymbols(grammar),
    ...cycles(grammar),
    ...duplicates(grammar, source),
    ...misspellings(grammar),
    ...homeToolProblems(grammar, source),
  ];
}

/** The symbols of each rule that the author wrote. Precedence can split one rule into several symbols. */
export function writtenSymbols({ nonterminals, terminalCount }: Grammar): { name: Located; symbols: SymbolId[] }[] {
  const byName = new Map<string, { name: Located; symbols: SymbolId[] }>();
  nonterminals.forEach(({ name: text, span, hidden }, index) => {
    if (!hidden)
      getOrAdd(byName, text, () => ({ name: { text, span }, symbols: [] })).symbols.push(terminalCount + index);
  });
  return [...byName.values()];
}

function uselessSymbols(grammar: Grammar): Problem[] {
  const form = writtenRules(grammar);
  const { lengths } = shortestOf(form);
  const reached = reachable([form.root], (symbol) => rulesByLeft(form)[symbol].flatMap(({ right }) => right));
  const used = new Set(form.rules.flatMap(({ right }) => right));
  const rules = writtenSymbols(grammar).flatMap(({ name, symbols }) => [
    ...(symbols.some((symbol) => reached.has(symbol)) ? [] : [problems.unreachable(name, 'rule')]),
    ...(symbols.some((symbol) => lengths[symbol] < Infinity) ? [] : [problems.unproductive(name)]),
  ]);
  const tokens = grammar.terminals.filter(({ kind }, terminal) => kind === 'token' && !used.has(terminal));
  return [...rules, ...tokens.map(({ name: text, span }) => problems.unreachable({ text, span }, 'token'))];
}

function cycles(grammar: Grammar): Problem[] {
  const form = writtenRules(grammar);
  return sameLengthOrder(form)
    .filter(({ members, isCycle }) => isCycle && shortestOf(form).lengths[members[0]] < Infinity)
    .map(({ members }) =>
      members.toSorted((a, b) => a - b).map((symbol) => grammar.nonterminals[symbol - form.terminalCount]),
    )
    .map((members) => {
      const found = problems.cycle(members[0].span, [...new Set(members.map(({ name }) => name))]);
      return members[0].hidden ? { ...found, message: 'This repeats something that can be empty' } : found;
    });
}

function keyOf(items: readonly Expression[]): string {
  return JSON.stringify(items, (field, value: unknown) =>
    ['span', 'weight', 'field', 'label'].includes(field) ? undefined : value,
  );
}

/** Every list of alternatives: a rule's, over all its lines, and each group's. */
export function choicesOf({ syntax }: Grammar): { rule: string; alternatives: Sequence[] }[] {
  const byRule = new Map<string, { rule: string; alternatives: Sequence[] }>();
  for (const { name, alternatives } of syntax.rules)
    getOrAdd(byRule, name.text, () => ({ rule: name.text, alternatives: [] })).alternatives.push(...alternatives);
  const choices = [...byRule.values()];
  const groupsIn = (term: Expression): Sequence[][] =>
    term.kind === 'choice' ? [alternativesOf(term)] : childrenOf(term).flatMap(groupsIn);
  for (const { rule, alternatives } of choices)
    for (const inner of alternatives.flatMap(({ items }) => items.flatMap(groupsIn)))
      choices.push({ rule, alternatives: inner });
  return choices;
}

function duplicates(grammar: Grammar, source: string): Problem[] {
  return choicesOf(grammar).flatMap(({ rule, alternatives }) => {
    const firsts = new Set(distinctBy(alternatives, ({ items }) => keyOf(items)));
    return alternatives
      .filter((alternative) => !firsts.has(alternative))
      .map(({ span }) => {
        const removal = withItsBar(source, span);
        const fixes =
          removal && isOwn(grammar.notation)
            ? [{ title: 'Remove it', edits: [{ ...removal, insert: '' }] }]
            : undefined;
        return { ...problems.duplicate(span, rule), ...(fixes && { fixes }) };
      });
  });
}

function withItsBar(source: string, { from, to }: Span): Span | undefined {
  const before = source.slice(0, from).trimEnd();
  if (before.endsWith('|')) return { from: before.slice(0, -1).trimEnd().length, to };
  const after = /^[ \t]*\|[ \t]*/.exec(source.slice(to));
  return after ? { from, to: to + after[0].length } : undefined;
}

/** In the plain and textbook notations a misspelt name silently becomes a terminal. Such a terminal is seldom written twice. */
function misspellings(grammar: Grammar): Problem[] {
  if (grammar.notation !== 'plain' && grammar.notation !== 'textbook') return [];
  const names = writtenSymbols(grammar).map(({ name }) => name.text);
  const isLike = (typed: string, name: string) =>
    /^\p{Lu}/u.test(typed) === /^\p{Lu}/u.test(name) && misspellingDistance(typed, name) !== undefined;
  const literals = grammar.syntax.rules.flatMap(({ alternatives }) =>
    alternatives.flatMap(({ items }) => items.filter((term) => term.kind === 'literal')),
  );
  const uses = new Map<string, Located[]>();
  for (const literal of literals as Located[]) getOrAdd(uses, literal.text, () => []).push(literal);
  return [...uses.values()].flatMap(([use, ...others]) => {
    const isBare = use.span.to - use.span.from === use.text.length;
    const meant =
      isBare && others.length === 0 && use.text.length >= SHORTEST_MISSPELT
        ? names.find((name) => isLike(use.text, name))
        : undefined;
    return meant === undefined ? [] : [problems.misspelt(use, meant)];
  });
}
