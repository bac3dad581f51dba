// Finishes a token that was cut short. All of a grammar's tokens are one DFA for that, which may take more than the lexer does.
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { isPiece } from '../grammar/lexer-rules.ts';
import type { DfaState } from '../regular/dfa.ts';
import { automatonOf } from './rule-automaton.ts';

interface TokenAutomaton {
  startOf(mode?: string): DfaState;
  /** Undefined if no token goes on so. */
  after(state: DfaState, code: number): DfaState | undefined;
  isWhole(state: DfaState): boolean;
}

/** In the order of preference. */
const CHARACTERS = [...`"'\`)]}>!#$%&(*+,-./:;<=?@[^{|~0etaoinsrhldcumfpgwybvkxjqzETAOINSRHLDCUMFPGWYBVKXJQZ\\`];
const LONGEST_ENDING = 5;

/** The fewest characters that make a whole token of a text. Undefined if it is one, or if no few do. */
export function endingOfToken(grammar: Grammar, begun: string, mode?: string): string | undefined {
  const { startOf, after, isWhole } = tokenAutomatonOf(grammar);
  let first: DfaState | undefined = startOf(mode);
  for (const character of begun) if (!(first = after(first, character.codePointAt(0) as number))) return undefined;
  if (isWhole(first)) return undefined;
  const endings = new Map([[first, '']]);
  for (const [state, ending] of endings)
    for (const character of ending.length < LONGEST_ENDING ? CHARACTERS : []) {
      const next = after(state, character.charCodeAt(0));
      if (next && isWhole(next)) return ending + character;
      if (next && !endings.has(next)) endings.set(next, ending + character);
    }
  return undefined;
}

const tokenAutomatonOf = cachedPer(({ terminals, lexicon: { lexer } }: Grammar): TokenAutomaton => {
  const { rules, firstMode } = lexer;
  const automaton = automatonOf(lexer);
  const starts = new Map<string, DfaState>();
  const makesToken = (rule: number) =>
    isPiece(lexer, rules[rule]) ||
    (rules[rule].fate !== 'mend' && rules[rule].terminals.some((terminal) => terminals[terminal].kind !== 'stub'));
  const ordered = [...rules.keys()].filter(makesToken);
  const startOf = (mode = firstMode) =>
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
  return {
    startOf,
    after(state, code) {
      const piece = nextPieceAfter(state);
      return stepped(state, code) ?? (piece && stepped(piece, code));
    },
    isWhole: ({ accepts }) => rules[accepts.at(0)?.rule ?? -1]?.terminals.length > 0,
  };
});
