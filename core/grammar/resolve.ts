// Compiles a syntax to a CFG, a lexicon, an error model and perhaps a checker.
import { getOrAdd } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import type { Span } from '../base/text.ts';
import { CfgBuilder, type Vocabulary } from './cfg-builder.ts';
import { errorModelOf } from './error-model.ts';
import type { Extender } from './extension.ts';
import type { Grammar, SymbolId } from './grammar.ts';
import { withoutLists } from './lists.ts';
import { Operators } from './operators.ts';
import { layeredRules } from './precedence.ts';
import { problems } from './problems.ts';
import type { GrammarSyntax, RuleSyntax } from './syntax.ts';
import { isForeign } from './notation.ts';
import { TerminalTable } from './terminal-table.ts';

/** Gives the rules with `@left` and its kin built in. It may report problems. */
export type Settler = (syntax: GrammarSyntax, operators: Operators, found: Problem[]) => RuleSyntax[];

export interface ResolveOptions {
  /** In place of the start that the grammar names. */
  start?: string;
  hasStubs: boolean;
  extend: Extender;
  settle: Settler;
}

/** What is wrong is added to `found`. */
export function resolve(written: GrammarSyntax, options: ResolveOptions, found: Problem[]): Grammar {
  const { start, hasStubs, extend, settle } = options;
  const syntax = { ...written, rules: withoutLists(layeredRules(written)) };
  const table = new TerminalTable(syntax, found, hasStubs);
  const extension = extend(syntax, table, found);
  const operators = new Operators(syntax, table, found);
  const vocabulary: Vocabulary = { table, extension, operators, softKeywords: softKeywordsOf(syntax, table, found) };
  const builder = new CfgBuilder(syntax, vocabulary, found);
  const cfg = builder.build(start);
  const { notation, examples, bison, caveats } = syntax;
  const grammar: Grammar = {
    ...cfg,
    notation,
    syntax: written,
    lexicon: table.lexicon(),
    errorModel: errorModelOf(syntax, table),
    isGreedy: isForeign(notation),
    bison,
    caveats,
    doubts: syntax.doubts.map(({ reason, ...conditional }) => ({ reason, ...table.patterns.conditional(conditional) })),
    examples,
  };
  if (syntax.operators.length > 0 && !found.some(({ severity }) => severity === 'error')) {
    const rules = settle(syntax, operators, found);
    // The problems of these rules are those of the written ones, which have been reported.
    Object.assign(grammar, new CfgBuilder({ ...syntax, rules }, vocabulary, []).build(start));
    grammar.operators = { precedences: operators.byTerminal(), written: cfg };
  }
  grammar.checker = extension?.checkerOf(grammar, builder.ruleNamed(extension.rule));
  return grammar;
}

function softKeywordsOf(syntax: GrammarSyntax, table: TerminalTable, found: Problem[]): Vocabulary['softKeywords'] {
  const byToken = new Map<SymbolId, Map<SymbolId, Span>>();
  for (const { token, keywords } of syntax.softKeywords) {
    const id = table.named.get(token.text);
    if (id === undefined || table.terminals[id].kind !== 'token') {
      found.push(problems.wrongKind(token, 'a token with a pattern', table.named.keys()));
      continue;
    }
    const own = getOrAdd(byToken, id, () => new Map());
    for (const keyword of keywords) for (const literal of table.find(keyword)) own.set(literal, keyword.span);
  }
  return byToken;
}
