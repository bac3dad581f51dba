// Compiles a grammar's tokens, in whatever notation, to one list of rules.
import type { Located } from '../base/text.ts';
import { codeOf } from '../regular/characters.ts';
import { patternOf } from '../regular/javascript.ts';
import { oneOf, sequenceOf, type Pattern } from '../regular/pattern.ts';
import { leavesOf, type Reference } from './expression.ts';
import type { SymbolId, Terminal } from './grammar.ts';
import { MAIN_MODE, type CompiledRule, type Lexer, type LexerSyntax, type Matching } from './lexer-rules.ts';
import { lowering } from './lowering.ts';
import { usesGroups, type PatternCompiler } from './patterns.ts';
import type { GrammarSyntax } from './syntax.ts';

/** The numbered terminals of a grammar. */
interface Terminals {
  terminals: readonly Terminal[];
  named: ReadonlyMap<string, SymbolId>;
  patterns: PatternCompiler;
  literal(text: string): SymbolId | undefined;
  /** Reports a terminal that is not there. */
  find(reference: Reference): SymbolId[];
}

// Blanks go one at a time, since the next may begin a token, such as a line break.
const ANY_BLANK = /\s/;
/** Where indentation has meaning, an unusual blank is not skipped, so that it is reported as an error. */
const USUAL_BLANK = /[ \t\r\n\f]/;

export function compileLexer(syntax: GrammarSyntax, table: Terminals): Lexer {
  return syntax.lexer ? foreignLexer(syntax.lexer, table) : nativeLexer(syntax, table);
}

function foreignLexer({ rules, parts, tokens, ...lexer }: LexerSyntax, table: Terminals): Lexer {
  const lower = lowering(parts);
  const idOf = ({ kind, text }: Reference) => (kind === 'literal' ? table.literal(text) : table.named.get(text));
  const bodies = [...rules.map(({ body }) => body), ...parts.values()];
  return {
    ...lexer,
    rules: rules.map(({ body, gives, trailing, ...rule }) =>
      ruleOf({
        ...rule,
        ...(body.kind === 'regex' ? table.patterns.matching(body) : { pattern: lower(body), takesFirst: false }),
        terminals: gives.flatMap((each) => idOf(each) ?? []),
        trailing: trailing && lower(trailing),
      }),
    ),
    hasGuards: bodies.some((body) => leavesOf(body).some(({ kind }) => kind === 'predicate')),
  };
}

/** On a tie a literal beats a token, an earlier token a later one, and any of them a skip or a mend. */
function nativeLexer(syntax: GrammarSyntax, table: Terminals): Lexer {
  const { ignoreCase } = syntax;
  const { patterns, terminals } = table;
  const rule = (name: Located, fate: CompiledRule['fate'], matching: Matching, own: SymbolId[] = []) =>
    ruleOf({ name, fate, ...matching, terminals: own, modes: [MAIN_MODE], changes: [] });
  const literals = terminals.flatMap(({ name, text, span }, terminal) => {
    if (!text) return [];
    const matching = { pattern: literalPattern(text, ignoreCase), takesFirst: false };
    return ruleOf({
      ...rule({ text: name, span }, 'token', matching, [terminal]),
      keyword: { text, ignoresCase: ignoreCase },
    });
  });
  const tokens = syntax.tokens.map(({ name, pattern }) =>
    rule(name, 'token', patterns.matching(pattern), [table.named.get(name.text) as SymbolId]),
  );
  const skips = syntax.skips.map((skip) => rule({ text: 'skipped', span: skip.span }, 'skip', patterns.matching(skip)));
  const mends = syntax.mends.flatMap(({ terminal: meant, pattern, replacement }) =>
    table.find(meant).map((terminal) => {
      const name = { text: '@mend', span: pattern.span };
      return ruleOf({
        ...rule(name, 'mend', patterns.matching(pattern, usesGroups(replacement)), [terminal]),
        replacement,
      });
    }),
  );
  const blank = { pattern: patternOf(syntax.layout ? USUAL_BLANK : ANY_BLANK), takesFirst: false };
  const blanks = syntax.skipWhitespace ? [rule({ text: 'blank', span: { from: 0, to: 0 } }, 'blank', blank)] : [];
  return {
    tool: 'native',
    rules: [...literals, ...tokens, ...skips, ...mends, ...blanks],
    firstMode: MAIN_MODE,
    hasGuards: false,
  };
}

function literalPattern(text: string, ignoresCase: boolean): Pattern {
  // A sigma has two small forms.
  const folded = (character: string) => character.toLowerCase().replace('ς', 'σ');
  const read = (character: string): Pattern => {
    const named = [[codeOf(character), codeOf(character)] as const];
    if (!ignoresCase) return oneOf(named);
    const own = folded(character);
    return {
      kind: 'read',
      set: { has: (code) => folded(String.fromCodePoint(code)) === own, named, isOnlyNamed: true },
    };
  };
  return sequenceOf(Array.from(text, read));
}

/** Every rule gets the same fields in the same order, which keeps the scanner's look-ups fast. */
function ruleOf(rule: CompiledRule): CompiledRule {
  const { name, fate, terminals, changes, modes, kept, trailing, keyword, ...rest } = rule;
  return { name, fate, terminals, changes, modes, kept, trailing, keyword, ...rest };
}
