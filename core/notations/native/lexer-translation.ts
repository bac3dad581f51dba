// Another tool's lexer, as native tokens, skips and modes.
import { getOrAdd } from '../../base/collections.ts';
import type { Located } from '../../base/text.ts';
import { leavesOf, mapLeaves, repeated, type Expression } from '../../grammar/expression.ts';
import { isPiece, MAIN_MODE, type LexerRule, type LexerSyntax } from '../../grammar/lexer-rules.ts';
import type { GrammarSyntax, InMode } from '../../grammar/syntax.ts';
import { Builder } from '../importing/builder.ts';
import { identifierOf, Names } from '../names.ts';

/** A rule of the lexer, in one of its modes. */
type Placed = { rule: LexerRule; body: Expression; place: InMode };

export function withNativeLexer(syntax: GrammarSyntax, lexer: LexerSyntax): { syntax: GrammarSyntax; notes: string[] } {
  const builder = new Builder(syntax.notation);
  builder.callsRecursiveParts = true;
  for (const [name, part] of lexer.parts) builder.parts.set(name, part);
  const { tokens, skips, switches, modes, fragments, problems } = builder.syntax;
  const placed = needsModes(lexer) ? inTheirModes(lexer, modes) : inOneMode(lexer);
  const renamed = modes.length > 0 ? literalsToName(syntax, placed) : new Map<string, Located>();

  const definitions = new Map<string, { name: Located; items: Expression[]; place: InMode }>();
  const declared = new Map(lexer.tokens.map(({ name }) => [name.text, name]));
  for (const { rule, body, place } of placed) {
    if (rule.fate === 'skip' || rule.fate === 'more') skips.push({ ...builder.patternOf(body, rule.name), ...place });
    // On a tie a native token beats a skip, so a rule that takes any character has to stand back.
    const rivals = builder.rangesOf(rule.body) ? skips.filter(({ mode }) => mode === place.mode) : [];
    const guards = rivals.map(({ text, span }): Expression => ({
      kind: 'regex',
      text: `(?!${text})`,
      flags: '',
      span,
    }));
    for (const given of rule.gives) {
      const name = (given.kind === 'name' ? declared : renamed).get(given.text);
      if (name) {
        const key = JSON.stringify([name.text, place.mode, place.changes?.map(({ span, ...change }) => change)]);
        const own = rule.fate === 'character' ? given : body;
        const { items } = getOrAdd(definitions, key, () => ({ name, items: [], place }));
        items.push({ kind: 'sequence', items: [...guards, own], span: rule.name.span });
      } else if (given.kind === 'literal' && (place.mode !== undefined || place.changes?.length))
        switches.push({ literal: given, isBefore: false, ...place });
    }
  }
  const defined = new Set(Array.from(definitions.values(), ({ name }) => name));
  const ruleless = [...declared.values()].filter((name) => !defined.has(name));
  // Lark gives a text to the keyword that it spells, and a native lexer to the earlier token.
  const keywords = new Set(lexer.rules.flatMap(({ keyword, gives }) => (keyword ? (gives.at(0)?.text ?? []) : [])));
  const ordered = [
    ...ruleless.map((name) => ({ name, items: [{ kind: 'literal' as const, ...name }], place: {} })),
    ...[...definitions.values()].sort((a, b) => Number(keywords.has(b.name.text)) - Number(keywords.has(a.name.text))),
  ];
  for (const { name, items, place } of ordered)
    tokens.push({ name, pattern: builder.patternOf({ kind: 'choice', items, span: name.span }, name), ...place });

  const named = <Node extends Expression>(node: Node) =>
    mapLeaves(node, (leaf) => {
      const name = leaf.kind === 'literal' ? renamed.get(leaf.text) : undefined;
      return name ? { ...leaf, kind: 'name', text: name.text } : leaf;
    }) as Node;
  const rules = syntax.rules.map((rule) => ({ ...rule, alternatives: rule.alternatives.map(named) }));
  const hasPieces = modes.length > 0 && lexer.rules.some(({ fate }) => fate === 'more');
  const notes = [
    'Tokens become patterns, and a native lexer settles ties in its own way',
    ...(lexer.tool === 'tree-sitter'
      ? ['Immediate tokens, keywords and the precedence of tokens do not carry over']
      : []),
    ...(hasPieces ? ['Of a token that is read in pieces, all but the last piece are skipped'] : []),
    ...new Set(problems.map(({ message }) => message)),
  ];
  return { syntax: { ...syntax, rules, tokens, skips, switches, modes, fragments, lexer: undefined }, notes };
}

function isWritten({ isImplicit, body }: LexerRule): boolean {
  return !isImplicit && body.kind !== 'end';
}

/** A mode that only reads one token in pieces, such as a string, can be written as that token's pattern. */
function needsModes(lexer: LexerSyntax): boolean {
  const { rules, firstMode } = lexer;
  const leadsAway = ({ changes }: LexerRule) => changes.some((change) => 'mode' in change && change.mode !== firstMode);
  return rules.filter(isWritten).some((rule) => {
    if (rule.modes.includes(firstMode)) return leadsAway(rule) && !isPiece(lexer, rule);
    return rule.changes.length === 0 ? !isPiece(lexer, rule) : leadsAway(rule);
  });
}

/** It adds the modes that it comes upon to `modes`. */
function inTheirModes({ rules, firstMode }: LexerSyntax, modes: GrammarSyntax['modes']): Placed[] {
  const names = new Names<string>(new Set([MAIN_MODE]));
  const nameOf = (mode: string, { span }: Located) => {
    if (mode === firstMode) return MAIN_MODE;
    const text = names.of(mode, identifierOf(mode));
    if (!modes.some(({ name }) => name.text === text)) modes.push({ name: { text, span }, includes: [] });
    return text;
  };
  return rules.filter(isWritten).flatMap((rule) => {
    const { name, body } = rule;
    const changes = rule.changes.map((change) =>
      'mode' in change
        ? { ...change, mode: nameOf(change.mode, name), span: name.span }
        : { ...change, span: name.span },
    );
    return rule.modes.map((mode) => {
      const place = { mode: mode === firstMode ? undefined : nameOf(mode, name), changes };
      return { rule, body, place };
    });
  });
}

function inOneMode(lexer: LexerSyntax): Placed[] {
  const isWhole = (rule: LexerRule) =>
    rule.fate === 'skip' ? isWritten(rule) && rule.modes.includes(lexer.firstMode) : rule.fate !== 'more';
  return lexer.rules.filter(isWhole).map((rule) => ({ rule, body: withPieces(lexer, rule), place: {} }));
}

/** A native literal is read in the main mode, and some rule has to use it. Any other needs a name. */
function literalsToName({ rules }: GrammarSyntax, placed: readonly Placed[]): Map<string, Located> {
  const leaves = rules.flatMap(({ alternatives }) => alternatives.flatMap(leavesOf));
  const used = new Set(leaves.flatMap((leaf) => (leaf.kind === 'literal' ? leaf.text : [])));
  const inMain = new Set(placed.flatMap(({ rule, place }) => (place.mode ? [] : rule.gives.map(({ text }) => text))));
  const names = new Map<string, Located>();
  for (const { rule } of placed) {
    for (const { kind, text, span } of rule.gives) {
      if (kind !== 'literal' || names.has(text) || (used.has(text) && inMain.has(text))) continue;
      names.set(text, rule.gives.length === 1 ? rule.name : { text: `'${text}'`, span });
    }
  }
  return names;
}

/** A token that is read in pieces, such as a string in a mode of its own, as one expression. */
function withPieces(lexer: LexerSyntax, { body, modes, changes, name: { span } }: LexerRule): Expression {
  const { rules, tool, firstMode } = lexer;
  const choiceOf = (test: (rule: LexerRule) => boolean): Expression[] => {
    const items = rules.filter((rule) => !rule.isImplicit && test(rule)).map((rule) => rule.body);
    return items.length > 0 ? [{ kind: 'choice', items, span }] : [];
  };
  const entered = changes.flatMap((change) => ('mode' in change && change.mode !== firstMode ? change.mode : []));
  const [own, opener] = modes.includes(firstMode)
    ? [entered, tool === 'flex' ? [body] : []]
    : [
        modes,
        choiceOf(
          (rule) =>
            isPiece(lexer, rule) && rule.changes.some((change) => 'mode' in change && modes.includes(change.mode)),
        ),
      ];
  const isInside = (rule: LexerRule) => isPiece(lexer, rule) && own.some((mode) => rule.modes.includes(mode));
  const closer = modes.includes(firstMode) ? choiceOf((rule) => isInside(rule) && rule.changes.length > 0) : [body];
  if (opener.length === 0 || closer.length === 0) return body;
  const middle = choiceOf((rule) => isInside(rule) && rule.changes.length === 0).map((each) => ({
    ...repeated(each, 0, Infinity, span),
    isLazy: true,
  }));
  return { kind: 'sequence', items: [...opener, ...middle, ...closer], span };
}
