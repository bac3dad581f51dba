// Other texts from a sentence: the same tokens in other spellings, and invalid ones a single edit away.
import type { Work } from '../../base/budget.ts';
import { cachedPer } from '../../base/collections.ts';
import { applied } from '../../base/edits.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { lex, lexedExamples } from '../../lexer/lexer.ts';
import { readAlone, spellingsOf } from '../../lexer/spellings.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { guessesAt } from '../../regular/samples.ts';
import type { TokenEdit } from '../../repair/alignment.ts';
import { Splicer } from '../../repair/splice/splicer.ts';
import { judge } from '../../repair/verify/verdict.ts';

const KINDS = ['delete', 'insert', 'substitute'] as const;
const TRIES = 20;

/** By terminal: what the grammar's examples have, and texts of the token's patterns. */
const otherSpellingsOf = cachedPer((grammar: Grammar): string[][] => {
  const { terminals, lexicon } = grammar;
  const found = terminals.map(() => new Set<string>());
  for (const snippet of lexedExamples(grammar))
    for (const token of snippet.tokens) found[token.terminal]?.add(textOf(snippet, token));
  for (const { fate, pattern, terminals: own } of lexicon.lexer.rules)
    if (fate === 'token') for (const terminal of own) for (const text of guessesAt(pattern)) found[terminal].add(text);
  return found.map((texts, terminal) => {
    const { kind, text = '' } = terminals[terminal];
    const cases = kind === 'literal' ? [text.toLowerCase(), text.toUpperCase()] : [];
    return [...new Set([...texts, ...cases])].filter(
      (each) => each !== '' && readAlone(grammar, each, terminal) === terminal,
    );
  });
});

/** Gives each token the next of its spellings, where the text stays valid and has the same tokens. */
export function respeller(grammar: Grammar): (snippet: Snippet) => Work<Snippet> {
  const turns = grammar.terminals.map(() => 0);
  return function* (snippet) {
    for (let at = 0; at < snippet.tokens.length; at++) {
      const { from, to, terminal, isLayout } = snippet.tokens[at];
      const spellings = isLayout ? [] : otherSpellingsOf(grammar)[terminal];
      if (spellings.length < 2) continue;
      const insert = spellings[turns[terminal]++ % spellings.length];
      const respelt = lex(grammar, applied(snippet.text, [{ from, to, insert }]));
      if (respelt.word === snippet.word && (!grammar.checker || (yield* judge(grammar, respelt)).valid))
        snippet = respelt;
      yield;
    }
    return snippet;
  };
}

/** One for each kind of edit, where one is found. */
export function* nearMissesOf(grammar: Grammar, snippet: Snippet, below: (limit: number) => number): Work<Snippet[]> {
  const { word } = snippet;
  const writable = grammar.terminals.flatMap(({ kind }, terminal: SymbolId) =>
    kind !== 'stub' && spellingsOf(grammar)[terminal] !== undefined ? terminal : [],
  );
  const splicer = new Splicer(grammar, snippet);
  const misses: Snippet[] = [];
  for (const kind of KINDS) {
    const places = word.length + Number(kind === 'insert');
    for (let attempt = 0; attempt < TRIES && places > 0 && writable.length > 0; attempt++) {
      const at = below(places);
      const terminal = kind === 'delete' ? word.charCodeAt(at) : writable[below(writable.length)];
      const written = kind === 'delete' ? '' : String.fromCharCode(terminal);
      const edited = word.slice(0, at) + written + word.slice(kind === 'insert' ? at : at + 1);
      const edit: TokenEdit = { kind, at, terminal };
      const miss = splicer.splice([edit], edited).snippet;
      if (miss.word !== edited || (yield* judge(grammar, miss)).valid) continue;
      misses.push(miss);
      break;
    }
  }
  return misses;
}
