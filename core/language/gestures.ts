// A gesture is one act that slips in many places, such as pasting a session with its prompts. It is undone as one.
import type { Work } from '../base/budget.ts';
import type { TextEdit } from '../base/text.ts';
import { terminalNames, type Grammar, type Lexicon } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import { matchesOf } from '../lexing/rewrites.ts';
import type { Snippet } from '../lexing/token.ts';
import { editDistance } from '../ranking/alignment.ts';
import { applied, composed } from '../splicing/edits.ts';
import { merged, rounded, type Suggestion } from './suggestions.ts';
import { judge } from './verdict.ts';

/** The log odds that a gesture which lets the parser get further is what happened. */
const GESTURE_ODDS = 2;

/** A snippet with its gestures undone. */
export interface Tidied {
  snippet: Snippet;
  valid: boolean;
  errorAt: number;
  edits: TextEdit[];
  summaries: string[];
}

/** Undoes each gesture that lets the parser get further. Gives undefined if none does. */
export function* tidy(grammar: Grammar, snippet: Snippet, errorAt: number): Work<Tidied | undefined> {
  let state: Tidied = { snippet, valid: false, errorAt, edits: [], summaries: [] };
  const unused = new Set(grammar.lexicon.gestures);
  for (let isFurther = true; isFurther && !state.valid;) {
    isFurther = false;
    for (const gesture of unused) {
      const edits = editsOf(gesture, state.snippet);
      if (edits.length === 0 || state.valid) continue;
      const next = lex(grammar, applied(state.snippet.text, edits));
      const recognition = yield* judge(grammar, next);
      const stop = stopOffset(state);
      const growth = edits.reduce(
        (sum, { from, to, insert }) => sum + (from < stop ? insert.length - (Math.min(to, stop) - from) : 0),
        0,
      );
      if (!recognition.valid && stopOffset({ snippet: next, ...recognition }) <= stop + growth) continue;
      const summaries = [...state.summaries, gesture.summary];
      state = { snippet: next, ...recognition, edits: composed(snippet.text, state.edits, edits), summaries };
      isFurther = unused.delete(gesture);
    }
  }
  return state.edits.length > 0 ? state : undefined;
}

function stopOffset({ snippet, errorAt }: Pick<Tidied, 'snippet' | 'errorAt'>): number {
  return snippet.tokens.at(errorAt)?.from ?? snippet.text.length;
}

/** A match that starts inside a token, a comment or an earlier match is part of that, and is left alone. */
function editsOf(gesture: Lexicon['gestures'][number], { text, tokens, skipped }: Snippet): TextEdit[] {
  const matches = matchesOf(gesture, text);
  if (matches.length === 0) return [];
  const isInner = new Uint8Array(text.length + 1);
  for (const { from, to, isLayout } of tokens) if (!isLayout) isInner.fill(1, from + 1, to);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isInner.fill(1, from + 1, to);
  const edits: TextEdit[] = [];
  for (const edit of matches)
    if (edit.from < edit.to && edit.from >= (edits.at(-1)?.to ?? 0) && !isInner[edit.from]) edits.push(edit);
  return edits;
}

/** One list, from the repairs of a snippet and those of its tidied form. Scores compare only within a list, so one is shifted. */
export function withGestures(
  grammar: Grammar,
  snippet: Snippet,
  plain: readonly Suggestion[],
  tidied: Tidied,
  ofTidied: readonly Suggestion[],
): Suggestion[] {
  const { text, word } = tidied.snippet;
  const untouched = { text, score: 0, parts: {}, edits: [], placeholders: [], summary: '' };
  const further = tidied.valid ? [{ ...untouched, tokens: terminalNames(grammar, word) }] : ofTidied;
  const gesture = rounded((plain.at(0)?.score ?? 0) + GESTURE_ODDS - (further.at(0)?.score ?? 0));
  const shifted = further.map((each): Suggestion => ({
    ...each,
    distance: editDistance(snippet.word, lex(grammar, each.text).word),
    score: rounded(each.score + gesture),
    parts: { ...each.parts, gesture },
    edits: composed(snippet.text, tidied.edits, each.edits),
    summary: [...tidied.summaries, each.summary].filter(Boolean).join(' · '),
  }));
  return merged(shifted, plain);
}
