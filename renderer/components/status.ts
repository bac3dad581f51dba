// The words above and in place of the list of repairs.
import { counted, plural, type Analysis, type Diagnostic, type Findings } from '../../core/protocol/index.ts';
import type { Colour } from '../drawing/shapes.ts';
import type { Choice, Failure, Listed } from '../state/results.svelte.ts';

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
    analysis.mode === 'repair' ? `within ${plural(analysis.radius, 'edit')}` : exhaustive ? 'in all' : 'found';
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
  if (analysis.mode === 'valid') return 'The snippet is valid. Break it to see its repairs.';
  if (!('suggestions' in analysis)) return '';
  if (analysis.ranOutOfTime)
    return 'Time ran out before anything was found. Try a shorter snippet, a smaller radius or the CPU engine.';
  if (analysis.mode === 'complete') return 'No way to fill the holes makes the snippet valid.';
  return `No valid text lies within ${plural(analysis.radius, 'edit')}.`;
}

const PARTS: Record<string, [name: string, meaning: string]> = {
  localizer: ['localizer', 'The odds of each edit, as the first network sees the snippet'],
  reranker: ['reranker', 'What the second network makes of the edits together'],
  lm: ['model', 'How much likelier the language model finds it than the first repair was'],
  counts: ['counts', 'How often people have made these edits in such places'],
  costs: ['costs', 'What these edits cost, by default and as the grammar says'],
  rewrites: ['rewrites', 'What the grammar says these rewrites cost'],
  fit: ['fit', 'How well the arguments and operands suit their functions and operators'],
  ngram: ['n-gram', 'How much more usual the repair is than the snippet'],
  features: ['features', 'Which edits come together, and where'],
  rules: ['rules', "How likely the grammar's rule weights make its tree"],
  gesture: ['gesture', 'One cause, such as a paste, explains many of the edits'],
  guess: ['lost bracket', 'A bracket whose loss changed the tokens around it'],
  characters: ['characters', 'What its edits inside and across tokens cost'],
  enclosed: ['enclosed', "How much less of the language's punctuation it leaves inside quotes"],
  lexical: ['lexical', 'It leaves no character that is part of no token'],
  whole: ['whole', 'Its rewrites need no further edit'],
  moves: ['moves', 'What it costs to put parts in another place'],
  finish: ['finish', 'What it costs to finish a text that was cut short'],
  dropped: ['dropped', 'How much the values that it takes out say'],
  likeness: ['likeness', 'How much more alike it leaves the items of a list'],
  letters: ['usage', 'How much better its characters suit the rest of the text'],
  shapes: ['spacing', 'How much better its spacing suits the rest of the text'],
  keyedSource: ['usage', 'How much more usual the keystroke makes the characters'],
  keyedNgram: ['n-gram', 'How much more usual the keystroke makes the tokens'],
  keyedGrowth: ['length', 'How many tokens the keystroke adds'],
  commented: ['comment', 'It makes a comment of what was typed as code'],
  lostMark: ['lost mark', 'How often a mark is left out'],
  lostLetter: ['lost letter', 'How often a letter is left out'],
  lostBlank: ['lost blank', 'How often a blank is left out'],
  strayMark: ['stray mark', 'How often a mark is typed by accident'],
  strayLetter: ['stray letter', 'How often a letter is typed by accident'],
  strayBlank: ['stray blank', 'How often a blank is typed by accident'],
  doubled: ['doubled', 'How often a key is pressed twice'],
  swapped: ['swapped', 'How often two keys are pressed in the wrong order'],
  wrong: ['wrong key', 'How often one key is pressed for another'],
  indentation: ['indentation', 'How much better the brackets agree with the indentation'],
  respaced: ['respaced', 'It has to change the blanks that were typed'],
  extent: ['extent', 'Most of a long text is right, so each further edit is less likely'],
  removals: ['removals', 'It takes out what was typed'],
  inventions: ['inventions', 'It makes up a word or a value'],
  agreement: ['agreement', 'There is more than one way to have mistyped this text'],
  further: ['further', 'Another repair lets the parser get further'],
  needless: ['needless', 'It is a better repair with one more edit'],
  edits: ['edits', 'One point off for each edit'],
};

export function signed(amount: number): string {
  return `${amount < 0 ? '−' : '+'}${Math.abs(amount).toFixed(2)}`;
}

export function partsInWords({ parts }: Listed): { name: string; meaning: string; amount: string }[] {
  return Object.entries(PARTS).flatMap(([part, [name, meaning]]) =>
    part in parts ? { name, meaning, amount: signed(parts[part]) } : [],
  );
}
