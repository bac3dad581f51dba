// A pattern with the flag `l`. It takes the longest match, as a lexer generator's does, and not the first that
// backtracking finds. It runs as a DFA, so its time is linear.
import { PatternAutomaton } from './pattern-automaton.ts';
import { TimedPattern } from './timed-pattern.ts';

/** A pattern with a lookaround, a backreference or a lazy quantifier keeps JavaScript's usual matching. */
export function longestMatching(pattern: RegExp): RegExp {
  const longest = new LongestPattern(pattern);
  return longest.automaton.isExact ? longest : pattern;
}

/** Only `test` is changed, and only for a sticky pattern. */
class LongestPattern extends TimedPattern {
  readonly automaton = new PatternAutomaton();

  constructor(pattern: RegExp) {
    super(pattern);
    this.automaton.addPattern(pattern, 0);
  }

  override test(text: string): boolean {
    let end = -1;
    for (let subset = this.automaton.start, at = this.lastIndex; subset.states.length > 0;) {
      if (subset.label !== undefined) end = at;
      if (at >= text.length) break;
      const code = this.unicode ? (text.codePointAt(at) as number) : text.charCodeAt(at);
      subset = this.automaton.step(subset, code);
      at += code > 0xffff ? 2 : 1;
    }
    this.lastIndex = Math.max(end, 0);
    return end >= 0;
  }
}
