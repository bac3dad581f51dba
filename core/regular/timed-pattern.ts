// RegExp does what an automaton cannot: it looks behind, refers back and captures. It may backtrack without end.
import { cachedPer } from '../base/collections.ts';
import { LimitError } from '../base/errors.ts';
import { withinTime, withinTimeIfAsked } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt } from '../base/text.ts';
import { isShort, matchesInLinearTime } from './backtracking.ts';
import { patternOf } from './javascript.ts';

const LONGEST_SHOWN = 120;
/** Linear matches at every offset add up to a quadratic scan. Up to this many characters, that is still fast. */
export const STRETCH = 4_000;

/** The latest attempt at a match, for the error message if time runs out. */
let latest: Parameters<typeof runaway> = [/(?:)/, '', 0];

/** Runs many matches under one timer, if any needs it, since starting one costs about 0.3 ms. The step may be run more than once. */
export function onOneClock<Result>(step: () => Result): Result {
  return withinTimeIfAsked(LIMITS.patternTime.max, step, () => runaway(...latest));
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
      latest = [this, text, from];
      const attempt = () => {
        this.lastIndex = from;
        return super.exec(text);
      };
      return withinTime(LIMITS.patternTime.max, attempt, () => runaway(...latest));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new LimitError(`The text on line ${positionAt(text, from).line} is too long for a pattern to match`);
    }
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
