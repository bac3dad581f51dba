import { cachedPer } from '../base/collections.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { bracketSide } from '../lexing/brackets.ts';
import { lexedExamples } from '../lexing/lexer.ts';
import { spellingsOf } from '../lexing/spellings.ts';
import type { Snippet } from '../lexing/token.ts';

/** By pair of terminals, how much more often they are written with a space than without. */
type Habits = Map<number, number>;

const HUGS_LEFT = [',', ';', ':', '.'];

const SHORTEST_COMPACT = 6;

const pairKey = (before: SymbolId, after: SymbolId) => before * 0x10000 + after;

function habitsIn(snippets: readonly Snippet[]): Habits {
  const habits: Habits = new Map();
  for (const { text, tokens } of snippets) {
    for (let at = 1; at < tokens.length; at++) {
      const [before, after] = [tokens[at - 1], tokens[at]];
      if (before.isLayout || after.isLayout || /[\r\n]/.test(text.slice(before.to, after.from))) continue;
      const key = pairKey(before.terminal, after.terminal);
      habits.set(key, (habits.get(key) ?? 0) + (after.from > before.to ? 1 : -1));
    }
  }
  return habits;
}

const traitsOf = cachedPer((grammar: Grammar) => ({
  skipsSpaces:
    grammar.lexicon.skipWhitespace || grammar.lexicon.skips.some((skip) => ((skip.lastIndex = 0), skip.test(' '))),
  exampleHabits: habitsIn(lexedExamples(grammar)),
  /** A grammar of literals alone is written as in a textbook: all spaced, or all run together. */
  isTextbook: grammar.lexicon.tokens.length === 0,
  hasWords: grammar.terminals.some(({ kind, text = '' }) => kind === 'token' || (text.length > 1 && isWordLike(text))),
}));

/** Whether two terminals want a space between them: as the snippet does it, else the examples, else custom. */
export class Spacing {
  private readonly habits: Habits;
  private readonly traits;
  /** Whether the snippet has several tokens, and no space between any two. */
  private readonly isCompact: boolean;

  constructor(
    private readonly grammar: Grammar,
    snippet: Snippet,
  ) {
    this.habits = habitsIn([snippet]);
    this.traits = traitsOf(grammar);
    const { tokens } = snippet;
    this.isCompact =
      tokens.length >= SHORTEST_COMPACT && tokens.every(({ from }, at) => at === 0 || from === tokens[at - 1].to);
  }

  /** Whether a space between tokens means nothing. */
  get isFree(): boolean {
    return this.traits.skipsSpaces;
  }

  wantsSpace(before: SymbolId, after: SymbolId): boolean {
    const { habits, traits } = this;
    if ([before, after].some((terminal) => spellingsOf(this.grammar)[terminal]?.trim() === '')) return false;
    if (traits.hasWords && this.isWord(before) && this.isWord(after)) return true;
    const key = pairKey(before, after);
    const overall = (of: Habits) => [...of.values()].reduce((sum, lead) => sum + lead, 0);
    const lead = traits.isTextbook
      ? overall(habits) || overall(traits.exampleHabits)
      : habits.get(key) || (this.isCompact ? -1 : traits.exampleHabits.get(key));
    return lead ? lead > 0 : traits.isTextbook || this.byCustom(before, after);
  }

  /** Tokens of one sort are spaced alike. */
  sortOf(terminal: SymbolId): 'word' | 'punctuation' | 'operator' {
    if (this.isWord(terminal)) return 'word';
    const { lexicon, terminals } = this.grammar;
    return bracketSide(lexicon, terminal) !== 0 || HUGS_LEFT.includes(terminals[terminal].text ?? '')
      ? 'punctuation'
      : 'operator';
  }

  /** Whether an operator has an operand before it. It is then spaced alike on both sides. */
  isInfix(before: SymbolId, operator: SymbolId): boolean {
    const { lexicon, terminals } = this.grammar;
    return (
      this.sortOf(operator) === 'operator' && (terminals[before].kind === 'token' || bracketSide(lexicon, before) < 0)
    );
  }

  private isWord(terminal: SymbolId): boolean {
    const { kind, text = '' } = this.grammar.terminals[terminal] ?? { kind: 'token' };
    return kind === 'token' || isWordLike(text);
  }

  private byCustom(before: SymbolId, after: SymbolId): boolean {
    const { lexicon, terminals } = this.grammar;
    const [left, right] = [bracketSide(lexicon, before), bracketSide(lexicon, after)];
    if (terminals[before].text === ',') return right >= 0;
    if (left > 0 || right < 0 || terminals[before].text === '.' || HUGS_LEFT.includes(terminals[after].text ?? ''))
      return false;
    const isCall = right > 0 && terminals[after].text !== '{' && (left < 0 || terminals[before].kind === 'token');
    return !isCall;
  }
}
