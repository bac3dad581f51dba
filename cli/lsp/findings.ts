// From Nearmiss's results to the protocol's diagnostics and code actions.
import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic,
  type Range,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Problem } from '../../core/base/errors.ts';
import { percent } from '../../core/base/numbers.ts';
import { plural, type Span, type TextEdit } from '../../core/base/text.ts';
import type { FixResult } from '../../core/language/fix.ts';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.nearmiss`;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** What is known of one version of a document. */
export interface Findings {
  diagnostics: Diagnostic[];
  /** Those with no diagnostics are of the whole document. */
  actions: CodeAction[];
  /** Each region's first repair. */
  edits: TextEdit[];
}

export function rangeOf(document: TextDocument, { from, to }: Span): Range {
  return { start: document.positionAt(from), end: document.positionAt(to) };
}

function diagnosticOf(document: TextDocument, { kind, severity, message, hint, ...span }: Problem): Diagnostic {
  const words = hint === undefined ? message : `${message}\n${hint}`;
  return {
    range: rangeOf(document, span),
    severity: SEVERITIES[severity],
    code: kind,
    source: 'nearmiss',
    message: words,
  };
}

function actionOf(
  document: TextDocument,
  title: string,
  edits: readonly TextEdit[],
  more: Partial<CodeAction>,
): CodeAction {
  const changes = edits
    .toSorted((a, b) => a.from - b.from)
    .map((edit) => ({ range: rangeOf(document, edit), newText: edit.insert }));
  return { title, kind: CodeActionKind.QuickFix, edit: { changes: { [document.uri]: changes } }, ...more };
}

/** For a grammar's problems, and for what keeps a text from being checked. */
export function findingsOfProblems(document: TextDocument, problems: readonly Problem[]): Findings {
  const diagnostics = problems.map((problem) => diagnosticOf(document, problem));
  const actions = problems.flatMap(({ fixes = [] }, at) =>
    fixes.map(({ title, edits }) => actionOf(document, title, edits, { diagnostics: [diagnostics[at]] })),
  );
  return { diagnostics, actions, edits: [] };
}

/** An editor may run fix-all on every save, so that makes only the sure repairs. */
export function findingsOfFix(document: TextDocument, { regions, edits, doubts, notes }: FixResult): Findings {
  const diagnostics = regions.map(({ diagnostic }) => diagnosticOf(document, diagnostic));
  const actions = regions.flatMap(({ repairs, sure }, at) =>
    repairs.map((repair, rank) => {
      const remarks = [percent(repair.chance), ...repair.losses].join('; ');
      const title = `${repair.summary.replace(/^./, (first) => first.toUpperCase())} (${remarks})`;
      return actionOf(document, title, repair.edits, {
        diagnostics: [diagnostics[at]],
        isPreferred: sure && rank === 0,
      });
    }),
  );
  const repaired = regions.filter(({ repairs }) => repairs.length > 0);
  const sure = repaired.filter((region) => region.sure);
  const guesses = repaired.length - sure.length;
  if (repaired.length > 1) {
    const caution =
      guesses === 0 ? '' : guesses === 1 ? ', of which 1 is a guess' : `, of which ${guesses} are guesses`;
    actions.push(
      actionOf(document, `Make all ${repaired.length} repairs${caution}`, edits, { diagnostics: [...diagnostics] }),
    );
  }
  if (sure.length > 0)
    actions.push(
      actionOf(
        document,
        `Make the ${plural(sure.length, 'sure repair')}`,
        sure.flatMap(({ repairs }) => repairs[0].edits),
        { kind: FIX_ALL },
      ),
    );
  const { from, to } = regions.at(-1)?.diagnostic ?? { from: 0, to: 0 };
  const remark = (kind: string, message: string) =>
    diagnosticOf(document, { kind, severity: 'info', message, from, to });
  const remarks = [
    ...doubts.map((doubt) => remark('doubt', `Not sure: ${doubt}`)),
    ...notes.map((note) => remark('note', note)),
  ];
  return { diagnostics: [...diagnostics, ...remarks], actions, edits };
}

/** An action goes with the lines of its diagnostic, since an error often has no width. */
export function actionsIn(
  { actions }: Findings,
  { start, end }: Range,
  only: readonly string[] | undefined,
): CodeAction[] {
  const touches = ({ range }: Diagnostic) => range.start.line <= end.line && start.line <= range.end.line;
  const isWanted = (kind = '') => only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
  return actions.filter(({ kind, diagnostics }) => isWanted(kind) && (diagnostics?.some(touches) ?? true));
}
