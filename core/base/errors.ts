import { positionAt, type Position, type Span } from './text.ts';

export type Severity = 'error' | 'warning' | 'info';

/** A finding at a place in a grammar or a snippet. */
export interface Diagnostic extends Span, Position {
  kind: string;
  severity: Severity;
  message: string;
  /** What to do about it. */
  hint?: string;
}

/** A diagnostic whose line and column are not worked out yet. */
export type Problem = Omit<Diagnostic, keyof Position>;

export function locate(text: string, problem: Problem): Diagnostic {
  return { ...problem, ...positionAt(text, problem.from) };
}

/** A request that cannot be served as it stands. The message is written for the user. */
export class NearmissError extends Error {
  override name = 'NearmissError';
}

/** The input is larger than a stated limit, which the message names. */
export class LimitError extends NearmissError {
  override name = 'LimitError';
}

/** The rule that was asked for as the start is not in the grammar. */
export class StartError extends NearmissError {}

/** The grammar has errors. `diagnostics` lists them with its warnings. */
export class GrammarError extends NearmissError {
  override name = 'GrammarError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .filter((diagnostic) => diagnostic.severity === 'error')
        .map(({ line, column, message }) => `${line}:${column}: ${message}`)
        .join('\n'),
    );
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
