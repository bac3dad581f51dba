// Repairs a text of any length, one broken region after another.
import type { Budget } from '../base/budget.ts';
import { Revision } from '../base/edits.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import { grammarFor } from '../lexer/declarations.ts';
import { Fixer, type Fixed, type Hooks, type Region } from '../repair/regions/fixer.ts';
import type { Settings } from '../repair/request.ts';
import type { Compiled } from './compile.ts';
import { settingsOf, type RepairOptions } from './options.ts';

export interface FixOptions extends Pick<
  RepairOptions,
  'backend' | 'ranker' | 'stubs' | 'lm' | 'guessedEncoding' | 'timeout' | 'signal'
> {
  /** The most token edits in one region. By default, a region that is more than 4 from valid gets no repair. */
  radius?: number;
  /** How many repairs to list for each region. The default is 1. */
  top?: number;
  /** Makes only the repairs that are sure. The others are still listed. */
  sure?: boolean;
}

export interface FixResult {
  /** Whether the input was valid as it came. */
  valid: boolean;
  /** Whether `text` is valid. */
  fixed: boolean;
  text: string;
  /** The first repair of each region. Ascending and disjoint, in UTF-16 offsets into the input. */
  edits: TextEdit[];
  regions: Region[];
  /** Anything that did not go as planned, such as a part of the text that was not reached. */
  notes: string[];
  /** Why the grammar's own tool may judge the text otherwise, as where it has code that is not run. */
  doubts: string[];
}

const FARTHEST = 4;

/** Takes the parser past every error, if need be by leaving lines out. */
export async function passErrors(
  compiled: Compiled,
  text: string,
  options: FixOptions,
  budget: Budget,
  hooks: Hooks = {},
): Promise<Fixed> {
  enforceLimit('fileLength', text.length);
  const { top = 1, radius, backend, ranker, stubs, lm, guessedEncoding, timeout } = options;
  const settings: Settings = {
    ...settingsOf(compiled, { top, radius, backend, ranker, stubs, lm, guessedEncoding, timeout }),
    radius: undefined,
    widest: radius ?? LIMITS.radius.max,
    farthest: radius ?? Math.max(FARTHEST, compiled.grammar.errorModel.radius ?? 0),
    mayVary: ranker !== 'distance' && radius !== 0,
  };
  await settings.engine.identify();
  const { grammar, rankers } = stubs ? compiled.withStubs() : compiled;
  const language = { grammar: budget.measure('lex', () => grammarFor(grammar, text)), rankers };
  if (ranker === 'neural') await language.rankers.choose(ranker);
  return new Fixer(language, text, settings, budget, hooks).run();
}

export async function fix(
  compiled: Compiled,
  text: string,
  options: FixOptions,
  budget: Budget,
  hooks: Hooks = {},
): Promise<FixResult> {
  const { regions, isFinished, notes, doubts } = await passErrors(compiled, text, options, budget, hooks);
  const made = regions.filter(({ repairs, sure }) => repairs.length > 0 && (sure || !options.sure));
  const revision = Revision.of(
    text,
    made.flatMap(({ repairs }) => repairs[0].edits).sort((a, b) => a.from - b.from),
  );
  return {
    valid: regions.length === 0,
    fixed: isFinished && made.length === regions.length,
    text: revision.text,
    edits: revision.edits,
    regions: regions
      .map((region) => ({ ...region, repairs: region.repairs.slice(0, options.top ?? 1) }))
      .sort((a, b) => a.diagnostic.from - b.diagnostic.from),
    notes,
    doubts,
  };
}
