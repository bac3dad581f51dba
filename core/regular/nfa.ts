// Thompson's construction. A call is not copied but built once, so patterns may be recursive.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { isNullable, type CharacterSet, type Look, type Pattern, type Repeat } from './pattern.ts';

type Shape =
  | { kind: 'read'; set: CharacterSet; next: NfaState }
  /** Its ways are in the order of preference. */
  | { kind: 'split'; ways: NfaState[]; takesFirst?: boolean }
  | { kind: 'call'; part: () => Pattern; next: NfaState }
  | { kind: 'return' }
  | { kind: 'guard'; text: string; next: NfaState }
  | { kind: 'look'; look: Look; next: NfaState }
  /** A round of a repetition begins at `enter`, and may pass `leave` only if it has read something. */
  | { kind: 'end' | 'enter' | 'leave'; next: NfaState }
  | { kind: 'accept'; rule: number };

/** Within one pattern, a state that stands later in it has a lower id. */
export type NfaState = Shape & { id: number };

export class Nfa {
  private size = 0;
  private readonly parts = new Map<Pattern, NfaState>();
  private readonly return = this.add({ kind: 'return' });

  /** The state from which a match of the pattern leads to the acceptance of a rule. */
  entryOf(pattern: Pattern, rule = 0): NfaState {
    return this.build(pattern, this.add({ kind: 'accept', rule }));
  }

  entryOfPart(part: Pattern): NfaState {
    return getOrAdd(this.parts, part, () => this.build(part, this.return));
  }

  private add<Own extends Shape>(shape: Own): Own & { id: number } {
    enforceLimit('lexerStates', this.size);
    return Object.assign(shape, { id: this.size++ });
  }

  private build(pattern: Pattern, next: NfaState): NfaState {
    switch (pattern.kind) {
      case 'sequence':
        return pattern.items.reduceRight((rest, item) => this.build(item, rest), next);
      case 'choice': {
        const ways = pattern.items.toReversed().map((item) => this.build(item, next));
        return this.add({ kind: 'split', ways: ways.reverse() });
      }
      case 'repeat':
        return this.repetition(pattern, next);
      case 'ahead':
      case 'behind':
        return this.add({ kind: 'look', look: pattern, next });
      case 'opaque':
        return this.add({ kind: 'split', ways: [this.build(pattern.item, next), next] });
      case 'read':
        return this.add({ kind: 'read', set: pattern.set, next });
      default:
        return this.add({ ...pattern, next });
    }
  }

  /** As in JavaScript, a round that could be left out has to read something (Barrière and Pit-Claudel, 2024). */
  private repetition({ item, min, max, isLazy, takesFirst }: Repeat, next: NfaState): NfaState {
    const mayIdle = isNullable(item);
    const ordered = (again: NfaState) => (isLazy ? [next, again] : [again, next]);
    const round = (then: NfaState): NfaState =>
      mayIdle
        ? this.add({ kind: 'enter', next: this.build(item, this.add({ kind: 'leave', next: then })) })
        : this.build(item, then);
    let rest = next;
    let needed = min;
    if (max === Infinity) {
      const loop = this.add({ kind: 'split', ways: [] as NfaState[], takesFirst });
      const body = round(loop);
      loop.ways = ordered(body);
      const sharesBody = min > 0 && !mayIdle;
      rest = sharesBody ? body : loop;
      if (sharesBody) needed--;
    } else {
      for (let count = min; count < max; count++)
        rest = this.add({ kind: 'split', ways: ordered(round(rest)), takesFirst });
    }
    for (let count = 0; count < needed; count++) rest = this.build(item, rest);
    return rest;
  }
}
