// Apply all, and the trace that it leaves: each changed line is marked, and each guess is told from a sure repair.
import { invertedEffects } from '@codemirror/commands';
import {
  ChangeSet,
  StateEffect,
  StateField,
  type ChangeDesc,
  type EditorState,
  type Extension,
  type TransactionSpec,
} from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Span, TextEdit } from '../../core/protocol/index.ts';
import type { Choice } from '../state/results.svelte.ts';

/** What became of one region. */
export interface Outcome {
  /** It is `left` if it had no repair, or one that overlaps an earlier region's. */
  kind: 'sure' | 'guess' | 'left';
  summary: string;
  losses: readonly string[];
  /** In the text as it is now. */
  spans: readonly Span[];
}

function mapped(outcomes: readonly Outcome[], changes: ChangeDesc): readonly Outcome[] {
  if (changes.empty || outcomes.length === 0) return outcomes;
  const mapSpan = ({ from, to }: Span) => ({ from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) });
  return outcomes.map((outcome) => ({ ...outcome, spans: outcome.spans.map(mapSpan) }));
}

function replacesAll(changes: ChangeDesc, length: number): boolean {
  let isAll = false;
  changes.iterChangedRanges((from, to) => (isAll ||= from === 0 && to === length));
  return isAll;
}

export const setOutcomes = StateEffect.define<readonly Outcome[]>({ map: mapped });

export const outcomes = StateField.define<readonly Outcome[]>({
  create: () => [],
  update: (known, { changes, effects, startState }) => {
    const given = effects.findLast((effect) => effect.is(setOutcomes));
    if (given) return given.value;
    return replacesAll(changes, startState.doc.length) ? [] : mapped(known, changes);
  },
});

const LINES = {
  sure: Decoration.line({ class: 'applied-sure', attributes: { title: 'Changed by a sure repair' } }),
  guess: Decoration.line({ class: 'applied-guess', attributes: { title: 'Changed by a guess' } }),
};

function changedLines(state: EditorState): DecorationSet {
  const { doc } = state;
  const kinds = new Map<number, keyof typeof LINES>();
  for (const { kind, spans } of state.field(outcomes)) {
    if (kind === 'left') continue;
    for (const { from, to } of spans) {
      const last = doc.lineAt(Math.max(from, to - 1)).number;
      for (let line = doc.lineAt(from).number; line <= last; line++)
        if (kinds.get(line) !== 'guess') kinds.set(line, kind);
    }
  }
  return Decoration.set(
    Array.from(kinds, ([line, kind]) => LINES[kind].range(doc.line(line).from)),
    true,
  );
}

/** The trace goes with an undo, and comes back with a redo. */
export const appliedTrace: Extension = [
  outcomes,
  EditorView.decorations.compute([outcomes], changedLines),
  invertedEffects.of(({ docChanged, effects, startState }) =>
    docChanged && effects.some((effect) => effect.is(setOutcomes)) ? [setOutcomes.of(startState.field(outcomes))] : [],
  ),
];

/** The engine fits only the first repairs of the regions together, so another may reach into its neighbour's. */
export function applyingAll(text: string, choices: readonly Choice[]): TransactionSpec {
  const edits: TextEdit[] = [];
  const before = choices.map(({ region: { diagnostic }, repair, isGuess }): Outcome => {
    const left = (why: string): Outcome => ({ kind: 'left', summary: why, losses: [], spans: [diagnostic] });
    if (!repair) return left('It has no repair');
    if (repair.edits.some((edit) => edits.some((made) => overlap(edit, made))))
      return left('Its repair overlaps another');
    edits.push(...repair.edits);
    return { kind: isGuess ? 'guess' : 'sure', summary: repair.summary, losses: repair.losses, spans: repair.edits };
  });
  const changes = ChangeSet.of(edits, text.length);
  const after = mapped(before, changes);
  const first = after.find(({ kind }) => kind === 'guess') ?? after[0];
  return {
    changes,
    effects: setOutcomes.of(after),
    selection: { anchor: first.spans[0].to },
    scrollIntoView: true,
  };
}

function overlap(a: Span, b: Span): boolean {
  return a.from < b.to && b.from < a.to;
}
