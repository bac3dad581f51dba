// Proves that a pattern cannot backtrack far, so that it may run with no time limit. A backtracking matcher walks
// every path of the pattern's NFA that the text allows. If no text keeps more than a few alive, a match is linear.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { getOrAdd } from '../base/collections.ts';

/** A set of letters, as bits: one for each ASCII character, and one that stands for all the others. */
type Letters = bigint;

/**
 * An NFA state. It reads a letter in `reads`. Without `reads` it is an ε-move, taken only before a letter in `admits`.
 */
interface State {
  reads?: Letters;
  admits?: Letters;
  next: number[];
}

/** A path that has read a letter of `letters`, and is then in `state`. */
interface Move {
  letters: Letters;
  state: number;
}

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const OTHERS = 1n << 128n;
const ANY = 2n * OTHERS - 1n;
const END = 0;

const MOST_PATHS = 64;
const LONGEST_SHORT = 10;
/** The proof is given up past any of these. */
const MOST_STATES = 2_000;
const MOST_STEPS = 1_000;
const MOST_FRONTS = 1_000;

/** A cache by atom and flags, since the patterns of a grammar share most of their atoms. */
const lettersByAtom = new Map<string, Letters>();

class Unproven extends Error {}

/** False means "not proven", not "slow". */
export function matchesInLinearTime(pattern: RegExp): boolean {
  try {
    new Paths(pattern, parseRegExpLiteral(pattern).pattern.alternatives, false).explore();
    return true;
  } catch (error) {
    if (error instanceof Unproven || error instanceof RangeError) return false;
    throw error;
  }
}

/** An NFA with every path that the matcher can take, and perhaps more. */
class Paths {
  private readonly states: State[] = [{ next: [] }];
  private readonly atoms = new Set<Letters>();
  private readonly start: number;

  constructor(
    private readonly pattern: RegExp,
    alternatives: readonly AST.Alternative[],
    private readonly isBackward: boolean,
  ) {
    this.start = this.add({ next: this.branches(alternatives, END) });
  }

  /** Visits each front that a text can lead to: the states of the live paths, once for each path. */
  explore(): void {
    const alphabet = this.alphabet();
    const table = new Map<number, number[][]>();
    const rowOf = (from: number) =>
      getOrAdd(table, from, () => {
        const moves = this.movesFrom(from);
        return alphabet.map((letter) => moves.filter(({ letters }) => letters & letter).map(({ state }) => state));
      });
    const fronts = new Map([['', [this.start]]]);
    for (const front of fronts.values()) {
      const rows = front.map(rowOf);
      for (let letter = 0; letter < alphabet.length; letter++) {
        const next: number[] = [];
        for (const row of rows) next.push(...row[letter]);
        if (next.length > MOST_PATHS || fronts.size > MOST_FRONTS) throw new Unproven();
        if (next.length > 0) fronts.set(next.sort((a, b) => a - b).join(), next);
      }
    }
  }

  /** The classes of letters that no atom tells apart. */
  private alphabet(): Letters[] {
    let classes = [OTHERS - 1n, OTHERS];
    for (const atom of this.atoms)
      classes = classes.flatMap((letters) => [letters & atom, letters & ~atom]).filter((letters) => letters !== 0n);
    return classes;
  }

  /** A state that is reached in two ways is listed twice. */
  private movesFrom(from: number): Move[] {
    const moves: Move[] = [];
    const walk: Move[] = [{ letters: ANY, state: from }];
    for (const { letters, state } of walk) {
      if (walk.length > MOST_STEPS) throw new Unproven();
      const { reads, admits = ANY, next } = this.states[state];
      if (reads !== undefined) moves.push({ letters: letters & reads, state: next[0] });
      else for (const each of next) walk.push({ letters: letters & admits, state: each });
    }
    return moves;
  }

  private add(state: State): number {
    if (this.states.length > MOST_STATES) throw new Unproven();
    return this.states.push(state) - 1;
  }

  /** Gives the state from which a match of the node leads to `then`. */
  private build(node: AST.Element, then: number): number {
    switch (node.type) {
      case 'Group':
      case 'CapturingGroup':
        if (node.type === 'Group' && node.modifiers) throw new Unproven();
        return this.add({ next: this.branches(node.alternatives, then) });
      case 'Assertion':
        if (node.kind === 'lookahead' && !this.isBackward) return this.lookahead(node, then);
        // One that looks the other way is proved by itself. It has to be short, or to be tried only once.
        if ('alternatives' in node) {
          if (!isShort(node) && (this.isBackward || !isFirst(node))) throw new Unproven();
          new Paths(this.pattern, node.alternatives, node.kind === 'lookbehind').explore();
        }
        return this.add({ next: [then] });
      case 'Backreference':
        // A backreference is modelled as an optional copy of its group, which is unsound if the group has an assertion.
        if (this.isBackward || node.ambiguous || /\(\?<?[=!]|\\[k1-9]/.test(node.resolved.raw)) throw new Unproven();
        return this.add({ next: [then, this.build(node.resolved, then)] });
      case 'Quantifier':
        return this.repetition(node, then);
      default:
        return this.add({ reads: this.lettersOf(node), next: [then] });
    }
  }

  private branches(alternatives: readonly AST.Alternative[], then: number): number[] {
    return alternatives.map(({ elements }) =>
      (this.isBackward ? elements.toReversed() : elements).reduceRight((rest, each) => this.build(each, rest), then),
    );
  }

  /** A lookahead's own paths are dead ends. Only a one-letter lookahead is used to restrict what follows. */
  private lookahead({ alternatives, negate }: AST.LookaheadAssertion, then: number): number {
    const next = this.branches(alternatives, END);
    const { reads, next: after } = this.states[next[0]];
    const isOneLetter = next.length === 1 && reads !== undefined && after[0] === END;
    const admits = isOneLetter ? (negate ? (ANY & ~reads) | OTHERS : reads) : ANY;
    return this.add({ next: [...next, this.add({ admits, next: [then] })] });
  }

  private repetition({ min, max, element }: AST.Quantifier, then: number): number {
    let rest = then;
    if (max === Infinity) {
      rest = this.add({ next: [then] });
      this.states[rest].next.push(this.build(element, rest));
    } else for (let count = min; count < max; count++) rest = this.add({ next: [then, this.build(element, rest)] });
    for (let count = 0; count < min; count++) rest = this.build(element, rest);
    return rest;
  }

  private lettersOf(atom: AST.Element): Letters {
    const source = atom.type === 'Character' && atom.value < 128 ? `\\x${hex(atom.value)}` : atom.raw;
    const flags = this.pattern.flags.replace(/[gy]/g, '');
    const letters = getOrAdd(lettersByAtom, `${source}/${flags}`, () => {
      const test = new RegExp(source, flags);
      const bits = ASCII.map((each) => Number(test.test(each))).reverse();
      return BigInt(`0b${Number(!isAscii(atom))}${bits.join('')}`);
    });
    this.atoms.add(letters);
    return letters;
  }
}

function isShort(node: AST.Element): boolean {
  if (node.type === 'Quantifier') return node.max <= LONGEST_SHORT && isShort(node.element);
  return 'alternatives' in node
    ? node.alternatives.every(({ elements }) => elements.every(isShort))
    : node.type !== 'Backreference';
}

/** Whether only assertions come before it in the pattern. */
function isFirst(node: AST.Node): boolean {
  const { parent } = node;
  if (!parent) return true;
  const before =
    parent.type === 'Alternative' ? parent.elements.slice(0, parent.elements.indexOf(node as AST.Element)) : [];
  return parent.type !== 'Quantifier' && before.every(({ type }) => type === 'Assertion') && isFirst(parent);
}

function hex(code: number): string {
  return code.toString(16).padStart(2, '0');
}

function isAscii(node: AST.Node): boolean {
  if (node.type === 'Character') return node.value < 128;
  if (node.type === 'CharacterClassRange') return isAscii(node.max);
  if (node.type === 'CharacterClass') return !node.negate && node.elements.every(isAscii);
  return node.raw === '\\d' || node.raw === '\\w';
}
