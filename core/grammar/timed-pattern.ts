import { LimitError } from '../base/errors.ts';
import { withinTime } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt } from '../base/text.ts';

const LONGEST_SHOWN = 120;
/** Linear matches at every offset add up to a quadratic scan. Up to this many characters, that is still fast. */
export const STRETCH = 4_000;

/** The latest attempt at a match, for the error message if time runs out. */
let latest: Parameters<typeof runaway> = [/(?:)/, '', 0];

/** Runs many matches under one timer, since starting one costs about 0.1 ms. The step may be run more than once. */
export function onOneClock<Result>(step: () => Result): Result {
  return withinTime(LIMITS.patternTime.max, step, () => runaway(...latest));
}

/** A pattern that may backtrack without end. A match that takes too long throws a `LimitError`. */
export class TimedPattern extends RegExp {
  /** `test` and `matchAll` come here too. */
  override exec(text: string): RegExpExecArray | null {
    const from = this.lastIndex;
    latest = [this, text, from];
    return onOneClock(() => ((this.lastIndex = from), super.exec(text)));
  }
}

class LinearSearch extends TimedPattern {
  override exec(text: string): RegExpExecArray | null {
    return text.length > STRETCH ? super.exec(text) : RegExp.prototype.exec.call(this, text);
  }
}

/** A compiled pattern, made to search a whole text. */
export function searching(pattern: RegExp): RegExp {
  const Search = pattern instanceof TimedPattern ? TimedPattern : LinearSearch;
  return new Search(pattern.source, pattern.flags.replace('y', 'gm'));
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
