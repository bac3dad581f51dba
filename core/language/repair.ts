import { forbidStubs } from '../automata/lattice.ts';
import type { Budget } from '../base/budget.ts';
import type { Diagnostic } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import type { Snippet } from '../lexing/token.ts';
import { rewritesIn, type Reading } from '../lexing/rewrites.ts';
import { editDistance } from '../ranking/alignment.ts';
import { extraEditsOf } from '../ranking/multi-token-arcs.ts';
import { composed } from '../splicing/edits.ts';
import type { Mending } from './candidates.ts';
import { Explainer } from './explanation.ts';
import type { Ranker, Suspect } from '../ranking/ranker.ts';
import type { Compiled } from './compile.ts';
import { tidy, withGestures } from './gestures.ts';
import { settingsOf, type RepairOptions, type Settings } from './options.ts';
import { merged, rounded, sifted, suggest, type Provenance, type Suggestion } from './suggestions.ts';
import { complaintsOf, judge } from './verdict.ts';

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
  /** Where and why the text is not valid. */
  diagnostics: Diagnostic[];
}

export const USUAL_RADIUS = 3;

export async function repair(
  language: Compiled,
  text: string,
  options: RepairOptions,
  budget: Budget,
  settings = settingsOf(language, options),
): Promise<RepairResult> {
  const { grammar, rankers } = language;
  const snippet = budget.measure('lex', () => lex(grammar, text));
  const verdict = await budget.finish('parse', judge(grammar, snippet));
  const { valid, errorAt } = verdict;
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
  const mayRewrite = options.radius === undefined && !options.all && ranker.name !== 'distance';
  const request = { grammar, ranker, settings, radius: options.radius, mayRewrite, budget };
  const tidied = mayRewrite ? await budget.finish('parse', tidy(grammar, snippet, errorAt)) : undefined;
  const further = tidied && !tidied.valid ? await searchReadings(request, tidied.snippet, tidied.errorAt) : undefined;
  const found = await searchReadings(request, snippet, errorAt);
  const all = tidied ? withGestures(grammar, snippet, found.repairs, tidied, further?.repairs ?? []) : found.repairs;
  const { list: repairs } = await sifted(all, Infinity, settings.accept);
  return {
    valid,
    ...found,
    // The chart knows nothing of types.
    distance: verdict.parses ? leastDistanceOf(repairs) : found.distance,
    exhaustive: found.exhaustive && repairs.length <= settings.top,
    notes: [...new Set([note ?? [], found.notes, further?.notes ?? []].flat())],
    repairs: repairs.slice(0, settings.top),
    diagnostics: complaintsOf(grammar, snippet, verdict),
  };
}

function leastDistanceOf(repairs: readonly Suggestion[]): number | null {
  return repairs.length > 0 ? repairs.reduce((least, { distance }) => Math.min(least, distance), Infinity) : null;
}

interface Request {
  grammar: Grammar;
  ranker: Ranker;
  settings: Settings;
  /** Without one, the search widens until it is one past the nearest repair. */
  radius: number | undefined;
  /** Whether to do what can take a repair past the radius: gestures, other readings and conversions. */
  mayRewrite: boolean;
  budget: Budget;
}

type Found = Omit<RepairResult, 'valid' | 'diagnostics'>;

/** Searches a snippet as it is, and as each rewrite that cuts it anew would have it. */
async function searchReadings(request: Request, snippet: Snippet, errorAt: number): Promise<Found> {
  const { grammar, ranker, mayRewrite, budget } = request;
  const searchOne = async (read: Snippet, stop: number) => {
    const { arcs, readings } =
      ranker.name === 'distance'
        ? { arcs: [], readings: [] }
        : await budget.finish('rewrites', rewritesIn(grammar, read, stop));
    return {
      readings,
      found: await search(request, read, stop, {
        arcs,
        weighsFit: ranker.name !== 'distance',
        converts: mayRewrite,
      }),
    };
  };
  const { found, readings } = await searchOne(snippet, errorAt);
  for (const reading of mayRewrite ? readings : []) {
    if (budget.ranOut || reading.snippet.tokens.length > LIMITS.tokens.max) break;
    const { errorAt: stop } = await budget.finish('parse', judge(grammar, reading.snippet));
    const other = (await searchOne(reading.snippet, stop)).found;
    found.repairs = merged(found.repairs, fromReading(grammar, snippet, reading, other.repairs));
    found.notes.push(...other.notes);
  }
  return found;
}

function fromReading(
  grammar: Grammar,
  snippet: Snippet,
  reading: Reading,
  repairs: readonly Suggestion[],
): Suggestion[] {
  const explainer = new Explainer(grammar, snippet, { isMisread: true });
  return repairs.map((each) => {
    const edits = composed(snippet.text, [reading.edit], each.edits);
    return {
      ...each,
      edits,
      distance: editDistance(snippet.word, lex(grammar, each.text).word),
      score: rounded(each.score - reading.cost),
      parts: { ...each.parts, rewrites: rounded((each.parts.rewrites ?? 0) - reading.cost) },
      summary: explainer.explain(edits, [reading]),
    };
  });
}

async function search(
  { grammar, ranker, settings, radius: fixedRadius, budget }: Request,
  snippet: Snippet,
  errorAt: number,
  mending: Mending,
): Promise<Found> {
  const ranking = await budget.measureWait('weights', async () => ranker.rank(snippet, errorAt));
  for (const { weights } of settings.stubs ? [] : [ranking, ranking.nearby ?? []].flat()) forbidStubs(grammar, weights);
  const latticeOf = (within: number) => ({ ...ranking.weights, word: snippet.word, radius: within });
  const far = Math.min(
    Math.min(ranking.radius ?? USUAL_RADIUS, settings.widest) + extraEditsOf(snippet.word, mending.arcs),
    LIMITS.radius.max,
  );
  let radius = fixedRadius ?? (settings.goesFar ? far : Math.min(USUAL_RADIUS, settings.widest));
  let found = await suggest(grammar, snippet, latticeOf(radius), ranking, settings, budget, mending);
  const notes = [...found.provenance.notes];
  if (
    fixedRadius === undefined &&
    (found.distance ?? radius) === radius &&
    radius < settings.widest &&
    !budget.ranOut
  ) {
    // With no word wanted, a search only measures the distance.
    let nearest = found.distance;
    while (nearest === null && radius < settings.widest && !budget.ranOut) {
      radius = Math.min(2 * radius, settings.widest);
      const { distance, note } = await settings.engine.search(
        { grammar, lattice: latticeOf(radius), count: 0 },
        budget,
      );
      nearest = distance;
      if (note !== undefined) notes.push(note);
    }
    if (nearest !== null) {
      const wider = Math.min(nearest + 1, settings.widest);
      const more = await suggest(grammar, snippet, latticeOf(wider), ranking, settings, budget, mending);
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
