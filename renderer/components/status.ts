// The words above and in place of the list of repairs.
import { counted, plural, scopeOf, type Analysis, type Diagnostic, type Findings } from '../../core/protocol/index.ts';
import type { Colour } from '../drawing/shapes.ts';
import type { Choice, Failure } from '../state/results.svelte.ts';

export interface Verdict {
  word: string;
  colour: Colour | 'warning';
}

/** In place of a verdict that is of an earlier text. */
export const CHECKING: Verdict = { word: 'Checking…', colour: 'muted' };

/** False for what is said of a check itself, and of no place in the grammar. */
export function isPlaced({ kind }: Diagnostic): boolean {
  return kind !== 'unsearched' && kind !== 'unfinished';
}

export function doubtsOf(analysis: Analysis | Failure | undefined): string[] {
  return analysis && 'doubts' in analysis ? analysis.doubts : [];
}

export function verdictOf(analysis: Analysis | Failure): Verdict | undefined {
  if (!('doubts' in analysis)) return undefined;
  const verdict: Verdict =
    analysis.mode === 'valid' ? { word: 'Valid', colour: 'insert' } : { word: 'Invalid', colour: 'error' };
  return analysis.doubts.length > 0 ? { word: `${verdict.word}, but not sure`, colour: 'warning' } : verdict;
}

export function statusOf(analysis: Analysis | Failure): string {
  if (analysis.mode === 'valid') return analysis.trees ? counted(analysis.trees, 'tree') : '';
  if (analysis.mode === 'regions') return plural(analysis.regions.length, 'broken region');
  if (!('suggestions' in analysis)) return '';
  const { suggestions, exhaustive, ranOutOfTime } = analysis;
  const count = exhaustive || suggestions.length === 0 ? `${suggestions.length}` : `Best ${suggestions.length}`;
  const scope =
    analysis.mode === 'repair' ? (scopeOf(suggestions, analysis.radius) ?? 'found') : exhaustive ? 'in all' : 'found';
  const trust =
    analysis.mode === 'repair' && suggestions.length > 0
      ? ` · ${analysis.sure ? 'sure' : 'not sure'} of the first`
      : '';
  return `${count} ${scope}${trust}${ranOutOfTime ? ` · stopped after ${timeOf(analysis)}` : ''}`;
}

/** How the list was made. */
export function workingsOf(analysis: Analysis | Failure, isDraft: boolean): string {
  if (!('suggestions' in analysis)) return 'milliseconds' in analysis ? timeOf(analysis) : '';
  const isNeural = analysis.mode === 'repair' && analysis.ranker === 'neural';
  return `${timeOf(analysis)} on ${engineOf(analysis)}${isDraft ? ' · reranking…' : isNeural ? ' · neural order' : ''}`;
}

function timeOf({ milliseconds }: { milliseconds: number }): string {
  return milliseconds < 1_000
    ? `${Math.max(1, Math.round(milliseconds))} ms`
    : `${(milliseconds / 1_000).toFixed(1)} s`;
}

export function guessesAmong(choices: readonly Choice[]): string {
  const count = choices.filter(({ repair, isGuess }) => repair && isGuess).length;
  return count === 1 ? '1 guess' : `${count || 'no'} guesses`;
}

function engineOf({ backend, adapter }: Findings): string {
  return backend === 'reference'
    ? 'the reference engine'
    : `the ${backend.toUpperCase()}${adapter ? ` (${adapter})` : ''}`;
}

export function emptyListMessage(analysis: Analysis | Failure): string {
  if ('message' in analysis) return analysis.message;
  if (analysis.mode === 'valid') return 'Break it to see its repairs. Esc and then Tab leaves the snippet.';
  if (!('suggestions' in analysis)) return '';
  if (analysis.ranOutOfTime)
    return 'Time ran out before anything was found. Try a shorter snippet, a smaller radius or the CPU engine.';
  if (analysis.mode === 'complete') return 'No way to fill the holes makes the snippet valid.';
  return `No valid text lies within ${plural(analysis.radius, 'edit')}.`;
}
