import type { Budget } from '../base/budget.ts';
import { applied } from '../base/edits.ts';
import type { Diagnostic } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { grammarFor } from '../lexer/declarations.ts';
import { lex } from '../lexer/lexer.ts';
import { USUAL_RADIUS } from '../repair/propose/tokens/search.ts';
import { repairRegion } from '../repair/region.ts';
import { DEFAULT_TOP } from '../repair/request.ts';
import type { Provenance, Repair } from '../repair/result.ts';
import type { Suspect } from '../repair/channel/ranker.ts';
import { withSecondOpinion } from '../repair/score/second-opinion.ts';
import { surenessOf, type Sureness } from '../repair/sure/sureness.ts';
import { doubtsAbout } from '../repair/verify/doubts.ts';
import { complaintsOf, judge } from '../repair/verify/verdict.ts';
import type { Compiled } from './compile.ts';
import { settingsOf, type RepairOptions } from './options.ts';

export interface RepairResult extends Provenance, Sureness {
  valid: boolean;
  /** The fewest token edits that make the text valid. Null if that is past the radius, or time ran out first. */
  distance: number | null;
  radius: number;
  /** Whether `repairs` holds every repair within the radius. */
  exhaustive: boolean;
  /** The ranker that answered. */
  ranker: string;
  /** Likeliest first. Valid text has none. */
  repairs: Repair[];
  /** Where the neural ranker thinks the error is. The others give none. */
  suspects: Suspect[];
  /** Where and why the text is not valid. */
  diagnostics: Diagnostic[];
  /** Why the grammar's own tool may judge the text otherwise, as where it has code that is not run. */
  doubts: string[];
}

export async function repair(
  compiled: Compiled,
  text: string,
  options: RepairOptions,
  budget: Budget,
): Promise<RepairResult> {
  const settings = settingsOf(compiled, options);
  const { rankers, ...language } = settings.stubs ? compiled.withStubs() : compiled;
  const grammar = budget.measure('lex', () => grammarFor(language.grammar, text));
  const snippet = budget.measure('lex', () => lex(grammar, text));
  const pass = await budget.finish('parse', judge(grammar, snippet));
  const doubts = await budget.finish('parse', doubtsAbout(grammar, pass));
  if (pass.valid) {
    // What was asked for by name must be there, even though it has nothing to do.
    const ranker = settings.ranker === 'auto' ? rankers.preferred : settings.ranker;
    if (settings.ranker === 'neural') await rankers.choose('neural');
    const sources = { ...(await settings.engine.identify()), ranker, notes: [] };
    const radius = options.radius ?? USUAL_RADIUS;
    const none = { repairs: [], suspects: [], diagnostics: [], doubts };
    return { valid: true, sure: false, distance: 0, radius, exhaustive: true, ...sources, ...none };
  }

  enforceLimit('tokens', snippet.tokens.length);
  const { ranker, note } = await budget.exemptWait(() => rankers.choose(settings.ranker));
  const found = await repairRegion({ grammar, ranker, tables: rankers.tables(), settings, budget, breadth: 1 }, pass);
  const { list, radius, backend, adapter } = found;
  const { scorer } = settings;
  const judged = scorer ? await withSecondOpinion(grammar, snippet, list, scorer, budget) : list;
  const repairs = scorer
    ? judged
        .slice(0, options.all ? Infinity : (options.top ?? DEFAULT_TOP))
        .map((each) => ({ ...each, text: applied(text, each.edits) }))
    : list;
  const exhaustive = found.exhaustive && repairs.length === list.length;
  // The chart knows nothing of types.
  const least = list.reduce<number | null>((fewest, { distance }) => Math.min(fewest ?? distance, distance), null);
  const circumstances = { isInDoubt: budget.ranOut || doubts.length > 0, guessedEncoding: settings.guessedEncoding };
  const sureness = surenessOf(grammar, pass, judged.at(0), circumstances);
  return {
    valid: false,
    ...sureness,
    distance: pass.parses ? least : found.distance,
    radius,
    exhaustive,
    backend,
    ...(adapter !== undefined && { adapter }),
    ranker: ranker.name,
    notes: [...new Set([note ?? [], found.notes].flat())],
    repairs,
    suspects: found.suspects,
    diagnostics: complaintsOf(grammar, pass),
    doubts,
  };
}
