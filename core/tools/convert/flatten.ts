// Writes rules without groups, options or repetitions, with a name that tells its purpose for each rule that it adds.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { freshName } from './rules.ts';
import {
  alternativesOf,
  EMPTY,
  itemsOf,
  keyOf,
  mapRules,
  nameOf,
  namesIn,
  partsOf,
  repeat,
  type Rules,
  type Term,
} from './term.ts';

/** An alternative is multiplied out into no more than this many. An empty rule for an option would cause conflicts. */
const MOST_ROWS = 4;

export function flattened(rules: Rules, nameOfTerminal: (terminal: SymbolId) => string): Rules {
  // This drops the alternatives that came out twice.
  return mapRules(new Flattener(rules, nameOfTerminal).rules, (row) => row);
}

class Flattener {
  readonly rules: Rules = new Map();
  private readonly helpers = new Map<string, Term>();
  private readonly taken: Map<string, unknown>;

  constructor(
    written: Rules,
    private readonly nameOfTerminal: (terminal: SymbolId) => string,
  ) {
    this.taken = new Map(written);
    for (const [name, alternatives] of written) this.add(name, alternatives, name);
  }

  private add(name: string, alternatives: readonly Term[], owner: string): void {
    // It is entered first, so that it comes before its helpers.
    this.rules.set(name, []);
    const rows = alternatives.flatMap(alternativesOf).flatMap((each) => this.rowsOf(each, owner));
    this.rules.set(
      name,
      rows.map((items) => ({ kind: 'sequence', items })),
    );
  }

  private rowsOf(term: Term, owner: string): Term[][] {
    let rows: Term[][] = [[]];
    for (const item of itemsOf(term)) {
      const isSpread = rows.length * countOf(item) <= MOST_ROWS || itemsOf(term).length === 1;
      const tails = isSpread ? this.waysOf(item, owner) : [[this.helperFor(item, owner)]];
      rows = rows.flatMap((row) => tails.map((tail) => [...row, ...tail]));
    }
    return rows;
  }

  private waysOf(term: Term, owner: string): Term[][] {
    if (term.kind === 'choice') return term.items.flatMap((item) => this.rowsOf(item, owner));
    if (term.kind !== 'repeat') return [[term]];
    if (term.min > 0) return [[this.helperFor(term, owner)]];
    return [[], ...this.rowsOf(repeat(term.item, 1, term.max), owner)];
  }

  private helperFor(term: Term, owner: string): Term {
    if (term.kind !== 'repeat' && term.kind !== 'choice') return term;
    const isNew = !this.helpers.has(keyOf(term));
    const name = isNew ? freshName(this.taken, this.nameFor(term, owner)) : '';
    const helper = getOrAdd(this.helpers, keyOf(term), () => nameOf(name));
    if (!isNew) return helper;
    this.taken.set(name, term);
    if (term.kind !== 'repeat') this.add(name, [term], owner);
    else if (term.min === 0) this.add(name, [EMPTY, repeat(term.item, 1, term.max)], owner);
    else this.add(name, [term.item, { kind: 'sequence', items: [helper, ...itemsOf(term.item)] }], owner);
    return helper;
  }

  private nameFor(term: Term, owner: string): string {
    if (term.kind !== 'repeat') return `${owner}_group`;
    const [name, ...others] = new Set(namesIn(term));
    const token = partsOf(term).findLast((part) => part.kind === 'token');
    const ofToken = token && term.item.kind !== 'choice' ? this.nameOfTerminal(token.terminal) : owner;
    const stem = others.length > 0 ? owner : (name ?? ofToken);
    if (term.min === 0) return term.max === 1 ? `optional_${stem}` : `optional_${stem}_list`;
    return term.item.kind === 'sequence' && term.item.items[0].kind === 'token' ? `more_${stem}` : `${stem}_list`;
  }
}

/** The number of ways through a term, were it multiplied out. */
function countOf(term: Term): number {
  if (term.kind === 'repeat') return Number(term.min === 0) + (term.max === 1 ? countOf(term.item) : 1);
  if (!('items' in term)) return 1;
  const counts = term.items.map(countOf);
  return term.kind === 'choice' ? counts.reduce((a, b) => a + b, 0) : counts.reduce((a, b) => a * b, 1);
}
