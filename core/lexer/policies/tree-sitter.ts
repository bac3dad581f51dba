import { cachedPer } from '../../base/collections.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { guessesAt, READABLE } from '../../regular/samples.ts';
import { Matches, type Allows, type Match } from '../matches.ts';
import { Policy } from './policy.ts';

/** The grammar's `word`. Its keywords are the tokens that win some of its texts, and its rivals begin as it does. */
const wordsOf = cachedPer((lexer: Lexer) => {
  const { rules } = lexer;
  const word = rules.findIndex(({ role }) => role === 'word');
  const isWord = (text: string) =>
    /^[\p{Alphabetic}_]/u.test(text) && new Matches(lexer, text).endOf(word, 0) === text.length;
  const keywords = rules.map(
    ({ fate, pattern }, rule) => rule < word && fate === 'token' && [...new Set(guessesAt(pattern))].every(isWord),
  );
  const openings = READABLE.map((character) => new Matches(lexer, character).rulesAt(0, lexer.firstMode));
  const beginAlike = new Set(openings.filter((own) => own.includes(word)).flat());
  return { word, keywords, rivals: [...beginAlike].filter((rule) => rule !== word && !keywords[rule]) };
});

/** The higher precedence wins, then the longer match, and then the earlier rule. A keyword is found as a word. */
export class TreeSitterPolicy extends Policy {
  private readonly words = wordsOf(this.matches.lexer);

  override choose(from: number, mode: string, allows: Allows = () => true): Match | undefined {
    const token = this.tokenAt(from, mode, allows);
    const separator = this.separatorAt(from, mode);
    if (!token || !separator) return token ?? separator;
    // The token begins with what could be passed over, and so competes with the one after that.
    // A separator has the precedence 0, so it is read on past a token of less.
    const own = this.priorityOf(token.rule);
    let start = separator.to;
    for (let next; (own < 0 || start <= token.to) && (next = this.separatorAt(start, mode));) start = next.to;
    const { rules } = this.matches;
    const rival = this.tokenAt(start, mode, (rule) => rules[rule].spacing !== 'immediate' && allows(rule));
    if (!rival) return token;
    const lead = this.priorityOf(rival.rule) - own;
    if (token.to <= start) return own < 0 || (lead > 0 && token.to === start) ? separator : token;
    return (lead || rival.to - token.to || token.rule - rival.rule) > 0 ? separator : token;
  }

  private priorityOf(rule: number): number {
    return this.matches.rules[rule].priority ?? 0;
  }

  private separatorAt(from: number, mode: string): Match | undefined {
    const { matches } = this;
    return matches.longestAllowed(from, mode, (rule) => matches.rules[rule].spacing === 'separator');
  }

  private tokenAt(from: number, mode: string, allows: Allows): Match | undefined {
    const { matches } = this;
    const { word, keywords, rivals } = this.words;
    const here = matches.rulesAt(from, mode).filter((rule) => matches.rules[rule].spacing !== 'separator');
    const allowed = here.filter(allows);
    const others = allowed.filter((rule) => !keywords[rule] && rule !== word);
    // Where a word that the parser cannot take would compete with another token, keywords are tokens like any other.
    const isPlain = others.length === allowed.length || (!allows(word) && rivals.some(allows));
    if (isPlain) return matches.byPriority(allowed, from);
    const match = matches.byPriority([...others, word], from);
    if (match?.rule !== word) return match;
    const counts = (rule: number) => keywords[rule] && (allows(rule) || matches.rules[rule].role === 'reserved');
    const rule = here.find((each) => counts(each) && matches.endOf(each, from) === match.to) ?? word;
    return allows(rule) ? { ...match, rule } : undefined;
  }
}
