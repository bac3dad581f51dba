// Another tool's grammar, as nearly as the native notation can say it.
import { choiceOf, isAssertion, nothing, type Expression } from '../../grammar/expression.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { layeredRules } from '../../grammar/precedence.ts';
import type { GrammarSyntax } from '../../grammar/syntax.ts';
import { withNativeLexer } from './lexer-translation.ts';

/** `notes` tell what it cannot say. */
export function nativeSyntaxOf(grammar: Grammar): { syntax: GrammarSyntax; notes: string[] } {
  const { syntax } = grammar;
  const rules = layeredRules(syntax).map((rule) => ({ ...rule, alternatives: rule.alternatives.map(withoutMarks) }));
  const notes = grammar.nonterminals.some(({ predicate }) => predicate) ? ['Every predicate is taken to hold'] : [];
  if (!syntax.lexer) return { syntax: { ...syntax, rules }, notes };
  const native = withNativeLexer({ ...syntax, rules }, syntax.lexer);
  return { syntax: native.syntax, notes: [...notes, ...native.notes] };
}

function withoutMarks<Node extends Expression>(node: Node): Node {
  if ('items' in node) return { ...node, items: node.items.filter((item) => !isAssertion(item)).map(withoutMarks) };
  if (node.kind !== 'repeat') return node;
  return {
    ...node,
    item: isAssertion(node.item) ? choiceOf([nothing(node.span)], node.span) : withoutMarks(node.item),
  };
}
