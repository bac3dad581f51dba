import { chainAutomaton, levenshteinAutomaton } from '../automaton.ts';
import { FORBIDDEN, type Lattice } from '../lattice.ts';
import { decodeByDerivatives } from '../decoding/by-derivatives.ts';
import { roomFor } from '../decoding/decoded.ts';
import { chomskyForm } from '../../grammar/chomsky.ts';
import { HOLE, type SymbolId } from '../../grammar/grammar.ts';
import { ReferenceChart } from './chart.ts';
import { expressionOf } from './expression.ts';
import { OUT_OF_TIME, takeWords, type Engine } from '../engine.ts';

const answerer = { backend: 'reference' } as const;

export const referenceEngine: Engine = {
  identify: async () => answerer,
  async search(query, budget) {
    const { grammar, lattice } = query;
    const { word, radius } = lattice;
    const hasHoles = word.includes(String.fromCharCode(HOLE));
    const automaton = hasHoles ? chainAutomaton(word) : levenshteinAutomaton(word, radius);
    const unfilled = new ReferenceChart(chomskyForm(grammar), automaton, (terminal) => mayWrite(lattice, terminal));
    const chart = await budget.run('chart', unfilled.fill());
    const expression = chart && (await budget.run('expression', expressionOf(chart)));
    if (!chart || !expression) return { answerer, ...OUT_OF_TIME };
    const edits = fewestEdits(chart, word.length);
    // The chain automaton counts no edits, but the lattice counts one for each hole, so add those.
    const distance = edits === Infinity ? null : edits + (hasHoles ? radius : 0);
    return {
      answerer,
      distance,
      ...(await takeWords(decodeByDerivatives(expression, lattice, roomFor(query.count)), query, budget)),
    };
  },
};

export function mayWrite({ insert, substitute, terminalCount }: Lattice, terminal: SymbolId): boolean {
  for (const table of [insert, substitute]) {
    for (let at = terminal; at < table.length; at += terminalCount) if (table[at] !== FORBIDDEN) return true;
  }
  return false;
}

function fewestEdits(chart: ReferenceChart, length: number): number {
  const { root, acceptsEmpty } = chart.chomsky;
  const accepting = chart.automaton.states.filter(
    ({ final }, q) => final && (q === 0 ? acceptsEmpty : chart.has(0, q, root)),
  );
  return Math.min(...accepting.map(({ position, edits }) => edits + length - position));
}
