// A pattern with the flag `l`. It takes the longest match, as a lexer generator's does, and not the first that
// backtracking finds. It runs as a DFA that is built as it is needed, so its time is linear.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { TimedPattern } from './timed-pattern.ts';

/** An NFA state. Without a test, it is an ε-move to each of `next`. */
interface State {
  test?: RegExp;
  next: number[];
}

interface Subset {
  states: number[];
  after: Map<number, Subset>;
}

const ACCEPTING = 0;
const MOST_SUBSETS = 2_000;

class NotRegular extends Error {}

/** A pattern with a lookaround, a backreference or a lazy quantifier keeps JavaScript's usual matching. */
export function longestMatching(pattern: RegExp): RegExp {
  try {
    return new LongestPattern(pattern);
  } catch (error) {
    if (error instanceof NotRegular) return pattern;
    throw error;
  }
}

/** Only `test` is changed, and only for a sticky pattern. */
class LongestPattern extends TimedPattern {
  private readonly states: State[] = [{ next: [] }];
  private readonly subsets = new Map<string, Subset>();
  private readonly start: number;

  constructor(pattern: RegExp) {
    super(pattern);
    this.start = this.build(parseRegExpLiteral(pattern).pattern, ACCEPTING);
  }

  override test(text: string): boolean {
    if (this.subsets.size > MOST_SUBSETS) this.subsets.clear();
    let subset = getOrAdd(this.subsets, 'start', () => this.subsetOf([this.start]));
    let end = -1;
    for (let at = this.lastIndex; subset.states.length > 0;) {
      if (subset.states[0] === ACCEPTING) end = at;
      if (at >= text.length) break;
      const code = this.unicode ? (text.codePointAt(at) as number) : text.charCodeAt(at);
      subset = subset.after.get(code) ?? this.step(subset, code);
      at += code > 0xffff ? 2 : 1;
    }
    this.lastIndex = Math.max(end, 0);
    return end >= 0;
  }

  private step(subset: Subset, code: number): Subset {
    const character = String.fromCodePoint(code);
    const next = this.subsetOf(
      subset.states.flatMap((state) => (this.states[state].test?.test(character) ? this.states[state].next : [])),
    );
    subset.after.set(code, next);
    return next;
  }

  private subsetOf(entered: readonly number[]): Subset {
    const closure = new Set(entered);
    for (const state of closure)
      if (!this.states[state].test) for (const next of this.states[state].next) closure.add(next);
    const states = [...closure].filter((state) => state === ACCEPTING || this.states[state].test).sort((a, b) => a - b);
    return getOrAdd(this.subsets, states.join(), () => ({ states, after: new Map() }));
  }

  private add(state: State): number {
    enforceLimit('patternLength', this.states.length);
    return this.states.push(state) - 1;
  }

  /** Gives the state from which a match of the node leads to `then`. */
  private build(node: AST.Pattern | AST.Element, then: number): number {
    if (node.type === 'Assertion' || node.type === 'Backreference' || (node.type === 'Quantifier' && !node.greedy))
      throw new NotRegular();
    if (node.type === 'Pattern' || node.type === 'Group' || node.type === 'CapturingGroup')
      return this.add({
        next: node.alternatives.map(({ elements }) =>
          elements.reduceRight((rest, element) => this.build(element, rest), then),
        ),
      });
    if (node.type !== 'Quantifier') {
      const source =
        node.type === 'Character' && node.value <= 0xffff ? `\\u${node.value.toString(16).padStart(4, '0')}` : node.raw;
      return this.add({ test: new RegExp(source, this.flags.replace('y', '')), next: [then] });
    }
    let rest = then;
    if (node.max === Infinity) {
      rest = this.add({ next: [then] });
      this.states[rest].next.push(this.build(node.element, rest));
    } else
      for (let count = node.min; count < node.max; count++)
        rest = this.add({ next: [then, this.build(node.element, rest)] });
    for (let count = 0; count < node.min; count++) rest = this.build(node.element, rest);
    return rest;
  }
}
