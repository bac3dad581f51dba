import { cachedPer } from '../../base/collections.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { guessesAt } from '../../regular/samples.ts';
import { Matches, type Allows, type Match } from '../matches.ts';
import { Policy } from './policy.ts';

/** The rule that is the grammar's `word`, and its keywords: the tokens whose texts are words, and that win them. */
const wordsOf = cachedPer((lexer: Lexer) => {
  const { rules } = lexer;
  const word = rules.findIndex(({ role }) => role === 'word');
  const isWord = (text: string) =>
    /^[\p{Alphabetic}_]/u.test(text) && new Matches(lexer, text).endOf(word, 0) === text.length;
  const keywords = rules.map(
    ({ fate, pattern }, rule) => rule < word && fate === 'token' && [...new Set(guessesAt(pattern))].every(isWord),
  );
  return { word, keywords };
});

/** The higher precedence wins, then the longer match, and then the earlier rule. A keyword is found as a word. */
export class TreeSitterPolicy extends Policy {
  private readonly words = wordsOf(this.matches.lexer);

  override choose(from: number, mode: string, allows: Allows = () => true): Match | undefined {
    const token = this.tokenAt(from, mode, allows);
    const separator = this.separatorAt(from, mode);
    if (!token || !separator) return token ?? separator;
    // The token begins with what could be passed over, and so competes with the one after that.
    let start = separator.to;
    for (let next; start <= token.to && (next = this.separatorAt(start, mode));) start = next.to;
    const { rules } = this.matches;
    const rival = this.tokenAt(start, mode, (rule) => rules[rule].spacing !== 'immediate' && allows(rule));
    if (!rival) return token;
    const own = this.priorityOf(token.rule);
    const lead = this.priorityOf(rival.rule) - own;
    if (token.to <= start) return lead > 0 && own <= 0 ? separator : token;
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
    const { word, keywords } = this.words;
    const here = matches.rulesAt(from, mode).filter((rule) => matches.rules[rule].spacing !== 'separator');
    const allowed = here.filter(allows);
    const others = allowed.filter((rule) => !keywords[rule] && rule !== word);
    if (others.length === allowed.length) return matches.byPriority(allowed, from);
    const match = matches.byPriority([...others, word], from);
    if (match?.rule !== word) return match;
    const counts = (rule: number) => keywords[rule] && (allows(rule) || matches.rules[rule].role === 'reserved');
    const rule = here.find((each) => counts(each) && matches.endOf(each, from) === match.to) ?? word;
    if (allows(rule)) return { ...match, rule };
    // Where a word would hide another token, tree-sitter does not look for the keyword through it.
    const isHiding = rule === word && matches.byPriority(others, from) !== undefined;
    return isHiding ? matches.byPriority(allowed, from) : undefined;
  }
}
