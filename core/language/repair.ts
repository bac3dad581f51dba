import { forbidStubs } from '../automata/lattice.ts';
import type { Budget } from '../base/budget.ts';
import type { Diagnostic } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import { lex } from '../lexing/lexer.ts';
import { recognize } from '../parsing/recognizer.ts';
import type { Compiled } from './compile.ts';
import { settingsOf, type RepairOptions } from './options.ts';
import { suggest, type Provenance, type Suggestion } from './suggestions.ts';
import { syntaxError } from './wording.ts';

export interface RepairResult extends Provenance {
  valid: boolean;
  /** The fewest token edits that make the text valid. Null if that is past the radius, or time ran out first. */
  distance: number | null;
  radius: number;
  /** Whether `repairs` holds every repair within the radius. */
  exhaustive: boolean;
  /** The ranker that answered. */
  ranker: string;
  /** Likeliest first. Valid text has none. */
  repairs: Suggestion[];
  /** Where and why the text does not parse. */
  diagnostics: Diagnostic[];
}

export const USUAL_RADIUS = 3;

export async function repair(
  language: Compiled,
  text: string,
  options: RepairOptions,
  budget: Budget,
): Promise<RepairResult> {
  const { grammar } = language;
  const settings = settingsOf(language, options);
  const snippet = budget.measure('lex', () => lex(grammar, text));
  const { valid, stoppedAt } = await budget.finish('parse', recognize(grammar, snippet.word));
  let radius = options.radius ?? USUAL_RADIUS;
  if (valid) {
    const ranker = options.ranker === 'distance' ? 'distance' : 'counts';
    return {
      valid,
      distance: 0,
      radius,
      exhaustive: true,
      ...(await settings.engine.identify()),
      notes: [],
      ranker,
      repairs: [],
      diagnostics: [],
    };
  }

  enforceLimit('tokens', snippet.tokens.length);
  const ranker = budget.exempt(settings.ranker);
  const ranking = budget.measure('weights', () => ranker.rank(snippet, stoppedAt));
  if (!settings.stubs) forbidStubs(grammar, ranking.weights);
  const latticeOf = (within: number) => ({ ...ranking.weights, word: snippet.word, radius: within });
  let found = await suggest(grammar, snippet, latticeOf(radius), ranking, settings, budget);
  const notes = new Set(found.provenance.notes);
  if (options.radius === undefined && (found.distance ?? radius) === radius && !budget.ranOut) {
    // With no word wanted, a search only measures the distance.
    let nearest = found.distance;
    while (nearest === null && radius < LIMITS.radius.max && !budget.ranOut) {
      radius = Math.min(2 * radius, LIMITS.radius.max);
      const search = await settings.engine.search({ grammar, lattice: latticeOf(radius), count: 0 }, budget);
      nearest = search.distance;
      if (search.note !== undefined) notes.add(search.note);
    }
    if (nearest !== null) {
      const wider = Math.min(nearest + 1, LIMITS.radius.max);
      const more = await suggest(grammar, snippet, latticeOf(wider), ranking, settings, budget);
      for (const note of more.provenance.notes) notes.add(note);
      // A search that was cut short may have found less than the narrower one did.
      if (!budget.ranOut || found.distance === null) [found, radius] = [{ ...more, distance: nearest }, wider];
    }
  }
  const { list: repairs, exhaustive } = await found.best();
  const diagnostics = [syntaxError(grammar, snippet, stoppedAt)];
  return {
    valid,
    distance: found.distance,
    radius,
    exhaustive: exhaustive && !budget.ranOut,
    ...found.provenance,
    notes: [...notes],
    ranker: ranker.name,
    repairs,
    diagnostics,
  };
}
