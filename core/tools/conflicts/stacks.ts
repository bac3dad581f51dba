// A parser that follows every choice, as the set of stacks that it may have. Equal stacks are one object.
import { getOrAdd } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { rulesOf } from '../../parsers/lr/lr1.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import type { Approach } from './approach.ts';
import type { Action, Table } from '../../parsers/tables/table.ts';

/** Of LR states, or of the symbols that an LL parser awaits. */
export interface Stack {
  id: number;
  top: number;
  below: Stack;
  depth: number;
}

/** Empty rules and left recursion can grow a stack for ever without reading. */
const MOST_GROWTH = 12;
const MOST_STACKS = 600;

export abstract class Stacks {
  /** Whether no stack has been left out, for being one too many. */
  isComplete = true;
  protected readonly empty = { id: 0, top: -1, depth: 0 } as Stack;
  private readonly known = new Map<string, Stack>();

  constructor(protected readonly table: Table) {}

  /** The stacks from which the conflict's token is read, after one of its actions. */
  abstract after(approach: Approach, action: Action): Stack[];
  /** What can be read next, as the stack stands. `guides` are those that finish what has been begun. */
  abstract symbolsOf(stack: Stack, which: 'all' | 'guides'): Iterable<SymbolId>;
  abstract read(stack: Stack, symbol: SymbolId): Stack | undefined;
  /** The fewest symbols that lead on to the end of a sentence. */
  abstract completionOf(stack: Stack): SymbolId[];
  /** What it can become without reading. */
  protected abstract movesOf(stack: Stack): Stack[];

  closureOf(stacks: readonly Stack[]): Stack[] {
    const found = new Set(stacks);
    const deepest = Math.max(...stacks.map(({ depth }) => depth)) + MOST_GROWTH;
    for (const stack of found)
      for (const next of this.movesOf(stack))
        if (next.depth <= deepest && found.size < MOST_STACKS) found.add(next);
        else this.isComplete = false;
    return [...found];
  }

  protected push(below: Stack, top: number): Stack {
    return getOrAdd(this.known, `${below.id} ${top}`, () => ({
      id: this.known.size + 1,
      top,
      below,
      depth: below.depth + 1,
    }));
  }
}

export class LrStacks extends Stacks {
  after({ before }: Approach, { kind, to }: Action): Stack[] {
    const stack = before.reduce((own, symbol) => this.read(own, symbol) as Stack, this.push(this.empty, 0));
    return kind === 'reduce' ? this.closureOf([this.reduced(stack, to)]) : [stack];
  }

  symbolsOf({ top }: Stack, which: 'all' | 'guides'): Iterable<SymbolId> {
    const { kernel, next } = this.table.states[top];
    const { rules } = this.table.form;
    return which === 'all' ? next.keys() : kernel.flatMap(({ rule, dot }) => rules[rule].right.at(dot) ?? []);
  }

  read(stack: Stack, symbol: SymbolId): Stack | undefined {
    const next = this.table.states[stack.top].next.get(symbol);
    return next === undefined ? undefined : this.push(stack, next);
  }

  completionOf(first: Stack): SymbolId[] {
    const { form, states } = this.table;
    const open = new Heap<{ key: number; stack?: Stack; symbols: SymbolId[] }>();
    const seen = new Set<Stack>();
    open.push({ key: 0, stack: first, symbols: [] });
    for (;;) {
      const { key, stack, symbols } = open.pop() as NonNullable<typeof open.top>;
      if (!stack) return symbols;
      if (seen.has(stack)) continue;
      seen.add(stack);
      for (const { rule, dot } of states[stack.top].kernel) {
        const rest = form.rules[rule].right.slice(dot);
        open.push({
          key: key + shortestOf(form).lengthOf(rest),
          stack: rule === 0 ? undefined : this.reduced(stack, rule, dot),
          symbols: [...symbols, ...rest],
        });
      }
    }
  }

  protected movesOf(stack: Stack): Stack[] {
    return this.table.states[stack.top].reductions.flatMap((rule) => (rule === 0 ? [] : this.reduced(stack, rule)));
  }

  private reduced(stack: Stack, rule: number, count = this.table.form.rules[rule].right.length): Stack {
    for (; count > 0; count--) stack = stack.below;
    return this.read(stack, this.table.form.rules[rule].left) as Stack;
  }
}

export class LlStacks extends Stacks {
  after({ after }: Approach, { to }: Action): Stack[] {
    return this.closureOf([this.pushAll(this.empty, [...this.table.form.rules[to].right, ...after])]);
  }

  symbolsOf({ top, depth }: Stack): SymbolId[] {
    return depth > 0 ? [top] : [];
  }

  read({ top, below }: Stack, symbol: SymbolId): Stack | undefined {
    return top === symbol ? below : undefined;
  }

  completionOf(stack: Stack): SymbolId[] {
    return stack.depth > 0 ? [stack.top, ...this.completionOf(stack.below)] : [];
  }

  protected movesOf({ top, below }: Stack): Stack[] {
    const { form } = this.table;
    return (rulesOf(form)[top] ?? []).map((rule) => this.pushAll(below, form.rules[rule].right));
  }

  private pushAll(stack: Stack, symbols: readonly SymbolId[]): Stack {
    return symbols.reduceRight((below, symbol) => this.push(below, symbol), stack);
  }
}
