// The shared parse forest of a word. It is built over the binarized grammar with its empty rules,
// whose trees correspond one to one to the user's.
import type { Work } from '../base/budget.ts';
import { cachedPer, components } from '../base/collections.ts';
import { IntList } from '../base/int-list.ts';
import { enforceLimit } from '../base/limits.ts';
import { ABSENT, PairTable } from '../base/pair-table.ts';
import type { Grammar, Rule, RuleSet, SymbolId, Word } from '../grammar/grammar.ts';
import { binarized, derivingSymbols, rulesByLeft } from '../grammar/normalize.ts';
import { Constituents, NOT_FOUND } from './constituents.ts';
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

/** A forest whose nodes may be made only when they are asked for. Its length then grows as children are met. */
export interface ForestNodes {
  readonly length: number;
  at(index: number): ForestNode | undefined;
}

const NODES_PER_PAUSE = 500;

const tablesOf = cachedPer((form: RuleSet) => ({
  rules: rulesByLeft(form),
  nullable: derivingSymbols(form, 'the empty text'),
}));

/** The word must be valid. */
export function* parseForest(grammar: RuleSet | Grammar, word: Word): Work<Forest> {
  return yield* wholeForest(yield* lazyForest(grammar, word));
}

/** For a valid word of any length. */
export function* lazyForest(grammar: RuleSet | Grammar, word: Word): Work<LazyForest> {
  const found = constituentsFor(grammar, word);
  yield* recognize(grammar, word, found.add);
  return new LazyForest(grammar, word, found);
}

export function constituentsFor(grammar: RuleSet, word: Word): Constituents {
  return new Constituents(binarized(grammar).symbolCount, word.length);
}

export function* wholeForest(nodes: ForestNodes): Work<Forest> {
  const forest: Forest = [];
  let links = 0;
  for (let node; (node = nodes.at(forest.length));) {
    enforceLimit('forestNodes', (links += node.derivations.length));
    if (forest.push(node) % NODES_PER_PAUSE === 0) yield;
  }
  return forest;
}

/** What stands for a constituent where a nullable symbol derives the empty text. It sorts before them all. */
const EMPTY = -2;

/** It keeps only each node's symbol and span, and works out its derivations each time. */
export class LazyForest implements ForestNodes {
  private readonly symbols = new IntList();
  private readonly starts = new IntList();
  private readonly ends = new IntList();
  /** By constituent, or by symbol and place for an empty one. */
  private readonly nodeOf: Int32Array;
  private readonly emptyNodes = new PairTable();
  private readonly tables;
  private readonly terminalCount: number;
  private readonly isGreedy: boolean;

  constructor(
    grammar: RuleSet | Grammar,
    word: Word,
    private readonly found: Constituents,
  ) {
    if ('lexicon' in grammar) enforceLimit('textNesting', nestingOf(grammar, word));
    this.isGreedy = 'isGreedy' in grammar && grammar.isGreedy;
    this.terminalCount = grammar.terminalCount;
    this.tables = tablesOf(binarized(grammar));
    this.nodeOf = new Int32Array(found.symbols.length).fill(ABSENT);
    this.nodeFor(grammar.root, 0, word.length, this.constituentAt(grammar.root, 0, word.length));
  }

  get length(): number {
    return this.symbols.length;
  }

  at(index: number): ForestNode | undefined {
    if (index >= this.length) return undefined;
    const symbol = this.symbols.values[index];
    const from = this.starts.values[index];
    const to = this.ends.values[index];
    const node: ForestNode = { symbol, from, to, derivations: symbol < this.terminalCount ? [[]] : [], rules: [] };
    for (const rule of this.tables.rules[symbol]) {
      const { right } = rule;
      if (right.length === 2) this.addSplits(node, rule);
      else if (right.length === 0) {
        if (from === to) add(node, rule, []);
      } else {
        const only = this.constituentAt(right[0], from, to);
        if (only !== NOT_FOUND) add(node, rule, [this.nodeFor(right[0], from, to, only)]);
      }
    }
    return node;
  }

  private addSplits(node: ForestNode, rule: Rule): void {
    const { from, to } = node;
    const [first, second] = rule.right;
    const splits: { middle: number; before: number; after: number }[] = [];
    for (const middle of this.middlesOf(first, second, from, to)) {
      const before = middle < from || middle > to ? NOT_FOUND : this.constituentAt(first, from, middle);
      const after = before === NOT_FOUND ? NOT_FOUND : this.constituentAt(second, middle, to);
      if (after !== NOT_FOUND) splits.push({ middle, before, after });
    }
    // Other tools' parsers are greedy, so their tree is the one whose first part is longest.
    if (splits.length > 1) splits.sort((a, b) => (this.isGreedy ? b.middle - a.middle : a.after - b.after));
    for (const { middle, before, after } of splits)
      add(node, rule, [this.nodeFor(first, from, middle, before), this.nodeFor(second, middle, to, after)]);
  }

  /** It looks from the side that has fewer, so that a list takes linear time whichever way it recurses. */
  private middlesOf(first: SymbolId, second: SymbolId, from: number, to: number): number[] {
    if (first < this.terminalCount) return [from + 1];
    if (second < this.terminalCount) return [to - 1];
    const { found } = this;
    const afters = found.endingAt(second, to);
    const befores = afters.length > 1 ? found.startingAt(first, from) : afters;
    const isFromLeft = befores.length < afters.length;
    const places = (isFromLeft ? found.ends : found.starts).values;
    const middles = [isFromLeft ? from : to];
    for (const number of isFromLeft ? befores : afters) middles.push(places[number]);
    return middles;
  }

  private constituentAt(symbol: SymbolId, from: number, to: number): number {
    if (from < to) return this.found.find(symbol, from, to);
    return this.tables.nullable[symbol] ? EMPTY : NOT_FOUND;
  }

  private nodeFor(symbol: SymbolId, from: number, to: number, constituent: number): number {
    const known = constituent < 0 ? this.emptyNodes.get(symbol, from) : this.nodeOf[constituent];
    if (known !== ABSENT) return known;
    const index = this.symbols.push(symbol);
    this.starts.push(from);
    this.ends.push(to);
    if (constituent < 0) this.emptyNodes.set(symbol, from, index);
    else this.nodeOf[constituent] = index;
    return index;
  }
}

function add(node: ForestNode, rule: Rule, children: number[]): void {
  node.derivations.push(children);
  node.rules.push(rule);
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

/** The number of trees under each node that has several. Null if a cycle makes them endless. */
export type TreeCounts = ReadonlyMap<number, bigint> | null;

export function treesUnder(children: readonly number[], counts: NonNullable<TreeCounts>): bigint {
  return children.reduce((product, child) => product * (counts.get(child) ?? 1n), 1n);
}

const VISIT = { open: 1, done: 2 };

export function* countTrees(forest: ForestNodes): Work<TreeCounts> {
  const counts = new Map<number, bigint>();
  const visits = new IntList();
  // A node is on the stack twice: to be opened, and then with its derivations, once its children are counted.
  const pending: (number | { node: number; derivations: number[][] })[] = [0];
  let forks = 0;
  for (let task, steps = 0; (task = pending.pop()) !== undefined; steps++) {
    if (steps % NODES_PER_PAUSE === 0) yield;
    if (typeof task !== 'number') {
      const { node, derivations } = task;
      visits.values[node] = VISIT.done;
      if (derivations.length === 1 && counts.size === 0) continue;
      const count = derivations.reduce((sum, children) => sum + treesUnder(children, counts), 0n);
      if (count !== 1n) enforceLimit('forestNodes', counts.set(node, count).size);
      continue;
    }
    while (visits.length < forest.length) visits.push(0);
    if (visits.values[task] === VISIT.open) return null;
    if (visits.values[task] === VISIT.done) continue;
    visits.values[task] = VISIT.open;
    const { derivations } = forest.at(task) as ForestNode;
    enforceLimit('forestNodes', (forks += derivations.length - 1));
    pending.push({ node: task, derivations });
    for (const children of derivations) for (const child of children) pending.push(child);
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
