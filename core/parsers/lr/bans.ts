// What precedence rules out, read from an LALR table. It rules out no tree that the table's parser makes.
import { membersOf } from '../../base/bit-set.ts';
import { distinctBy, getOrAdd } from '../../base/collections.ts';
import type { Expression, Sequence } from '../../grammar/expression.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { firstSets } from '../../grammar/lookahead.ts';
import { derivingSymbols } from '../../grammar/normalize.ts';
import type { Bans } from '../../grammar/syntax.ts';
import type { BisonParser } from './bison.ts';
import type { LrState } from './lr0.ts';

/** A rule of the parser's form, and a terminal. */
export interface Meeting {
  rule: number;
  terminal: SymbolId;
}

export class Rulings {
  private readonly table;
  private readonly first;
  private readonly nullable;
  /** The states in which precedence may choose between a shift and a reduction. */
  private readonly contested: LrState[];
  private readonly statesByItem = new Map<string, LrState[]>();

  constructor(private readonly parser: BisonParser) {
    const { form, productions } = parser;
    this.table = parser.table();
    this.first = firstSets(form);
    this.nullable = derivingSymbols(form, 'the empty text');
    this.contested = this.table.states.filter(
      ({ reductions, next }) => next.size > 0 && reductions.some((rule) => productions[rule].precedence),
    );
    for (const state of this.table.states)
      for (const { rule, dot } of state.kernel) getOrAdd(this.statesByItem, `${rule} ${dot}`, () => []).push(state);
  }

  /** By operand. */
  bans(): Map<Expression, Bans> {
    const { form, productions } = this.parser;
    const bans = new Map<Expression, Record<keyof Bans, Sequence[]>>();
    const ban = (edge: keyof Bans, rule: number, at: number, banned: number) => {
      const operand = productions[rule].right.at(at)?.term;
      const { alternative } = productions[banned];
      const own = operand && getOrAdd(bans, operand, () => ({ left: [], right: [] }))[edge];
      if (own && alternative && !own.includes(alternative)) own.push(alternative);
    };
    // In `a * b + c` the shift of + loses, so a sum cannot begin the last operand of a product.
    for (const { rule, dot } of this.itemsIn(this.contested).filter((item) => item.dot > 1))
      for (const loser of this.neverBegunAt(rule, dot)) ban('left', rule, dot - 1, loser);
    // In `a + b * c` the reduction of the sum loses, so a sum cannot end an operand that * follows.
    const losses = this.losses();
    for (const [rule, { right }] of form.rules.entries())
      for (const [at, symbol] of right.entries())
        for (const [loser, terminals] of symbol < form.terminalCount ? [] : losses)
          if (this.goesOnOnlyWith(rule, at + 1, (terminal) => terminals.has(terminal))) ban('right', rule, at, loser);
    return bans;
  }

  /** The rules that are never finished, since a terminal in their middle is never shifted. */
  cutOff(): Meeting[] {
    const { form } = this.parser;
    return this.itemsIn(this.contested)
      .filter(({ rule, dot }) => this.statesWith(rule, dot).every((state) => this.isStopped(state, rule, dot)))
      .map(({ rule, dot }) => ({ rule, terminal: membersOf(this.first[form.rules[rule].right[dot]])[0] }));
  }

  /** The shift/reduce conflicts that remain. */
  unsettled(): Meeting[] {
    const { states, cellsIn } = this.table;
    return states.flatMap((state) =>
      [...cellsIn(state)].flatMap(([terminal, { shifts, reductions }]) =>
        shifts ? reductions.map((rule) => ({ rule, terminal })) : [],
      ),
    );
  }

  /** By rule, the terminals before which it is never reduced, since precedence says so. */
  private losses(): Map<number, Set<SymbolId>> {
    const { states, cellsIn } = this.table;
    const losses = new Map<number, Set<SymbolId>>();
    for (const state of this.contested)
      for (const rule of state.reductions)
        for (const [terminal, { settled }] of cellsIn(state))
          if (settled.some((each) => each.rule === rule && each.winner !== 'reduce'))
            getOrAdd(losses, rule, () => new Set()).add(terminal);
    for (const state of states)
      for (const rule of state.reductions)
        for (const terminal of losses.get(rule) ?? [])
          if (cellsIn(state).get(terminal)?.reductions.includes(rule)) losses.get(rule)?.delete(terminal);
    return losses;
  }

  /** The rules that begin with the operand before an item's dot, and can never go on from it there. */
  private neverBegunAt(rule: number, dot: number): number[] {
    const stopped = new Map<number, boolean>();
    for (const state of this.statesWith(rule, dot))
      for (const item of state.kernel.filter((each) => each.dot === 1))
        stopped.set(item.rule, stopped.get(item.rule) !== false && this.isStopped(state, item.rule, 1));
    return [...stopped.keys()].filter((each) => stopped.get(each));
  }

  /** Whether precedence has taken away every shift by which an item could go on. */
  private isStopped(state: LrState, rule: number, dot: number): boolean {
    return this.goesOnOnlyWith(rule, dot, (terminal) => this.table.cellsIn(state).get(terminal)?.shifts === false);
  }

  private itemsIn(states: readonly LrState[]): LrState['kernel'] {
    return distinctBy(
      states.flatMap(({ kernel }) => kernel),
      ({ rule, dot }) => `${rule} ${dot}`,
    );
  }

  private statesWith(rule: number, dot: number): LrState[] {
    return this.statesByItem.get(`${rule} ${dot}`) ?? [];
  }

  /** Whether a rule has a symbol at the dot, whose every text begins with a terminal that passes. */
  private goesOnOnlyWith(rule: number, dot: number, passes: (terminal: SymbolId) => boolean): boolean {
    const symbol = this.parser.form.rules[rule].right.at(dot);
    return symbol !== undefined && !this.nullable[symbol] && membersOf(this.first[symbol]).every(passes);
  }
}
