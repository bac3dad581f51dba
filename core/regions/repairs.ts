// The repairs of one region, likeliest first: the engine's for an excerpt, weighed and tried out on what follows it.
import type { Budget, Work } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Compiled } from '../language/compile.ts';
import type { Settings } from '../language/options.ts';
import { repair } from '../language/repair.ts';
import { lex } from '../lexing/lexer.ts';
import { applied } from '../splicing/edits.ts';
import { endAfter, type Excerpt } from './excerpt.ts';
import { withAlignmentHints } from './misalignment.ts';
import { withOpenEnd } from './open-ended.ts';
import { Reader, type Pass } from './reader.ts';
import { withParts, type RegionRepair } from './region-repair.ts';
import { weighed, type Weighed } from './weighing.ts';

const POOL = 30;
/** How far past the stop a repair is tried out, in tokens. */
const TRIAL = 250;
const MOST_TRIED = 80;
/** The trials end once this many repairs get as far as any. */
const ENOUGH = 12;
/** In nats, for a repair that another outlasts. */
const EARLY_STOP_COST = 10;

/** Their offsets are the excerpt's. */
export async function repairsOf(
  language: Compiled,
  pass: Pass,
  excerpt: Excerpt,
  settings: Settings,
  budget: Budget,
): Promise<{ repairs: RegionRepair[]; notes: string[] }> {
  const { grammar } = language;
  const snippet = lex(grammar, excerpt.text);
  enforceLimit('tokens', snippet.tokens.length);
  const weighs = settings.ranker !== 'distance' && settings.widest > 0;
  const hinted = weighs ? withAlignmentHints(settings.engine, grammar, snippet) : settings.engine;
  const engine = excerpt.isCutShort ? withOpenEnd(hinted) : hinted;
  const { repairs, notes } = await repair(language, excerpt.text, {}, budget, { ...settings, engine, top: POOL });
  const found = repairs.map(({ edits, distance, score, parts, placeholders, summary }) => ({
    edits,
    distance,
    score,
    parts,
    placeholders,
    summary,
  }));
  function* choose(): Work<RegionRepair[]> {
    const trial = excerpt.extendedTo(endAfter(grammar, pass.snippet, pass.errorAt, TRIAL));
    const unrepaired = yield* new Reader(grammar).read(trial.text);
    const candidates = weighs
      ? yield* weighed(grammar, pass, unrepaired, snippet, found, settings.widest)
      : found.map((each) => ({ repair: each, isFound: true }));
    return yield* triedOut(grammar, excerpt, trial, unrepaired, candidates);
  }
  return { repairs: await budget.finish('regions', choose()), notes };
}

function* triedOut(
  grammar: Grammar,
  excerpt: Excerpt,
  trial: Excerpt,
  unrepaired: Pass,
  candidates: readonly Weighed[],
): Work<RegionRepair[]> {
  const reader = new Reader(grammar);
  const complete = trial.isCutShort ? 0 : -1;
  const pastExcerpt = excerpt.isCutShort ? trial.text.length - excerpt.text.length : complete;
  const tried: { repair: RegionRepair; unread: number }[] = [];
  let [fewest, guesses] = [Infinity, 0];
  for (const { repair, isFound } of candidates) {
    if (!isFound && guesses++ >= MOST_TRIED) continue;
    const unread = Math.max((yield* reader.read(applied(trial.text, repair.edits))).unread, complete);
    // A text that only ends too soon, or that parses, gives no stop to get past.
    if (unread > (isFound ? Math.max(unrepaired.unread - 1, complete) : pastExcerpt)) continue;
    tried.push({ repair, unread });
    fewest = Math.min(fewest, unread);
    if (tried.filter((each) => each.unread === fewest).length >= ENOUGH) break;
  }
  return tried
    .map(({ repair, unread }) => (unread > fewest ? withParts(repair, { further: -EARLY_STOP_COST }) : repair))
    .sort((a, b) => b.score - a.score);
}
