// An excerpt that stops short of the text's end needs only to be the start of a sentence.
import { FORBIDDEN } from '../automata/lattice.ts';
import { cachedPer } from '../base/collections.ts';
import type { Engine } from '../engines/engine.ts';
import type { Grammar, Rule, SymbolId } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';

/** The last few tokens only look wrong because the rest is missing. */
const TOKENS_SPARED = 2;

/** The grammar of all starts of sentences, with the line end and the dedents that a lexer puts after them. */
export const openEnded = cachedPer((grammar: Grammar): Grammar => {
  const { terminalCount, symbolCount, root, rules: whole } = binaryForm(grammar);
  const begun = (symbol: SymbolId) => (symbol < terminalCount ? symbol : symbol + symbolCount - terminalCount);
  const top = 2 * symbolCount - terminalCount;
  const ending = top + 1;
  const origin = { from: 0, to: 0 };
  const rules: Rule[] = [...whole];
  const add = (left: SymbolId, ...right: SymbolId[]) => rules.push({ left, right, origin });
  for (const { left, right } of whole) {
    add(begun(left), begun(right[0]));
    if (right.length === 2) add(begun(left), right[0], begun(right[1]));
  }
  add(top, begun(root));
  const { layout } = grammar.lexicon;
  if (layout) {
    add(top, begun(root), ending);
    add(ending, layout.newline);
    add(ending, ending, layout.dedent);
  }
  return { ...grammar, symbolCount: ending + 1, root: top, rules };
});

/** Searches for the starts of sentences. All else that a repair does keeps to the grammar itself. */
export function withOpenEnd(engine: Engine): Engine {
  return {
    identify: () => engine.identify(),
    search({ grammar, lattice, ...query }, budget) {
      const { word, terminalCount, insert, substitute, remove } = lattice;
      let end = word.length;
      while (grammar.terminals[word.charCodeAt(end - 1)]?.kind === 'layout') end--;
      const isSpared = (at: number) => word.charCodeAt(at) < terminalCount;
      for (let spared = 0; spared < TOKENS_SPARED && isSpared(end - 1); spared++) end--;
      const narrowed = {
        ...lattice,
        insert: insert.slice().fill(FORBIDDEN, (end + 1) * terminalCount),
        substitute: substitute.slice().fill(FORBIDDEN, end * terminalCount),
        remove: remove.slice().fill(FORBIDDEN, end),
      };
      return engine.search({ ...query, grammar: openEnded(grammar), lattice: narrowed }, budget);
    },
  };
}
