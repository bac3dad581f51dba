import type { Budget } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import { holeLattice } from '../engine/lattice.ts';
import { lex } from '../lexer/lexer.ts';
import { fillerOf } from '../repair/channel/holes.ts';
import { search } from '../repair/propose/tokens/search.ts';
import type { Provenance, Suggestion } from '../repair/result.ts';
import { addRuleWeights, listed, whileTooFew } from '../repair/suggestions.ts';
import type { Compiled } from './compile.ts';
import { settingsOf, type CompleteOptions } from './options.ts';

export interface CompleteResult extends Provenance {
  /** Whether `completions` holds every way to fill the holes. */
  exhaustive: boolean;
  /** Likeliest first. */
  completions: Suggestion[];
}

export async function complete(
  language: Compiled,
  text: string,
  options: CompleteOptions,
  budget: Budget,
): Promise<CompleteResult> {
  const settings = settingsOf(language, options);
  const { grammar, rankers } = settings.stubs ? language.withStubs() : language;
  const snippet = budget.measure('lex', () => lex(grammar, text, { holes: true }));
  enforceLimit('tokens', snippet.tokens.length);
  // Holes are filled by the n-gram, so `auto` has no networks to load.
  const { ranker: usual } = await budget.exemptWait(() =>
    rankers.choose(settings.ranker === 'auto' ? 'counts' : settings.ranker),
  );
  const ranker = fillerOf(usual);
  const ranking = ranker.fill(snippet);
  const lattice = holeLattice(snippet.word, ranking.weights);
  enforceLimit('holes', lattice.radius);
  const { list, exhaustive, backend, adapter, notes } = await whileTooFew(
    { grammar, ranker, settings, budget, tables: [], breadth: 1 },
    async (request) => {
      const found = await search(request, snippet, lattice, ranking, { arcs: [], weighsFit: true, converts: false });
      const fluencyOf = ranker.fluencyAgainst(snippet.word);
      const pool = [...found.proposals, ...found.reserve];
      for (const each of pool) Object.assign(each.features, fluencyOf(each));
      const ranked = await budget.finish('rank', addRuleWeights(request, pool));
      return { ...found, ...(await listed(request, snippet, ranked, found)) };
    },
  );
  return { exhaustive, backend, ...(adapter !== undefined && { adapter }), notes, completions: list };
}
