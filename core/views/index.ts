// What the window can ask to see. Each view works out only the stages that it needs, and gives plain data.
import type { Work } from '../base/budget.ts';
import { automatonView, sampleView, treeCountView, wordsView } from './automaton.ts';
import { cellView, chartView, entriesView, frameView } from './chart.ts';
import { ambiguityView, expectedView, outlineView, ruleView, sentencesView, setsView, talliesView } from './design.ts';
import { expressionView } from './expression.ts';
import { derivedView, intersectionView, transformView } from './grammars.ts';
import { alignmentsView, closureView, latticeView, pathsView, untouchedView } from './lattice.ts';
import { classesView, itemsView, parseStepsView, tableView, wholeTableView } from './tables.ts';
import { tokensView } from './tokens.ts';
import { rulesView, treeView } from './tree.ts';

export const VIEWS = {
  lattice: latticeView,
  alignments: alignmentsView,
  untouched: untouchedView,
  closure: closureView,
  paths: pathsView,
  chart: chartView,
  frame: frameView,
  cell: cellView,
  entries: entriesView,
  expression: expressionView,
  automaton: automatonView,
  words: wordsView,
  treeCount: treeCountView,
  sample: sampleView,
  tree: treeView,
  rules: rulesView,
  tokens: tokensView,
  transform: transformView,
  derived: derivedView,
  sets: setsView,
  classes: classesView,
  table: tableView,
  wholeTable: wholeTableView,
  items: itemsView,
  parseSteps: parseStepsView,
  intersection: intersectionView,
  outline: outlineView,
  rule: ruleView,
  tallies: talliesView,
  sentences: sentencesView,
  ambiguity: ambiguityView,
  expected: expectedView,
};

export type ViewName = keyof typeof VIEWS;
export type ViewParams<Name extends ViewName> =
  Parameters<(typeof VIEWS)[Name]> extends [unknown, infer Params] ? Params : null;
export type ViewData<Name extends ViewName> = ReturnType<(typeof VIEWS)[Name]> extends Work<infer Data> ? Data : never;
