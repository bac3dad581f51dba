// All that a window may import: how to reach the engine and the shell, the types of what they send, and a few helpers.
// A helper is here only if it is pure and small, and an answer cannot be waited for. Anything else is a method in messages.ts.

export { EngineClient } from './client.ts';
export * from './desktop.ts';
export type * from './messages.ts';

// What the messages hold, of a grammar.
export type { Diagnostic } from '../base/errors.ts';
export type { Span, TextEdit } from '../base/text.ts';
export type { Expression, Sequence } from '../grammar/expression.ts';
export type { Notation, OwnNotation } from '../grammar/notation.ts';
export type { Includes, Setting, Settings } from '../grammar/syntax.ts';
export type { Highlight, Occurrence } from '../notations/roles.ts';
export type { Target } from '../tools/convert.ts';
export type { Verdict } from '../tools/lints/examples.ts';
export type { Reading } from '../tools/reading.ts';
export type { Difference } from '../tools/sentences/difference.ts';

// Of a snippet and its repairs, or of an automaton.
export type { AutomatonSource } from '../engine/automaton-source.ts';
export type { RepairOptions } from '../language/options.ts';
export type { Expectation } from '../lexer/expectations.ts';
export type { Machine, MachineState } from '../regular/machine.ts';
export type { Region } from '../repair/regions/fixer.ts';
export type { Repair, Suggestion } from '../repair/result.ts';
export type { Suspect } from '../repair/channel/ranker.ts';

// Of the views.
export type { Entry } from '../engine/product.ts';
export type { LexedToken } from '../language/tokens.ts';
export type { ParseStep } from '../parsers/tables/run.ts';
export type { Conflict } from '../tools/conflicts/conflicts.ts';
export type { Grid } from '../tools/conflicts/grid.ts';
export type { Tally } from '../tools/sentences/length-counts.ts';
export type { TransformName } from '../tools/transforms/transforms.ts';
export type { CellView, ChartView, FrameRequest, FrameView } from '../views/chart.ts';
export type { RuleOutline, RuleView } from '../views/design.ts';
export type { Graph, GraphNode, Unfolded } from '../views/folding.ts';
export type { RuleLine } from '../views/grammars.ts';
export type { ViewData, ViewName, ViewParams } from '../views/index.ts';
export type { LatticeView, PathsView } from '../views/lattice.ts';
export type { DrawnNode } from '../views/tree.ts';

// Errors and limits, so that the window refuses what the engine would, in the same words.
export { messageOf, NearmissError } from '../base/errors.ts';
export { enforceLimit, LIMITS } from '../base/limits.ts';

// Files. Saving and stored work must not depend on the engine being there.
export { decode, encode, isEncodingGuessed, isUnicode, misfitOf, type Encoding } from '../base/encoding.ts';
export { asEdited, asSaved } from '../base/line-ends.ts';
export { isModelFile, isPassedOver, modelFileOf } from '../base/model-files.ts';
export { fileNameFor, notationOf, NOTATIONS } from '../grammar/notation.ts';

// Wording that the window shares with the command line.
export { texText } from '../base/latex.ts';
export { counted, percent, shortCount } from '../base/numbers.ts';
export { columnWidths, tableText, type TextTable } from '../base/table-text.ts';
export { plural } from '../base/text.ts';
export { TABLE_KINDS, type TableKind } from '../parsers/tables/kinds.ts';
export { hunksOf, kindOfEdit, type EditKind, type Segment } from '../repair/splice/hunks.ts';

// Drawing: a view's packed data, walks over its trees and graphs, and the text behind the automaton's canvas.
export { bucketed, getOrAdd, partition, postorder, reachable } from '../base/collections.ts';
export { derivationOf, type DerivationOrder } from '../parsers/derivation.ts';
export { labelsIn, labelText, readTyped, writeTyped } from '../regular/typed.ts';
export { isFresh, isPresent, isUnused, MARK } from '../views/chart-marks.ts';
export { valueIn, type Grid as PackedGrid } from '../views/grid.ts';
export { heldOutInWords } from '../language/learning/held-out.ts';
export type { LearningProgress } from '../language/learning/learn.ts';
export { scopeOf } from '../repair/scope.ts';
export { isOfSource, type Part } from '../repair/score/features.ts';
