// A lexer's rules as one automaton. A name in a rule is a call, so rules may be recursive, and no fragment is copied.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { single, type Ranges } from './characters.ts';
import { characterSets, type Expression } from '../grammar/expression.ts';
import type { Located } from '../base/text.ts';

type Shape =
  | { kind: 'read'; ranges: Ranges; next: NfaState }
  | { kind: 'end'; next: NfaState }
  /** Its ways are in the order of preference. */
  | { kind: 'split'; ways: NfaState[]; isLazy?: boolean }
  | { kind: 'call'; part: string; next: NfaState }
  | { kind: 'return' }
  | { kind: 'guard'; guard: Located; next: NfaState }
  | { kind: 'accept'; rule: number };

export type NfaState = Shape & { id: number };

export class Nfa {
  private size = 0;
  private readonly entries = new Map<string, NfaState>();
  private readonly return = this.add({ kind: 'return' });
  private readonly setOf;

  constructor(private readonly parts: ReadonlyMap<string, Expression>) {
    this.setOf = characterSets(parts);
  }

  /** The state from which the expressions, one after another, lead to the acceptance of a rule. */
  entryOf(expressions: readonly Expression[], rule: number): NfaState {
    return expressions.reduceRight<NfaState>(
      (next, each) => this.build(each, next),
      this.add({ kind: 'accept', rule }),
    );
  }

  entryOfPart(name: string): NfaState {
    return getOrAdd(this.entries, name, () => this.build(this.parts.get(name) as Expression, this.return));
  }

  private add<Own extends Shape>(shape: Own): Own & { id: number } {
    enforceLimit('lexerStates', this.size);
    return Object.assign(shape, { id: this.size++ });
  }

  private build(expression: Expression, next: NfaState): NfaState {
    const ranges = this.setOf(expression);
    if (ranges) return this.add({ kind: 'read', ranges, next });
    switch (expression.kind) {
      case 'literal':
        return [...expression.text].reduceRight(
          (rest, character) =>
            this.add({ kind: 'read', ranges: single(character, expression.ignoresCase), next: rest }),
          next,
        );
      case 'sequence':
        return expression.items.reduceRight((rest, item) => this.build(item, rest), next);
      case 'choice':
        return this.add({ kind: 'split', ways: expression.items.map((item) => this.build(item, next)) });
      case 'repeat':
        return this.repetition(expression, next);
      case 'name':
        return this.add({ kind: 'call', part: expression.text, next });
      case 'predicate':
        return this.add({ kind: 'guard', guard: expression, next });
      case 'end':
        return this.add({ kind: 'end', next });
      default:
        throw new Error(`The readers leave no ${expression.kind} in an automaton's rule`);
    }
  }

  private repetition({ item, min, max, isLazy }: Expression & { kind: 'repeat' }, next: NfaState): NfaState {
    const ordered = (again: NfaState) => (isLazy ? [next, again] : [again, next]);
    let rest = next;
    if (max === Infinity) {
      const loop = this.add({ kind: 'split', ways: [] as NfaState[], isLazy });
      const body = this.build(item, loop);
      loop.ways = ordered(body);
      rest = min > 0 ? body : loop;
    } else
      for (let count = min; count < max; count++)
        rest = this.add({ kind: 'split', ways: ordered(this.build(item, rest)), isLazy });
    for (let count = Number(max === Infinity); count < min; count++) rest = this.build(item, rest);
    return rest;
  }
}
