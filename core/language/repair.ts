import { forbidStubs } from '../automata/lattice.ts';
import type { Budget } from '../base/budget.ts';
import type { Diagnostic } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import type { Snippet } from '../lexing/token.ts';
import { recognize } from '../parsing/recognizer.ts';
import type { Ranker, Suspect } from '../ranking/ranker.ts';
import type { Compiled } from './compile.ts';
import { tidy, withGestures } from './gestures.ts';
import { settingsOf, type RepairOptions, type Settings } from './options.ts';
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
  /** Where the neural ranker thinks the slip is. The others give none. */
  suspects: Suspect[];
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
  const { grammar, rankers } = language;
  const settings = settingsOf(language, options);
  const snippet = budget.measure('lex', () => lex(grammar, text));
  const { valid, stoppedAt } = await budget.finish('parse', recognize(grammar, snippet.word));
  if (valid) {
    // What was asked for by name must be there, even though it has nothing to do.
    const ranker = settings.ranker === 'auto' ? rankers.preferred : settings.ranker;
    if (settings.ranker === 'neural') await rankers.choose('neural');
    const sources = { ...(await settings.engine.identify()), ranker, notes: [] };
    const radius = options.radius ?? USUAL_RADIUS;
    return { valid, distance: 0, radius, exhaustive: true, ...sources, repairs: [], suspects: [], diagnostics: [] };
  }

  enforceLimit('tokens', snippet.tokens.length);
  const { ranker, note } = await budget.exemptWait(() => rankers.choose(settings.ranker));
  const request = { grammar, ranker, settings, radius: options.radius, budget };
  const mayTidy = options.radius === undefined && !options.all && ranker.name !== 'distance';
  const tidied = mayTidy ? await budget.finish('parse', tidy(grammar, snippet, stoppedAt)) : undefined;
  const further = tidied && !tidied.valid ? await search(request, tidied.snippet, tidied.stoppedAt) : undefined;
  const found = await search(request, snippet, stoppedAt);
  const repairs = tidied
    ? withGestures(grammar, snippet, found.repairs, tidied, further?.repairs ?? [])
    : found.repairs;
  return {
    valid,
    ...found,
    exhaustive: found.exhaustive && repairs.length <= settings.top,
    notes: [...new Set([note ?? [], found.notes, further?.notes ?? []].flat())],
    repairs: repairs.slice(0, settings.top),
    diagnostics: [syntaxError(grammar, snippet, stoppedAt)],
  };
}

interface Request {
  grammar: Grammar;
  ranker: Ranker;
  settings: Settings;
  /** Without one, the search widens until it is one past the nearest repair. */
  radius: number | undefined;
  budget: Budget;
}

async function search(
  { grammar, ranker, settings, radius: fixedRadius, budget }: Request,
  snippet: Snippet,
  stoppedAt: number,
): Promise<Omit<RepairResult, 'valid' | 'diagnostics'>> {
  const ranking = await budget.measureWait('weights', async () => ranker.rank(snippet, stoppedAt));
  for (const { weights } of settings.stubs ? [] : [ranking, ranking.nearby ?? []].flat()) forbidStubs(grammar, weights);
  const latticeOf = (within: number) => ({ ...ranking.weights, word: snippet.word, radius: within });
  let radius = fixedRadius ?? (settings.goesFar ? ranking.radius : undefined) ?? USUAL_RADIUS;
  let found = await suggest(grammar, snippet, latticeOf(radius), ranking, settings, budget);
  const notes = [...found.provenance.notes];
  if (fixedRadius === undefined && (found.distance ?? radius) === radius && !budget.ranOut) {
    // With no word wanted, a search only measures the distance.
    let nearest = found.distance;
    while (nearest === null && radius < LIMITS.radius.max && !budget.ranOut) {
      radius = Math.min(2 * radius, LIMITS.radius.max);
      const { distance, note } = await settings.engine.search(
        { grammar, lattice: latticeOf(radius), count: 0 },
        budget,
      );
      nearest = distance;
      if (note !== undefined) notes.push(note);
    }
    if (nearest !== null) {
      const wider = Math.min(nearest + 1, LIMITS.radius.max);
      const more = await suggest(grammar, snippet, latticeOf(wider), ranking, settings, budget);
      notes.push(...more.provenance.notes);
      // A search that was cut short may have found less than the narrower one did.
      if (!budget.ranOut || found.distance === null) [found, radius] = [{ ...more, distance: nearest }, wider];
    }
  }
  const { list: repairs, exhaustive } = await found.best();
  return {
    distance: found.distance,
    radius,
    exhaustive: exhaustive && !budget.ranOut,
    ...found.provenance,
    ranker: ranker.name,
    notes,
    repairs,
    suspects: ranking.suspects ?? [],
  };
}
