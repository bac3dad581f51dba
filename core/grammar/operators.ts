// What `@left`, `@right`, `@nonassoc` and `@prec` declare.
import type { Problem } from '../base/errors.ts';
import type { Reference } from './expression.ts';
import { problems } from './problems.ts';
import type { GrammarSyntax, Precedence } from './syntax.ts';
import type { TerminalTable } from './terminal-table.ts';

export class Operators {
  /** By `keyOf`. */
  readonly precedences = new Map<string, Precedence>();

  /** What is wrong with the declarations is added to `found`. */
  constructor(
    syntax: GrammarSyntax,
    private readonly table: TerminalTable,
    found: Problem[],
  ) {
    const marks = syntax.rules.flatMap(({ alternatives }) =>
      alternatives.flatMap(({ precedence }) => precedence ?? []),
    );
    const marked = new Set(marks.map((mark) => this.keyOf(mark)));
    const ruleNames = new Set(syntax.rules.map(({ name }) => name.text));
    for (const [level, { associativity, operators }] of syntax.operators.entries()) {
      for (const operator of operators) {
        const key = this.keyOf(operator);
        if (operator.kind === 'name' && ruleNames.has(operator.text)) found.push(problems.ruleAsOperator(operator));
        else if (this.precedences.has(key)) found.push(problems.secondPrecedence(operator));
        else if (this.terminalOf(operator) === undefined && !marked.has(key))
          found.push(problems.unusedOperator(operator));
        this.precedences.set(key, { level, associativity });
      }
    }
    for (const mark of marks) if (!this.precedenceOf(mark)) found.push(problems.noPrecedence(mark));
  }

  /** One name for all the spellings of a literal, which no rule or token has. */
  keyOf(reference: Reference): string {
    if (reference.kind === 'name') return reference.text;
    const terminal = this.terminalOf(reference);
    return JSON.stringify(terminal === undefined ? reference.text : this.table.terminals[terminal].text);
  }

  precedenceOf(reference: Reference): Precedence | undefined {
    return this.precedences.get(this.keyOf(reference));
  }

  byTerminal(): (Precedence | undefined)[] {
    return this.table.terminals.map(({ name, text }) =>
      this.precedences.get(text === undefined ? name : JSON.stringify(text)),
    );
  }

  private terminalOf({ kind, text }: Reference): number | undefined {
    return kind === 'literal' ? this.table.literal(text) : this.table.named.get(text);
  }
}
