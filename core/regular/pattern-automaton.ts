// Patterns and fixed texts as one DFA, which is built as it is needed.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';

/** An NFA state. With neither a test nor a label, it is an ε-move to each of `next`. */
interface State {
  test?: (character: string) => boolean;
  label?: number;
  next: number[];
}

export interface Subset {
  /** Empty once nothing can match. */
  states: number[];
  /** Of the first that was added, among those that match here. */
  label: number | undefined;
  after: Map<number, Subset>;
}

const MOST_SUBSETS = 2_000;

export class PatternAutomaton {
  /** False once a pattern has had a lookaround, a backreference or a lazy quantifier. Those are passed over. */
  isExact = true;
  private readonly states: State[] = [{ next: [] }];
  private readonly subsets = new Map<string, Subset>();

  addPattern(pattern: RegExp, label: number): void {
    const flags = pattern.flags.replace(/[gy]/g, '');
    const tests = new Map<string, State['test']>();
    const testOf = (source: string) =>
      getOrAdd(tests, source, () => RegExp.prototype.test.bind(new RegExp(source, flags)));
    this.states[0].next.push(this.build(parseRegExpLiteral(pattern).pattern, this.add({ label, next: [] }), testOf));
  }

  addText(text: string, ignoresCase: boolean, label: number): void {
    const folded = (character: string) => (ignoresCase ? character.toLowerCase() : character);
    const first = [...text].reduceRight(
      (then, own) => this.add({ test: (character) => folded(character) === folded(own), next: [then] }),
      this.add({ label, next: [] }),
    );
    this.states[0].next.push(first);
  }

  get start(): Subset {
    if (this.subsets.size > MOST_SUBSETS) this.subsets.clear();
    return getOrAdd(this.subsets, 'start', () => this.subsetOf([0]));
  }

  step(subset: Subset, code: number): Subset {
    let next = subset.after.get(code);
    if (next) return next;
    const { states } = this;
    const character = String.fromCodePoint(code);
    next = this.subsetOf(subset.states.flatMap((state) => (states[state].test?.(character) ? states[state].next : [])));
    subset.after.set(code, next);
    return next;
  }

  private subsetOf(entered: readonly number[]): Subset {
    const closure = new Set(entered);
    for (const state of closure)
      if (!this.states[state].test) for (const next of this.states[state].next) closure.add(next);
    const states = [...closure]
      .filter((state) => this.states[state].test ?? this.states[state].label !== undefined)
      .sort((a, b) => a - b);
    return getOrAdd(this.subsets, states.join(), () => ({
      states,
      label: states.map((state) => this.states[state].label).find((label) => label !== undefined),
      after: new Map(),
    }));
  }

  private add(state: State): number {
    enforceLimit('lexerStates', this.states.length);
    return this.states.push(state) - 1;
  }

  /** Gives the state from which a match of the node leads to `then`. */
  private build(node: AST.Pattern | AST.Element, then: number, testOf: (source: string) => State['test']): number {
    if (node.type === 'Assertion' || node.type === 'Backreference') return ((this.isExact = false), then);
    if (node.type === 'Pattern' || node.type === 'Group' || node.type === 'CapturingGroup')
      return this.add({
        next: node.alternatives.map(({ elements }) =>
          elements.reduceRight((rest, element) => this.build(element, rest, testOf), then),
        ),
      });
    if (node.type !== 'Quantifier') {
      const source =
        node.type === 'Character' && node.value <= 0xffff ? `\\u${node.value.toString(16).padStart(4, '0')}` : node.raw;
      return this.add({ test: testOf(source), next: [then] });
    }
    this.isExact &&= node.greedy;
    let rest = then;
    if (node.max === Infinity) {
      rest = this.add({ next: [then] });
      this.states[rest].next.push(this.build(node.element, rest, testOf));
    } else
      for (let count = node.min; count < node.max; count++)
        rest = this.add({ next: [then, this.build(node.element, rest, testOf)] });
    for (let count = 0; count < node.min; count++) rest = this.build(node.element, rest, testOf);
    return rest;
  }
}
