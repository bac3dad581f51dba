// Two grammars with the same sentences may still accept different texts, since a sentence is a row of token names.
import { getOrAdd } from '../../base/collections.ts';
import type { Grammar } from '../../grammar/grammar.ts';

/** In words, what the two write differently of how a text is read. Whether that changes any verdict is not worked out. */
export function lexicalChanges(before: Grammar, after: Grammar): string[] {
  const old = definitionsOf(before);
  const fresh = definitionsOf(after);
  const names = new Set([...old.keys(), ...fresh.keys()]);
  const changes = [...names].filter((name) => keyOf(old.get(name)) !== keyOf(fresh.get(name)));
  const sharedOrder = (own: Grammar, other: Grammar) => {
    const others = new Set(tokenNames(other));
    return keyOf(tokenNames(own).filter((name) => others.has(name)));
  };
  if (sharedOrder(before, after) !== sharedOrder(after, before)) changes.push('the order of the tokens');
  return changes;
}

function tokenNames({ syntax: { tokens, lexer } }: Grammar): string[] {
  return [...new Set([...tokens, ...(lexer?.rules ?? [])].map(({ name }) => name.text))];
}

function definitionsOf({ syntax, checker }: Grammar): Map<string, unknown[]> {
  const definitions = new Map<string, unknown[]>();
  const add = (name: string, definition: unknown) => getOrAdd(definitions, name, () => []).push(definition);
  for (const token of [...syntax.tokens, ...syntax.fragments, ...(syntax.lexer?.rules ?? [])])
    add(token.name.text, token);
  for (const [name, part] of syntax.lexer?.parts ?? []) add(name, part);
  add('what is skipped', [syntax.skips, syntax.skipWhitespace]);
  add('the modes', [syntax.modes, syntax.switches]);
  add('letter case', syntax.ignoreCase);
  add('lexing in context', syntax.isContextual);
  add('the layout', syntax.layout && [syntax.layout, syntax.brackets]);
  add('the table', checker?.source);
  return definitions;
}

/** Without where it is written. */
function keyOf(definition: unknown): string | undefined {
  return JSON.stringify(definition, (field, value: unknown) => (field === 'span' ? undefined : value));
}
