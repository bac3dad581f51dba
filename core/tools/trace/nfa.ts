import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { acceptsEmpty, type Expression } from '../../engine/reference/expression.ts';

/** State 0 has nothing left to read. */
const END = 0;

/**
 * An expression's NFA, with no empty arcs, built on demand. A state is the list of parts that are
 * still to be read, so branches that have the same rest share their states.
 */
export class Nfa {
  readonly start: number;
  private readonly lists: { head?: Expression; tail: number }[] = [{ tail: END }];
  private readonly ids = new Map<Expression, Map<number, number>>();

  constructor(expression: Expression) {
    this.start = this.list(expression, END);
  }

  isFinal(state: number): boolean {
    const { head, tail } = this.lists[state];
    return !head || (acceptsEmpty(head) && this.isFinal(tail));
  }

  arcsOf(state: number): { terminal: SymbolId; to: number }[] {
    const arcs = new Map<string, { terminal: SymbolId; to: number }>();
    const seen = new Set([state]);
    for (const current of seen) {
      const { head, tail } = this.lists[current];
      if (head?.kind === 'terminal') arcs.set(`${head.terminal} ${tail}`, { terminal: head.terminal, to: tail });
      if (head?.kind === 'sequence') seen.add(this.list(head.first, this.list(head.second, tail)));
      if (head?.kind === 'choice') for (const option of head.options) seen.add(this.list(option, tail));
      enforceLimit('nfaSteps', seen.size);
    }
    return [...arcs.values()];
  }

  private list(head: Expression, tail: number): number {
    if (head.kind === 'empty') return tail;
    return getOrAdd(
      getOrAdd(this.ids, head, () => new Map<number, number>()),
      tail,
      () => this.lists.push({ head, tail }) - 1,
    );
  }
}
