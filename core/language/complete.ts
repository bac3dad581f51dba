import { forbidStubs, holeLattice } from '../automata/lattice.ts';
import type { Budget } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import { lex } from '../lexing/lexer.ts';
import type { Compiled } from './compile.ts';
import { settingsOf, type CompleteOptions } from './options.ts';
import { suggest, type Provenance, type Suggestion } from './suggestions.ts';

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
  const { grammar } = language;
  const settings = settingsOf(language, options);
  const snippet = budget.measure('lex', () => lex(grammar, text, { holes: true }));
  enforceLimit('tokens', snippet.tokens.length);
  // Holes are filled by the n-gram, so `auto` has no networks to load.
  const wanted = settings.ranker === 'auto' ? 'counts' : settings.ranker;
  const ranking = (await budget.exemptWait(() => language.rankers.choose(wanted))).ranker.fill(snippet);
  if (!settings.stubs) forbidStubs(grammar, ranking.weights);
  const lattice = holeLattice(snippet.word, ranking.weights);
  enforceLimit('holes', lattice.radius);
  const found = await suggest(grammar, snippet, lattice, ranking, settings, budget);
  const { list, exhaustive } = await found.best();
  return { exhaustive, ...found.provenance, completions: list };
}
