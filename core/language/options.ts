import { cachedPer, getOrAdd } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import { AutoEngine } from '../engine/auto.ts';
import { cpuEngine } from '../engine/cpu/engine.ts';
import type { Engine } from '../engine/engine.ts';
import { gpuEngine } from '../engine/gpu/engine.ts';
import { referenceEngine } from '../engine/reference/engine.ts';
import { DEFAULT_TOP, type Settings } from '../repair/request.ts';
import { RANKERS, type RankerName } from '../repair/channel/rankers.ts';
import { JUDGED } from '../repair/score/second-opinion.ts';
import type { TextScorer } from '../repair/score/text-scorer.ts';
import type { Compiled, Resources } from './compile.ts';

export const BACKENDS = ['auto', 'cpu', 'gpu', 'reference'] as const;

export interface CompleteOptions {
  /** How many results to give. The default is 10. */
  top?: number;
  /** Gives every result, in place of the best few. */
  all?: boolean;
  /** Milliseconds after which the search stops with what it has found. */
  timeout?: number;
  backend?: (typeof BACKENDS)[number];
  ranker?: RankerName;
  /** Lets a result hold `<Name>` for a whole nonterminal. */
  stubs?: boolean;
  /** A last filter: a text is offered only if this gives true. It is asked once for each, likeliest first. */
  accept?: (text: string) => boolean | Promise<boolean>;
  /** Rejects the call with the signal's reason when it aborts. */
  signal?: AbortSignal;
}

export interface RepairOptions extends CompleteOptions {
  /** The most edits in a repair. The default is the grammar's `@radius`, else 3 (6 with the neural ranker), or one past the nearest repair if that is more. */
  radius?: number;
  /** A language model's folder, or your own function. It is asked only where the ranker is in doubt. */
  lm?: string | TextScorer;
  /** Set it if the text was decoded by a guess. No repair of a line with other characters than ASCII is then sure. */
  guessedEncoding?: boolean;
}

const enginesOf = cachedPer(({ gpu }: Resources): Record<(typeof BACKENDS)[number], Engine> => ({
  auto: gpu ? new AutoEngine(cpuEngine, gpu) : cpuEngine,
  cpu: cpuEngine,
  gpu: gpuEngine(gpu),
  reference: referenceEngine,
}));

export function checkCount(name: string, value: number | undefined, least: number): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least)) {
    throw new NearmissError(`${name} must be a whole number from ${least} up, not ${String(value)}`);
  }
}

export function settingsOf(language: Compiled, options: RepairOptions): Settings {
  const { top = DEFAULT_TOP, all, radius, timeout, backend = 'auto', ranker = 'auto', stubs = false, accept } = options;
  checkCount('top', top, 1);
  checkCount('radius', radius, 0);
  enforceLimit('radius', radius ?? 0);
  if (timeout !== undefined && !(timeout >= 0))
    throw new NearmissError(`timeout must be 0 or more milliseconds, not ${timeout}`);
  if (accept !== undefined && typeof accept !== 'function')
    throw new NearmissError(`accept must be a function, not ${typeof accept}`);
  const answers = new Map<string, boolean | Promise<boolean>>();
  checkAvailable('backend', backend, BACKENDS);
  checkAvailable('ranker', ranker, RANKERS);
  const scorer = scorerOf(language.resources, options.lm);
  return {
    top: all ? Infinity : scorer ? Math.max(top, JUDGED) : top,
    scorer: ranker === 'distance' ? undefined : scorer,
    engine: enginesOf(language.resources)[backend],
    ranker,
    goesFar: !all && backend !== 'reference',
    radius,
    widest: LIMITS.radius.max,
    farthest: LIMITS.radius.max,
    mayVary: radius === undefined && !all && ranker !== 'distance',
    stubs,
    guessedEncoding: options.guessedEncoding ?? false,
    accept: accept && ((text) => getOrAdd(answers, text, () => accept(text))),
  };
}

function scorerOf({ languageModels }: Resources, lm: RepairOptions['lm']): TextScorer | undefined {
  if (lm === undefined || typeof lm === 'function') return lm;
  if (typeof lm !== 'string' || !languageModels)
    throw new NearmissError(`lm must be a model's folder or a function, not ${typeof lm}`);
  return languageModels.open(lm);
}

function checkAvailable(what: string, chosen: string, available: readonly string[]): void {
  if (!available.includes(chosen))
    throw new NearmissError(`The ${chosen} ${what} is not available. Use one of: ${available.join(', ')}`);
}
