import type { Problem } from '../base/errors.ts';
import type { Span } from '../base/text.ts';
import { problems } from './problems.ts';

/** Stops a reader. It may report the problem and go on at the next statement. */
export class StatementError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function fail(span: Span, message: string, hint: string): never {
  throw new StatementError(problems.syntax(span, message, hint));
}
