// Compiles a grammar's tokens, in whatever notation, to one list of rules.
import type { Problem } from '../base/errors.ts';
import { leavesOf, type Reference } from './expression.ts';
import { MAIN_MODE, type CompiledRule, type Lexer, type LexerSyntax } from './lexer-rules.ts';
import { lowering } from './lowering.ts';
import { nativeRules, type Terminals } from './native-lexer.ts';
import type { GrammarSyntax } from './syntax.ts';

export function compileLexer(syntax: GrammarSyntax, table: Terminals, found: Problem[]): Lexer {
  const lexer: Lexer = syntax.lexer
    ? foreignLexer(syntax.lexer, table)
    : { tool: 'native', rules: nativeRules(syntax, table, found), firstMode: MAIN_MODE, hasGuards: false };
  return { ...lexer, rules: lexer.rules.map(inOneShape) };
}

function foreignLexer({ rules, parts, tokens, ...lexer }: LexerSyntax, table: Terminals): Lexer {
  const lower = lowering(parts);
  const idOf = ({ kind, text }: Reference) => (kind === 'literal' ? table.literal(text) : table.named.get(text));
  const bodies = [...rules.map(({ body }) => body), ...parts.values()];
  return {
    ...lexer,
    rules: rules.map(({ body, gives, trailing, ...rule }) => ({
      ...rule,
      ...(body.kind === 'regex' ? table.patterns.matching(body) : { pattern: lower(body), takesFirst: false }),
      terminals: gives.flatMap((each) => idOf(each) ?? []),
      trailing: trailing && lower(trailing),
    })),
    hasGuards: bodies.some((body) => leavesOf(body).some(({ kind }) => kind === 'predicate')),
  };
}

/** Rules with the same fields in the same order are quicker for the scanner to look into. */
function inOneShape(rule: CompiledRule): CompiledRule {
  const { name, fate, terminals, modes, changes, pattern, takesFirst, regex, needsRegex, replacement } = rule;
  const { startsLine, trailing, kept, keyword, priority, isImplicit, doubt, spacing, role } = rule;
  return {
    ...{ name, fate, terminals, modes, changes, pattern, takesFirst, regex, needsRegex, replacement },
    ...{ startsLine, trailing, kept, keyword, priority, isImplicit, doubt, spacing, role },
  };
}
