// Which terms match the empty text, and the same terms without that match.
import { getOrAdd } from '../../base/collections.ts';
import { freshName } from './rules.ts';
import { alternativesOf, choice, mapChildren, nameOf, NEVER, repeat, sequence, type Rules, type Term } from './term.ts';

/** It adds to its rules one for each that is asked for without the empty text. */
export class Emptiness {
  private readonly nullable = new Set<string>();
  private readonly solidNames = new Map<string, string>();
  /** The rules that have some text besides the empty one. */
  private readonly reading = new Set<string>();

  constructor(private readonly rules: Rules) {
    this.grow(this.nullable, (term) => this.isNullable(term));
    this.grow(this.reading, (term) => this.reads(term));
  }

  isNullable(term: Term): boolean {
    switch (term.kind) {
      case 'name':
        return this.nullable.has(term.name);
      case 'sequence':
        return term.items.every((item) => this.isNullable(item));
      case 'choice':
        return term.items.some((item) => this.isNullable(item));
      case 'repeat':
        return term.min === 0 || this.isNullable(term.item);
      default:
        return term.kind === 'look';
    }
  }

  /** All its texts but the empty one. */
  solid(term: Term): Term {
    if (!this.isNullable(term)) return term;
    switch (term.kind) {
      case 'name':
        return this.reading.has(term.name) ? nameOf(this.solidRule(term.name)) : NEVER;
      case 'sequence':
        return choice(...term.items.map((item, at) => sequence(this.solid(item), ...term.items.slice(at + 1))));
      case 'choice':
        return choice(...term.items.map((item) => this.solid(item)));
      case 'repeat':
        return repeat(this.solid(term.item), 1, term.max, term.isLazy);
      default:
        return NEVER;
    }
  }

  /** The same texts, with nothing repeated or optional that can be empty by itself. */
  withSolidLoops(term: Term): Term {
    const own = mapChildren(term, (child) => this.withSolidLoops(child));
    if (own.kind !== 'repeat' || !this.isNullable(own.item)) return own;
    return own.max === 1 ? own.item : repeat(this.solid(own.item), 0, own.max, own.isLazy);
  }

  private solidRule(name: string): string {
    const isNew = !this.solidNames.has(name);
    const solid = getOrAdd(this.solidNames, name, () => freshName(this.rules, `${name}_nonempty`));
    if (!isNew) return solid;
    // It is entered first, since it may use itself.
    this.rules.set(solid, []);
    this.reading.add(solid);
    const alternatives = (this.rules.get(name) ?? []).flatMap((each) => alternativesOf(this.solid(each)));
    this.rules.set(solid, alternatives);
    return solid;
  }

  private reads(term: Term): boolean {
    if (term.kind === 'name') return this.reading.has(term.name);
    if (term.kind === 'repeat') return this.reads(term.item);
    return 'items' in term ? term.items.some((item) => this.reads(item)) : term.kind !== 'look';
  }

  private grow(found: Set<string>, holds: (term: Term) => boolean): void {
    for (let size = -1; size < found.size;) {
      size = found.size;
      for (const [name, alternatives] of this.rules) if (!found.has(name) && alternatives.some(holds)) found.add(name);
    }
  }
}
