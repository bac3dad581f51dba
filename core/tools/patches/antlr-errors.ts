// What ANTLR refuses in a grammar that can be read here. A patch may not add to it.
import { components, getOrAdd } from '../../base/collections.ts';
import { childrenOf, leavesOf, type Expression } from '../../grammar/expression.ts';
import { highlightGrammar } from '../../notations/highlight.ts';
import { AntlrReader, isTokenName, type AntlrRule } from '../../notations/antlr/reader.ts';

/** Each is a few words that name the error and its rule. The rules of other files are taken to read something. */
export function antlrErrorsOf(source: string): Set<string> {
  const rules = new AntlrReader(source).read().rules.filter(({ name }) => !isTokenName(name.text));
  const nullable = new Set<string>();
  for (let count = -1; count < nullable.size;) {
    count = nullable.size;
    for (const { name, alternatives } of rules)
      if (alternatives.some(({ body }) => mayBeEmpty(body, nullable))) nullable.add(name.text);
  }
  const inRules = rules.flatMap((rule) =>
    [...shapeErrorsOf(rule, nullable), ...labelErrorsOf(rule)].map((error) => `${error} in ${rule.name.text}`),
  );
  return new Set([...inRules, ...leftRecursionsOf(rules, nullable), ...argumentErrorsOf(source, rules)]);
}

/** ANTLR counts the end of the text as nothing where it looks for loops that never stop. */
function mayBeEmpty(term: Expression, nullable: ReadonlySet<string>): boolean {
  if (term.kind === 'sequence') return term.items.every((item) => mayBeEmpty(item, nullable));
  if (term.kind === 'choice') return term.items.some((item) => mayBeEmpty(item, nullable));
  if (term.kind === 'repeat') return term.min === 0 || mayBeEmpty(term.item, nullable);
  return term.kind === 'name' ? nullable.has(term.text) : term.kind === 'predicate' || term.kind === 'end';
}

function termsOf(term: Expression): Expression[] {
  return [term, ...childrenOf(term).flatMap(termsOf)];
}

/** What follows the rule's own name, in an alternative that begins with that. */
function afterRecursion({ name }: AntlrRule, body: Expression): Expression[] | undefined {
  const [first, ...rest] = childrenOf(body);
  return first?.kind === 'name' && first.text === name.text ? rest : undefined;
}

function* shapeErrorsOf(rule: AntlrRule, nullable: ReadonlySet<string>): Generator<string> {
  const tails = rule.alternatives.map(({ body }) => afterRecursion(rule, body));
  if (!tails.includes(undefined)) yield 'only left recursion';
  if (tails.some((tail) => tail?.every((term) => mayBeEmpty(term, nullable))))
    yield 'left recursion that reads nothing';
  for (const term of rule.alternatives.flatMap(({ body }) => termsOf(body)))
    if (term.kind === 'repeat' && term.max > 1 && mayBeEmpty(term.item, nullable)) yield 'a loop that reads nothing';
}

function* labelErrorsOf({ name, alternatives }: AntlrRule): Generator<string> {
  if (new Set(alternatives.map(({ label }) => label === undefined)).size > 1) yield 'an alternative with no label';
  const isToken = (term: Expression) => term.kind !== 'name' || isTokenName(term.text);
  const types = new Map<string, string>();
  for (const { body, label = '', actions } of alternatives) {
    const terms = termsOf(body);
    for (const term of terms.filter(({ field }) => field !== undefined)) {
      const isSet = termsOf(term).every((each) => isToken(each) && each.kind !== 'repeat');
      const isFlat = childrenOf(term).length > 1 && childrenOf(term).every((each) => childrenOf(each).length === 1);
      if (term.kind === 'choice' && !(isSet && isFlat)) yield `the label ${term.field} on a group`;
      const type = term.kind === 'name' && !isToken(term) ? term.text : 'a token';
      if (getOrAdd(types, `${label} ${term.field}`, () => type) !== type) yield `two types for the label ${term.field}`;
    }
    const known = new Set([name.text, ...terms.flatMap((term) => [term.field, 'text' in term ? term.text : ''])]);
    const code = [...actions, ...leavesOf(body).flatMap((leaf) => (leaf.kind === 'predicate' ? leaf : []))];
    // The rule's arguments and ANTLR's own attributes come out too, but they do so before a patch as well.
    for (const [, word] of code.flatMap(({ text }) => [...text.matchAll(/\$(\w+)/g)]))
      if (!known.has(word)) yield `an unknown $${word}`;
  }
}

/** ANTLR takes left recursion only where an alternative of a rule begins with that rule's bare name. */
function leftRecursionsOf(rules: readonly AntlrRule[], nullable: ReadonlySet<string>): string[] {
  const indices = new Map(rules.map(({ name }, index) => [name.text, index]));
  const cornersOf = (terms: readonly Expression[]): number[] => {
    const solid = terms.findIndex((term) => !mayBeEmpty(term, nullable));
    return terms.slice(0, solid < 0 ? undefined : solid + 1).flatMap((term) => {
      if (term.kind === 'name') return indices.get(term.text) ?? [];
      return term.kind === 'sequence' ? cornersOf(term.items) : childrenOf(term).flatMap((each) => cornersOf([each]));
    });
  };
  const corners = rules.map((rule) =>
    rule.alternatives.flatMap(({ body }) => {
      const tail = afterRecursion(rule, body);
      if (!tail) return cornersOf([body]);
      return nullable.has(rule.name.text) ? cornersOf(tail) : [];
    }),
  );
  return components(corners)
    .filter((members) => members.length > 1 || corners[members[0]].includes(members[0]))
    .flatMap((members) => members.map((index) => `left recursion through ${rules[index].name.text}`));
}

/** A rule that has parameters needs arguments, and no other takes any. */
function argumentErrorsOf(source: string, rules: readonly AntlrRule[]): string[] {
  const isBracketAt = (offset: number) => /^\s*\[/.test(source.slice(offset, offset + 40));
  const parameters = new Map(rules.map(({ name }) => [name.text, isBracketAt(name.span.to)]));
  if (![...parameters.values()].includes(true)) return [];
  return highlightGrammar(source, 'antlr').flatMap(({ role, from, to }) => {
    const takes = role === 'nonterminal' ? parameters.get(source.slice(from, to)) : undefined;
    return takes === undefined || takes === isBracketAt(to) ? [] : `the arguments of ${source.slice(from, to)}`;
  });
}
