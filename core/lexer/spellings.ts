// How each terminal is written when a repair inserts it.
import { cachedPer, distinctBy } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import type { Grammar, Lexicon, SymbolId } from '../grammar/grammar.ts';
import { isPiece, type CompiledRule } from '../grammar/lexer-rules.ts';
import { problems } from '../grammar/problems.ts';
import { isBarren } from '../regular/samples.ts';
import { Scanner } from './scanner.ts';
import { trialOf } from './trials.ts';

/** By terminal. Layout has no spelling, and neither has a token for which none was found. */
export const spellingsOf = cachedPer(({ terminals, lexicon }: Grammar): (string | undefined)[] => {
  const spellings = terminals.map(({ text, sample }) => text ?? sample?.text);
  lexicon.lexer.rules.forEach(({ fate, terminals: own }, rule) => {
    for (const terminal of own)
      if (fate !== 'mend' && terminals[terminal].kind === 'token') spellings[terminal] ??= spellingBy(lexicon, rule);
  });
  return spellings;
});

/** A rule that ends a token in pieces, such as a string's closing quote, is spelt with the piece that begins it. */
function spellingBy(lexicon: Lexicon, rule: number): string | undefined {
  const { lexer } = lexicon;
  const { modes, changes } = lexer.rules[rule];
  const opens = (other: CompiledRule) =>
    isPiece(lexer, other) && other.changes.some((change) => 'mode' in change && modes.includes(change.mode));
  const opener = changes.length > 0 && !modes.includes(lexer.firstMode) ? lexer.rules.findIndex(opens) : -1;
  const texts = (opener >= 0 ? [opener, rule] : [rule]).map((each) => trialOf(lexicon, each).won);
  return texts.includes(undefined) ? undefined : texts.join('') || undefined;
}

/** Another tool's rules are left to the lints, since that tool takes them as they are. */
export function spellingProblems(grammar: Grammar): Problem[] {
  const { lexicon, terminals } = grammar;
  const { rules, tool } = lexicon.lexer;
  const tokens = [...rules.keys()].filter(
    (rule) => tool === 'native' && rules[rule].fate === 'token' && !rules[rule].keyword,
  );
  return distinctBy(tokens, (rule) => rules[rule].name.text).flatMap((rule) => {
    const [terminal] = rules[rule].terminals;
    const { name, span, sample } = terminals[terminal];
    if (sample) return readAlone(grammar, sample.text, terminal) === terminal ? [] : problems.badSample(sample, name);
    if (spellingsOf(grammar)[terminal] !== undefined) return [];
    const token = { text: name, span };
    if (isBarren(rules[rule].pattern)) return problems.matchesNothing(token);
    const { lost } = trialOf(lexicon, rule);
    const rivals = new Set(
      lost.map(({ winner }) => (rules[winner].fate === 'token' ? rules[winner].name.text : 'a skip')),
    );
    return lost.length > 0 ? problems.shadowed(token, lost[0].text, [...rivals]) : problems.noSample(token);
  });
}

/**
 * The terminal that a whole text lexes as, in a mode that has `meant`. With a contextual lexer, only a literal can
 * compete with that.
 */
export function readAlone(grammar: Grammar, text: string, meant: SymbolId): SymbolId | undefined {
  const { lexer, isContextual } = grammar.lexicon;
  const isRival = (terminal: SymbolId) => terminal === meant || grammar.terminals[terminal].text === text;
  const modes = lexer.rules.flatMap((rule) => (rule.terminals.includes(meant) ? rule.modes : []));
  let other: SymbolId | undefined;
  for (const top of new Set(modes.length > 0 ? modes : [lexer.firstMode])) {
    const token = new Scanner(grammar, text).peek(0, isContextual ? isRival : undefined, { top, below: undefined });
    const terminal = token?.from === 0 && token.to === text.length ? token.terminal : undefined;
    if (terminal === meant) return meant;
    other ??= terminal;
  }
  return other;
}
