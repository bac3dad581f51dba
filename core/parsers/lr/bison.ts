// The LALR(1) parser that Bison would make of a grammar. It tells what precedence rules out, and what Bison refuses.
import { membersOf } from '../../base/bit-set.ts';
import { cachedPer, getOrAdd, lazy } from '../../base/collections.ts';
import type { Grammar, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { firstSets } from '../../grammar/lookahead.ts';
import { cellsOf, refusalOf, type Precedences } from './actions.ts';
import { lalrLookaheads } from './lalr.ts';
import { lr0States, type LrState } from './lr0.ts';
import { derivingSymbols, withoutUselessRules } from '../../grammar/normalize.ts';
import type { Bans, BisonSyntax, Production } from '../../grammar/syntax.ts';
import type { Expression, Sequence } from '../../grammar/expression.ts';

export const END = '$end';
const ACCEPT = '$accept';

class BisonParser {
  /** Its root is on no right side. */
  readonly form: RuleSet;
  readonly names: string[];
  /** Those of the form's rules. Bison leaves out the useless ones. */
  readonly productions: Production[];
  private readonly ids: Map<string, SymbolId>;

  readonly table = lazy(() => {
    const { form } = this;
    const states = lr0States(form);
    const lookaheads = new Map(lalrLookaheads(form, states).map((own, state) => [states[state], own]));
    const precedences = this.levels();
    return { states, cellsIn: cachedPer((state: LrState) => cellsOf(state, lookaheads.get(state) ?? [], precedences)) };
  });

  constructor(readonly syntax: BisonSyntax) {
    const { productions: written, start } = syntax;
    const all = [{ left: ACCEPT, right: [{ name: start }, { name: END }], span: { from: 0, to: 0 } }, ...written];
    const lefts = new Set(all.map(({ left }) => left));
    const terminals = new Set([
      END,
      ...all.flatMap(({ right }) => right.flatMap(({ name }) => (lefts.has(name) ? [] : name))),
    ]);
    this.names = [...terminals, ...lefts];
    this.ids = new Map(this.names.map((name, id) => [name, id]));
    const idOf = (name: string) => this.ids.get(name) as SymbolId;
    const byRule = new Map(
      all.map((each) => [
        { left: idOf(each.left), right: each.right.map(({ name }) => idOf(name)), origin: each.span },
        each,
      ]),
    );
    const sizes = { terminalCount: terminals.size, symbolCount: this.names.length, root: idOf(ACCEPT) };
    this.form = withoutUselessRules({ ...sizes, rules: [...byRule.keys()], acceptsEmpty: false });
    this.productions = this.form.rules.map((rule) => byRule.get(rule as never) as Production);
  }

  levels(): Precedences {
    return {
      ofRule: this.productions.map(({ precedence }) => precedence),
      ofTerminal: this.names.map((name) => this.syntax.precedences.get(name)),
    };
  }

  /** The index of the token that it refuses, or -1. */
  refusalOf(names: readonly string[]): number {
    const { states, cellsIn } = this.table();
    const idOf = (name: string) =>
      [name, `'${name}'`].map((each) => this.ids.get(each) ?? Infinity).find((id) => id < this.form.terminalCount) ??
      -1;
    return refusalOf(this.form, states, cellsIn, [...names, END].map(idOf));
  }

  /**
   * A reduction that always loses to a token cannot end an operand which that token follows. A shift that loses to a
   * reduction cannot go on from the last operand of that rule.
   */
  bans(): Map<Expression, Bans> {
    const bans = new Map<Expression, { left: Sequence[]; right: Sequence[] }>();
    if (this.syntax.precedences.size === 0) return bans;
    const { form, productions } = this;
    const { states, cellsIn } = this.table();
    const first = firstSets(form);
    const nullable = derivingSymbols(form, 'the empty text');
    const beginsOnlyWith = (symbol: SymbolId | undefined, test: (terminal: SymbolId) => boolean) =>
      symbol !== undefined && !nullable[symbol] && membersOf(first[symbol]).every(test);
    const ban = (side: keyof Bans, rule: number, at: number, banned: number) => {
      const term = productions[rule].right.at(at)?.term;
      const { alternative } = productions[banned];
      const own = term && getOrAdd(bans, term, () => ({ left: [], right: [] }))[side];
      if (own && alternative && !own.includes(alternative)) own.push(alternative);
    };
    /** By rule, the terminals that it loses to. */
    const losses = new Map<number, Set<SymbolId>>();
    const contested = states.filter(
      ({ reductions, next }) => next.size > 0 && reductions.some((rule) => productions[rule].precedence),
    );
    for (const state of contested) {
      const cells = cellsIn(state);
      const settles = (rule: number, terminal: SymbolId, loser: string) =>
        cells.get(terminal)?.settled.some((each) => each.rule === rule && each.winner !== loser) ?? false;
      for (const rule of state.reductions) {
        for (const terminal of cells.keys())
          if (settles(rule, terminal, 'reduce')) getOrAdd(losses, rule, () => new Set()).add(terminal);
        for (const item of form.rules[rule].right.length > 1 ? state.kernel : [])
          if (
            item.dot === 1 &&
            beginsOnlyWith(form.rules[item.rule].right.at(1), (terminal) => settles(rule, terminal, 'shift'))
          )
            ban('left', rule, -1, item.rule);
      }
    }
    for (const state of states)
      for (const rule of state.reductions)
        for (const terminal of losses.get(rule) ?? [])
          if (cellsIn(state).get(terminal)?.reductions.includes(rule)) losses.get(rule)?.delete(terminal);
    form.rules.forEach(({ right }, rule) =>
      right.forEach((symbol, at) => {
        for (const [loser, terminals] of symbol < form.terminalCount ? [] : losses)
          if (beginsOnlyWith(right.at(at + 1), (terminal) => terminals.has(terminal))) ban('right', rule, at, loser);
      }),
    );
    return bans;
  }
}

export const bisonParserOf = cachedPer((syntax: BisonSyntax) => new BisonParser(syntax));

/** The parser that Bison would make, if it is a Yacc grammar and its start is Bison's. */
export function bisonOf({ bison, nonterminals, root, terminalCount }: Grammar): BisonParser | undefined {
  return nonterminals[root - terminalCount].name === bison?.start ? bisonParserOf(bison) : undefined;
}
