// All of a grammar's tokens as one DFA over characters, whatever its notation. It may take more than the lexer does.
import { cachedPer, getOrAdd, lazy } from '../base/collections.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { isPiece } from '../grammar/lexer-rules.ts';
import type { DfaState } from '../regular/dfa.ts';
import { automatonOf } from './rule-automaton.ts';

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
export const tokenStartsOf = cachedPer(
  ({ terminals, lexicon: { lexer } }: Grammar): ((mode?: string) => TokenState) => {
    const { rules, firstMode } = lexer;
    const automaton = automatonOf(lexer);
    const starts = new Map<string, DfaState>();
    const makesToken = (rule: number) =>
      isPiece(lexer, rules[rule]) ||
      (rules[rule].fate !== 'mend' && rules[rule].terminals.some((terminal) => terminals[terminal].kind !== 'stub'));
    // A keyword comes before the name that it is a case of.
    const ordered = [...rules.keys()]
      .filter(makesToken)
      .sort((a, b) => Number(!rules[a].keyword) - Number(!rules[b].keyword));
    const startOf = (mode: string) =>
      getOrAdd(starts, mode, () =>
        automaton.looseStartOf(ordered.filter((rule) => rules[rule].modes.includes(mode) && !rules[rule].startsLine)),
      );
    const stepped = (state: DfaState, code: number) => {
      const next = automaton.dfa.afterCharacter(state, code);
      return next.threads.length > 0 ? next : undefined;
    };
    /** Where a piece of a token ends, such as the quote that enters a string's mode, the next piece begins. */
    const nextPieceAfter = ({ accepts }: DfaState): DfaState | undefined => {
      const rule = rules[accepts.at(0)?.rule ?? -1] as (typeof rules)[0] | undefined;
      if (!rule || !isPiece(lexer, rule)) return undefined;
      const mode = rule.changes.flatMap((change) => ('mode' in change ? change.mode : [])).at(-1) ?? rule.modes[0];
      return rule.fate === 'more' || mode !== firstMode ? startOf(mode) : undefined;
    };
    const stateOf = wrapping(
      ({ accepts }) => rules[accepts.at(0)?.rule ?? -1]?.terminals.at(0),
      (state, code) => {
        const piece = nextPieceAfter(state);
        return stepped(state, code) ?? (piece && stepped(piece, code));
      },
    );
    return (mode = firstMode) => stateOf(startOf(mode));
  },
);

function wrapping(
  terminalOf: (state: DfaState) => SymbolId | undefined,
  step: (state: DfaState, code: number) => DfaState | undefined,
): (state: DfaState) => TokenState {
  const stateOf = cachedPer((inner: DfaState): TokenState => {
    const known = new Map<number, TokenState | null>();
    const wrappedAfter = (code: number) => {
      const next = step(inner, code);
      return next ? stateOf(next) : null;
    };
    const state: TokenState = {
      terminal: terminalOf(inner),
      after: (code) => known.get(code) ?? getOrAdd(known, code, () => wrappedAfter(code)) ?? undefined,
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
