import type { ParikhTest } from '../tools/trace/parikh.ts';
import type { Stages } from '../tools/trace/stages.ts';
import type { Entry } from '../engine/product.ts';
import { entriesByRound } from '../tools/trace/trace.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import type { SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft, type NormalForm } from '../grammar/normalize.ts';
import { ABSENT, type ReferenceChart } from '../engine/reference/chart.ts';
import { isFresh, isUnused, MARK } from './chart-marks.ts';
import { gridOf, type Grid } from './grid.ts';
import { chomskyNames } from '../grammar/fresh-names.ts';
import { textOf } from '../lexer/token.ts';
import { stateName } from './names.ts';
import { entriesOf, firstEditIn, selectedWord, type Selection } from './selection.ts';

/** The views number the nonterminals that have rules from 0, the start first. */
const shownSymbols = cachedPer(({ root, rules }: NormalForm) => [
  ...new Set([root, ...rules.map(({ left }) => left).sort((a, b) => a - b)]),
]);

export interface ChartView {
  states: string[];
  /** By state: the snippet's token before it, and the one after it. The user's own automaton has none. */
  tokens?: [before: string, after: string][];
  finals: number[];
  nonterminals: string[];
  entriesByRound: number[];
}

export function* chartView(stages: Stages): Work<ChartView> {
  const chart = yield* stages.chart();
  const { states } = chart.automaton;
  const { snippet, grammar, given } = stages;
  const texts = snippet.tokens.map((token) => textOf(snippet, token).trim() || grammar.terminals[token.terminal]?.name);
  return {
    states: states.map((state) => stateName(stages, state)),
    tokens: given ? undefined : states.map(({ position }) => [texts[position - 1] ?? '', texts[position] ?? '']),
    finals: states.flatMap(({ final }, q) => (final ? [q] : [])),
    nonterminals: shownSymbols(chart.chomsky).map((symbol) => chomskyNames(stages.grammar)[symbol]),
    entriesByRound: entriesByRound(chart),
  };
}

export interface ChartSettings {
  round: number;
  marksUnused: boolean;
  marksParikh: boolean;
}

/** The chart after one round. The grids count each cell's nonterminals, or just the request's `only` if it is set. */
export interface FrameView {
  round: number;
  present: Grid;
  fresh: Grid;
  unused: Grid;
  ruledOut: Grid;
  /** The marks of each cell in the window, by `p * size + q`. */
  cells: Record<number, string>;
}

export interface FrameRequest extends ChartSettings {
  only?: number;
  window?: { rows: Span; columns: Span };
}

/** Parikh's test does not depend on the round, so its results are cached while the user steps through the rounds. */
const verdictsOf = cachedPer<ParikhTest, Map<number, Uint8Array>>(() => new Map());

/** Gives a function from a cell to the mark of each nonterminal there. A path must join the cell's two states. */
function* markerOf(stages: Stages, { round, marksUnused, marksParikh }: ChartSettings) {
  const chart = yield* stages.chart();
  const useful = marksUnused ? yield* stages.useful() : undefined;
  const parikh = marksParikh ? yield* stages.parikh() : undefined;
  const symbols = shownSymbols(chart.chomsky);
  return (p: number, q: number) => {
    const rounds = chart.cell(p, q);
    const used = useful?.cells[p][q];
    const verdicts =
      parikh &&
      getOrAdd(verdictsOf(parikh), p * chart.reach.length + q, () =>
        Uint8Array.from(symbols, (symbol) => Number(parikh(p, q, symbol) !== undefined)),
      );
    return (index: number): string => {
      const appeared = rounds ? rounds[symbols[index]] : ABSENT;
      if (appeared > round) return verdicts?.[index] ? MARK.ruledOut : MARK.absent;
      if (useful && !used?.[symbols[index]]) return appeared === round ? MARK.unusedFresh : MARK.unusedOld;
      return appeared === round ? MARK.fresh : MARK.old;
    };
  };
}

export function* frameView(stages: Stages, request: FrameRequest): Work<FrameView> {
  const { only, window, round } = request;
  const { reach, chomsky } = yield* stages.chart();
  const marker = yield* markerOf(stages, request);
  const symbols = shownSymbols(chomsky);
  const [present, fresh, unused, ruledOut] = [0, 1, 2, 3].map(() => new Uint16Array(reach.length ** 2));
  const isIn = (range: Span | undefined, index: number) =>
    range !== undefined && index >= range.from && index < range.to;
  const cells: FrameView['cells'] = {};
  for (const [p, ends] of reach.entries()) {
    for (const q of ends) {
      const markOf = marker(p, q);
      const cell = p * reach.length + q;
      for (let index = only ?? 0; index <= (only ?? symbols.length - 1); index++) {
        const mark = markOf(index);
        if (mark === MARK.absent) continue;
        (mark === MARK.ruledOut ? ruledOut : present)[cell]++;
        if (isFresh(mark)) fresh[cell]++;
        if (isUnused(mark)) unused[cell]++;
      }
      if (isIn(window?.rows, p) && isIn(window?.columns, q))
        cells[cell] = symbols.map((_, index) => markOf(index)).join('');
    }
    yield;
  }
  return {
    round,
    present: gridOf(present),
    fresh: gridOf(fresh),
    unused: gridOf(unused),
    ruledOut: gridOf(ruledOut),
    cells,
  };
}

/** One reason for an entry: a rule with a terminal that an arc reads, or with a midpoint. */
export interface Reason {
  right: string[];
  origin: Span;
  midpoint?: number;
  round: number;
}

export interface CellView {
  /** Absent where no path joins the states. */
  marks?: string;
  /** The nonterminal that the fields below describe. */
  symbol?: number;
  reasons: Reason[];
  reasonCount: number;
  /** The terminal whose counts rule the nonterminal out. */
  excess?: string;
}

const REASONS_SHOWN = 30;

export function* cellView(
  stages: Stages,
  request: ChartSettings & { p: number; q: number; symbol?: number },
): Work<CellView> {
  const { p, q, round } = request;
  const chart = yield* stages.chart();
  if (!chart.reach[p]?.includes(q)) return { reasons: [], reasonCount: 0 };
  const symbols = shownSymbols(chart.chomsky);
  const markOf = (yield* markerOf(stages, request))(p, q);
  const marks = symbols.map((_, index) => markOf(index)).join('');
  const symbol =
    request.symbol ??
    [MARK.fresh, MARK.old, MARK.unusedFresh, MARK.unusedOld].map((mark) => marks.indexOf(mark)).find((at) => at >= 0);
  if (symbol === undefined) return { marks, reasons: [], reasonCount: 0 };
  const names = chomskyNames(stages.grammar);
  const reasons = reasonsFor(chart, { p, q, symbol: symbols[symbol] }, names).filter((reason) => reason.round <= round);
  const excess = marks[symbol] === MARK.ruledOut ? (yield* stages.parikh())(p, q, symbols[symbol]) : undefined;
  return {
    marks,
    symbol,
    reasons: reasons.slice(0, REASONS_SHOWN),
    reasonCount: reasons.length,
    excess: excess === undefined ? undefined : names[excess],
  };
}

/** Earliest first. */
export function reasonsFor(
  chart: ReferenceChart,
  { p, q, symbol }: Entry,
  names: readonly string[],
): (Reason & { symbols: readonly SymbolId[] })[] {
  const terminals = chart.terminalsBetween(p, q);
  const reasons = rulesByLeft(chart.chomsky)[symbol].flatMap(({ right: symbols, origin }) => {
    const rule = { symbols, right: symbols.map((part) => names[part]), origin };
    if (symbols.length === 1) return terminals.includes(symbols[0]) ? [{ ...rule, round: 0 }] : [];
    return chart.reach[p].flatMap((midpoint) => {
      const latest = Math.max(
        chart.roundOf(p, midpoint, symbols[0]) ?? Infinity,
        chart.roundOf(midpoint, q, symbols[1]) ?? Infinity,
      );
      return latest === Infinity ? [] : [{ ...rule, midpoint, round: latest + 1 }];
    });
  });
  return reasons.sort((a, b) => a.round - b.round);
}

/** The selected sentence's entries, with the round of each, and whether it holds the first edit. */
export function* entriesView(
  stages: Stages,
  selection: Selection,
): Work<(Entry & { round: number; holdsEdit: boolean })[]> {
  const chart = yield* stages.chart();
  const word = selectedWord(stages, selection);
  const edit = firstEditIn(stages, word);
  return (yield* entriesOf(stages, word)).map(({ p, q, symbol, from, to }) => ({
    p,
    q,
    symbol: shownSymbols(chart.chomsky).indexOf(symbol),
    round: chart.roundOf(p, q, symbol) ?? 0,
    holdsEdit: from <= edit && edit < to,
  }));
}
