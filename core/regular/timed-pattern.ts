import { LimitError } from '../base/errors.ts';
import { withinTime, withinTimeIfAsked } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt } from '../base/text.ts';
import { matchesInLinearTime } from './backtracking.ts';

const LONGEST_SHOWN = 120;
/** Linear matches at every offset add up to a quadratic scan. Up to this many characters, that is still fast. */
export const STRETCH = 4_000;

/** The latest attempt at a match, for the error message if time runs out. */
let latest: Parameters<typeof runaway> = [/(?:)/, '', 0];

/** Runs many matches under one timer, if any needs it, since starting one costs about 0.3 ms. The step may be run more than once. */
export function onOneClock<Result>(step: () => Result): Result {
  return withinTimeIfAsked(LIMITS.patternTime.max, step, () => runaway(...latest));
}

/** The same, with a timer in any case. */
export function timed<Result>(step: () => Result): Result {
  return withinTime(LIMITS.patternTime.max, step, () => runaway(...latest));
}

/** A pattern that may backtrack without end. A match that takes too long throws a `LimitError`. */
export class TimedPattern extends RegExp {
  /** `test` and `matchAll` come here too. */
  override exec(text: string): RegExpExecArray | null {
    const from = this.lastIndex;
    latest = [this, text, from];
    return timed(() => ((this.lastIndex = from), super.exec(text)));
  }
}

/** A pattern that searches a whole text. Most are never tried, so it is proved safe only at its first use. */
export class SearchPattern extends TimedPattern {
  private isLinear: boolean | undefined;

  override exec(text: string): RegExpExecArray | null {
    const isSafe = text.length <= STRETCH && (this.isLinear ??= matchesInLinearTime(this));
    return isSafe ? RegExp.prototype.exec.call(this, text) : super.exec(text);
  }
}

export function runaway({ source }: RegExp, text: string, from: number): LimitError {
  const shown = source.length > LONGEST_SHOWN ? `${source.slice(0, LONGEST_SHOWN)}…` : source;
  const { line, column } = positionAt(text, from);
  const limit = LIMITS.patternTime.max.toLocaleString('en-US');
  return new LimitError(
    `The pattern /${shown}/ backtracks too much at line ${line}, column ${column}: the limit is ${limit} ms. ` +
      'Rewrite it so that it can read a text in only one way, as a+ does and (a+)+ does not',
  );
}
