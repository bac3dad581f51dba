// All of a grammar's tokens as one DFA over characters, whatever its notation. It may take more than the lexer does.
import { cachedPer, getOrAdd, lazy } from '../base/collections.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import type { Lexer } from '../grammar/lexer-rules.ts';
import { PatternAutomaton } from '../regular/pattern-automaton.ts';
import { AutomatonMatcher } from './rules/automaton-matcher.ts';
import type { DfaState } from '../regular/dfa.ts';
import { matcherOf } from './rules/rule-scanner.ts';

export interface TokenState {
  /** What the characters so far are, if they are a whole token. */
  terminal: SymbolId | undefined;
  /** Undefined if no token goes on so. */
  after(code: number): TokenState | undefined;
  /** The punctuation that leads to another state. */
  turns(): [character: string, state: TokenState][];
  /** The fewest characters that make it a whole token. */
  ending(): { text: string; terminal: SymbolId } | undefined;
}

const PUNCTUATION = [...`"'\`\\)]}>!#$%&(*+,-./:;<=?@[^{|~`];
const ENDING_CHARACTERS = [...PUNCTUATION, ...'0etaoinsrhldcumfpgwybvkxjqzETAOINSRHLDCUMFPGWYBVKXJQZ'];
const LONGEST_ENDING = 4;

/** Gives the state before a token, in one of the lexer's modes. */
export const tokenStartsOf = cachedPer((grammar: Grammar): ((mode?: string) => TokenState) => {
  const { lexer, tokens, ignoreCase } = grammar.lexicon;
  const matcher = lexer && matcherOf(lexer);
  if (lexer && matcher instanceof AutomatonMatcher) return startsOfRules(lexer, matcher);
  const automaton = new PatternAutomaton();
  grammar.terminals.forEach(
    ({ kind, text }, terminal) => kind === 'literal' && text && automaton.addText(text, ignoreCase, terminal),
  );
  for (const { pattern, terminal } of tokens) automaton.addPattern(pattern, terminal);
  lexer?.patterns?.forEach((pattern, rule) =>
    lexer.terminals[rule].forEach((terminal) => automaton.addPattern(pattern, terminal)),
  );
  const stateOf = wrapping<typeof automaton.start>(
    ({ label }) => label,
    (subset, code) => [automaton.step(subset, code)].find(({ states }) => states.length > 0),
  );
  return () => stateOf(automaton.start);
});

/** Where a piece of a token ends, such as the quote that enters a string's mode, the next piece begins. */
function startsOfRules(
  { rules, terminals, tool, firstMode }: Lexer,
  matcher: AutomatonMatcher,
): (mode?: string) => TokenState {
  const stepped = (state: DfaState, code: number) =>
    [matcher.dfa.step(state, code)].find(({ threads }) => threads.length > 0);
  const stateOf = wrapping<DfaState>(
    ({ accepts }) => terminals[accepts.at(0)?.rule ?? -1]?.at(0),
    (state, code) => {
      const { fate, modes = [], changes = [] } = rules[state.accepts.at(0)?.rule ?? -1] ?? {};
      const mode = changes.flatMap((change) => ('mode' in change ? change.mode : [])).at(-1) ?? modes[0];
      const isPiece = fate === 'more' || (fate === 'skip' && tool === 'flex' && mode !== firstMode);
      return stepped(state, code) ?? (isPiece ? stepped(matcher.startsOf(mode)[0], code) : undefined);
    },
  );
  return (mode = firstMode) => stateOf(matcher.startsOf(mode)[0]);
}

function wrapping<Inner extends object>(
  terminalOf: (state: Inner) => SymbolId | undefined,
  step: (state: Inner, code: number) => Inner | undefined,
): (state: Inner) => TokenState {
  const stateOf = cachedPer((inner: Inner): TokenState => {
    const known = new Map<number, TokenState | null>();
    const state: TokenState = {
      terminal: terminalOf(inner),
      after: (code) =>
        known.get(code) ??
        getOrAdd(known, code, () => [step(inner, code)].map((next) => (next ? stateOf(next) : null))[0]) ??
        undefined,
      turns: lazy(() =>
        PUNCTUATION.flatMap((character): [string, TokenState][] => {
          const next = state.after(character.charCodeAt(0));
          const isOrdinary = next === state.after('a'.charCodeAt(0));
          return next && next !== state && !isOrdinary ? [[character, next]] : [];
        }),
      ),
      ending: lazy(() => endingOf(state)),
    };
    return state;
  });
  return stateOf;
}

function endingOf(first: TokenState): ReturnType<TokenState['ending']> {
  const texts = new Map([[first, '']]);
  for (const [state, text] of texts) {
    if (state.terminal !== undefined) return { text, terminal: state.terminal };
    for (const character of text.length < LONGEST_ENDING ? ENDING_CHARACTERS : []) {
      const next = state.after(character.charCodeAt(0));
      if (next?.terminal !== undefined) return { text: text + character, terminal: next.terminal };
      if (next && !texts.has(next)) texts.set(next, text + character);
    }
  }
  return undefined;
}
