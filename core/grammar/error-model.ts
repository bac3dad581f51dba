import type { ErrorModel } from './grammar.ts';
import type { GrammarSyntax, Rewriting } from './syntax.ts';
import type { TerminalTable } from './terminal-table.ts';

/** Compiles the directives that rank repairs. docs/error-model.md describes them. */
export function errorModelOf(syntax: GrammarSyntax, table: TerminalTable): ErrorModel {
  const { discounts, radius, evidence = 1, model } = syntax;
  const { patterns } = table;
  const compiled = ({ changes, unless, beyond }: Rewriting): Rewriting<RegExp> => ({
    changes: changes.map(({ pattern, replacement }) => ({ pattern: patterns.compile(pattern, true), replacement })),
    unless: unless && patterns.compile(unless),
    beyond: beyond && patterns.compile(beyond),
  });
  return {
    costs: costsOf(syntax, table),
    discounts,
    gestures: syntax.gestures.map(({ summary, ...rest }) => ({ summary, ...compiled(rest) })),
    rewrites: syntax.rewrites.map(({ cost, reason, ...rest }) => ({ cost, reason, ...compiled(rest) })),
    radius,
    evidence,
    model,
    language: model?.text ?? syntax.table?.file.text.replace(/\.table$/, ''),
  };
}

/** A variety of a token costs what the token does. */
function costsOf(syntax: GrammarSyntax, table: TerminalTable): ErrorModel['costs'] {
  const costs = table.terminals.map(() => ({ adding: 0, removing: 0 }));
  for (const { terminal, cost, only } of syntax.costs) {
    const sides = only ? [only] : (['adding', 'removing'] as const);
    for (const id of table.find(terminal)) for (const side of sides) costs[id][side] += cost;
  }
  return table.terminals.map(({ varietyOf }, id) => costs[varietyOf ?? id]);
}
