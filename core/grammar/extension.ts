import type { Problem } from '../base/errors.ts';
import type { Located } from '../base/text.ts';
import type { Checker } from './checker.ts';
import type { Sequence } from './expression.ts';
import type { Grammar, SymbolId } from './grammar.ts';
import type { GrammarSyntax } from './syntax.ts';
import type { TerminalTable } from './terminal-table.ts';

/** What a checker adds to the rules: alternatives of one rule, which tell the varieties of one token apart. */
export interface Extension {
  rule: Located;
  alternatives: readonly Sequence[];
  /** The one use of that token which stands for none of its varieties. */
  name: Located;
  varieties: readonly SymbolId[];
  checkerOf(grammar: Grammar, rule: SymbolId): Checker;
}

/** It may add terminals, and report problems. */
export type Extender = (syntax: GrammarSyntax, terminals: TerminalTable, found: Problem[]) => Extension | undefined;
