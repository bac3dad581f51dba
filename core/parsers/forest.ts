// The shared parse forest of a word. It is built over the binarized grammar with its empty rules,
// whose trees correspond one to one to the user's.
import type { Work } from '../base/budget.ts';
import { cachedPer, components, getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Grammar, Rule, RuleSet, SymbolId, Word } from '../grammar/grammar.ts';
import { binarized, derivingSymbols, rulesByLeft } from '../grammar/normalize.ts';
import { recognize } from './recognizer.ts';

export interface ForestNode {
  symbol: SymbolId;
  from: number;
  to: number;
  /** The children, as indices into the forest, of each way to derive it. A terminal has one way, with none. */
  derivations: number[][];
  /** The rule of each derivation. */
  rules: Rule[];
}

/** The root comes first. Every node is in some tree. */
export type Forest = ForestNode[];

const NODES_PER_PAUSE = 500;

const tablesOf = cachedPer((form: RuleSet) => ({
  rules: rulesByLeft(form),
  nullable: derivingSymbols(form, 'the empty text'),
}));

/** The word must be valid. */
export function* parseForest(grammar: RuleSet | Grammar, word: Word): Work<Forest> {
  if ('lexicon' in grammar) enforceLimit('textNesting', nestingOf(grammar, word));
  const isGreedy = 'isGreedy' in grammar && grammar.isGreedy;
  const form = binarized(grammar);
  const { rules, nullable } = tablesOf(form);
  const place = (symbol: SymbolId, to: number) => to * form.symbolCount + symbol;
  const span = (symbol: SymbolId, from: number, to: number) => place(symbol, to) * (word.length + 1) + from;
  const starts = new Map<number, number[]>();
  const spans = new Set<number>();
  yield* recognize(grammar, word, (symbol, from, to) => {
    getOrAdd(starts, place(symbol, to), () => []).push(from);
    spans.add(span(symbol, from, to));
    enforceLimit('forestNodes', spans.size);
  });
  const derives = (symbol: SymbolId, from: number, to: number) =>
    from === to ? nullable[symbol] : spans.has(span(symbol, from, to));

  const forest: Forest = [];
  const indices = new Map<number, number>();
  const nodeFor = (symbol: SymbolId, from: number, to: number) =>
    getOrAdd(indices, span(symbol, from, to), () => forest.push({ symbol, from, to, derivations: [], rules: [] }) - 1);
  let links = 0;
  nodeFor(form.root, 0, word.length);
  for (const [index, { symbol, from, to, derivations, rules: used }] of forest.entries()) {
    if (symbol < form.terminalCount) derivations.push([]);
    for (const rule of rules[symbol]) {
      const { right } = rule;
      const add = (...children: number[]) => {
        derivations.push(children);
        used.push(rule);
      };
      const [first, second] = right;
      if (right.length === 0 && from === to) add();
      if (right.length === 1 && derives(first, from, to)) add(nodeFor(first, from, to));
      if (right.length < 2) continue;
      const middles = first < form.terminalCount ? [from + 1] : [to, ...(starts.get(place(second, to)) ?? [])];
      // Other tools' parsers are greedy, so their tree is the one whose first part is longest.
      if (isGreedy) middles.sort((a, b) => b - a);
      for (const middle of middles) {
        if (middle < from || middle > to || !derives(first, from, middle) || !derives(second, middle, to)) continue;
        add(nodeFor(first, from, middle), nodeFor(second, middle, to));
      }
    }
    enforceLimit('forestNodes', (links += derivations.length));
    if (index % NODES_PER_PAUSE === 0) yield;
  }
  return forest;
}

function nestingOf({ lexicon }: Grammar, word: Word): number {
  const [openers, closers] = [0, 1].map((side) => new Set<number>(lexicon.brackets.map((pair) => pair[side])));
  let depth = 0;
  let deepest = 0;
  for (let at = 0; at < word.length; at++) {
    depth += Number(openers.has(word.charCodeAt(at))) - Number(closers.has(word.charCodeAt(at)));
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** The number of trees under each node, or undefined if a cycle makes them endless. */
export function countTrees(forest: Forest): bigint[] | undefined {
  const children = forest.map(({ derivations }) => derivations.flat());
  const counts = new Array<bigint>(forest.length).fill(0n);
  for (const [node, ...others] of components(children)) {
    if (others.length > 0 || children[node].includes(node)) return undefined;
    for (const derivation of forest[node].derivations)
      counts[node] += derivation.reduce((product, child) => product * counts[child], 1n);
  }
  return counts;
}

/** A part of a forest with no cycle and at least one tree: each node keeps the derivations of least height. */
export function withoutCycles(forest: Forest): Forest {
  const heights = new Array<number>(forest.length).fill(Infinity);
  const heightOf = (derivation: number[]) => 1 + Math.max(0, ...derivation.map((child) => heights[child]));
  for (const members of components(forest.map(({ derivations }) => derivations.flat()))) {
    for (let changed = true; changed;) {
      changed = false;
      for (const node of members) {
        const least = forest[node].derivations.reduce(
          (low, derivation) => Math.min(low, heightOf(derivation)),
          Infinity,
        );
        if (least < heights[node]) {
          heights[node] = least;
          changed = true;
        }
      }
    }
  }
  return forest.map((node, index) => {
    const isLowest = (_: unknown, way: number) => heightOf(node.derivations[way]) === heights[index];
    return { ...node, derivations: node.derivations.filter(isLowest), rules: node.rules.filter(isLowest) };
  });
}
