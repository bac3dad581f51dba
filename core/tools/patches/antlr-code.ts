// What the code in an ANTLR grammar refers to. ANTLR refuses a grammar in which a patch has cut such a tie.
import { childrenOf, leavesOf, type Expression } from '../../grammar/expression.ts';
import { AntlrReader, isTokenName, type AntlrRule } from '../../notations/antlr/reader.ts';
import { highlightGrammar } from '../../notations/highlight.ts';

/** Each is a few words. Some are no errors, such as ANTLR's own attributes, but those come out before a patch too. */
export function looseReferencesOf(source: string): string[] {
  const rules = new AntlrReader(source).read().rules.filter(({ name }) => !isTokenName(name.text));
  return [...rules.flatMap(unknownAttributesOf), ...wrongArgumentsOf(source, rules)];
}

function termsOf(term: Expression): Expression[] {
  return [term, ...childrenOf(term).flatMap(termsOf)];
}

function unknownAttributesOf({ name, alternatives }: AntlrRule): string[] {
  return alternatives.flatMap(({ body, actions }) => {
    const names = termsOf(body).flatMap((term) => [term.field, 'text' in term ? term.text : '']);
    const known = new Set([name.text, ...names]);
    const code = [...actions, ...leavesOf(body).flatMap((leaf) => (leaf.kind === 'predicate' ? leaf : []))];
    const words = code.flatMap(({ text }) => [...text.matchAll(/\$(\w+)/g)].map(([, word]) => word));
    return words.filter((word) => !known.has(word)).map((word) => `$${word} in ${name.text}`);
  });
}

/** A rule that has parameters needs arguments, and no other takes any. */
function wrongArgumentsOf(source: string, rules: readonly AntlrRule[]): string[] {
  const bracket = /\s*\[/y;
  const isBracketAt = (offset: number) => {
    bracket.lastIndex = offset;
    return bracket.test(source);
  };
  const parameters = new Map(rules.map(({ name }) => [name.text, isBracketAt(name.span.to)]));
  if (![...parameters.values()].includes(true)) return [];
  return highlightGrammar(source, 'antlr').flatMap(({ role, from, to }) => {
    const takes = role === 'nonterminal' ? parameters.get(source.slice(from, to)) : undefined;
    return takes === undefined || takes === isBracketAt(to) ? [] : `the arguments of ${source.slice(from, to)}`;
  });
}
