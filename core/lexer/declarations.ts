// What one part of a text says of all of it: the names that it declares, and the doubts that it gives cause for.
import { variantOf } from '../base/collections.ts';
import { wordsIn } from '../base/text.ts';
import type { Conditional, Grammar, SymbolId, TextContext } from '../grammar/grammar.ts';
import { onOneClock } from '../regular/timed-pattern.ts';
import type { Token } from './token.ts';

/** The grammar for the parts of one text, and for its repairs. Each is then read as it would be in the whole. */
export function grammarFor(grammar: Grammar, text: string): Grammar {
  const needsContext = grammar.lexicon.declarations.length > 0 || grammar.doubts.length > 0;
  return needsContext ? variantOf(grammar, { context: contextOf(grammar, text) }) : grammar;
}

export function contextOf({ lexicon, doubts, context }: Grammar, text: string): TextContext {
  if (context) return context;
  return onOneClock(() => {
    const declared = new Map<string, { token: SymbolId; among: SymbolId }>();
    for (const { token, among, patterns } of lexicon.declarations.filter((each) => appliesTo(each, text)))
      for (const pattern of patterns)
        for (const match of matchesIn(text, pattern))
          for (const name of wordsIn(match)) declared.set(name, { token, among });
    const key = [...declared.keys()].sort().join();
    return { declared, doubts: doubts.filter((each) => appliesTo(each, text)), key };
  });
}

/** Changes the tokens in place. */
export function applyDeclarations(grammar: Grammar, text: string, tokens: readonly Token[]): void {
  const { declared } = contextOf(grammar, text);
  const kinds = new Set(grammar.lexicon.declarations.map(({ among }) => among));
  for (const each of declared.size > 0 ? tokens : []) {
    const declaration = kinds.has(each.terminal) ? declared.get(text.slice(each.from, each.to)) : undefined;
    if (declaration?.among === each.terminal) each.terminal = declaration.token;
  }
}

export function hasMatch(text: string, pattern: RegExp): boolean {
  pattern.lastIndex = 0;
  return pattern.test(text);
}

function appliesTo({ where, unless }: Conditional<RegExp>, text: string): boolean {
  return (!where || hasMatch(text, where)) && !(unless && hasMatch(text, unless));
}

function matchesIn(text: string, pattern: RegExp): string[] {
  const matches: string[] = [];
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    matches.push(match[0]);
    if (match[0] === '') pattern.lastIndex++;
  }
  return matches;
}
