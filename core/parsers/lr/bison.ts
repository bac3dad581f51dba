// The LALR(1) parser that Bison would make of a grammar. It tells what Bison refuses, and bans.ts reads its table.
import { cachedPer, lazy } from '../../base/collections.ts';
import type { Grammar, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { cellsOf, refusalOf, type Precedences } from './actions.ts';
import { lalrLookaheads } from './lalr.ts';
import { lr0States, type LrState } from './lr0.ts';
import { withoutUselessRules } from '../../grammar/normalize.ts';
import type { BisonSyntax, Production } from '../../grammar/syntax.ts';

export const END = '$end';
const ACCEPT = '$accept';

export class BisonParser {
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
}

export const bisonParserOf = cachedPer((syntax: BisonSyntax) => new BisonParser(syntax));

/** The parser that Bison would make, if it is a Yacc grammar and its start is Bison's. */
export function bisonOf({ bison, nonterminals, root, terminalCount }: Grammar): BisonParser | undefined {
  return nonterminals[root - terminalCount].name === bison?.start ? bisonParserOf(bison) : undefined;
}
