// Another tool's grammar, as nearly as the native notation can say it.
import { getOrAdd } from '../../base/collections.ts';
import { Builder } from '../importing/builder.ts';
import { choiceOf, isAssertion, nothing, repeated, type Expression } from '../../grammar/expression.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { LexerRule, LexerSyntax } from '../../grammar/lexer-rules.ts';
import { layeredRules } from '../../grammar/precedence.ts';
import type { GrammarSyntax } from '../../grammar/syntax.ts';

/** `notes` tell what it cannot say. */
export function nativeSyntaxOf(grammar: Grammar): { syntax: GrammarSyntax; notes: string[] } {
  const { syntax } = grammar;
  const rules = layeredRules(syntax).map((rule) => ({ ...rule, alternatives: rule.alternatives.map(withoutMarks) }));
  const notes = grammar.nonterminals.some(({ predicate }) => predicate) ? ['Every predicate is taken to hold'] : [];
  if (!syntax.lexer) return { syntax: { ...syntax, rules }, notes };

  const { lexer } = syntax;
  const builder = new Builder(syntax.notation);
  for (const [name, part] of lexer.parts) builder.parts.set(name, part);
  const { tokens, skips, problems } = builder.syntax;
  const bodies = new Map<string, Expression[]>();
  for (const rule of lexer.rules) {
    if (rule.fate === 'skip' && !rule.isImplicit && rule.modes.includes(lexer.firstMode) && rule.body.kind !== 'end')
      skips.push(builder.patternOf(withPieces(lexer, rule), rule.name));
    // On a tie a native token beats a skip, so a rule that takes any character has to stand back.
    const guards = builder.rangesOf(rule.body)
      ? skips.map(({ text, span }): Expression => ({ kind: 'regex', text: `(?!${text})`, flags: '', span }))
      : [];
    for (const { text } of rule.gives.filter(({ kind }) => kind === 'name'))
      getOrAdd(bodies, text, () => []).push({
        kind: 'sequence',
        items: [...guards, withPieces(lexer, rule)],
        span: rule.name.span,
      });
  }
  // Lark gives a text to the keyword that it spells, and a native lexer to the earlier token.
  const order = [...lexer.rules.flatMap(({ keyword, gives }) => (keyword ? gives[0].text : [])), ...bodies.keys()];
  for (const { name } of lexer.tokens.toSorted((a, b) => order.indexOf(a.name.text) - order.indexOf(b.name.text))) {
    const items = bodies.get(name.text) ?? [{ kind: 'literal', ...name }];
    tokens.push({ name, pattern: builder.patternOf({ kind: 'choice', items, span: name.span }, name) });
  }
  const hasModes = lexer.rules.some(({ changes }) => changes.length > 0);
  notes.push(
    'Tokens become patterns, and a native lexer settles ties in its own way',
    ...(hasModes ? ["The lexer's modes become a choice of tokens by context"] : []),
    ...new Set(problems.map(({ message }) => message)),
  );
  const isContextual = syntax.isContextual || hasModes;
  return { syntax: { ...syntax, rules, tokens, skips, isContextual, lexer: undefined }, notes };
}

function withoutMarks<Node extends Expression>(node: Node): Node {
  if ('items' in node) return { ...node, items: node.items.filter((item) => !isAssertion(item)).map(withoutMarks) };
  if (node.kind !== 'repeat') return node;
  return {
    ...node,
    item: isAssertion(node.item) ? choiceOf([nothing(node.span)], node.span) : withoutMarks(node.item),
  };
}

/** A token that is read in pieces, such as a string in a mode of its own, as one expression. */
function withPieces(
  { rules, tool, firstMode }: LexerSyntax,
  { body, modes, changes, name: { span } }: LexerRule,
): Expression {
  const choiceOf = (test: (rule: LexerRule) => boolean): Expression[] => {
    const items = rules.filter((rule) => !rule.isImplicit && test(rule)).map((rule) => rule.body);
    return items.length > 0 ? [{ kind: 'choice', items, span }] : [];
  };
  const isPiece = ({ fate }: LexerRule) => fate === 'more' || (tool === 'flex' && fate === 'skip');
  const entered = changes.flatMap((change) => ('mode' in change && change.mode !== firstMode ? change.mode : []));
  const [own, opener] = modes.includes(firstMode)
    ? [entered, tool === 'flex' ? [body] : []]
    : [
        modes,
        choiceOf(
          (rule) => isPiece(rule) && rule.changes.some((change) => 'mode' in change && modes.includes(change.mode)),
        ),
      ];
  const isInside = (rule: LexerRule) => isPiece(rule) && own.some((mode) => rule.modes.includes(mode));
  const closer = modes.includes(firstMode) ? choiceOf((rule) => isInside(rule) && rule.changes.length > 0) : [body];
  if (opener.length === 0 || closer.length === 0) return body;
  const middle = choiceOf((rule) => isInside(rule) && rule.changes.length === 0).map((each) => ({
    ...repeated(each, 0, Infinity, span),
    isLazy: true,
  }));
  return { kind: 'sequence', items: [...opener, ...middle, ...closer], span };
}
