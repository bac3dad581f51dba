import { LimitError } from '../base/errors.ts';
import { withinTime } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt } from '../base/text.ts';

const LONGEST_SHOWN = 120;

/** A pattern that may backtrack without end. A match that takes too long throws a `LimitError`. */
export class TimedPattern extends RegExp {
  /** `test` and `matchAll` come here too. */
  override exec(text: string): RegExpExecArray | null {
    const from = this.lastIndex;
    return withinTime(
      LIMITS.patternTime.max,
      () => ((this.lastIndex = from), super.exec(text)),
      () => runaway(this, text, from),
    );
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
