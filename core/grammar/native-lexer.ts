// The rules of a lexer that is written as literals, patterns and modes.
import { reachable } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import type { Located } from '../base/text.ts';
import { codeOf, single } from '../regular/characters.ts';
import { patternOf } from '../regular/javascript.ts';
import { oneOf, sequenceOf, type Pattern } from '../regular/pattern.ts';
import type { Reference } from './expression.ts';
import type { SymbolId, Terminal } from './grammar.ts';
import { MAIN_MODE, type CompiledRule, type Matching } from './lexer-rules.ts';
import { usesGroups, type PatternCompiler } from './patterns.ts';
import { problems } from './problems.ts';
import type { GrammarSyntax, InMode } from './syntax.ts';

/** The numbered terminals of a grammar. */
export interface Terminals {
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

/**
 * In the order in which they win ties: a mode's own before those that it includes, and among them literals, tokens,
 * skips and mends. Blanks come last.
 */
export function nativeRules(syntax: GrammarSyntax, table: Terminals, found: Problem[]): CompiledRule[] {
  const { ignoreCase } = syntax;
  const { patterns, terminals } = table;
  const included = inclusionsOf(syntax, found);
  const ruleOf = (name: Located, fate: CompiledRule['fate'], matching: Matching, place: InMode = {}): CompiledRule => {
    const { mode = MAIN_MODE, changes = [] } = place;
    const others = [...included.keys()].filter((other) => other !== mode && included.get(other)?.has(mode));
    return { name, fate, ...matching, terminals: [], modes: [mode, ...others], changes };
  };
  const names = terminals.map(({ name, span }) => ({ text: name, span }));
  const literalRule = (terminal: SymbolId, text: string, place?: InMode): CompiledRule => ({
    ...ruleOf(names[terminal], 'token', literalMatching(text, ignoreCase), place),
    terminals: [terminal],
    keyword: { text, ignoresCase: ignoreCase },
  });

  const switches = syntax.switches.flatMap(({ literal, isBefore, ...place }) => {
    if (!isBefore) return table.find(literal).map((terminal) => literalRule(terminal, literal.text, place));
    const name = { text: '@before', span: literal.span };
    return { ...ruleOf(name, 'skip', literalMatching(literal.text, ignoreCase), place), kept: 0 };
  });
  const literals = terminals.flatMap(({ text }, terminal) => (text ? literalRule(terminal, text) : []));
  const tokens = syntax.tokens.map(({ name, pattern, ...place }) => ({
    ...ruleOf(name, 'token', patterns.matching(pattern), place),
    terminals: [table.named.get(name.text) as SymbolId],
  }));
  const skips = syntax.skips.map((skip) =>
    ruleOf({ text: 'skipped', span: skip.span }, 'skip', patterns.matching(skip), skip),
  );
  const ownFirst = (rules: CompiledRule[]) => {
    const breadthOf = ({ modes }: CompiledRule) => included.get(modes[0])?.size ?? 0;
    return rules.sort((a, b) => breadthOf(b) - breadthOf(a));
  };
  const rules = ownFirst([...switches, ...literals, ...tokens, ...skips]);

  // A mend changes the mode as its token does.
  const mends = syntax.mends.flatMap(({ terminal: meant, pattern, replacement, mode = MAIN_MODE }) =>
    table.find(meant).map((terminal) => {
      const changes = rules.find((rule) => rule.terminals[0] === terminal && rule.modes.includes(mode))?.changes ?? [];
      const matching = patterns.matching(pattern, usesGroups(replacement));
      const rule = ruleOf({ text: '@mend', span: pattern.span }, 'mend', matching, { mode });
      return { ...rule, terminals: [terminal], changes, replacement };
    }),
  );
  const blank = { pattern: patternOf(syntax.layout ? USUAL_BLANK : ANY_BLANK), takesFirst: false };
  const blanks = syntax.skipWhitespace ? [ruleOf({ text: 'blank', span: { from: 0, to: 0 } }, 'blank', blank)] : [];
  return [...ownFirst([...rules, ...mends]), ...blanks];
}

/** By mode, those whose rules it has, itself among them. Reports the modes that are not there, or never used. */
function inclusionsOf(syntax: GrammarSyntax, found: Problem[]): Map<string, Set<string>> {
  const direct = new Map<string, string[]>([[MAIN_MODE, []]]);
  for (const { name, includes } of syntax.modes) {
    if (direct.has(name.text)) found.push(problems.redefined(name));
    else
      direct.set(
        name.text,
        includes.map(({ text }) => text),
      );
  }
  const entries = [...syntax.tokens, ...syntax.skips, ...syntax.switches].flatMap(
    ({ mode = MAIN_MODE, changes = [] }) =>
      changes.flatMap((change) => (change.kind === 'pop' ? [] : { from: mode, text: change.mode, span: change.span })),
  );
  for (const name of new Set([...entries, ...syntax.modes.flatMap(({ includes }) => includes)]))
    if (!direct.has(name.text)) found.push(problems.wrongKind(name, 'a mode', direct.keys()));
  const used = reachable([MAIN_MODE], (mode) => [
    ...(direct.get(mode) ?? []),
    ...entries.flatMap(({ from, text }) => (from === mode ? text : [])),
  ]);
  for (const { name } of syntax.modes) if (!used.has(name.text)) found.push(problems.unusedMode(name));
  return new Map([...direct.keys()].map((mode) => [mode, reachable([mode], (each) => direct.get(each) ?? [])]));
}

function literalMatching(text: string, ignoresCase: boolean): Matching {
  // A sigma has two small forms.
  const folded = (character: string) => character.toLowerCase().replace('ς', 'σ');
  const read = (character: string): Pattern => {
    const named = [[codeOf(character), codeOf(character)] as const];
    if (!ignoresCase) return oneOf(named);
    const own = folded(character);
    const has = (code: number) => folded(String.fromCodePoint(code)) === own;
    return { kind: 'read', set: { has, members: () => single(character, true), named, isOnlyNamed: true } };
  };
  return { pattern: sequenceOf(Array.from(text, read)), takesFirst: false };
}
