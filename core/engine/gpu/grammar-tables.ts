// A compact form as the kernels read it. After the `Grammar` struct, in 32-bit words:
//   rules        first | second << 16, for each symbol's binary rules
//   layers       two words for each parent: parent | FLAG if it feeds an earlier layer | uses << 16, then their start
//   uses         child | FLAG if the sibling is on the right | sibling << 16
//   descendants  for each symbol, itself and all that it derives by unit rules
// Each of rules, layers and descendants has a table of where its lists start, with one more entry for the end.
import { cachedPer, postorder, reachable } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft, type NormalForm } from '../../grammar/normalize.ts';
import { TooLargeError, type GrammarTables } from './search.ts';
import { Struct } from './source.ts';

const FLAG = 0x8000;
const NO_SYMBOL = 0x7fff;
/** A cap is needed because a long chain of unit rules has quadratically many descendants. */
const MOST_DESCENDANTS = 4_000_000;

const GRAMMAR = new Struct('Grammar');

/** A rule in which `child` covers the parent's whole span, and `sibling` is absent or all insertions. */
interface Use {
  child: SymbolId;
  sibling: SymbolId;
  isSiblingLast: boolean;
}

export const grammarTablesOf = cachedPer((form: NormalForm): GrammarTables => {
  const { terminalCount: terminals, symbolCount: symbols, root } = form;
  const sides = rulesByLeft(form).map((rules) => rules.map(({ right }) => right));
  const unitChildren = sides.map((rights) => rights.filter(({ length }) => length === 1).flat());
  const uses = sides.map((rights, parent) => rights.flatMap(usesIn).filter(({ child }) => child !== parent));

  const data: number[] = [];
  const append = (list: Iterable<number>) => {
    const start = data.length;
    for (const word of list) data.push(word);
    return start;
  };
  const appendLists = (lists: readonly Iterable<number>[]) => append([...lists.map(append), data.length]);

  const binary = sides.map((rights) =>
    rights.flatMap(([first, second]) => (second >= 0 ? first | (second << 16) : [])),
  );
  const ruleStarts = appendLists(binary);
  // Children come first wherever a cycle allows it, and always in a unit rule.
  const order = postorder(
    postorder([root], (symbol) => sides[symbol].flat()),
    (symbol) => unitChildren[symbol],
  );
  const useStarts = uses.map((list) => append(list.map(packedUse)));
  const { layers, feedsBack } = layered(
    order.filter((symbol) => uses[symbol].length > 0),
    uses,
  );
  const entryOf = (parent: SymbolId) => parent | (feedsBack.has(parent) ? FLAG : 0) | (uses[parent].length << 16);
  const layerStarts = appendLists(layers.map((layer) => layer.flatMap((each) => [entryOf(each), useStarts[each]])));

  let descendantCount = 0;
  const descendantStarts = appendLists(
    sides.map((_, symbol) => {
      const descendants = reachable([symbol], (parent) => unitChildren[parent]);
      if ((descendantCount += descendants.size) > MOST_DESCENDANTS)
        throw new TooLargeError("The grammar's chains of unit rules are too long for the GPU");
      return [...descendants].filter((descendant) => descendant < terminals || binary[descendant].length > 0);
    }),
  );

  const header = { terminals, symbols, root, acceptsEmpty: Number(form.acceptsEmpty), layers: layers.length };
  const words = new Uint32Array(GRAMMAR.size + data.length);
  words.set(GRAMMAR.pack({ ...header, ruleStarts, layerStarts, descendantStarts }));
  words.set(data, GRAMMAR.size);
  return { words, terminals, symbols, rules: form.rules.length };
});

function packedUse({ child, sibling, isSiblingLast }: Use): number {
  return child | (isSiblingLast ? FLAG : 0) | (sibling << 16);
}

function usesIn([first, second]: readonly SymbolId[]): Use[] {
  if (second === undefined) return [{ child: first, sibling: NO_SYMBOL, isSiblingLast: false }];
  return [
    { child: first, sibling: second, isSiblingLast: true },
    { child: second, sibling: first, isSiblingLast: false },
  ];
}

/** Groups symbols into layers that can each run in parallel, with the same result as taking the symbols in order. */
function layered(
  order: readonly SymbolId[],
  uses: readonly Use[][],
): { layers: SymbolId[][]; feedsBack: Set<SymbolId> } {
  const layers: SymbolId[][] = [];
  const feedsBack = new Set<SymbolId>();
  const layerOf = new Map<SymbolId, number>();
  const earliest = uses.map(() => 0);
  for (const parent of order) {
    const layer = uses[parent].reduce(
      (most, { child }) => Math.max(most, (layerOf.get(child) ?? -1) + 1),
      earliest[parent],
    );
    for (const { child } of uses[parent]) {
      if (layerOf.has(child)) continue;
      feedsBack.add(child);
      earliest[child] = Math.max(earliest[child], layer + 1);
    }
    layerOf.set(parent, layer);
    (layers[layer] ??= []).push(parent);
  }
  return { layers, feedsBack };
}
