// RegExp does what an automaton cannot: it looks behind, refers back and captures. It may backtrack without end.
import { cachedPer } from '../base/collections.ts';
import { LimitError } from '../base/errors.ts';
import { askForTimer, isOnClock, withinTimeIfAsked } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt } from '../base/text.ts';
import { isShort, matchesInLinearTime } from './backtracking.ts';
import { patternOf } from './javascript.ts';

const LONGEST_SHOWN = 120;
/** Linear matches at every offset add up to a quadratic scan. Up to this many characters, that is still fast. */
export const STRETCH = 4_000;

/** By how much the time of a step grows, when it ran out through no fault of a pattern. */
const MORE_TIME = 8;

/** What one pattern has done on one text, under the present timer. */
interface Effort {
  text: string;
  from: number;
  milliseconds: number;
  /** When the match began that is still running. */
  since: number | undefined;
}

const efforts = new Map<RegExp, Effort>();
const NO_CULPRIT = new LimitError('No pattern used up the time');

/**
 * Runs many matches under one timer, if any needs it, since starting one costs about 0.3 ms. The step may be run more
 * than once. Only the time that one pattern spends on one text counts toward the limit.
 */
export function onOneClock<Result>(step: () => Result): Result {
  if (isOnClock()) return step();
  for (let limit = LIMITS.patternTime.max; ; limit *= MORE_TIME) {
    try {
      return withinTimeIfAsked(limit, step, () => culprit() ?? NO_CULPRIT);
    } catch (error) {
      if (error !== NO_CULPRIT) throw error;
    } finally {
      if (efforts.size > 0) efforts.clear();
    }
  }
}

function culprit(): LimitError | undefined {
  const now = performance.now();
  for (const [pattern, { text, from, milliseconds, since = now }] of efforts)
    if (milliseconds + now - since > LIMITS.patternTime.max / 2) return runaway(pattern, text, from);
  return undefined;
}

/** A match that takes too long throws a `LimitError`. Most are never tried, so it is proved safe only at its first use. */
export class TimedPattern extends RegExp {
  private isLinear: boolean | undefined;
  private isShort: boolean | undefined;

  /** `test` and `matchAll` come here too. */
  override exec(text: string): RegExpExecArray | null {
    const from = this.lastIndex;
    try {
      if (this.isSafeOn(text)) return super.exec(text);
      return onOneClock(() => this.timedExec(text, from));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new LimitError(`The text on line ${positionAt(text, from).line} is too long for a pattern to match`);
    }
  }

  private timedExec(text: string, from: number): RegExpExecArray | null {
    askForTimer();
    const earlier = efforts.get(this);
    const since = performance.now();
    const effort: Effort = { text, from, milliseconds: earlier?.text === text ? earlier.milliseconds : 0, since };
    efforts.set(this, effort);
    this.lastIndex = from;
    const match = super.exec(text);
    effort.milliseconds += performance.now() - since;
    effort.since = undefined;
    return match;
  }

  private isSafeOn(text: string): boolean {
    if (text.length > STRETCH && !(this.isShort ??= isShort(patternOf(this)))) return false;
    return (this.isLinear ??= matchesInLinearTime(this));
  }
}

export const guarded = cachedPer((regex: RegExp): RegExp => new TimedPattern(regex));

function runaway({ source }: RegExp, text: string, from: number): LimitError {
  const shown = source.length > LONGEST_SHOWN ? `${source.slice(0, LONGEST_SHOWN)}…` : source;
  const { line, column } = positionAt(text, from);
  const limit = LIMITS.patternTime.max.toLocaleString('en-US');
  return new LimitError(
    `The pattern /${shown}/ backtracks too much at line ${line}, column ${column}: the limit is ${limit} ms. ` +
      'Rewrite it so that it can read a text in only one way, as a+ does and (a+)+ does not',
  );
}
