import { positionAt, positionsIn, type Position, type Span, type TextEdit } from './text.ts';

export type Severity = 'error' | 'warning' | 'info';

/** A finding at a place in a grammar or a snippet. */
export interface Diagnostic extends Span, Position {
  kind: string;
  severity: Severity;
  message: string;
  /** What to do about it. */
  hint?: string;
  /** Changes to the grammar that would put it right, likeliest first. */
  fixes?: { title: string; edits: TextEdit[] }[];
  /** A sentence that demonstrates the problem, as the names of its terminals. */
  witness?: string[];
}

/** A diagnostic whose line and column are not worked out yet. */
export type Problem = Omit<Diagnostic, keyof Position>;

export function locate(text: string, problem: Problem): Diagnostic {
  return { ...problem, ...positionAt(text, problem.from) };
}

/** More than this many messages help nobody. */
const MOST_DIAGNOSTICS = 500;
const GRAVITY: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

/** Locates, sorts and deduplicates problems. If there are too many, the most severe are kept, and the last says so. */
export function locateAll(text: string, problems: readonly Problem[]): Diagnostic[] {
  const distinct = new Map(
    problems.map((problem) => [`${problem.from} ${problem.inFile?.from} ${problem.message}`, problem]),
  );
  const kept = [...distinct.values()].sort((a, b) => GRAVITY[a.severity] - GRAVITY[b.severity]);
  const [next, ...others] = kept.splice(MOST_DIAGNOSTICS);
  if (next) kept.push({ ...next, message: `${next.message} (and ${others.length} more that are not listed)` });
  const positionOf = positionsIn(text);
  return kept.sort((a, b) => a.from - b.from).map((problem) => ({ ...problem, ...positionOf(problem.from) }));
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
