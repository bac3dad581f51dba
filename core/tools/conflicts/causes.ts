// Why a table has a conflict. Two parsers take its two actions, and then read the same text. If they come to one stack,
// the grammar is ambiguous. If they always part within a few tokens, so much lookahead would tell the actions apart.
import type { Work } from '../../base/budget.ts';
import { cachedPer, reachable } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { rulesOf } from '../../parsers/lr/lr1.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import { parseForest } from '../../parsers/forest.ts';
import { Trees } from '../../parsers/trees.ts';
import type { Approach } from './approach.ts';
import type { TableForm } from '../../parsers/tables/form.ts';
import { LlStacks, LrStacks, type Stack, type Stacks } from './stacks.ts';
import type { Action, Clash, Table } from '../../parsers/tables/table.ts';

export type Cause =
  | { cause: 'ambiguity'; sentence: Word; trees: Trees }
  | { cause: 'lookahead'; tokens: number }
  | { cause: 'merging' | 'left-recursion' | 'unknown' };

type Pair = [Stack[], Stack[]];

const MOST_PAIRS = 1_500;
const MOST_LOOKAHEAD = 5;

/** With no lexicon and no end of the text. */
const sentencesOf = cachedPer(({ terminalCount, symbolCount, rules }: TableForm) => ({
  terminalCount,
  symbolCount,
  rules,
  root: rules[0].right[0],
}));

export function* causeOf(table: Table, { terminal }: Clash, approach: Approach): Work<Cause> {
  const { kind, form } = table;
  const { actions } = approach;
  if (actions.length < 2) return { cause: 'merging' };
  const stacks = kind === 'll1' ? new LlStacks(table) : new LrStacks(table);
  const pairs = actions.slice(0, 4).flatMap((one, at) => actions.slice(0, at).map((other) => [one, other]));
  const starts = pairs.map(
    (pair) => pair.map((action) => stacksAfter(stacks, stacks.after(approach, action), terminal)) as Pair,
  );
  if (kind === 'll1' && actions.some((action) => isLeftRecursive(form, action))) return { cause: 'left-recursion' };
  const depths: number[] = [];
  for (const start of starts) depths.push(yield* lookaheadFor(stacks, form, start));
  const tokens = Math.max(...depths);
  if (tokens < Infinity && stacks.isComplete && actions.length <= 4) return { cause: 'lookahead', tokens };
  const rest = yield* commonEnding(stacks, form, starts);
  if (!rest) return { cause: 'unknown' };
  const sentence = shortestOf(form).wordOf(
    [...approach.before, terminal, ...rest].filter((symbol) => symbol !== form.end),
  );
  // The parser has the last word.
  const trees = new Trees(yield* parseForest(sentencesOf(form), sentence));
  return trees.count === '1' ? { cause: 'unknown' } : { cause: 'ambiguity', sentence, trees };
}

function isLeftRecursive(form: TableForm, { to }: Action): boolean {
  const cornersOf = (rule: number) =>
    form.rules[rule].right.filter((_, at, right) => shortestOf(form).lengthOf(right.slice(0, at)) === 0);
  return reachable(cornersOf(to), (symbol) => rulesOf(form)[symbol].flatMap(cornersOf)).has(form.rules[to].left);
}

function stacksAfter(stacks: Stacks, side: readonly Stack[], symbol: SymbolId): Stack[] {
  return stacks.closureOf(side.flatMap((stack) => stacks.read(stack, symbol) ?? []));
}

function* pairsAfter(stacks: Stacks, pair: Pair, symbols: Iterable<SymbolId>): Generator<[SymbolId, Pair]> {
  for (const symbol of new Set(symbols))
    if (pair.every((side) => side.some((stack) => stacks.read(stack, symbol))))
      yield [symbol, pair.map((side) => stacksAfter(stacks, side, symbol)) as Pair];
}

const keyOf = (pair: Pair) =>
  pair
    .map((side) =>
      side
        .map(({ id }) => id)
        .sort()
        .join(),
    )
    .join(' ');
const sharedIn = ([one, other]: Pair) => one.filter((stack) => other.includes(stack));

/** How many tokens tell the two apart, the conflict's own included. Infinity if a few do not. */
function* lookaheadFor(stacks: Stacks, { terminalCount }: TableForm, start: Pair): Work<number> {
  let level = [start];
  for (let tokens = 2; tokens <= MOST_LOOKAHEAD; tokens++) {
    const next = new Map<string, Pair>();
    for (const pair of level) {
      if (sharedIn(pair).length > 0 || next.size > MOST_PAIRS / 10) return Infinity;
      const terminals = pair[0]
        .flatMap((stack) => [...stacks.symbolsOf(stack, 'all')])
        .filter((symbol) => symbol < terminalCount);
      for (const [, after] of pairsAfter(stacks, pair, terminals)) next.set(keyOf(after), after);
      yield;
    }
    if (next.size === 0) return tokens;
    level = [...next.values()];
  }
  return Infinity;
}

/** It reads whole nonterminals too, which keeps the search short. */
function* commonEnding(stacks: Stacks, form: TableForm, starts: readonly Pair[]): Work<SymbolId[] | undefined> {
  const shortest = shortestOf(form);
  const open = new Heap<{ key: number; pair: Pair; read: SymbolId[] }>();
  const seen = new Set<string>();
  for (const pair of starts) open.push({ key: 0, pair, read: [] });
  for (let top; seen.size < MOST_PAIRS && (top = open.pop());) {
    const { key, pair, read } = top;
    const visit = keyOf(pair);
    if (seen.has(visit)) continue;
    seen.add(visit);
    const endings = sharedIn(pair).map((stack) => stacks.completionOf(stack));
    if (endings.length > 0) return [...read, ...endings.sort((a, b) => shortest.lengthOf(a) - shortest.lengthOf(b))[0]];
    const guides = pair.flat().flatMap((stack) => [...stacks.symbolsOf(stack, 'guides')]);
    for (const [symbol, after] of pairsAfter(stacks, pair, guides))
      open.push({ key: key + Math.max(shortest.lengths[symbol], 0.5), pair: after, read: [...read, symbol] });
    yield;
  }
  return undefined;
}
