// The terminals that have one spelling.
import { cachedPer } from '../../base/collections.ts';
import type { Grammar } from '../../grammar/grammar.ts';

/** By terminal, its one text, case aside. Another tool's token may have one without being a literal. */
export const fixedTextsOf = cachedPer(({ terminals, syntax }: Grammar): (string | undefined)[] => {
  const ofTokens = new Map(syntax.lexer?.tokens.map(({ name, text }) => [name.text, text]));
  return terminals.map(({ name, text }) => text ?? ofTokens.get(name));
});

/** The name of the lexer's rule for a literal. It may have one that no rule of the grammar uses yet. */
export function tokenNameOf(grammar: Grammar, text: string): string | undefined {
  return tokenNamesOf(grammar).get(grammar.lexicon.ignoreCase ? text.toLowerCase() : text);
}

const tokenNamesOf = cachedPer(({ syntax, lexicon }: Grammar) => {
  const names = new Map<string, string>();
  for (const { name, gives } of syntax.lexer?.rules.toReversed() ?? [])
    if (gives.length === 1 && gives[0].kind === 'literal' && /^(?!T__\d)\w+$/.test(name.text))
      names.set(lexicon.ignoreCase ? gives[0].text.toLowerCase() : gives[0].text, name.text);
  return names;
});
