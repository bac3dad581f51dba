// Looks for a shortest sentence with two trees. Somewhere in it, one symbol derives one stretch in two ways.
// So it is enough to compare each symbol's derivations, length by length, and extend a match to a shortest sentence.
import { NO_WORDS } from '../../engine/counting/word-sets.ts';
import type { Work } from '../../base/budget.ts';
import type { Span } from '../../base/text.ts';
import { startsOf, type Grammar, type Rule, type SymbolId, type Word } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { parseForest, withoutCycles, type Forest } from '../../parsers/forest.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { Trees } from '../../parsers/trees.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { LengthSearch } from './length-search.ts';
import { findingOf, type Reach } from './reach.ts';
import { Slices, treeForm } from './slices.ts';

export interface Ambiguity {
  word: Word;
  /** Each holds one of the two trees. */
  trees: [Trees, Trees];
  /** The alternatives at the node where the two trees differ. `span` is the tokens under that node. */
  rules: [Rule, Rule];
  span: Span;
}

export class AmbiguitySearch extends LengthSearch {
  found: Ambiguity | undefined;

  constructor(private readonly grammar: Grammar) {
    super();
  }

  protected *search(longest: number): Work<void> {
    const { grammar } = this;
    const slices = new Slices(treeForm(grammar));
    const starts = startsOf(grammar);
    for (let total = 0; total <= longest; total++) {
      const fresh: [SymbolId, number][] = [];
      yield* slices.grow(total, (symbol, length) => fresh.push([symbol, length]));
      // A sentence that two starts derive is not ambiguous for that.
      for (const [symbol, length] of fresh.filter(([each]) => each !== grammar.root || starts.includes(each))) {
        const word = yield* derivedTwice(slices, symbol, length);
        if (word === undefined) continue;
        this.found = yield* treesOf(grammar, shortestOf(slices.form).around(symbol, word));
        return;
      }
      this.checkedUpTo = total;
    }
  }
}

/** What a search that found no ambiguity can say. */
export function noAmbiguityIn(reach: Reach): string {
  return findingOf(reach, (length) => `No sentence of up to ${length} has two trees`);
}

function* derivedTwice(slices: Slices, symbol: SymbolId, length: number): Work<Word | undefined> {
  let earlier = NO_WORDS;
  for (const rule of rulesByLeft(slices.form)[symbol]) {
    for (const way of slices.waysOf(rule, length)) {
      const word = slices.sets.common(earlier, way);
      if (word !== undefined) return word;
      earlier = slices.sets.union(earlier, way);
      yield;
    }
  }
  return undefined;
}

/** Follows the forest down to its first fork, and takes each branch there. Elsewhere it takes the lowest tree. */
function* treesOf(grammar: Grammar, word: Word): Work<Ambiguity> {
  let forest: Forest = [];
  for (const root of startsOf(grammar)) {
    const form = { ...writtenRules(grammar), root };
    if ((yield* recognize(form, word)).valid) forest = yield* parseForest(form, word);
    if (forest.some(({ derivations }) => derivations.length > 1)) break;
  }
  const parents = new Map([[0, -1]]);
  let fork = 0;
  for (fork of parents.keys()) {
    if (forest[fork].derivations.length > 1) break;
    for (const child of forest[fork].derivations[0]) if (!parents.has(child)) parents.set(child, fork);
  }
  const path: number[] = [];
  for (let node = fork; node >= 0; node = parents.get(node) as number) path.unshift(node);

  // The nodes of the path are copied in front of the others, since a cycle may lead back to them.
  const rest = withoutCycles(forest).map((node) => ({
    ...node,
    derivations: node.derivations.map((children) => children.map((child) => child + path.length)),
  }));
  const taking = (way: number) => {
    const copies: Forest = path.map((node, depth) => {
      const own = node === fork ? way : 0;
      const children = forest[node].derivations[own];
      const next = children.indexOf(path[depth + 1]);
      return {
        ...forest[node],
        rules: [forest[node].rules[own]],
        derivations: [children.map((child, at) => (at === next ? depth + 1 : child + path.length))],
      };
    });
    return new Trees([...copies, ...rest]);
  };
  const { rules, from, to } = forest[fork];
  return { word, trees: [taking(0), taking(1)], rules: [rules[0], rules[1]], span: { from, to } };
}
